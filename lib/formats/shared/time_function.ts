// Exact functions of time, and the linear keys that follow them.
import { Growing } from "../../base/growing.ts";
import { checkLimit } from "../../base/limits.ts";
import { Cursor, type Keys, sampleRotationInto } from "../../model/keys.ts";
import { mergeTimes } from "../../model/sample_times.ts";

/** Seconds that a jump takes, since functions that are joined keep only one value for each time. */
export const JUMP = 1e-7;

export interface TimeFunction<Value = ArrayLike<number>> {
  /** The value at a time in seconds. */
  at(time: number): Value;
  /**
   * Lists of rising times. The function is smooth between them, and constant outside them. A jump has a time on each
   * side. With no list, the function is not animated.
   */
  breaks: Float64Array[];
  /** Whether it is a straight line from each break to the next. */
  isLinear: boolean;
}

export function constantFunction<Value>(value: Value): TimeFunction<Value> {
  return { at: () => value, breaks: [], isLinear: true };
}

/** A function that is computed from others. `keepsLines` says that it is linear wherever they all are. */
export function derived<Value>(
  inputs: TimeFunction<unknown>[],
  at: (time: number) => Value,
  keepsLines = false,
): TimeFunction<Value> {
  const breaks = [...new Set(inputs.flatMap((input) => input.breaks))];
  if (breaks.length === 0) return constantFunction(at(0));
  return { at, breaks, isLinear: keepsLines && inputs.every((input) => input.isLinear) };
}

function areSame(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) {
    if (a[i] !== b[i]) return false;
  }
  return true;
}

/** All the breaks of a function in one list, which has at least one time. */
export function breakTimes({ breaks }: TimeFunction<unknown>): Float64Array {
  const [first = new Float64Array(1)] = breaks;
  return breaks.every((list) => areSame(list, first)) ? first : mergeTimes(breaks, 0);
}

/** How far `exact` is from the value that keys give, `fraction` of the way between them. 1 is just close enough. */
type Deviation = (exact: ArrayLike<number>, from: ArrayLike<number>, to: ArrayLike<number>, fraction: number) => number;

/** Where a stretch is compared. These are irrational, so that no number of whole turns can hide between them. */
const PROBES = [Math.SQRT1_2, 1 - Math.SQRT1_2];
/** The largest error in a stretch is at most this many times the larger error at the probes. */
const PROBE_FACTOR = 1.25;
/** A stretch that is too curved is cut into at most this many pieces, which are then tested in turn. */
const MOST_PIECES = 4;

/** Keys at the function's breaks, and as many between them as `deviation` asks for. */
function keysWithin(source: TimeFunction, deviation: Deviation | undefined, file: string): Keys {
  const breaks = breakTimes(source);
  const times = new Growing(Float64Array);
  const values = new Growing(Float64Array);
  const place = { file };
  const addKey = (time: number, value: ArrayLike<number>): void => {
    checkLimit("frames", times.length + 1, place);
    checkLimit("fileBytes", values.length * 8, place);
    times.push(time);
    for (let i = 0; i < value.length; i++) values.push(value[i]);
  };

  /** Adds the keys after `start`, up to the one at `end`. */
  const follow = (start: number, end: number, from: ArrayLike<number>, to: ArrayLike<number>): void => {
    // Measure the error of one straight piece.
    const span = end - start;
    let error = 0;
    if (deviation && span > MOST_PIECES * JUMP + Math.abs(end) * 1e-14) {
      for (const fraction of PROBES) {
        error = Math.max(error, PROBE_FACTOR * deviation(source.at(start + span * fraction), from, to, fraction));
      }
    }
    if (!(error > 1)) return addKey(end, to);

    // The error falls with the square of a piece's length.
    const pieces = Math.min(MOST_PIECES, Math.ceil(Math.sqrt(error)));
    let time = start;
    let value = from;
    for (let piece = 1; piece <= pieces; piece++) {
      const nextTime = piece < pieces ? start + span * piece / pieces : end;
      const nextValue = piece < pieces ? source.at(nextTime) : to;
      follow(time, nextTime, value, nextValue);
      time = nextTime;
      value = nextValue;
    }
  };

  let from = source.at(breaks[0]);
  addKey(breaks[0], from);
  for (let i = 1; i < breaks.length; i++) {
    const to = source.at(breaks[i]);
    follow(breaks[i - 1], breaks[i], from, to);
    from = to;
  }
  return {
    times: times.length === breaks.length ? breaks : times.finish(),
    values: values.finish(),
    interpolation: "linear",
  };
}

/** How far keys may be from a function: `absolute`, plus `relative` times the value. */
export interface Tolerance {
  /** One for all the numbers of a value, or one for each. */
  absolute: number | number[];
  /** By default, the precision of a 32-bit float. */
  relative?: number;
}

/** Linear keys that follow a function of some numbers. */
export function linearKeys(source: TimeFunction, { absolute, relative = 1e-7 }: Tolerance, file: string): Keys {
  const deviation: Deviation = (exact, from, to, fraction) => {
    let most = 0;
    for (let i = 0; i < exact.length; i++) {
      const error = Math.abs(from[i] + (to[i] - from[i]) * fraction - exact[i]);
      const size = Math.max(Math.abs(exact[i]), Math.abs(from[i]), Math.abs(to[i]));
      const allowed = (typeof absolute === "number" ? absolute : absolute[i]) + relative * size;
      if (error > most * allowed) most = error / allowed;
    }
    return most;
  };
  return keysWithin(source, source.isLinear ? undefined : deviation, file);
}

/** The two keys and the cursor that `slerp` samples. */
const PAIR: Keys = { times: Float64Array.of(0, 1), values: new Float64Array(8), interpolation: "linear" };
const PAIR_CURSOR = new Cursor(PAIR.times);

/** The rotation `fraction` of the way from one unit quaternion to another, the short way round. */
export function slerp(
  from: ArrayLike<number>,
  to: ArrayLike<number>,
  fraction: number,
  into: Float64Array = new Float64Array(4),
): Float64Array {
  for (let i = 0; i < 4; i++) {
    PAIR.values[i] = from[i];
    PAIR.values[i + 4] = to[i];
  }
  sampleRotationInto(into, 0, PAIR, PAIR_CURSOR.seek(fraction));
  return into;
}

/** Radians by which rotation keys may be off. */
const TURN_TOLERANCE = 1e-4;
/** The cosine of half the largest turn from one key to the next, which is 120 degrees. */
const LEAST_COSINE = 0.5;

function cosineBetween(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Math.abs(a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3]);
}

/** Keys whose slerp follows a function that gives unit quaternions, through any number of turns. */
export function rotationKeys(source: TimeFunction, file: string): Keys {
  const blended = new Float64Array(4);
  const deviation: Deviation = (exact, from, to, fraction) => {
    if (cosineBetween(from, to) < LEAST_COSINE) return Infinity;
    // For a small angle, the cosine of its half is 1 - angle^2 / 8.
    const cosine = cosineBetween(exact, slerp(from, to, fraction, blended));
    return Math.sqrt(8 * Math.max(0, 1 - cosine)) / TURN_TOLERANCE;
  };
  return keysWithin(source, deviation, file);
}
