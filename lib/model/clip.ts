// A clip: keys for everything in a model that changes with time.
import type { Vec3 } from "../math/vector.ts";
import type { CameraTrack } from "./camera.ts";
import type { Rgba } from "./color.ts";
import type { VertexCache } from "./geometry.ts";
import type { Keys } from "./keys.ts";
import type { Operation } from "./operation.ts";

/** Keys that make a matrix T * R * S * M for one arc. A part with no keys is the identity. */
export interface Motion {
  node: number;
  /** How that matrix meets the arc: in its place, on its right, or on its left. */
  operator: "rarc" | "rmul" | "lmul";
  /** Three numbers to a key, in the model's unit of length. */
  translation?: Keys;
  /** Quaternions as x, y, z, w or, with `axis`, radians about it. */
  rotation?: Keys;
  /** A unit vector. A hinge's angles take a quarter of the memory, and may turn more than half a circle between keys. */
  axis?: Vec3;
  /** Three factors to a key. */
  scale?: Keys;
  /** Sixteen numbers, each interpolated by itself, for what the other parts cannot express. */
  matrix?: Keys;
  /** Its translation and rotation are those of the node's joints, whose coordinates the clip has too. */
  movesJoints?: boolean;
  /** For keys that were made in code: which of a node's motions it is, so that later keys can replace these. */
  slot?: string;
}

/** One column of a coordinate track. The coordinate is the key's number times `factor`, plus `offset`. */
export interface CoordinateColumn {
  column: number;
  coordinate: number;
  factor: number;
  offset: number;
}

/** The values of coordinates as a file gave them, a row for each key. Columns that are not listed mean nothing. */
export interface CoordinateTrack {
  keys: Keys;
  columns: CoordinateColumn[];
  /**
   * How the numbers go from row to row: each by itself; the same, but with angles that turn the short way round; or
   * together, as the four of one unit quaternion.
   */
  blend: "plain" | "short way" | "rotation";
}

/** A force or torque. It is drawn if its norm is above `threshold`, with length norm * `scale`. */
export interface Arrow {
  kind: "force" | "torque";
  /** The node whose coordinates it is given in, or `WORLD`. */
  node: number;
  /** Six numbers to a key: where it acts, then the vector. */
  keys: Keys;
  scale: number;
  threshold: number;
  color: Rgba;
}

/** Operations that an rt script applies after the motions. List i holds from time i until the next. */
export interface Script {
  times: Float64Array;
  operations: Operation[][];
}

/** Each kind of track. `visual` and `point` are indices into the model's lists. */
interface TrackTypes {
  /** Applied in order. */
  motions: Motion;
  /** Where a node has a motion that `movesJoints`, that gives its pose. These then only say what the file held. */
  coordinates: CoordinateTrack;
  scripts: Script;
  /** A key has one weight for each morph target. */
  weights: { visual: number; keys: Keys };
  /** A key is an `Rgba`, which replaces the colour of all the visual's materials. */
  colors: { visual: number; keys: Keys };
  caches: { visual: number; cache: VertexCache };
  /** A key is the point's position in its node's coordinates. */
  points: { point: number; keys: Keys };
  arrows: Arrow;
  cameras: CameraTrack;
}

type TrackKind = keyof TrackTypes;
type TrackLists = { [Kind in TrackKind]: TrackTypes[Kind][] };

/** A function for every kind of track, so that a new kind cannot be forgotten. Undefined drops the track. */
export type TrackMappers = { [Kind in TrackKind]: (track: TrackTypes[Kind]) => TrackTypes[Kind] | undefined };

/** The samples that a file numbers: a table's rows, a bake's frames, a script's frames. */
export interface NumberedSamples {
  /** Seconds. */
  times: Float64Array;
  /** One for each time; by default 0, 1, 2... */
  numbers?: ArrayLike<number>;
}

/** Things that change with time, as a list of tracks of each kind. */
export interface Clip extends TrackLists {
  name: string;
  /** Seconds. Playback starts at 0. */
  duration: number;
  /** The first node of the model that the clip came with. One clip of each actor plays at a time. */
  actor: number;
  /** The file's own samples, which `--frame` picks from. */
  frames?: NumberedSamples;
  /** An rt script's `start` numbers, which stay when it is layered on a motion with other samples. */
  starts?: NumberedSamples;
}

/** The arrays of key times that a track of each kind has. */
const TIMES_OF: { [Kind in TrackKind]: (track: TrackTypes[Kind]) => Float64Array[] } = {
  motions: (motion) => keysOf(motion).map(({ times }) => times),
  coordinates: ({ keys }) => [keys.times],
  scripts: ({ times }) => [times],
  weights: ({ keys }) => [keys.times],
  colors: ({ keys }) => [keys.times],
  caches: ({ cache }) => [cache.times],
  points: ({ keys }) => [keys.times],
  arrows: ({ keys }) => [keys.times],
  cameras: ({ times }) => [times],
};

export const TRACK_KINDS = Object.keys(TIMES_OF) as TrackKind[];

function trackLists(listOf: <Kind extends TrackKind>(kind: Kind) => TrackTypes[Kind][]): TrackLists {
  return Object.fromEntries(TRACK_KINDS.map((kind) => [kind, listOf(kind)])) as TrackLists;
}

/** A new clip, with each track replaced by what the function for its kind returns. */
export function mapTracks(clip: Clip, mappers: TrackMappers): Clip {
  const lists: TrackLists = clip;
  return { ...clip, ...trackLists((kind) => lists[kind].flatMap((track) => mappers[kind](track) ?? [])) };
}

/** A copy whose lists can be changed. The tracks in them are shared. */
export function copyClip(clip: Clip): Clip {
  const lists: TrackLists = clip;
  return { ...clip, ...trackLists((kind) => lists[kind].slice()) };
}

/** The parts of a motion that have keys. */
export function keysOf(motion: Motion): Keys[] {
  return [motion.translation, motion.rotation, motion.scale, motion.matrix].filter((keys) => keys !== undefined);
}

/** What is left of a motion on a node that is posed from its coordinates: a scale, or keys on top of the joints. */
export function besideJoints(motion: Motion): Motion[] {
  const { node, operator, scale, matrix, movesJoints } = motion;
  if (movesJoints) return scale || matrix ? [{ node, operator: "rmul", scale, matrix }] : [];
  return operator === "rarc" ? [] : [motion];
}

/** The distinct arrays of key times in a clip. */
export function keyTimes(clip: Clip): Set<Float64Array> {
  const lists: TrackLists = clip;
  const timesOf = <Kind extends TrackKind>(kind: Kind): Float64Array[] => lists[kind].flatMap(TIMES_OF[kind]);
  const all = new Set(TRACK_KINDS.flatMap(timesOf));
  if (clip.frames) all.add(clip.frames.times);
  return all;
}

/** Fills in what is left out. The duration is that of the last key, unless a longer one is given. */
export function createClip(name: string, parts: Partial<Clip> = {}): Clip {
  const clip: Clip = { duration: 0, actor: 0, ...trackLists(() => []), ...parts, name };
  for (const times of keyTimes(clip)) clip.duration = Math.max(clip.duration, times.at(-1) ?? 0);
  return clip;
}

/** One clip with the tracks of both, under the first one's name. */
export function layerClips(below: Clip, above: Clip): Clip {
  const [lower, upper]: TrackLists[] = [below, above];
  return {
    ...below,
    ...trackLists((kind) => lower[kind].concat(upper[kind])),
    duration: Math.max(below.duration, above.duration),
    frames: below.frames ?? above.frames,
    starts: below.starts ?? above.starts,
  };
}
