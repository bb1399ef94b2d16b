// Removes parts of a model, and moves or renames its nodes. The model gets a new tree, and all that is on it follows.
import { detachFollowers } from "./detach_followers.ts";
import { IDENTITY, inverse, type Mat4, matrixAt, multiply } from "../math/matrix.ts";
import { type Clip, TRACK_KINDS } from "./clip.ts";
import type { MeshMaker, Visual } from "./geometry.ts";
import { type JointedArc, JointSet, type ModelCoordinate } from "./joints.ts";
import type { Model } from "./model.ts";
import { type NewIndex, renumberParts } from "./renumber.ts";
import { Tree, WORLD } from "./tree.ts";

/** What is to differ. Indices are the old ones. */
export interface Reshaping {
  /** The nodes that stay, in their new order, parents first. By default all stay where they are. */
  order?: number[];
  parents?: Map<number, number>;
  names?: Map<number, string>;
  /** Besides those on nodes that go. */
  dropsVisual?(visual: number): boolean;
  dropsPoint?(point: number): boolean;
}

/** Numbers the entries that stay. */
function numberKept<Item>(list: Item[], stays: (item: Item, index: number) => boolean): NewIndex {
  let count = 0;
  const indices = list.map((item, index) => stays(item, index) ? count++ : undefined);
  return (index) => indices[index];
}

function restWorldOf(tree: Tree, node: number): Mat4 {
  return tree.lineage(node).reduce((world, above) => multiply(world, tree.arc(above)), IDENTITY);
}

/** The vertices of a bone that goes follow the nearest bone above it that stays, or else their own frame. */
function withRemainingBones(tree: Tree, visual: Visual, newNode: NewIndex): Visual {
  const { skin } = visual;
  if (!skin || skin.joints.every((joint) => newNode(joint) !== undefined)) return visual;
  const inverseBinds = skin.inverseBinds.slice();
  const joints = skin.joints.map((joint, i) => {
    if (newNode(joint) !== undefined) return joint;
    const heir = tree.lineage(joint).findLast((above) => newNode(above) !== undefined) ?? visual.node;
    const toHeir = inverse(restWorldOf(tree, heir)) ?? IDENTITY;
    inverseBinds.set(multiply(toHeir, restWorldOf(tree, joint), matrixAt(inverseBinds, i)), i * 16);
    return heir;
  });
  return { ...visual, skin: { joints, inverseBinds } };
}

/** For a maker whose nodes have moved: the first maker, and how far from its own node each of them now is. */
const movedMakers = new WeakMap<MeshMaker, { make: MeshMaker; offsets: (number | undefined)[] }>();

/** A mesh maker finds the nodes below its own by their distance from it. This hands it their matrices in the old order. */
function withOldOffsets(visual: Visual, lastBelow: Int32Array, newNode: NewIndex): Visual {
  const { mesh, node } = visual;
  if (typeof mesh !== "function" || newNode(node) === undefined) return visual;
  const earlier = movedMakers.get(mesh) ??
    { make: mesh, offsets: Array.from({ length: lastBelow[node] - node + 1 }, (_, offset) => offset) };
  const offsets = earlier.offsets.map((offset) => {
    const moved = offset === undefined ? undefined : newNode(node + offset);
    return moved === undefined ? undefined : moved - newNode(node)!;
  });
  if (offsets.every((offset, i) => offset === earlier.offsets[i])) return visual;

  // A node that is gone has a matrix of zeros, which hides it.
  const gathered = new Float64Array(offsets.length * 16);
  const maker: MeshMaker = (world, own, factor) => {
    for (const [i, offset] of offsets.entries()) {
      if (offset !== undefined) gathered.set(matrixAt(world, own + offset), i * 16);
    }
    return earlier.make(gathered, 0, factor);
  };
  movedMakers.set(maker, { make: earlier.make, offsets });
  return { ...visual, mesh: maker };
}

/** For each node, the highest index at or below it. */
function lastNodesBelow({ size, parents }: Tree): Int32Array {
  const last = new Int32Array(size).map((_, node) => node);
  for (let node = size - 1; node >= 0; node--) {
    if (parents[node] !== WORLD) last[parents[node]] = Math.max(last[parents[node]], last[node]);
  }
  return last;
}

/** An actor is known by its first node. One that has lost that, and all its tracks and joints, is gone. */
function newActorsOf(
  clips: Clip[],
  coordinates: ModelCoordinate[],
  order: number[],
  moved: Map<number, number>,
): NewIndex {
  const withJoints = new Set(coordinates.flatMap(({ actor }) => actor ?? []));
  const actors = [...new Set([...withJoints, ...clips.map(({ actor }) => actor)])].sort((a, b) => a - b);
  const newActors = new Map<number, number>();
  for (const [i, actor] of actors.entries()) {
    const hasTracks = clips.some((clip) => clip.actor === actor && TRACK_KINDS.some((kind) => clip[kind].length > 0));
    if (!hasTracks && !withJoints.has(actor) && !order.includes(actor)) continue;
    const end = actors[i + 1] ?? Infinity;
    const first = order.findIndex((node) => node >= actor && node < end && !moved.has(node));
    newActors.set(actor, first >= 0 ? first : order.filter((node) => node < actor).length);
  }
  return (actor) => newActors.get(actor);
}

/** A coordinate that is named after its frame takes the frame's new name. All others keep theirs. */
function jointSetOf(
  coordinates: ModelCoordinate[],
  arcs: Map<number, JointedArc>,
  names: Map<number, string>,
): JointSet {
  const isRenamed = ({ node, takesFrameName }: ModelCoordinate): boolean => Boolean(takesFrameName) && names.has(node);
  const claims = new JointSet();
  for (const coordinate of coordinates.filter((one) => !isRenamed(one))) claims.addCoordinate(coordinate);
  const joints = new JointSet();
  for (const coordinate of coordinates) {
    const claim = isRenamed(coordinate)
      ? claims.addCoordinate({ ...coordinate, stem: names.get(coordinate.node)! })
      : -1;
    joints.addCoordinate(claims.coordinates[claim] ?? coordinate);
  }
  for (const [node, arc] of arcs) joints.byNode.set(node, arc);
  return joints;
}

/** Changes the model's fields, and none of their old values. Returns the new index of each old node. */
export function reshape(model: Model, reshaping: Reshaping): NewIndex {
  const old = model.tree;
  const { order = [...old.names.keys()], parents = new Map(), names = new Map(), dropsVisual, dropsPoint } = reshaping;

  // Build the tree. The nodes keep their labels, so that the paths of the others stay as they were.
  const tree = new Tree();
  const indices = new Map([[WORLD, WORLD]]);
  for (const node of order) {
    const parent = indices.get(parents.get(node) ?? old.parents[node])!;
    const name = names.get(node);
    indices.set(node, tree.add(name ?? old.names[node], parent, old.arc(node), name ?? old.labels[node]));
  }
  const node: NewIndex = (index) => indices.get(index);

  // Renumber all that is on it.
  detachFollowers(model, (coordinate) => !indices.has(model.joints.coordinates[coordinate].node));
  const lastBelow = lastNodesBelow(old);
  const visuals = model.visuals.map((one) => withOldOffsets(withRemainingBones(old, one, node), lastBelow, node));
  const { coordinates, jointedArcs, clips, ...parts } = renumberParts({ ...model, visuals }, {
    node,
    visual: numberKept(model.visuals, (one, index) => indices.has(one.node) && !dropsVisual?.(index)),
    point: numberKept(model.points, (one, index) => indices.has(one.node) && !dropsPoint?.(index)),
    coordinate: numberKept(model.joints.coordinates, (one) => indices.has(one.node)),
  });
  const newNames = new Map([...names].map(([renamed, name]) => [node(renamed)!, name]));
  const newActor = newActorsOf(clips, coordinates, order, parents);
  const withActors = coordinates.map((one) => ({
    ...one,
    actor: one.actor === undefined ? undefined : newActor(one.actor),
  }));
  Object.assign(model, parts, { tree, joints: jointSetOf(withActors, jointedArcs, newNames) });

  // An actor that is gone takes its clips along.
  const newClip = numberKept(clips, ({ actor }) => newActor(actor) !== undefined);
  model.playing = model.playing.flatMap((index) => newClip(index) ?? []);
  model.clips = clips.filter((_, index) => newClip(index) !== undefined).map((clip) => ({
    ...clip,
    actor: newActor(clip.actor)!,
  }));
  return node;
}
