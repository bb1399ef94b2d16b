// The one model that every reader makes, and that everything else works on.
import { restArcOf } from "./joint_arcs.ts";
import { JointSet } from "./joints.ts";
import type { Reach } from "./reach.ts";
import { ArcstackError, quote } from "../base/errors.ts";
import { suggestion } from "../base/suggestions.ts";
import { IDENTITY } from "../math/matrix.ts";
import { cross, dot, normalize, scaled, subtract, type Vec3 } from "../math/vector.ts";
import type { Clip } from "./clip.ts";
import type { Rgba } from "./color.ts";
import type { Mesh, MeshMaker, Visual } from "./geometry.ts";
import type { Operand, Operation } from "./operation.ts";
import { Tree } from "./tree.ts";

/** A named position that moves with a node. */
export interface Point {
  name: string;
  node: number;
  /** In the node's coordinates. */
  position: Vec3;
  color: Rgba;
  /** Pixels across the line from the node's origin; 0 for no line. */
  lineWidth: number;
}

/** A line through some places, which moves with a node. */
export interface Polyline {
  node: number;
  /** In the node's coordinates. */
  positions: Vec3[];
  /** By default, one that shows against the background. */
  color?: Rgba;
  /** Pixels across. */
  width: number;
}

/** Text beside a node's origin, or beside a point on it. */
export interface Label {
  node: number;
  /** An index into the model's points. */
  point?: number;
  text: string;
  /** By default, one that shows against the background. */
  color?: Rgba;
}

/** The mass that a node carries. */
export interface Body {
  mass: number;
  /** In the node's coordinates. */
  center: Vec3;
}

/** The value of a coordinate: a number, or a function of time. */
export type JointValue = number | ((time: number) => number);

/**
 * Everything that a scene is. A reader or an edit fills one in; once it has been posed or handed out it never changes,
 * so a changed scene is a different object and whatever is derived from a model can be cached on its identity.
 */
export interface Model {
  /** The frames, and the rest matrix of each arc. */
  tree: Tree;
  /** The joints on its arcs. A rest matrix is the arc with all coordinates at their defaults. */
  joints: JointSet;
  /** By node. */
  bodies: Map<number, Body>;
  /** Unit vectors at right angles, in the model's coordinates. Only cameras and writers use them. */
  up: Vec3;
  front: Vec3;
  /** The length of one unit in metres, if the file states it. */
  metersPerUnit?: number;
  /** That length before the model was converted to another unit, if it was. */
  fileMetersPerUnit?: number;
  /** The meshes that are drawn, each on a node. */
  visuals: Visual[];
  points: Point[];
  lines: Polyline[];
  labels: Label[];
  clips: Clip[];
  /** Indices into `clips`, at most one for each actor. An actor is one loaded model among those that were joined. */
  playing: number[];
  /** The user's values by coordinate. They win over clips. */
  jointValues: Map<number, JointValue>;
  /** The user's goals for inverse kinematics. They are solved together, from the pose that clips and values give. */
  reaches: Reach[];
  /** The user's, applied in order after all those. */
  operations: Operation[];
  /** The user's colours by node. They win over materials, textures and clips. */
  colors: Map<number, Rgba>;
  /** The user's morph weights by visual, then by target. They win over clips. */
  weights: Map<number, Map<number, number | ((time: number) => number)>>;
  /** Nodes that are not drawn, with all below them. */
  hidden: Set<number>;
  /** Seconds to play, if the user set that. */
  duration?: number;
  /** The local files that were read: watched by the window, and never overwritten. */
  sources: string[];
  /** What its files had that is not kept, such as "lights". The glTF writer warns of it. */
  unread?: string[];
  /** What a model's reader leaves for the readers of its motions. Nothing else looks inside. */
  native?: { format: string; data?: unknown };
}

export const DEFAULT_COLOR: Rgba = [0.72, 0.75, 0.8, 1];

/** An empty model. Unless told otherwise, a Y-up model faces +Z as in glTF, and any other faces +X as robots do. */
export function createModel(up: Vec3 = [0, 1, 0], front?: Vec3): Model {
  up = normalize(up);
  front ??= Math.abs(up[2]) > 0.7 ? [1, 0, 0] : [0, 0, 1];
  return {
    tree: new Tree(),
    joints: new JointSet(),
    bodies: new Map(),
    up,
    front: normalize(subtract(front, scaled(up, dot(front, up)))),
    visuals: [],
    points: [],
    lines: [],
    labels: [],
    clips: [],
    playing: [],
    jointValues: new Map(),
    reaches: [],
    operations: [],
    colors: new Map(),
    weights: new Map(),
    hidden: new Set(),
    sources: [],
  };
}

/** The model's own left hand: with `up` and `front` it makes the right-handed x, y, z of glTF. */
export function leftOf(model: Model): Vec3 {
  return cross(model.up, model.front);
}

export function createVisual(node: number, mesh: Mesh | MeshMaker, parts: Partial<Visual> = {}): Visual {
  return { node, mesh, matrix: IDENTITY, materials: [{ color: DEFAULT_COLOR }], ...parts };
}

/** A copy whose lists can be changed. Their entries are shared, and so are the tree and the joints. */
export function copyModel(model: Model): Model {
  return {
    ...model,
    bodies: new Map(model.bodies),
    visuals: [...model.visuals],
    points: [...model.points],
    lines: [...model.lines],
    labels: [...model.labels],
    clips: [...model.clips],
    playing: [...model.playing],
    jointValues: new Map(model.jointValues),
    reaches: [...model.reaches],
    operations: [...model.operations],
    colors: new Map(model.colors),
    weights: new Map(model.weights),
    hidden: new Set(model.hidden),
    sources: [...model.sources],
  };
}

/** Gives a node its own matrix, which comes before any joints. The model's tree and joints may be changed. */
export function placeFrame(model: Model, node: number, matrix: Operand): void {
  // A function of time goes on the left of the identity, so that keys still move the frame from there.
  const isFunction = typeof matrix === "function";
  if (isFunction) model.operations.unshift({ operator: "lmul", nodes: [node], matrix, placesFrame: true });
  const before = isFunction ? IDENTITY : matrix;

  const jointed = model.joints.byNode.get(node);
  if (jointed) model.joints.byNode.set(node, { ...jointed, before });
  model.tree.arc(node).set(jointed ? restArcOf(model.joints, node) : before);
}

/** Adds a clip, which plays if it is its actor's first. */
export function addClip(model: Model, clip: Clip): void {
  if (!playingClips(model).some((other) => other.actor === clip.actor)) model.playing.push(model.clips.length);
  model.clips.push(clip);
}

export function playingClips(model: Model): Clip[] {
  return model.playing.map((index) => model.clips[index]);
}

export function clipNames(model: Model): string[] {
  return [...new Set(model.clips.map((clip) => clip.name))];
}

/** A copy in which every actor that has a clip of this name plays it. A number counts through `clipNames`. */
export function withClip(model: Model, clip: string | number): Model {
  const names = clipNames(model);
  const name = typeof clip === "number" ? names[clip] : clip;
  if (!names.includes(name)) {
    const advice = names.length === 0 ? " The scene has no clips." : suggestion(String(clip), names);
    throw new ArcstackError(`there is no clip ${quote(String(clip))}.${advice}`);
  }
  const playing = model.playing.map((current) => {
    const { actor } = model.clips[current];
    const wanted = model.clips.findIndex((other) => other.name === name && other.actor === actor);
    return wanted < 0 ? current : wanted;
  });
  return { ...copyModel(model), playing };
}

/** The nodes that are joints of any skin. */
export function skinJointsOf({ visuals }: Model): Set<number> {
  return new Set(visuals.flatMap(({ skin }) => [...skin?.joints ?? []]));
}
