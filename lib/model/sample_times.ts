// The times at which a motion is sampled for a file or a measurement.
import { ArcstackError, UsageError } from "../base/errors.ts";
import { checkLimit, limits } from "../base/limits.ts";
import { keyTimes } from "./clip.ts";
import { type Model, playingClips } from "./model.ts";
import { DEFAULT_FPS, evenTimes, hasFunctionsOfTime, playTime } from "./timeline.ts";

/** Keys no further apart than this many seconds are taken as samples of a smooth motion, not as key poses. */
export const DENSE_SECONDS = 0.1001;

/** A rate in samples a second, or a list of times. With neither, the motion's own keys decide. */
interface SampleRequest {
  fps?: number;
  times?: ArrayLike<number>;
}

/** How far apart two times may be and still be the same one, once one has been stored in 32 bits. */
export function timeSlack(time: number): number {
  return Math.abs(time) * 2.5e-7 + 1e-12;
}

/** The memory that goes with each sample that `limits.frames` allows: 2 GB in all by default. */
const BYTES_PER_ALLOWED_SAMPLE = 400;

/** Call before keeping `bytesEach` for each of a number of samples: few samples of many nodes fill the memory too. */
export function checkSampleMemory(count: number, bytesEach: number): void {
  const bytes = count * bytesEach;
  const needed = Math.ceil(bytes / BYTES_PER_ALLOWED_SAMPLE);
  if (needed <= limits.frames) return;
  throw new ArcstackError(
    `${count} frames of this scene would take ${Number((bytes / 1e9).toPrecision(2))} GB of memory. Lower the rate ` +
      `with --fps. If that is intended, allow it with --limit frames=${needed}, or limits.frames in code.`,
  );
}

function sortedTimes(lists: ArrayLike<number>[]): Float64Array {
  const total = lists.reduce((sum, list) => sum + list.length, 0);
  if (total <= limits.frames) {
    const all = new Float64Array(total);
    let at = 0;
    for (const list of lists) {
      all.set(list, at);
      at += list.length;
    }
    return all.sort();
  }
  // So many are mostly repeats, one list for each track. A set is slower, but holds each once.
  const distinct = new Set<number>();
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) distinct.add(list[i]);
  }
  return Float64Array.from(distinct).sort();
}

/**
 * All the times of the lists, rising. Of times that differ only by rounding, and by at most `mostSlack` seconds, the
 * latest stands for all.
 */
export function mergeTimes(lists: Iterable<ArrayLike<number>>, mostSlack = Infinity): Float64Array {
  const all = sortedTimes([...new Set(lists)]);
  const isSameAsNext = (time: number, i: number): boolean => all[i + 1] - time <= Math.min(mostSlack, timeSlack(time));
  return all.filter((time, i) => !isSameAsNext(time, i));
}

/** For `mergeTimes` in a measurement, which keeps 64 bits: a table's rows stay apart, however late their times. */
export function rowSlack(model: Model): number {
  const tables = playingClips(model).flatMap(({ frames }) => frames && frames.times.length > 1 ? [frames.times] : []);
  const spacings = tables.map((times) => (times[times.length - 1] - times[0]) / times.length);
  return Math.min(...spacings) / 8;
}

/** Seconds. */
interface Span {
  start: number;
  end: number;
}

function playedSpan(model: Model): Span {
  return { start: 0, end: playTime(model) };
}

/** Playback starts at 0, but a table of joint values starts at its first row, which may be earlier or later. */
export function recordedSpan(model: Model): Span {
  const starts = playingClips(model).map((clip) => {
    const first = [...keyTimes(clip)].reduce((least, times) => Math.min(least, times[0] ?? 0), Infinity);
    return clip.frames && clip.motions.length + clip.coordinates.length > 0 ? first : Math.min(0, first);
  });
  const end = playTime(model);
  const start = Math.min(...starts, hasFunctionsOfTime(model) ? 0 : Infinity);
  return { start: start <= end ? start : 0, end };
}

function keyTimesIn(model: Model, { start, end }: Span, mostSlack?: number): Float64Array {
  const lists = playingClips(model).flatMap((clip) => [...keyTimes(clip)]);
  const merged = mergeTimes([[start, end], ...lists], mostSlack);
  return merged.filter((time) => time >= start && time <= end + timeSlack(end));
}

/** The key times of the playing clips that fall in the play time, with its two ends. */
export function playedKeyTimes(model: Model): Float64Array {
  return keyTimesIn(model, playedSpan(model));
}

/** The same, from where the recording starts. */
export function recordedKeyTimes(model: Model): Float64Array {
  return keyTimesIn(model, recordedSpan(model), rowSlack(model));
}

/** Adds the multiples of 1/fps that fall in gaps longer than `gap` seconds. */
export function fillGaps(times: Float64Array, fps: number, gap = 1.5 / fps): Float64Array {
  checkLimit("frames", Math.round((times[times.length - 1] - times[0]) * fps));
  const filled: number[] = [];
  for (let i = 0; i < times.length; i++) {
    filled.push(times[i]);
    if (!(times[i + 1] - times[i] > gap)) continue;
    // Stay a hundredth of a step away from both keys.
    const first = Math.ceil(times[i] * fps + 0.01);
    const end = times[i + 1] * fps - 0.01;
    for (let sample = first; sample < end; sample++) filled.push(sample / fps);
  }
  return Float64Array.from(filled);
}

/** The key times, if the motion was stored sample by sample and not as a few key poses. */
function ownSamples(model: Model, times: Float64Array): Float64Array | undefined {
  if (times.length < 2) return undefined;
  const isDense = times.length > 2 && times.every((time, i) => i < 2 || time - times[i - 1] <= DENSE_SECONDS);
  const isBrief = times[times.length - 1] - times[0] <= DENSE_SECONDS;
  const hasCacheOrScript = playingClips(model).some(({ caches, scripts }) => caches.length + scripts.length > 0);
  return isDense || isBrief || (hasCacheOrScript && !hasFunctionsOfTime(model)) ? times : undefined;
}

/** The frame whose hinge turns fastest, with its radians a second. */
export function fastestHinge(model: Model): { node: number; rate: number } | undefined {
  let fastest: { node: number; rate: number } | undefined;
  for (const { node, axis, rotation } of playingClips(model).flatMap((clip) => clip.motions)) {
    if (!axis || rotation?.interpolation !== "linear") continue;
    const { times, values } = rotation;
    for (let key = 1; key < times.length; key++) {
      const turn = Math.abs(values[key] - values[key - 1]);
      const rate = turn / (times[key] - times[key - 1]);
      if (rate < Infinity && rate > (fastest?.rate ?? 0)) fastest = { node, rate };
    }
  }
  return fastest;
}

/** Checks the user's list of times. */
function listedTimes(times: ArrayLike<number>): Float64Array {
  const list = Float64Array.from(times);
  if (list.length > 0 && list.every((time, i) => Number.isFinite(time) && !(time <= list[i - 1]))) return list;
  throw new UsageError(`times must be one or more finite numbers that rise, found ${Deno.inspect(times)}.`);
}

/** Whether no time is more than a hundredth of a step from where even steps would put it. */
export function isEven(times: Float64Array): boolean {
  const step = (times[times.length - 1] - times[0]) / (times.length - 1);
  return times.every((time, i) => !(Math.abs(time - times[0] - i * step) > step / 100));
}

/** Evenly spaced times that reach the end of the motion, and their rate. Times that the user listed stay as they are. */
export function evenSamples(model: Model, options: SampleRequest): { times: Float64Array; fps: number } {
  // The user's times or rate come first.
  if (options.times) {
    const times = listedTimes(options.times);
    const span = times[times.length - 1] - times[0];
    return { times, fps: options.fps ?? (span > 0 ? (times.length - 1) / span : DEFAULT_FPS) };
  }
  const end = playTime(model);
  if (options.fps !== undefined) return { times: evenTimes(end, options.fps), fps: options.fps };

  // A motion of a few key poses gets the default rate, up to the first sample at or after its end.
  const own = ownSamples(model, playedKeyTimes(model));
  if (!own) {
    const roundedEnd = Math.ceil(end * DEFAULT_FPS - 1e-4) / DEFAULT_FPS;
    return { times: evenTimes(roundedEnd, DEFAULT_FPS), fps: DEFAULT_FPS };
  }

  // A recording keeps its own samples, if they are even.
  const fps = Number(((own.length - 1) / end).toPrecision(7));
  if (own.every((time, i) => Math.abs(time * fps - i) < 0.01)) return { times: own, fps };

  // If they are uneven or start late, take the median spacing, but not under a quarter of the mean.
  const gaps = own.subarray(1).map((time, i) => time - own[i]).sort();
  const spacing = Math.max(gaps[gaps.length >> 1], (end - own[1]) / own.length / 4);
  const count = Math.max(1, Math.round(end / spacing));
  return { times: evenTimes(end, count / end), fps: count / end };
}

/** The times for a measurement, which need not be even. */
export function measuredTimes(model: Model, options: SampleRequest): Float64Array {
  if (options.times || options.fps !== undefined) return evenSamples(model, options).times;
  const { start, end } = recordedSpan(model);
  return ownSamples(model, recordedKeyTimes(model)) ?? fillGaps(mergeTimes([[start, end]], 0), DEFAULT_FPS, 0);
}
