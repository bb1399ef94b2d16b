// FBX and Collada animate one number at a time, each with its own keys.
import { Growing } from "../../base/growing.ts";
import { checkLimit } from "../../base/limits.ts";
import type { Mat4 } from "../../math/matrix.ts";
import { decompose } from "../../math/quaternion.ts";
import { constantKeys, Cursor, type Keys, sampleInto } from "../../model/keys.ts";
import { mergeTimes } from "../../model/sample_times.ts";

/** Linear keys for one number. */
export type Curve = Keys;

/** Seconds that a jump takes, since curves that are joined keep only one value for each time. */
const JUMP = 1e-7;

/** How far straight pieces may stray from a Bézier curve, as a part of its range, and how many there may be. */
const TOLERANCE = 5e-5;
const MOST_PIECES = 128;

type Key = [time: number, value: number];

/** What lies between two keys: a line, either key's value, or a Bézier curve with these handles. */
export type Stretch = "straight" | "held" | "next" | { leaving: Key; arriving: Key };

function bezier([a, b, c, d]: number[], u: number): number {
  return (1 - u) ** 3 * a + 3 * (1 - u) * u * ((1 - u) * b + u * c) + u ** 3 * d;
}

/** The keys to add between two others, so that straight lines follow the stretch. */
function keysWithin(stretch: Exclude<Stretch, "straight">, [from, first]: Key, [to, last]: Key, range: number): Key[] {
  if (to === from) return [];
  if (stretch === "held") return first === last ? [] : [[Math.max(from, to - JUMP), first]];
  if (stretch === "next") return first === last ? [] : [[Math.min(to, from + JUMP), last]];
  const handles = [stretch.leaving, stretch.arriving];
  const times = [from, ...handles.map(([time]) => Math.min(to, Math.max(from, time))), to];
  const values = [first, ...handles.map(([, value]) => value), last];
  const offLine = (i: number): number => Math.abs(values[i] - first - (last - first) * (times[i] - from) / (to - from));
  const bend = Math.max(offLine(1), offLine(2));
  if (!(bend > 0 && bend < Infinity)) return [];
  const pieces = Math.min(MOST_PIECES, Math.ceil(Math.sqrt(2.25 * bend / (TOLERANCE * Math.max(range, bend)))));
  return Array.from(
    { length: pieces - 1 },
    (_, i) => [bezier(times, (i + 1) / pieces), bezier(values, (i + 1) / pieces)],
  );
}

export function curveOf(
  { times, values, file }: { times: Float64Array; values: Float64Array; file: string },
  stretchAfter: (key: number) => Stretch,
): Curve {
  const range = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  const allTimes = new Growing(Float64Array);
  const allValues = new Growing(Float64Array);
  for (let key = 0; key < times.length; key++) {
    const stretch = key === 0 ? "straight" : stretchAfter(key - 1);
    if (stretch !== "straight") {
      for (
        const [time, value] of keysWithin(stretch, [times[key - 1], values[key - 1]], [times[key], values[key]], range)
      ) {
        allTimes.push(time);
        allValues.push(value);
      }
      checkLimit("frames", allTimes.length, { file });
    }
    allTimes.push(times[key]);
    allValues.push(values[key]);
  }
  return { times: allTimes.finish(), values: allValues.finish(), interpolation: "linear" };
}

/** The key times for curves that are joined. Curves that have the same times keep them, with any jumps. */
export function commonTimes(lists: Float64Array[]): Float64Array {
  const [first = new Float64Array()] = lists;
  const areSame = lists.every((list) => list.length === first.length && list.every((time, i) => time === first[i]));
  return areSame ? first : mergeTimes(lists, 0);
}

/** Keys for a list of numbers, of which those with no curve stay at `rest`. */
export function joinCurves(
  curves: (Curve | undefined)[],
  rest: ArrayLike<number>,
  times = commonTimes(curves.flatMap((curve) => curve ? [curve.times] : [])),
): Keys {
  if (times.length === 0) times = new Float64Array(1);
  checkLimit("fileBytes", times.length * rest.length * 8);
  const values = new Float64Array(times.length * rest.length);
  for (let i = 0; i < rest.length; i++) {
    const curve = curves[i] ?? constantKeys([rest[i]]);
    const cursor = new Cursor(curve.times);
    times.forEach((time, key) => sampleInto(values, key * rest.length + i, curve, 1, cursor.seek(time)));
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
