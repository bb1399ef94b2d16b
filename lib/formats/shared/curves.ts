// FBX and Collada animate one number at a time, each with its own keys.
import { Cursor, type Keys } from "../../model/keys.ts";
import { derived, JUMP, linearKeys, type TimeFunction } from "./time_function.ts";

/** One number over time. */
export interface Curve extends TimeFunction<number> {
  /** From the lowest of its keys and handles to the highest. */
  range: number;
}

/** How far linear keys may be from a curve, as a part of its range. */
export const CURVE_TOLERANCE = 5e-5;

type Handle = [time: number, value: number];

/** What lies between two keys: a line, either key's value, or a Bézier curve with these handles. */
export type Stretch = "straight" | "held" | "next" | { leaving: Handle; arriving: Handle };

const [STRAIGHT, HELD, NEXT, BEZIER] = [0, 1, 2, 3];
const KINDS = { straight: STRAIGHT, held: HELD, next: NEXT };

function bezier(a: number, b: number, c: number, d: number, u: number): number {
  const v = 1 - u;
  return v * v * v * a + 3 * v * u * (v * b + u * c) + u * u * u * d;
}

/** The parameter at which a Bézier curve from 0 to 1, with handles at `b` and `c`, reaches `goal`. */
function bezierParameter(b: number, c: number, goal: number): number {
  let low = 0;
  let high = 1;
  let u = goal;
  for (let step = 0; step < 60; step++) {
    const error = bezier(0, b, c, 1, u) - goal;
    if (Math.abs(error) < 1e-10) break;
    if (error > 0) high = u;
    else low = u;

    // Take Newton's step if it stays in the bracket. Otherwise halve the bracket.
    const v = 1 - u;
    const next = u - error / (3 * (v * v * b + 2 * v * u * (c - b) + u * u * (1 - c)));
    u = next > low && next < high ? next : (low + high) / 2;
  }
  return u;
}

/** The key times, each once, with a time beside every jump. */
function breaksOf(times: Float64Array, values: Float64Array, kinds: Uint8Array): Float64Array {
  const isPlain = kinds.every((kind, key) => kind !== HELD && kind !== NEXT && times[key] < times[key + 1]);
  if (isPlain) return times;
  const breaks = [times[0]];
  const add = (time: number): void => {
    if (time > breaks[breaks.length - 1]) breaks.push(time);
  };
  kinds.forEach((kind, key) => {
    const from = times[key];
    const to = times[key + 1];
    if (values[key] !== values[key + 1]) {
      if (from === to) add(to + JUMP);
      else if (kind === HELD) add(to - JUMP);
      else if (kind === NEXT) add(Math.min(to, from + JUMP));
    }
    add(to);
  });
  return Float64Array.from(breaks);
}

/** The curve through at least one key. Outside its keys it holds the nearest value. */
export function curveOf(times: Float64Array, values: Float64Array, stretchAfter: (key: number) => Stretch): Curve {
  const kinds = new Uint8Array(times.length - 1);
  // For each stretch that is a Bézier curve: how far across it each handle is, from 0 to 1, and then their values.
  let handles = new Float64Array();
  let low = values[0];
  let high = values[0];
  for (let key = 0; key < kinds.length; key++) {
    low = Math.min(low, values[key + 1]);
    high = Math.max(high, values[key + 1]);
    const stretch = stretchAfter(key);
    if (typeof stretch === "string") {
      kinds[key] = KINDS[stretch];
      continue;
    }

    // A flat curve is a line. Handles stay within their stretch, so that time never runs backwards.
    const { leaving, arriving } = stretch;
    if (leaving[1] === values[key] && arriving[1] === values[key] && values[key + 1] === values[key]) continue;
    const span = times[key + 1] - times[key];
    if (handles.length === 0) handles = new Float64Array(kinds.length * 4);
    kinds[key] = BEZIER;
    handles[key * 4] = Math.min(1, Math.max(0, (leaving[0] - times[key]) / span));
    handles[key * 4 + 1] = Math.min(1, Math.max(0, (arriving[0] - times[key]) / span));
    handles[key * 4 + 2] = leaving[1];
    handles[key * 4 + 3] = arriving[1];
    low = Math.min(low, leaving[1], arriving[1]);
    high = Math.max(high, leaving[1], arriving[1]);
  }

  const cursor = new Cursor(times);
  const at = (time: number): number => {
    const { before, after, fraction } = cursor.seek(time);
    const kind = kinds[before];
    if (before === after || fraction === 1 || kind === NEXT) return values[after];
    if (kind === HELD) return values[before];
    if (kind === STRAIGHT) return values[before] + (values[after] - values[before]) * fraction;
    const u = bezierParameter(handles[before * 4], handles[before * 4 + 1], fraction);
    return bezier(values[before], handles[before * 4 + 2], handles[before * 4 + 3], values[after], u);
  };
  return {
    at: low === high ? () => low : at,
    breaks: [breaksOf(times, values, kinds)],
    isLinear: handles.length === 0,
    range: high - low,
  };
}

/** A list of numbers, of which those with no curve stay at `rest`. */
export function joinCurves(curves: (Curve | undefined)[], rest: ArrayLike<number>): TimeFunction<number[]> {
  const at = (time: number): number[] => {
    const values: number[] = [];
    for (let i = 0; i < rest.length; i++) values.push(curves[i]?.at(time) ?? rest[i]);
    return values;
  };
  return derived(curves.slice(0, rest.length).filter((curve) => curve !== undefined), at, true);
}

/** Linear keys for such a list. */
export function keysOfCurves(curves: (Curve | undefined)[], rest: ArrayLike<number>, file: string): Keys {
  const absolute = Array.from(rest, (_, i) => CURVE_TOLERANCE * (curves[i]?.range ?? 0));
  return linearKeys(joinCurves(curves, rest), { absolute }, file);
}
