// The motions that the pose kernel does by itself: linear keys of translation, rotation and scale.
import { cached } from "../../base/cached.ts";
import { IDENTITY, type Mat4 } from "../../math/matrix.ts";
import { constantKeys, Cursor, type Keys, keyWidth } from "../../model/keys.ts";
import type { Tree } from "../../model/tree.ts";
import { applyMotion, type PackedMotion, type Track } from "../arcs.ts";
import { KeyRows } from "./key_rows.ts";

// A node's flags, as in lib/kernels/source/pose.ts.
const HAS_KEYS = 1;
const TRANSLATES = 2;
const HINGE = 4;
const SCALES = 8;
/** The fixed matrix is more than a translation, so the keyed one has to be multiplied with it. */
const AFTER_FIXED = 16;
/** The arc is a constant translation. */
const ONLY_TRANSLATION = 32;

/** The cursor of every track that never changes. */
const CONSTANT = new Cursor(new Float64Array(1)).seek(0);
const NO_ROTATION: Track = { keys: constantKeys([0, 0, 0, 1]), cursor: CONSTANT };

/** Captures and baked exports give keys to many channels that never change. */
const neverChanges = cached((keys: Keys): boolean => {
  const { values } = keys;
  const width = keyWidth(keys);
  for (let i = width; i < values.length; i++) {
    if (values[i] !== values[i - width]) return false;
  }
  return keys.interpolation !== "cubic";
});

function isConstant({ keys }: Track): boolean {
  return neverChanges(keys);
}

function isTranslation(matrices: Float64Array, at = 0): boolean {
  for (let i = 0; i < 12; i++) {
    if (matrices[at + i] !== IDENTITY[i]) return false;
  }
  return matrices[at + 15] === 1;
}

/** The kernel's flags for a node whose arc stays this matrix. */
export function stillFlags(matrices: Float64Array, at: number): number {
  return isTranslation(matrices, at) ? ONLY_TRANSLATION : 0;
}

/** Whether the kernel can do this motion by itself. */
export function runsInKernel({ operator, translation, rotation, scale, matrix }: PackedMotion): boolean {
  const isLinear = (track?: Track): boolean => !track || isConstant(track) || track.keys.interpolation === "linear";
  return operator !== "lmul" && !matrix && [translation, rotation, scale].every(isLinear);
}

/** Where the kernel finds a track's keys. */
interface TrackPlace {
  rows: KeyRows;
  /** In a row. */
  offset: number;
}

/** A motion as the kernel takes it: arc = fixed * T * R * S. */
export interface KernelMotion {
  node: number;
  flags: number;
  fixed: Mat4;
  axis: PackedMotion["axis"];
  /** Translation, rotation and scale. */
  parts: (TrackPlace | undefined)[];
}

/** Adds a track to the rows of its cursor, which are made if they are new. */
function placeTrack(track: Track, rowsByCursor: Map<Cursor, KeyRows>): TrackPlace {
  const cursor = isConstant(track) ? CONSTANT : track.cursor;
  const rows = rowsByCursor.get(cursor) ?? new KeyRows(cursor);
  rowsByCursor.set(cursor, rows);
  return { rows, offset: rows.add(track.keys.values, keyWidth(track.keys)) };
}

export function packForKernel(motion: PackedMotion, tree: Tree, rowsByCursor: Map<Cursor, KeyRows>): KernelMotion {
  const { node, operator, rotation, axis } = motion;
  let { translation, scale } = motion;
  const fixed = (operator === "rmul" ? tree.arc(node) : IDENTITY).slice();

  // A motion that never changes becomes part of the fixed matrix.
  if ([translation, rotation, scale].every((track) => !track || isConstant(track))) {
    applyMotion(fixed, { ...motion, node: 0 });
    return { node, flags: stillFlags(fixed, 0), fixed, axis, parts: [] };
  }

  // So does a constant translation, where that is a plain sum. A constant scale of 1 is dropped.
  const isFixedTranslation = isTranslation(fixed);
  if (isFixedTranslation && translation && isConstant(translation)) {
    for (let i = 0; i < 3; i++) fixed[12 + i] += translation.keys.values[i];
    translation = undefined;
  }
  if (scale && isConstant(scale) && scale.keys.values.subarray(0, 3).every((value) => value === 1)) scale = undefined;

  // The rest has keys.
  const parts = [translation, rotation ?? NO_ROTATION, scale].map((track) => track && placeTrack(track, rowsByCursor));
  let flags = HAS_KEYS;
  if (translation) flags |= TRANSLATES;
  if (rotation && axis) flags |= HINGE;
  if (scale) flags |= SCALES;
  if (!isFixedTranslation) flags |= AFTER_FIXED;
  return { node, flags, fixed, axis, parts };
}
