// Keys, and how values are found between them.
import { normalizeInPlace } from "../math/quaternion.ts";

/** For rotations `linear` is slerp and `nlerp` a normalised blend; for anything else the two are the same. */
export type Interpolation = "step" | "linear" | "nlerp" | "cubic";

/** Values over time. Outside its keys a track holds its end value; of equal times the earlier wins at that instant. */
export interface Keys {
  /** Seconds, never decreasing, at least one. Tracks that share the array share one search. */
  times: Float64Array;
  /** Key after key. A cubic key is in-tangent, value, out-tangent, as in glTF. Quaternions have unit length. */
  values: Float64Array;
  interpolation: Interpolation;
}

export function constantKeys(value: ArrayLike<number>): Keys {
  return { times: new Float64Array(1), values: Float64Array.from(value), interpolation: "step" };
}

/** How many numbers one value has. */
export function keyWidth({ times, values, interpolation }: Keys): number {
  return values.length / times.length / (interpolation === "cubic" ? 3 : 1);
}

const FRACTION = 0;
const SPAN = 1;

/** A time's place among keys: `fraction` of the way from key `before` to key `after`. */
export class Cursor {
  before = 0;
  after = 0;
  /** `fraction` and `span`. As plain fields, V8 would box them anew at every seek. */
  readonly #numbers = new Float64Array(2);

  constructor(readonly times: Float64Array) {}

  /** Moves to a time in seconds. */
  seek(time: number): this {
    const { times } = this;
    const last = times.length - 1;

    // Outside the keys, stay on the nearest one.
    if (!(time > times[0]) || time > times[last]) {
      const end = time > times[0] ? last : 0;
      this.before = end;
      this.after = end;
      this.#numbers[FRACTION] = 0;
      this.#numbers[SPAN] = 0;
      return this;
    }

    // Guess the key as if all were evenly spaced, which they mostly are.
    const guess = Math.min(last - 1, (time - times[0]) / (times[last] - times[0]) * last | 0);
    let low = 0;
    let high = last;
    if (times[guess] >= time) {
      high = guess;
    } else if (times[guess + 1] < time) {
      low = guess + 1;
    } else {
      low = guess;
      high = guess + 1;
    }

    // If the guess missed, find the key by bisection.
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (times[middle] < time) low = middle;
      else high = middle;
    }
    this.before = low;
    this.after = high;
    this.#numbers[SPAN] = times[high] - times[low];
    this.#numbers[FRACTION] = (time - times[low]) / this.#numbers[SPAN];
    return this;
  }

  /** From 0 at the key before, to 1 at the key after. */
  get fraction(): number {
    return this.#numbers[FRACTION];
  }

  /** Seconds between the two keys. */
  get span(): number {
    return this.#numbers[SPAN];
  }

  /** The key in force when values are held, not blended. A time like 3 * (1 / 30) may miss its key by rounding. */
  get held(): number {
    return this.fraction > 1 - 1e-9 ? this.after : this.before;
  }
}

/** A cubic Hermite spline, as in glTF. */
function sampleCubicInto(out: Float64Array, at: number, values: Float64Array, width: number, cursor: Cursor): void {
  // Each key's value lies between its in-tangent and its out-tangent.
  const before = (cursor.before * 3 + 1) * width;
  const after = (cursor.after * 3 + 1) * width;

  // The Hermite basis. Tangents are rates a second, so their weights carry the span.
  const u = cursor.fraction;
  const v = 1 - u;
  const afterWeight = u * u * (3 - 2 * u);
  const outWeight = u * v * v * cursor.span;
  const inWeight = -u * u * v * cursor.span;
  for (let i = 0; i < width; i++) {
    out[at + i] = (1 - afterWeight) * values[before + i] + outWeight * values[before + width + i] +
      afterWeight * values[after + i] + inWeight * values[after - width + i];
  }
}

/** Writes a track's `width` numbers at a cursor into `out`, from index `at` on. */
export function sampleInto(out: Float64Array, at: number, keys: Keys, width: number, cursor: Cursor): void {
  const { values, interpolation } = keys;
  if (interpolation === "step") {
    const held = cursor.held * width;
    for (let i = 0; i < width; i++) out[at + i] = values[held + i];
  } else if (interpolation === "cubic") {
    sampleCubicInto(out, at, values, width, cursor);
  } else {
    const before = cursor.before * width;
    const after = cursor.after * width;
    const u = cursor.fraction;
    for (let i = 0; i < width; i++) out[at + i] = (1 - u) * values[before + i] + u * values[after + i];
  }
}

/** Writes a unit quaternion. Linear keys turn the short way round, whatever their signs. */
export function sampleRotationInto(out: Float64Array, at: number, keys: Keys, cursor: Cursor): void {
  const { values, interpolation } = keys;
  if (interpolation === "step" || interpolation === "cubic") {
    sampleInto(out, at, keys, 4, cursor);
    normalizeInPlace(out, at);
    return;
  }

  // The dot product of two unit quaternions is the cosine of the angle between them.
  const before = cursor.before * 4;
  const after = cursor.after * 4;
  let cosine = 0;
  for (let i = 0; i < 4; i++) cosine += values[before + i] * values[after + i];

  // Slerp weighs by sines. Their common divisor is left out, as the result is normalised.
  let afterWeight = cursor.fraction;
  let beforeWeight = 1 - afterWeight;
  if (interpolation === "linear" && Math.abs(cosine) < 1 - 1e-10) {
    const angle = Math.acos(Math.abs(cosine));
    beforeWeight = Math.sin(beforeWeight * angle);
    afterWeight = Math.sin(afterWeight * angle);
  }

  // q and -q are the same rotation, so take the nearer one.
  if (cosine < 0) afterWeight = -afterWeight;
  for (let i = 0; i < 4; i++) out[at + i] = beforeWeight * values[before + i] + afterWeight * values[after + i];
  normalizeInPlace(out, at);
}

/** A track's value at a time, as a new array. */
export function sample(keys: Keys, time: number): Float64Array {
  const out = new Float64Array(keyWidth(keys));
  sampleInto(out, 0, keys, out.length, new Cursor(keys.times).seek(time));
  return out;
}

export function sampleRotation(keys: Keys, time: number): Float64Array {
  const out = new Float64Array(4);
  sampleRotationInto(out, 0, keys, new Cursor(keys.times).seek(time));
  return out;
}

/** The slope at key i of the parabola through it and its neighbours, so that steady acceleration is exact. */
function slopeAt(times: Float64Array, valueAt: (key: number) => number, i: number): number {
  const chordSlope = (k: number): number => (valueAt(k + 1) - valueAt(k)) / (times[k + 1] - times[k]);
  if (times.length === 1) return 0;
  if (times.length === 2) return chordSlope(0);

  // The parabola goes through keys k to k + 2, in Newton's form. At an end, key i is not the middle one.
  const k = Math.min(Math.max(i - 1, 0), times.length - 3);
  const curvature = (chordSlope(k + 1) - chordSlope(k)) / (times[k + 2] - times[k]);
  return chordSlope(k) + curvature * (2 * times[i] - times[k] - times[k + 1]);
}

/** The values of cubic keys that pass smoothly through some rows: an in-tangent, the row and an out-tangent for each. */
export function withTangents(times: Float64Array, rows: Float64Array): Float64Array {
  const width = rows.length / times.length;
  const values = new Float64Array(rows.length * 3);
  for (let column = 0; column < width; column++) {
    const valueAt = (key: number): number => rows[key * width + column];
    for (let key = 0; key < times.length; key++) {
      const at = key * 3 * width + column;
      const slope = slopeAt(times, valueAt, key);
      values[at] = slope;
      values[at + width] = valueAt(key);
      values[at + 2 * width] = slope;
    }
  }
  return values;
}
