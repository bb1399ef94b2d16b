import type { Vec3 } from "../math/vector.ts";
import type { CameraTrack } from "./camera.ts";
import type { Rgba, VertexCache } from "./geometry.ts";
import type { Keys } from "./keys.ts";
import type { Operation } from "./operation.ts";

/** Keys that make a matrix T * R * S * M for one arc. A part with no keys is the identity. */
export interface Motion {
  node: number;
  /** How that matrix meets the arc: in its place, on its right, or on its left. */
  operator: "rarc" | "rmul" | "lmul";
  translation?: Keys;
  /** Quaternions or, with `axis`, angles about it. */
  rotation?: Keys;
  /** A unit vector. A hinge's angles take a quarter of the memory, and may turn more than half a circle between keys. */
  axis?: Vec3;
  scale?: Keys;
  /** Sixteen numbers, each interpolated by itself, for what the other parts cannot express. */
  matrix?: Keys;
}

/** A force or torque. It is drawn if its norm is above `threshold`, with length norm * `scale`. */
export interface Arrow {
  kind: "force" | "torque";
  /** The node whose coordinates it is given in, or `WORLD`. */
  node: number;
  /** Six numbers: where it acts, then the vector. */
  keys: Keys;
  scale: number;
  threshold: number;
  color: Rgba;
}

/** Things that change with time. `visual` and `point` are indices into the model's lists. */
export interface Clip {
  name: string;
  /** Seconds. Playback starts at 0. */
  duration: number;
  /** The first node of the model that the clip came with. One clip of each actor plays at a time. */
  actor: number;
  /** The file's own frames, and their numbers if those are not 0, 1, 2... */
  frames?: { times: Float64Array; numbers?: ArrayLike<number> };
  /** An rt script's frames and their `start` numbers, which stay when it is laid over a motion with other frames. */
  starts?: Clip["frames"];
  /** Applied in order. */
  motions: Motion[];
  /** Applied after the motions. List i holds from time i until the next. */
  scripts: { times: Float64Array; operations: Operation[][] }[];
  /** One number for each morph target. */
  weights: { visual: number; keys: Keys }[];
  /** An `Rgba` that replaces the colour of all the visual's materials. */
  colors: { visual: number; keys: Keys }[];
  caches: { visual: number; cache: VertexCache }[];
  /** A point's position in its node. */
  points: { point: number; keys: Keys }[];
  arrows: Arrow[];
  cameras: CameraTrack[];
}

/** The lists of tracks in a clip. */
export const TRACK_KINDS = [
  "motions",
  "scripts",
  "weights",
  "colors",
  "caches",
  "points",
  "arrows",
  "cameras",
] as const;

/** The distinct arrays of key times in a clip. */
export function keyTimes(clip: Clip): Set<Float64Array> {
  const tracks = [
    ...clip.motions.flatMap((motion) => [motion.translation, motion.rotation, motion.scale, motion.matrix]),
    ...[clip.weights, clip.colors, clip.points, clip.arrows].flat().map((track) => track.keys),
    ...clip.caches.map((track) => track.cache),
    ...clip.scripts,
    ...clip.cameras,
    clip.frames,
  ];
  return new Set(tracks.flatMap((track) => track ? [track.times] : []));
}

/** Fills in what is left out. The duration is that of the last key, unless a longer one is given. */
export function createClip(name: string, parts: Partial<Clip> = {}): Clip {
  const empty = { motions: [], scripts: [], weights: [], colors: [], caches: [], points: [], arrows: [], cameras: [] };
  const clip: Clip = { duration: 0, actor: 0, ...empty, ...parts, name };
  for (const times of keyTimes(clip)) clip.duration = Math.max(clip.duration, times.at(-1) ?? 0);
  return clip;
}

/** One clip with the tracks of both, under the first one's name. */
export function layerClips(below: Clip, above: Clip): Clip {
  const tracks = Object.fromEntries(TRACK_KINDS.map((kind) => [kind, [...below[kind], ...above[kind]]]));
  const duration = Math.max(below.duration, above.duration);
  return { ...below, ...tracks, duration, frames: below.frames ?? above.frames, starts: below.starts ?? above.starts };
}
