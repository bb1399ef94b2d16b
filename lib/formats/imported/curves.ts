// FBX and Collada animate one number at a time, each with its own keys.
import { type Keys, sample } from "../../core/keys.ts";
import { checkLimit } from "../../core/limits.ts";
import type { Mat4 } from "../../core/matrix.ts";
import { decompose } from "../../core/quaternion.ts";

/** Linear keys for one number. */
export type Curve = Keys;

/** Seconds by which a jump comes before its key, since at a shared time the earlier value would win. */
const JUMP = 1e-7;

/** `between` gives the keys to add after key i, for a stretch that is neither a line nor held. */
export function curveOf(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  between: (key: number) => "held" | [time: number, value: number][],
): Curve {
  const keys: [number, number][] = [];
  for (let key = 0; key < times.length; key++) {
    keys.push([times[key], values[key]]);
    const added = key + 1 < times.length ? between(key) : [];
    if (added !== "held") keys.push(...added);
    else if (values[key] !== values[key + 1]) keys.push([Math.max(times[key], times[key + 1] - JUMP), values[key]]);
  }
  return {
    times: Float64Array.from(keys, ([time]) => time),
    values: Float64Array.from(keys, ([, value]) => value),
    interpolation: "linear",
  };
}

function timesOf(curves: (Curve | undefined)[]): Float64Array {
  return Float64Array.from(new Set(curves.flatMap((curve) => curve ? [...curve.times] : []))).sort();
}

/** Keys for a list of numbers, of which those with no curve stay at `rest`. */
export function joinCurves(curves: (Curve | undefined)[], rest: ArrayLike<number>, times = timesOf(curves)): Keys {
  if (times.length === 0) times = new Float64Array(1);
  checkLimit("vertices", times.length * rest.length);
  const values = new Float64Array(times.length * rest.length);
  for (let i = 0; i < rest.length; i++) {
    const curve = curves[i];
    times.forEach((time, key) => values[key * rest.length + i] = curve ? sample(curve, time)[0] : rest[i]);
  }
  return { times, values, interpolation: "linear" };
}

/** Matrices as keys of their parts, so that they turn between keys and do not shrink. */
export function splitMatrices(
  times: Float64Array,
  matrices: Mat4[],
): Record<"translation" | "rotation" | "scale", Keys> {
  const parts = matrices.map(decompose);
  const keysOf = (name: keyof typeof parts[0]): Keys => ({
    times,
    values: Float64Array.from(parts.flatMap((part) => part[name])),
    interpolation: "linear",
  });
  return { translation: keysOf("translation"), rotation: keysOf("rotation"), scale: keysOf("scale") };
}
