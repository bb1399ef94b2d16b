// The motions that the pose kernel does by itself: linear keys of translation, rotation and scale.
import { cached } from "../../base/cached.ts";
import { IDENTITY } from "../../math/matrix.ts";
import { Cursor, type Keys, keyWidth } from "../../model/keys.ts";
import type { Tree } from "../../model/tree.ts";
import { applyMotion, type PackedMotion, type Track } from "../arcs.ts";
import { KeyRows } from "./key_rows.ts";

const JOINT = 1, TRANSLATES = 2, HINGE = 4, SCALES = 8, AFTER_FIXED = 16, SHIFT = 32;

const STILL = new Cursor(new Float64Array(1)).seek(0);
const NO_TURN: Track = {
  keys: { times: STILL.times, values: new Float64Array([0, 0, 0, 1]), interpolation: "step" },
  cursor: STILL,
};

/** Captures and baked exports give keys to many channels that never change. */
const neverChanges = cached((keys: Keys): boolean => {
  const { values } = keys, width = keyWidth(keys);
  for (let i = width; i < values.length; i++) if (values[i] !== values[i - width]) return false;
  return keys.interpolation !== "cubic";
});

function isConstant({ keys }: Track): boolean {
  return neverChanges(keys);
}

function isShift(matrices: Float64Array, at = 0): boolean {
  for (let i = 0; i < 16; i++) if ((i < 12 || i === 15) && matrices[at + i] !== IDENTITY[i]) return false;
  return true;
}

/** The kernel's flags for a node whose arc stays this matrix. */
export function stillFlags(matrices: Float64Array, at: number): number {
  return isShift(matrices, at) ? SHIFT : 0;
}

/** Whether the kernel can do this motion by itself. */
export function runsInKernel({ operator, translation, rotation, scale, matrix }: PackedMotion): boolean {
  const isLinear = (track?: Track): boolean => !track || isConstant(track) || track.keys.interpolation === "linear";
  return operator !== "lmul" && !matrix && [translation, rotation, scale].every(isLinear);
}

export interface KernelMotion {
  node: number;
  flags: number;
  /** What comes before the joint's own movement. */
  fixed: Float64Array;
  axis: PackedMotion["axis"];
  /** Translation, rotation and scale. */
  parts: ({ clock: KeyRows; offset: number } | undefined)[];
}

export function packForKernel(motion: PackedMotion, tree: Tree, clocks: Map<Cursor, KeyRows>): KernelMotion {
  const { node, operator, rotation, axis } = motion;
  let { translation, scale } = motion;
  const fixed = (operator === "rmul" ? tree.arc(node) : IDENTITY).slice();
  if ([translation, rotation, scale].every((track) => !track || isConstant(track))) {
    applyMotion(fixed, { ...motion, node: 0 });
    return { node, flags: stillFlags(fixed, 0), fixed, axis, parts: [] };
  }
  const onlyShifts = isShift(fixed);
  if (onlyShifts && translation && isConstant(translation)) {
    for (let i = 0; i < 3; i++) fixed[12 + i] += translation.keys.values[i];
    translation = undefined;
  }
  if (scale && isConstant(scale) && scale.keys.values.subarray(0, 3).every((value) => value === 1)) scale = undefined;
  const parts = [translation, rotation ?? NO_TURN, scale].map((track) => {
    if (!track) return undefined;
    const cursor = isConstant(track) ? STILL : track.cursor, clock = clocks.get(cursor) ?? new KeyRows(cursor);
    clocks.set(cursor, clock);
    return { clock, offset: clock.add(track.keys.values, keyWidth(track.keys)) };
  });
  const flags = JOINT | (translation ? TRANSLATES : 0) | (rotation && axis ? HINGE : 0) | (scale ? SCALES : 0);
  return { node, flags: flags | (onlyShifts ? 0 : AFTER_FIXED), fixed, axis, parts };
}
