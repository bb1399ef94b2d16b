// The motions that the pose kernel does by itself: linear keys of translation, rotation and scale.
import type { PackedMotion, Track } from "../arcs.ts";
import { Cursor, keyWidth } from "../keys.ts";
import { IDENTITY } from "../matrix.ts";
import type { Tree } from "../tree.ts";
import { Clock } from "./clock.ts";

const JOINT = 1, TRANSLATES = 2, HINGE = 4, SCALES = 8, AFTER_FIXED = 16;

const STILL = new Cursor(new Float64Array(1)).seek(0);
const NO_TURN: Track = {
  keys: { times: STILL.times, values: new Float64Array([0, 0, 0, 1]), interpolation: "step" },
  cursor: STILL,
};

function isConstant({ keys }: Track): boolean {
  return keys.times.length === 1 && keys.interpolation !== "cubic";
}

/** Whether the kernel can do this motion by itself. */
export function isJoint({ operator, translation, rotation, scale, matrix }: PackedMotion): boolean {
  const isLinear = (track?: Track): boolean => !track || isConstant(track) || track.keys.interpolation === "linear";
  return operator !== "lmul" && !matrix && [translation, rotation, scale].every(isLinear);
}

export interface Joint {
  node: number;
  flags: number;
  /** What comes before the joint's own movement. */
  fixed: Float64Array;
  axis: PackedMotion["axis"];
  /** Translation, rotation and scale. */
  parts: ({ clock: Clock; offset: number } | undefined)[];
}

export function packJoint(
  { node, operator, translation, rotation, scale, axis }: PackedMotion,
  tree: Tree,
  clocks: Map<Cursor, Clock>,
): Joint {
  const fixed = (operator === "rmul" ? tree.arc(node) : IDENTITY).slice();
  const onlyShifts = fixed.every((value, i) => (i >= 12 && i < 15) || value === IDENTITY[i]);
  if (onlyShifts && translation && isConstant(translation)) {
    translation.keys.values.forEach((value, i) => fixed[12 + i] += value);
    translation = undefined;
  }
  if (scale && isConstant(scale) && scale.keys.values.every((value) => value === 1)) scale = undefined;
  const parts = [translation, rotation ?? NO_TURN, scale].map((track) => {
    if (!track) return undefined;
    const cursor = isConstant(track) ? STILL : track.cursor, clock = clocks.get(cursor) ?? new Clock(cursor);
    clocks.set(cursor, clock);
    return { clock, offset: clock.add(track.keys.values, keyWidth(track.keys)) };
  });
  const flags = JOINT | (translation ? TRANSLATES : 0) | (rotation && axis ? HINGE : 0) | (scale ? SCALES : 0);
  return { node, flags: flags | (onlyShifts ? 0 : AFTER_FIXED), fixed, axis, parts };
}
