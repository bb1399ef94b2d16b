// A model at one time. Matrices are computed at once; everything else is sampled by whoever asks for it.
import { replacesStack } from "../model/operation.ts";
import { CoordinateSampler } from "./coordinates.ts";
import { cached } from "../base/cached.ts";
import { ArcstackError } from "../base/errors.ts";
import {
  IDENTITY,
  inverse,
  type Mat4,
  matrixAt,
  multiply,
  transformDirection,
  transformPoint,
} from "../math/matrix.ts";
import { add, length, scaled, subtract, type Vec3, vectorAt } from "../math/vector.ts";
import type { Camera } from "../model/camera.ts";
import type { Arrow } from "../model/clip.ts";
import type { Rgba } from "../model/color.ts";
import { type Mesh, setMorphWeight, type VertexCache } from "../model/geometry.ts";
import { type Keys, sample } from "../model/keys.ts";
import type { Material } from "../model/material.ts";
import { type Model, playingClips } from "../model/model.ts";
import { WORLD } from "../model/tree.ts";
import { PoseEvaluator } from "./evaluator.ts";

export interface Instant {
  model: Model;
  /** Seconds. */
  time: number;
  /** Every node's world matrix: 16 numbers each, column by column. */
  matrices: Float64Array;
  /** What it was posed from: a time; a time, whose coordinates it has kept; or coordinates that were given. */
  origin?: "time" | "time, with coordinates" | "coordinates";
  /** Room for every coordinate. Read them through `coordinatesAt`. */
  coordinates?: Float64Array;
}

export const evaluatorOf: (model: Model) => PoseEvaluator = cached((model: Model) => new PoseEvaluator(model));

const samplerOf = cached((model: Model) => new CoordinateSampler(model));

/** Poses a model from given coordinates: it is as if the user had set all that are listed, and asked for no reach. */
const coordinateEvaluatorOf = cached((model: Model) => {
  const jointValues = new Map([...model.jointValues, ...model.joints.listed.map((index) => [index, 0] as const)]);
  return new PoseEvaluator({ ...model, jointValues, reaches: [] });
});

/** An instant of the right size for a model, made anew unless one is given. */
function emptyInstant(model: Model, time: number, into?: Instant): Instant {
  const size = model.tree.size * 16;
  into ??= { model, time, matrices: new Float64Array(size), origin: "time", coordinates: undefined };
  if (into.matrices.length !== size) into.matrices = new Float64Array(size);
  into.model = model;
  into.time = time;
  into.origin = "time";
  return into;
}

function roomForCoordinates(instant: Instant): Float64Array {
  const { length } = instant.model.joints.coordinates;
  if (instant.coordinates?.length !== length) instant.coordinates = new Float64Array(length);
  return instant.coordinates!;
}

/** Poses a model, into an earlier instant if one is given. */
export function instantAt(model: Model, time: number, into?: Instant): Instant {
  const instant = emptyInstant(model, time, into);
  const evaluator = evaluatorOf(model);
  evaluator.worldInto(instant.matrices, time);
  if (evaluator.coordinates) {
    roomForCoordinates(instant).set(evaluator.coordinates);
    instant.origin = "time, with coordinates";
  }
  return instant;
}

/** Poses a model from a number for each listed coordinate. All else is as at time 0, but that no reach applies. */
export function instantOfCoordinates(model: Model, listed: ArrayLike<number>, into?: Instant): Instant {
  const instant = emptyInstant(model, 0, into);
  const q = roomForCoordinates(instant);
  if (listed.length < q.length) samplerOf(model).sampleInto(q, 0);
  for (let i = 0; i < listed.length; i++) q[model.joints.listed[i]] = listed[i];
  coordinateEvaluatorOf(model).worldInto(instant.matrices, 0, q);
  instant.origin = "coordinates";
  return instant;
}

/** A view of every coordinate's value, listed or not. */
export function coordinatesAt(instant: Instant): Float64Array {
  const q = roomForCoordinates(instant);
  if (instant.origin === "coordinates" || instant.origin === "time, with coordinates") return q;
  samplerOf(instant.model).sampleInto(q, instant.time);
  instant.origin = "time, with coordinates";
  return q;
}

/** A node's arc, after clips and operations. */
export function posedArcOf(instant: Instant, node: number): Mat4 {
  const { model, time } = instant;
  const mayBeRerooted = model.operations.some(replacesStack) ||
    playingClips(model).some(({ scripts }) => scripts.length);
  const toParent = inverse(worldOf(instant, model.tree.parents[node]));
  if (toParent && !mayBeRerooted) return multiply(toParent, worldOf(instant, node));

  // The world matrices do not tell the arc, so it is computed again.
  const arcs = new Float64Array(instant.matrices.length);
  if (instant.origin === "coordinates") coordinateEvaluatorOf(model).arcsInto(arcs, time, instant.coordinates);
  else evaluatorOf(model).arcsInto(arcs, time);
  return matrixAt(arcs, node);
}

/** A view of a node's world matrix; the identity for `WORLD`. */
export function worldOf({ matrices }: Instant, node: number): Mat4 {
  return node === WORLD ? IDENTITY : matrixAt(matrices, node);
}

/** The playing tracks, by the visual or point that they change. Of two for one thing, the later counts. */
const tracksOf = cached((model: Model) => {
  const clips = playingClips(model);
  const byVisual = (kind: "weights" | "colors"): Map<number, Keys> =>
    new Map(clips.flatMap((clip) => clip[kind]).map(({ visual, keys }) => [visual, keys]));
  return {
    weights: byVisual("weights"),
    colors: byVisual("colors"),
    caches: new Map(clips.flatMap((clip) => clip.caches).map(({ visual, cache }) => [visual, cache])),
    points: new Map(clips.flatMap((clip) => clip.points).map(({ point, keys }) => [point, keys])),
  };
});

/** Flags the nodes that the user hid, and all below them. */
export const hiddenNodes: (model: Model) => Uint8Array = cached((model: Model) => model.tree.subtrees(model.hidden));

/** False for a hidden node, and for one whose matrix has 0 as its bottom-right entry, which puts all its points at infinity. */
export function isShown(instant: Instant, node: number): boolean {
  return !hiddenNodes(instant.model)[node] && instant.matrices[node * 16 + 15] !== 0;
}

export function meshAt(instant: Instant, visual: number): Mesh {
  const { mesh, node } = instant.model.visuals[visual];
  return typeof mesh === "function" ? mesh(instant.matrices, node) : mesh;
}

/** From a visual's mesh to the world, leaving any skin aside. */
export function placementAt(instant: Instant, visual: number): Mat4 {
  const { node, matrix } = instant.model.visuals[visual];
  return multiply(worldOf(instant, node), matrix);
}

/** A visual's materials, with the clip's or the user's colour in place. */
export function materialsAt({ model, time }: Instant, visual: number): Material[] {
  const { node, materials } = model.visuals[visual];
  const userColor = model.colors.get(node);
  if (userColor) return materials.map(() => ({ color: userColor }));
  const keys = tracksOf(model).colors.get(visual);
  if (!keys) return materials;
  return materials.map((material) => ({ ...material, color: [...sample(keys, time)] as Rgba }));
}

/** One weight for each morph target of a visual, clamped if its mesh asks for that. */
export function weightsAt(instant: Instant, visual: number): Float64Array {
  const { model, time } = instant;
  const { morphs = [], clampWeights } = meshAt(instant, visual);

  // Start from the clip's weights, or else the visual's own. Targets added after a clip was made have no keys in it.
  const keys = tracksOf(model).weights.get(visual);
  const given = keys ? sample(keys, time) : model.visuals[visual].weights;
  const weights = Float64Array.from(morphs, (_, target) => given?.[target] ?? 0);

  // The user's weights win over those.
  for (const [target, weight] of model.weights.get(visual) ?? []) {
    const value = typeof weight === "function" ? weight(time) : weight;
    setMorphWeight(weights, morphs, target, value);
    if (!Number.isFinite(value)) {
      throw new ArcstackError(`the weight of ${morphs[target].name} at time ${time} is not a finite number.`);
    }
  }
  return clampWeights ? weights.map((weight) => Math.min(1, Math.max(0, weight))) : weights;
}

/** The vertex cache that is playing on a visual, if any. */
export function cacheOf(model: Model, visual: number): VertexCache | undefined {
  return tracksOf(model).caches.get(visual);
}

/** A point's position in the world. */
export function pointAt(instant: Instant, point: number): Vec3 {
  const { node, position } = instant.model.points[point];
  const keys = tracksOf(instant.model).points.get(point);
  const local = keys ? vectorAt(sample(keys, instant.time)) : position;
  return transformPoint(worldOf(instant, node), local);
}

/** A force or a torque as it is drawn, in the world. */
interface PosedArrow extends Pick<Arrow, "kind" | "color"> {
  origin: Vec3;
  /** From its origin to its tip. */
  vector: Vec3;
}

/** The forces and torques that are above their thresholds. */
export function arrowsAt(instant: Instant): PosedArrow[] {
  const posed: PosedArrow[] = [];
  for (const arrow of playingClips(instant.model).flatMap((clip) => clip.arrows)) {
    const values = sample(arrow.keys, instant.time);
    const place = vectorAt(values, 0);
    const load = vectorAt(values, 3);
    if (!(length(load) > arrow.threshold) || hiddenNodes(instant.model)[arrow.node]) continue;

    const world = worldOf(instant, arrow.node);
    const origin = transformPoint(world, place);
    const tip = transformPoint(world, add(place, scaled(load, arrow.scale)));
    posed.push({ kind: arrow.kind, origin, vector: subtract(tip, origin), color: arrow.color });
  }
  return posed;
}

/** The view that the playing clips ask for, in the world. Of several cameras the last one loaded counts. */
export function cameraAt(instant: Instant): Camera | undefined {
  const track = playingClips(instant.model).flatMap((clip) => clip.cameras).at(-1);
  if (!track) return undefined;
  const camera = track.at(instant.time);
  const world = worldOf(instant, track.node);
  return {
    ...camera,
    eye: transformPoint(world, camera.eye),
    target: transformPoint(world, camera.target),
    up: transformDirection(world, camera.up),
  };
}
