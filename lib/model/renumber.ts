// Gives the nodes, visuals, points and coordinates of a model new indices. All that refers to them follows.
import { cached } from "../base/cached.ts";
import { type Clip, type CoordinateTrack, mapTracks } from "./clip.ts";
import type { Visual } from "./geometry.ts";
import type { JointedArc, ModelCoordinate } from "./joints.ts";
import type { Model } from "./model.ts";
import type { Operation } from "./operation.ts";
import type { Reach } from "./reach.ts";

/** From an old index to the new one. Undefined means that the thing is removed, with all that needs it. */
export type NewIndex = (index: number) => number | undefined;

export interface Renumbering {
  /** It is also asked for `WORLD`. The joints of a skin that stays must stay. */
  node: NewIndex;
  visual: NewIndex;
  point: NewIndex;
  /** The coordinates of a joint that stays must stay, next to each other. */
  coordinate: NewIndex;
}

const same: NewIndex = (index) => index;
export const SAME_INDICES: Renumbering = { node: same, visual: same, point: same, coordinate: same };

type IndexedList = "visuals" | "points" | "lines" | "labels" | "clips" | "reaches" | "operations";
type IndexedMap = "bodies" | "jointValues" | "colors" | "weights" | "hidden";

/** All the parts of a model that hold an index, but for its tree. A clip keeps its old `actor`. */
export interface RenumberedParts extends Pick<Model, IndexedList | IndexedMap> {
  coordinates: ModelCoordinate[];
  jointedArcs: Map<number, JointedArc>;
}

/** A copy with a new index in one field; undefined if what it refers to is removed. */
function withIndex<Item extends Partial<Record<Field, number>>, Field extends string>(
  item: Item | undefined,
  field: Field,
  newIndex: NewIndex,
): Item | undefined {
  const old = item?.[field];
  if (old === undefined) return item;
  const index = newIndex(old);
  return index === undefined ? undefined : { ...item!, [field]: index };
}

function withKeys<Value>(map: Map<number, Value>, newIndex: NewIndex): Map<number, Value> {
  const entries = [...map].map(([key, value]) => [newIndex(key), value] as const);
  return new Map(entries.filter((entry): entry is [number, Value] => entry[0] !== undefined));
}

function remaining(indices: Iterable<number> | ArrayLike<number>, newIndex: NewIndex): number[] {
  return Array.from(indices).flatMap((index) => newIndex(index) ?? []);
}

function renumberOperations(operations: Operation[], { node }: Renumbering): Operation[] {
  const renumbered = operations.map((operation) => ({ ...operation, nodes: remaining(operation.nodes, node) }));
  return renumbered.filter(({ nodes }) => nodes.length > 0);
}

function renumberColumns(track: CoordinateTrack, { coordinate }: Renumbering): CoordinateTrack | undefined {
  const columns = track.columns.flatMap((column) => withIndex(column, "coordinate", coordinate) ?? []);
  return columns.length > 0 ? { ...track, columns } : undefined;
}

function renumberClip(clip: Clip, renumbering: Renumbering): Clip {
  const { node, visual, point } = renumbering;
  // A script often repeats one list for many of its frames.
  const renumberList = cached((list: Operation[]) => renumberOperations(list, renumbering));
  return mapTracks(clip, {
    motions: (track) => withIndex(track, "node", node),
    coordinates: (track) => renumberColumns(track, renumbering),
    scripts: ({ times, operations }) => ({ times, operations: operations.map(renumberList) }),
    weights: (track) => withIndex(track, "visual", visual),
    colors: (track) => withIndex(track, "visual", visual),
    caches: (track) => withIndex(track, "visual", visual),
    points: (track) => withIndex(track, "point", point),
    arrows: (track) => withIndex(track, "node", node),
    cameras: (track) => withIndex(track, "node", node),
  });
}

function renumberVisual(visual: Visual, { node }: Renumbering): Visual {
  const skin = visual.skin && { ...visual.skin, joints: visual.skin.joints.map((joint) => node(joint)!) };
  return { ...visual, node: node(visual.node)!, skin };
}

/** A follower whose leader is removed becomes independent. */
function renumberCoordinate(coordinate: ModelCoordinate, renumbering: Renumbering): ModelCoordinate {
  const follows = withIndex(coordinate.follows, "leader", renumbering.coordinate);
  return { ...coordinate, node: renumbering.node(coordinate.node)!, follows };
}

function renumberJointedArc(arc: JointedArc, { coordinate }: Renumbering): JointedArc {
  const joints = arc.joints.map((joint) => {
    return joint.type === "fixed" ? joint : { ...joint, coordinate: coordinate(joint.coordinate)! };
  });
  return { ...arc, joints };
}

function renumberReach(reach: Reach, { node, point, coordinate }: Renumbering): Reach | undefined {
  const from = reach.from === undefined ? undefined : node(reach.from);
  const withChain = {
    ...reach,
    from,
    locks: remaining(reach.locks, coordinate),
    lockedNodes: remaining(reach.lockedNodes, node),
  };
  const withNodes = withIndex(withIndex(withChain, "node", node), "space", node);
  return withIndex(withNodes, "point", point);
}

export function renumberParts(model: Model, renumbering: Renumbering): RenumberedParts {
  const { node, visual, point, coordinate } = renumbering;
  const kept = <Item>(list: Item[], newIndex: NewIndex): Item[] => list.filter((_, i) => newIndex(i) !== undefined);
  const arcs = [...withKeys(model.joints.byNode, node)];
  return {
    coordinates: kept(model.joints.coordinates, coordinate).map((one) => renumberCoordinate(one, renumbering)),
    jointedArcs: new Map(arcs.map(([newNode, arc]) => [newNode, renumberJointedArc(arc, renumbering)])),
    bodies: withKeys(model.bodies, node),
    visuals: kept(model.visuals, visual).map((one) => renumberVisual(one, renumbering)),
    points: kept(model.points, point).map((one) => withIndex(one, "node", node)!),
    lines: model.lines.flatMap((line) => withIndex(line, "node", node) ?? []),
    labels: model.labels.flatMap((label) => withIndex(withIndex(label, "node", node), "point", point) ?? []),
    clips: model.clips.map((clip) => renumberClip(clip, renumbering)),
    jointValues: withKeys(model.jointValues, coordinate),
    reaches: model.reaches.flatMap((reach) => renumberReach(reach, renumbering) ?? []),
    operations: renumberOperations(model.operations, renumbering),
    colors: withKeys(model.colors, node),
    weights: withKeys(model.weights, visual),
    hidden: new Set(remaining(model.hidden, node)),
  };
}
