// Curves through keys whose times increase. Outside the keys each holds its end value.
import { Cursor, sampleRotation } from "../../../model/keys.ts";

export type Interpolant<Value = number> = (time: number) => Value;

export function stepCurve(times: Float64Array, values: number[]): Interpolant {
  const cursor = new Cursor(times);
  return (time) => values[cursor.seek(time).held];
}

/** Straight between the keys, plus the cubic that gives it these second derivatives at them. */
function bentCurve(times: Float64Array, values: number[], bends: ArrayLike<number>): Interpolant {
  const cursor = new Cursor(times);
  return (time) => {
    const { before, after, fraction: u, span } = cursor.seek(time);
    const v = 1 - u;
    const sag = bends[before] * v * (1 - v * v) + bends[after] * u * (1 - u * u);
    return values[before] + u * (values[after] - values[before]) - sag * span * span / 6;
  };
}

export function linearCurve(times: Float64Array, values: number[]): Interpolant {
  return bentCurve(times, values, new Float64Array(times.length));
}

/** Solves for the inner keys' second derivatives, given both ends' and each inner key's change of slope. */
function solveBends(spans: number[], kinks: number[], atEnds: number): Float64Array {
  const last = spans.length;
  const bends = new Float64Array(last + 1);
  const carried = new Float64Array(last + 1);
  bends[0] = bends[last] = atEnds;
  for (let key = 1; key < last; key++) {
    const pivot = 2 * (spans[key - 1] + spans[key]) - spans[key - 1] * carried[key - 1];
    carried[key] = spans[key] / pivot;
    bends[key] = (6 * kinks[key] - spans[key - 1] * bends[key - 1]) / pivot;
  }
  for (let key = last - 1; key > 0; key--) bends[key] -= carried[key] * bends[key + 1];
  return bends;
}

/** The cubic spline with no bend at its ends or, if `closed`, with the same slope and bend at both. */
export function splineCurve(times: Float64Array, values: number[], { closed = false } = {}): Interpolant {
  const last = times.length - 1;
  if (last < 2) return linearCurve(times, values);
  const spans = Array.from({ length: last }, (_, key) => times[key + 1] - times[key]);
  const slopes = spans.map((span, key) => (values[key + 1] - values[key]) / span);
  const kinks = slopes.map((slope, key) => slope - slopes.at(key - 1)!);
  const open = solveBends(spans, kinks, 0);
  if (!closed) return bentCurve(times, values, open);
  // The bends are linear in the one at the seam, which the seam's own equation then fixes.
  const response = solveBends(spans, kinks.map(() => 0), 1);
  const after = spans[0];
  const before = spans[last - 1];
  const atSeam = (6 * kinks[0] - after * open[1] - before * open[last - 1]) /
    (2 * (before + after) + after * response[1] + before * response[last - 1]);
  return bentCurve(times, values, open.map((bend, key) => bend + atSeam * response[key]));
}

/** Repeats the stretch between the first and last keys for ever. */
export function repeated(curve: Interpolant, times: Float64Array): Interpolant {
  const first = times[0];
  const period = times.at(-1)! - first;
  if (period === 0) return curve;
  return (time) => {
    const inside = time >= first && time <= first + period;
    return curve(inside ? time : time - Math.floor((time - first) / period) * period);
  };
}

function dot4(a: number[], b: number[]): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/** Unit quaternions, each with the sign that is nearer to the one before. */
export function alignedQuaternions(keys: number[][]): number[][] {
  let previous = keys[0];
  return keys.map((key) => {
    const size = Math.hypot(...key) * (dot4(key, previous) < 0 ? -1 : 1);
    return previous = key.map((value) => value / size);
  });
}

const UNIT_SPAN = new Float64Array([0, 1]);

function slerp(a: number[], b: number[], fraction: number): number[] {
  return [
    ...sampleRotation({ times: UNIT_SPAN, values: new Float64Array([...a, ...b]), interpolation: "linear" }, fraction),
  ];
}

/** Shoemake's control point at `key` on the side of `ahead`: a third of the way to where the turn is heading. */
function controlPoint(behind: number[], key: number[], ahead: number[]): number[] {
  const carriedOn = key.map((value, i) => 2 * dot4(behind, key) * value - behind[i]);
  const heading = carriedOn.map((value, i) => value + ahead[i]);
  const size = Math.hypot(...heading);
  return size < 1e-9 ? key : slerp(key, heading.map((value) => value / size), 1 / 3);
}

/** Spherical Bezier curves through rotations: cubic between inner keys, quadratic in the first and last span. */
export function quaternionCurve(times: Float64Array, rotations: number[][]): Interpolant<number[]> {
  const keys = alignedQuaternions(rotations);
  const cursor = new Cursor(times);
  return (time) => {
    const { before, after, fraction } = cursor.seek(time);
    const from = keys[before];
    const to = keys[after];
    if (before === after) return from;
    let points = [
      from,
      ...before > 0 ? [controlPoint(keys[before - 1], from, to)] : [],
      ...after < keys.length - 1 ? [controlPoint(keys[after + 1], to, from)] : [],
      to,
    ];
    while (points.length > 1) points = points.slice(1).map((point, i) => slerp(points[i], point, fraction));
    return points[0];
  };
}
