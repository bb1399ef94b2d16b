// Columns of keys become channels, which are sampled together into rows.
import { ArcstackError, type Place, quote, UsageError } from "../../../base/errors.ts";
import { checkLimit } from "../../../base/limits.ts";
import { type Interpolant, linearCurve, quaternionCurve, repeated, splineCurve, stepCurve } from "./curves.ts";

/** How values are found between keys. A leading `c` repeats the keys for ever; `quat` takes four columns at a time. */
export type KeyInterpolation = "step" | "linear" | "spline" | "quat" | "cstep" | "clinear" | "cspline";

export const KEY_INTERPOLATIONS: KeyInterpolation[] = [
  "step",
  "linear",
  "spline",
  "quat",
  "cstep",
  "clinear",
  "cspline",
];

/** One column of a key table. */
export interface KeyColumn {
  times: Float64Array;
  values: number[];
  placeOf(key: number): Place;
}

export function interpolationNamed(
  name: string,
  refuse = (cause: string): Error => new UsageError(cause),
): KeyInterpolation {
  const kind = KEY_INTERPOLATIONS.find((known) => known === String(name).toLowerCase());
  if (kind) return kind;
  throw refuse(`expected one of ${KEY_INTERPOLATIONS.join(", ")}, found ${quote(String(name))}.`);
}

/** The columns after the first, which holds the times. */
export function columnsOf(rows: number[][], placeOf: (key: number) => Place): KeyColumn[] {
  rows.forEach((row, key) => {
    const refuse = (cause: string): Error => new ArcstackError(cause, placeOf(key));
    if (row.length < 2 || row.length !== rows[0].length || !row.every(Number.isFinite)) {
      throw refuse(
        `expected a time and ${Math.max(1, rows[0].length - 1)} finite values, found ${quote(row.join(" "))}.`,
      );
    }
    if (row[0] <= rows[key - 1]?.[0]) throw refuse(`times must increase, found ${row[0]} after ${rows[key - 1][0]}.`);
  });
  const times = Float64Array.from(rows, (row) => row[0]);
  return rows[0].slice(1).map((_, column) => ({ times, values: rows.map((row) => row[column + 1]), placeOf }));
}

function rotationCurves(columns: KeyColumn[]): Interpolant[] {
  const [{ times, placeOf }] = columns;
  if (columns.length < 4 || columns.some((column) => column.times.join() !== times.join())) {
    const cause = "quat needs four columns, x y z w, with the same times. Put other values in a table of their own.";
    throw new ArcstackError(cause, { file: placeOf(0).file });
  }
  const keys = Array.from(times, (_, key) => columns.map(({ values }) => values[key]));
  const empty = keys.findIndex((key) => Math.hypot(...key) === 0);
  if (empty >= 0) throw new ArcstackError("a quaternion of four zeros is no rotation.", placeOf(empty));
  const curve = quaternionCurve(times, keys);
  let latest = { time: NaN, value: keys[0] };
  return columns.map((_, part) => (time) => {
    if (time !== latest.time) latest = { time, value: curve(time) };
    return latest.value[part];
  });
}

/** A curve for each column. `warn` gets a message and its place. */
export function curvesOf(
  columns: KeyColumn[],
  kind: KeyInterpolation,
  warn: (message: string, place: Place) => void,
): Interpolant[] {
  if (kind === "quat") return columns.flatMap((_, i) => i % 4 === 0 ? rotationCurves(columns.slice(i, i + 4)) : []);
  return columns.map(({ times, values, placeOf }) => {
    const last = values.length - 1;
    const closed = kind === "cspline";
    if (closed && values[last] !== values[0]) {
      warn(`a periodic spline must end as it starts, so ${values[last]} is taken as ${values[0]}.`, placeOf(last));
      values = values.with(last, values[0]);
    }
    const curve = kind.endsWith("spline")
      ? splineCurve(times, values, { closed })
      : (kind.endsWith("step") ? stepCurve : linearCurve)(times, values);
    return kind.startsWith("c") ? repeated(curve, times) : curve;
  });
}

/** As tabinterp counts them: the last time is the first that reaches `to`. */
export function sampleTimes(
  from: number,
  to: number,
  fps: number,
  refuse = (cause: string): Error => new UsageError(cause),
): Float64Array {
  if (!(fps > 0 && fps < Infinity)) throw refuse(`fps must be a positive number, found ${fps}.`);
  if (!(from <= to)) throw refuse(`the times must run forward, found ${from} to ${to}.`);
  const count = Math.floor((to - from) * fps + 0.999) + 1;
  checkLimit("frames", count);
  return new Float64Array(count).map((_, row) => from + row / fps);
}

/** Each time, followed by each channel's value. A channel that is not there gives NaN. */
export function* sampledRows(channels: (Interpolant | undefined)[], times: Iterable<number>): Generator<number[]> {
  for (const time of times) {
    const row = [time, ...Array.from(channels, (curve) => curve ? curve(time) : NaN)];
    const wrong = channels.findIndex((curve, channel) => curve && !Number.isFinite(row[channel + 1]));
    if (wrong >= 0) throw new ArcstackError(`channel ${wrong} is too large for a number at time ${time}.`);
    yield row;
  }
}
