// From the keys that a user writes to the tracks of a clip.
import { UsageError } from "../../base/errors.ts";
import { withDefaults } from "../../base/options.ts";
import { axisVector, toVec3 } from "../../math/axis.ts";
import { decompose } from "../../math/quaternion.ts";
import type { Motion } from "../../model/clip.ts";
import { parseColor } from "../../model/color.ts";
import type { Keys } from "../../model/keys.ts";
import { type Matrix, toMat4 } from "../matrix_argument.ts";
import type { Keyframes } from "../option_types.ts";
import { KEYFRAMES } from "../options.ts";

export interface Tracks {
  motion: Pick<Motion, "translation" | "rotation" | "axis" | "scale">;
  color?: Keys;
  /** Makes one track of several targets' weights, with `rest` for those that have no keys. */
  weights(names: string[], rest: number[]): Keys;
}

/** The slope at key i of the parabola through it and its neighbours, so that steady acceleration is exact. */
function slope(times: Float64Array, values: number[], i: number): number {
  const rise = (k: number): number => (values[k + 1] - values[k]) / (times[k + 1] - times[k]);
  if (times.length < 3) return times.length === 2 ? rise(0) : 0;
  const k = Math.min(Math.max(i - 1, 0), times.length - 3);
  return rise(k) + (rise(k + 1) - rise(k)) / (times[k + 2] - times[k]) * (2 * times[i] - times[k] - times[k + 1]);
}

function withTangents(times: Float64Array, rows: number[][]): number[] {
  const columns = rows[0].map((_, column) => rows.map((row) => row[column]));
  return rows.flatMap((row, i) => {
    const tangent = columns.map((column) => slope(times, column, i));
    return [...tangent, ...row, ...tangent];
  });
}

function finite(value: number): number[] {
  if (Number.isFinite(value)) return [value];
  throw new UsageError(`animate: expected a finite number, found ${Deno.inspect(value)}.`);
}

function turnOf(matrix: Matrix): number[] {
  const { translation, rotation, scale } = decompose(toMat4(matrix, "animate's rotation"));
  if (translation.every((part) => Math.abs(part) < 1e-9) && scale.every((part) => Math.abs(part - 1) < 0.01)) {
    return rotation;
  }
  throw new UsageError("animate: a rotation's matrix also moves or scales. Give those as `translation` and `scale`.");
}

/** Unit quaternions, each on the same side as the one before it. */
function toQuaternions(rotations: Matrix[]): number[][] {
  let previous = [0, 0, 0, 1];
  return rotations.map((rotation) => {
    const given = Array.from((rotation ?? []) as ArrayLike<number>);
    if (given.length === 3 || typeof given[3] === "string" || typeof rotation === "number") {
      throw new UsageError("animate: a rotation is a matrix or a quaternion. For angles, give `angle` and `axis`.");
    }
    const q = given.length === 4 ? given : turnOf(rotation);
    const size = Math.hypot(...q) * (q.reduce((sum, part, i) => sum + part * previous[i], 0) < 0 ? -1 : 1);
    return previous = q.flatMap((part) => finite(part / size));
  });
}

export function toTracks(keyframes: Keyframes): Tracks {
  const { translation, rotation, angle, scale, color, weights = {} } = keyframes;
  const { axis, interpolation } = withDefaults(KEYFRAMES, keyframes);
  const times = Float64Array.from(keyframes.times ?? []);
  if (times.length === 0 || !times.every((time, i) => Number.isFinite(time) && (i === 0 || time > times[i - 1]))) {
    throw new UsageError("animate: `times` must be a list of increasing numbers.");
  }
  if (rotation && angle) throw new UsageError("animate: give `rotation` or `angle`, not both.");
  const lists = [...Object.entries({ translation, rotation, angle, scale, color }), ...Object.entries(weights)]
    .filter(([, list]) => list !== undefined);
  if (lists.length === 0) throw new UsageError("animate: give translation, rotation, angle, scale, color or weights.");
  for (const [name, list] of lists) {
    if (list!.length !== times.length) {
      throw new UsageError(`animate: there are ${times.length} times, but ${list!.length} values of ${name}.`);
    }
  }

  const keys = (rows: number[][]): Keys => {
    const values = Float64Array.from(interpolation === "cubic" ? withTangents(times, rows) : rows.flat());
    return { times, values, interpolation };
  };
  const columns = new Map(Object.entries(weights).map(([name, list]) => [name, Array.from(list).flatMap(finite)]));
  return {
    motion: {
      ...translation && { translation: keys(translation.map((value) => toVec3(value, "a translation"))) },
      ...rotation && { rotation: keys(toQuaternions(rotation)), axis: undefined },
      ...angle && { rotation: keys(Array.from(angle, finite)), axis: axisVector(axis) },
      ...scale && { scale: keys(Array.from(scale, (s) => toVec3(typeof s === "number" ? [s, s, s] : s, "a scale"))) },
    },
    color: color && keys(color.map(parseColor)),
    weights: (names, rest) =>
      keys(Array.from(times, (_, i) => names.map((name, n) => columns.get(name)?.[i] ?? rest[n] ?? 0))),
  };
}
