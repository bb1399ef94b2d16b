// From the keys that a user writes to the tracks of a clip.
import { UsageError } from "../../base/errors.ts";
import { warnOfIdle } from "../../base/idle_options.ts";
import { withDefaults } from "../../base/options.ts";
import { printWarning } from "../../io/messages.ts";
import { axisVector, toVec3 } from "../../math/axis.ts";
import { decompose } from "../../math/quaternion.ts";
import type { Vec3 } from "../../math/vector.ts";
import type { Motion } from "../../model/clip.ts";
import { parseColor } from "../../model/color.ts";
import { type Keys, withTangents } from "../../model/keys.ts";
import { type Matrix, toMat4 } from "../matrix_argument.ts";
import type { Keyframes } from "../option_types.ts";
import { KEYFRAMES } from "../options.ts";

export interface Tracks {
  motion: Pick<Motion, "translation" | "rotation" | "axis" | "scale">;
  color?: Keys;
  /** Makes one track of several targets' weights, with `rest` for those that have no keys. */
  weights(names: string[], rest: number[]): Keys;
}

function finite(value: number): number[] {
  if (Number.isFinite(value)) return [value];
  throw new UsageError(`animate: expected a finite number, found ${Deno.inspect(value)}.`);
}

function quaternionOfMatrix(matrix: Matrix): number[] {
  const { translation, rotation, scale } = decompose(toMat4(matrix, "animate's rotation"));
  const staysInPlace = translation.every((part) => Math.abs(part) < 1e-9);
  const keepsSize = scale.every((part) => Math.abs(part - 1) < 0.01);
  if (staysInPlace && keepsSize) return rotation;
  throw new UsageError("animate: a rotation's matrix also moves or scales. Give those as `translation` and `scale`.");
}

/** Unit quaternions, each on the same side as the one before it. */
function toQuaternions(rotations: Matrix[]): number[][] {
  let previous = [0, 0, 0, 1];
  return rotations.map((rotation) => {
    const given = Array.from((rotation ?? []) as ArrayLike<number>);
    // three's Euler gives three angles and then their order.
    if (given.length === 3 || typeof given[3] === "string" || typeof rotation === "number") {
      throw new UsageError("animate: a rotation is a matrix or a quaternion. For angles, give `angle` and `axis`.");
    }
    const q = given.length === 4 ? given : quaternionOfMatrix(rotation);
    const agreement = q.reduce((sum, part, i) => sum + part * previous[i], 0);
    const divisor = agreement < 0 ? -Math.hypot(...q) : Math.hypot(...q);
    previous = q.flatMap((part) => finite(part / divisor));
    return previous;
  });
}

function toScale(scale: number | Vec3): Vec3 {
  return toVec3(typeof scale === "number" ? [scale, scale, scale] : scale, "a scale");
}

export function toKeyTimes(call: string, given: ArrayLike<number> = []): Float64Array {
  const times = Float64Array.from(given);
  const increase = times.every((time, i) => Number.isFinite(time) && (i === 0 || time > times[i - 1]));
  if (times.length > 0 && increase) return times;
  throw new UsageError(`${call}: \`times\` must be a list of increasing numbers.`);
}

/** There must be a list of values, and each list must have one for each time. */
function checkLists({ translation, rotation, angle, scale, color, weights = {} }: Keyframes, count: number): void {
  if (rotation && angle) throw new UsageError("animate: give `rotation` or `angle`, not both.");
  const all = [...Object.entries({ translation, rotation, angle, scale, color }), ...Object.entries(weights)];
  const lists = all.filter(([, list]) => list !== undefined);
  if (lists.length === 0) throw new UsageError("animate: give translation, rotation, angle, scale, color or weights.");
  for (const [name, list] of lists) {
    if (list!.length === count) continue;
    throw new UsageError(`animate: there are ${count} times, but ${list!.length} values of ${name}.`);
  }
}

export function toTracks(keyframes: Keyframes): Tracks {
  const { translation, rotation, angle, scale, color, weights = {} } = keyframes;
  const { axis, interpolation } = withDefaults(KEYFRAMES, keyframes);
  const times = toKeyTimes("animate", keyframes.times);
  checkLists(keyframes, times.length);
  warnOfIdle(KEYFRAMES, keyframes, [["axis", !angle && "it is the axis of `angle`, which is not given"]], printWarning);
  const keysOfRows = (rows: number[][]): Keys => {
    const values = Float64Array.from(rows.flat());
    return { times, values: interpolation === "cubic" ? withTangents(times, values) : values, interpolation };
  };

  // Only the parts that are given are set, so that the others keep their earlier keys.
  const motion: Tracks["motion"] = {};
  if (translation) motion.translation = keysOfRows(translation.map((value) => toVec3(value, "a translation")));
  if (scale) motion.scale = keysOfRows(Array.from(scale, toScale));
  if (rotation) {
    motion.rotation = keysOfRows(toQuaternions(rotation));
    motion.axis = undefined;
  }
  if (angle) {
    motion.rotation = keysOfRows(Array.from(angle, finite));
    motion.axis = axisVector(axis);
  }

  const weightsByName = new Map(
    Object.entries(weights).map(([name, list]) => [name, Array.from(list).flatMap(finite)]),
  );
  const weightKeys = (names: string[], rest: number[]): Keys => {
    const rowAt = (key: number): number[] => names.map((name, i) => weightsByName.get(name)?.[key] ?? rest[i] ?? 0);
    return keysOfRows(Array.from(times.keys(), rowAt));
  };
  return { motion, color: color && keysOfRows(color.map(parseColor)), weights: weightKeys };
}
