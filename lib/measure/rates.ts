// First and second derivatives of a motion that is smooth between its keys, but may bend or jump at them.
import { Cursor } from "../model/keys.ts";
import { DENSE_SECONDS, timeSlack } from "../model/sample_times.ts";

/** Gives some numbers for a time. */
export interface Probe {
  (time: number): Float64Array;
  /** Whether they are a position and then a quaternion, whose sign means nothing. */
  isPose?: boolean;
}

/** Laid out like a probe's result. The quaternion's rates are those of `value`, whatever its sign. */
export interface Rates {
  value: Float64Array;
  first: Float64Array;
  second: Float64Array;
}

/** Small enough for a wheel at 10,000 turns a minute, and large enough to keep rounding out of the second derivative. */
const STEP_SECONDS = 2e-4;

/** Negates the quaternion in `value` if that brings it nearer the one in `reference`. */
export function alignSign(value: Float64Array, reference: Float64Array): Float64Array {
  let dot = 0;
  for (let i = 3; i < 7; i++) dot += value[i] * reference[i];
  if (dot < 0) { for (let i = 3; i < 7; i++) value[i] = -value[i]; }
  return value;
}

/** From the polynomial through the probe's values at some times, in Newton's form. */
function fit(probe: Probe, times: number[], time: number): Rates {
  const value = probe(time);
  const rows = times.map((at) => probe.isPose ? alignSign(probe(at), value) : probe(at));
  const first = new Float64Array(value.length);
  const second = new Float64Array(value.length);
  for (let i = 0; i < value.length; i++) {
    const terms = rows.map((row) => row[i]);
    for (let order = 1; order < times.length; order++) {
      for (let k = times.length - 1; k >= order; k--) {
        terms[k] = (terms[k] - terms[k - 1]) / (times[k] - times[k - order]);
      }
    }
    for (let k = times.length - 1, sum = 0; k >= 0; k--) {
      second[i] = second[i] * (time - times[k]) + 2 * first[i];
      first[i] = first[i] * (time - times[k]) + sum;
      sum = sum * (time - times[k]) + terms[k];
    }
  }
  return { value, first, second };
}

/** For motion that is only known at its frames: the parabola through the three nearest. */
export function frameRates(probe: Probe, frames: Float64Array): (time: number) => Rates {
  const cursor = new Cursor(frames);
  return (time) => {
    const { before, after, fraction } = cursor.seek(time);
    const start = Math.max(0, Math.min(frames.length - 3, (fraction < 0.5 ? before : after) - 1));
    const isOutside = Math.abs(time - frames[before]) > timeSlack(time) && before === after;
    return fit(probe, isOutside ? [time] : [...frames.subarray(start, start + 3)], time);
  };
}

/**
 * For motion that is known at every time. `keys` rise, and begin and end with the motion. Velocity is exact between
 * keys, and the mean of both sides on one. Its jump at a key is an impulse, which is spread as far as the next keys:
 * so sampled data gets the acceleration of the smooth motion that it stands for.
 */
export function smoothRates(probe: Probe, keys: Float64Array): (time: number) => Rates {
  const cursor = new Cursor(keys);
  const last = keys.length - 1;

  /** Looks only between key `span` and the next. */
  const within = (span: number, time: number): Rates => {
    const from = keys[span] ?? -Infinity;
    const to = keys[span + 1] ?? Infinity;
    const step = Math.min(STEP_SECONDS, (to - from) / 5);
    const middle = Math.max(from + 2.5 * step, Math.min(to - 2.5 * step, time));
    return fit(probe, [-2, -1, 0, 1, 2].map((i) => middle + i * step), time);
  };

  const sides = new Map<number, Rates[]>();
  const sidesOf = (key: number): Rates[] => {
    if (sides.size > 8) sides.delete(sides.keys().next().value!);
    if (!sides.has(key)) {
      sides.set(key, [key - 1, key].filter((span) => span >= 0 && span < last).map((span) => within(span, keys[key])));
    }
    return sides.get(key)!;
  };

  const reach = (span: number): number => Math.min(DENSE_SECONDS, keys[span + 1] - keys[span]);
  const addImpulse = (second: Float64Array, key: number, share: number): void => {
    // The ends have one side only, so they borrow from a neighbour that is close.
    const inner = Math.max(1, Math.min(last - 1, key));
    if (share <= 0 || last < 2 || Math.abs(keys[inner] - keys[key]) > DENSE_SECONDS) return;
    const [left, right] = sidesOf(inner);
    const seconds = (reach(inner - 1) + reach(inner)) / 2;
    const count = probe.isPose ? 3 : second.length;
    for (let i = 0; i < count; i++) second[i] += share * (right.first[i] - left.first[i]) / seconds;
  };

  return (time) => {
    const { before, after } = cursor.seek(time);
    const slack = Math.min(timeSlack(time), (keys[after] - keys[before]) / 8 || Infinity);
    const key = [before, after].find((index) => Math.abs(keys[index] - time) <= slack);
    if (last === 0) return within(time < keys[0] ? -1 : 0, time);
    if (key !== undefined) {
      const [left, right = left] = sidesOf(key);
      const mean = (order: "first" | "second") => left[order].map((value, i) => (value + right[order][i]) / 2);
      const rates = { value: left.value.slice(), first: mean("first"), second: mean("second") };
      addImpulse(rates.second, key, 1);
      return rates;
    }
    if (before === after) return within(before === 0 ? -1 : last, time);
    const rates = within(before, time);
    for (const near of [before, after]) addImpulse(rates.second, near, 1 - Math.abs(time - keys[near]) / reach(before));
    return rates;
  };
}
