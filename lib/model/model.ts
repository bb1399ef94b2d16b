// The one model that every reader makes, and that everything else works on.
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

/**
 * Everything that a scene is. A reader or an edit fills one in; once it has been posed or handed out it never changes,
 * so a changed scene is a different object and whatever is derived from a model can be cached on its identity.
 */
export interface Model {
  /** The frames, and the rest matrix of each arc. */
  tree: Tree;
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
  clips: Clip[];
  /** Indices into `clips`, at most one for each actor. An actor is one loaded model among those that were joined. */
  playing: number[];
  /** The user's, applied in order after the clips. */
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
  native?: { format: string; data: unknown };
}

export const DEFAULT_COLOR: Rgba = [0.72, 0.75, 0.8, 1];

/** An empty model. Unless told otherwise, a Y-up model faces +Z as in glTF, and any other faces +X as robots do. */
export function createModel(up: Vec3 = [0, 1, 0], front?: Vec3): Model {
  up = normalize(up);
  front ??= Math.abs(up[2]) > 0.7 ? [1, 0, 0] : [0, 0, 1];
  return {
    tree: new Tree(),
    up,
    front: normalize(subtract(front, scaled(up, dot(front, up)))),
    visuals: [],
    points: [],
    clips: [],
    playing: [],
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

/** A copy whose lists can be changed. Their entries are shared, and so is the tree: copy that before adding to it. */
export function copyModel(model: Model): Model {
  return {
    ...model,
    visuals: [...model.visuals],
    points: [...model.points],
    clips: [...model.clips],
    playing: [...model.playing],
    operations: [...model.operations],
    colors: new Map(model.colors),
    weights: new Map(model.weights),
    hidden: new Set(model.hidden),
    sources: [...model.sources],
  };
}

/** Gives a node its own matrix, in a model whose tree may be changed. */
export function placeFrame(model: Model, node: number, matrix: Operand): void {
  if (typeof matrix !== "function") {
    model.tree.arc(node).set(matrix);
    return;
  }
  // A function of time goes on the left of the identity, so that keys still move the frame from there.
  model.tree.arc(node).set(IDENTITY);
  model.operations.unshift({ operator: "lmul", nodes: [node], matrix, placesFrame: true });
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
