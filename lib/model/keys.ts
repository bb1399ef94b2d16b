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

/** A time's place among keys: `fraction` of the way from key `before` to key `after`. */
export class Cursor {
  before = 0;
  after = 0;
  /** `fraction` and `span`. As plain fields, V8 would box them anew at every seek. */
  readonly #numbers = new Float64Array(2);

  constructor(readonly times: Float64Array) {}

  /** Evenly spaced keys are found by one guess, others by bisection. */
  seek(time: number): this {
    const { times } = this, last = times.length - 1;
    let low = 0, high = last;
    if (!(time > times[0]) || time > times[last]) {
      this.before = this.after = time > times[0] ? last : 0;
      this.#numbers[0] = this.#numbers[1] = 0;
      return this;
    }
    const guess = Math.min(last - 1, (time - times[0]) / (times[last] - times[0]) * last | 0);
    if (times[guess] >= time) high = guess;
    else if (times[guess + 1] < time) low = guess + 1;
    else high = (low = guess) + 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (times[middle] < time) low = middle;
      else high = middle;
    }
    this.before = low;
    this.after = high;
    this.#numbers[1] = times[high] - times[low];
    this.#numbers[0] = (time - times[low]) / this.#numbers[1];
    return this;
  }

  get fraction(): number {
    return this.#numbers[0];
  }

  /** Seconds between the two keys. */
  get span(): number {
    return this.#numbers[1];
  }

  /** The key in force when values are held, not blended. A time like 3 * (1 / 30) may miss its key by rounding. */
  get held(): number {
    return this.fraction > 1 - 1e-9 ? this.after : this.before;
  }
}

/** Writes a track's `width` numbers at a cursor into `out`. */
export function sampleInto(out: Float64Array, at: number, keys: Keys, width: number, cursor: Cursor): void {
  const { values, interpolation } = keys, u = cursor.fraction;
  if (interpolation === "step") {
    for (let i = 0, from = cursor.held * width; i < width; i++) out[at + i] = values[from + i];
  } else if (interpolation === "cubic") {
    const a = (cursor.before * 3 + 1) * width, b = (cursor.after * 3 + 1) * width, v = 1 - u;
    const toB = u * u * (3 - 2 * u), leaving = u * v * v * cursor.span, arriving = -u * u * v * cursor.span;
    for (let i = 0; i < width; i++) {
      out[at + i] = (1 - toB) * values[a + i] + leaving * values[a + width + i] + toB * values[b + i] +
        arriving * values[b - width + i];
    }
  } else {
    const a = cursor.before * width, b = cursor.after * width;
    for (let i = 0; i < width; i++) out[at + i] = (1 - u) * values[a + i] + u * values[b + i];
  }
}

/** Writes a unit quaternion. Linear keys turn the short way round, whatever their signs. */
export function sampleRotationInto(out: Float64Array, at: number, keys: Keys, cursor: Cursor): void {
  const { values, interpolation } = keys;
  if (interpolation === "step" || interpolation === "cubic") {
    sampleInto(out, at, keys, 4, cursor);
  } else {
    const a = cursor.before * 4, b = cursor.after * 4;
    let cosine = 0, toB = cursor.fraction, toA = 1 - toB;
    for (let i = 0; i < 4; i++) cosine += values[a + i] * values[b + i];
    if (interpolation === "linear" && Math.abs(cosine) < 1 - 1e-10) {
      const angle = Math.acos(Math.abs(cosine));
      toA = Math.sin(toA * angle);
      toB = Math.sin(toB * angle);
    }
    if (cosine < 0) toB = -toB;
    for (let i = 0; i < 4; i++) out[at + i] = toA * values[a + i] + toB * values[b + i];
  }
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
