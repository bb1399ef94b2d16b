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

/** The memory that goes with each frame that `limits.frames` allows: 2 GB in all by default. */
const BYTES_PER_ALLOWED_FRAME = 400;

/** Call before keeping `bytesEach` for each of a number of frames: few frames of many nodes fill the memory too. */
export function checkSampleMemory(frames: number, bytesEach: number): void {
  const bytes = frames * bytesEach, needed = Math.ceil(bytes / BYTES_PER_ALLOWED_FRAME);
  if (needed <= limits.frames) return;
  throw new ArcstackError(
    `${frames} frames of this scene would take ${Number((bytes / 1e9).toPrecision(2))} GB of memory. Lower the rate ` +
      `with --fps. If that is intended, allow it with --limit frames=${needed}, or limits.frames in code.`,
  );
}

function sortedTimes(lists: ArrayLike<number>[]): Float64Array {
  const total = lists.reduce((sum, list) => sum + list.length, 0);
  if (total <= limits.frames) {
    const all = new Float64Array(total);
    lists.reduce((at, list) => (all.set(list, at), at + list.length), 0);
    return all.sort();
  }
  // So many are mostly repeats, one list for each track. A set is slower, but holds each once.
  const distinct = new Set<number>();
  for (const list of lists) for (let i = 0; i < list.length; i++) distinct.add(list[i]);
  return Float64Array.from(distinct).sort();
}

/** All the times of the lists, rising. Of times that differ only by rounding, the latest stands for all. */
export function mergeTimes(lists: Iterable<ArrayLike<number>>, mostSlack = Infinity): Float64Array {
  return sortedTimes([...new Set(lists)]).filter((time, i, all) =>
    !(all[i + 1] - time <= Math.min(mostSlack, timeSlack(time)))
  );
}

/** For `mergeTimes` in a measurement, which keeps 64 bits: a table's rows stay apart, however late their times. */
export function rowSlack(model: Model): number {
  const tables = playingClips(model).flatMap(({ frames }) => frames && frames.times.length > 1 ? [frames.times] : []);
  return Math.min(...tables.map((times) => (times[times.length - 1] - times[0]) / times.length / 8));
}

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
    return clip.frames && clip.motions.length > 0 ? first : Math.min(0, first);
  });
  const end = playTime(model), start = Math.min(...starts, hasFunctionsOfTime(model) ? 0 : Infinity);
  return { start: start <= end ? start : 0, end };
}

function keyTimesIn(model: Model, { start, end }: Span, mostSlack?: number): Float64Array {
  const lists = playingClips(model).flatMap((clip) => [...keyTimes(clip)]);
  return mergeTimes([[start, end], ...lists], mostSlack).filter((time) =>
    time >= start && time <= end + timeSlack(end)
  );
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
  times.forEach((time, i) => {
    filled.push(time);
    if (!(times[i + 1] - time > gap)) return;
    for (let frame = Math.ceil(time * fps + 0.01); frame < times[i + 1] * fps - 0.01; frame++) filled.push(frame / fps);
  });
  return Float64Array.from(filled);
}

/** The times of a motion that was stored frame by frame, and not as a few key poses. */
function ownFrames(model: Model, times: Float64Array): Float64Array | undefined {
  const clips = playingClips(model);
  if (times.length < 2) return undefined;
  const holdsFrames = clips.some(({ caches, scripts }) => caches.length + scripts.length > 0);
  const isDense = times.every((time, i) => i < 2 || time - times[i - 1] <= DENSE_SECONDS) && times.length > 2;
  return isDense || times[times.length - 1] - times[0] <= DENSE_SECONDS || (holdsFrames && !hasFunctionsOfTime(model))
    ? times
    : undefined;
}

/** The frame whose hinge turns fastest, with its radians a second. */
export function fastestHinge(model: Model): { node: number; rate: number } | undefined {
  let fastest: { node: number; rate: number } | undefined;
  for (const { node, axis, rotation } of playingClips(model).flatMap((clip) => clip.motions)) {
    if (!axis || rotation?.interpolation !== "linear") continue;
    const { times, values } = rotation;
    for (let key = 1; key < times.length; key++) {
      const turn = Math.abs(values[key] - values[key - 1]), rate = turn / (times[key] - times[key - 1]);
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
  return times.every((time, frame) => !(Math.abs(time - times[0] - frame * step) > step / 100));
}

/** Even frames that reach the end of the motion: at its own rate if it has one. */
export function evenFrames(model: Model, options: SampleRequest): { times: Float64Array; fps: number } {
  if (options.times) {
    const times = listedTimes(options.times), span = times[times.length - 1] - times[0];
    return { times, fps: options.fps ?? (span > 0 ? (times.length - 1) / span : DEFAULT_FPS) };
  }
  const end = playTime(model);
  if (options.fps !== undefined) return { times: evenTimes(end, options.fps), fps: options.fps };
  const own = ownFrames(model, playedKeyTimes(model));
  if (!own) {
    return { times: evenTimes(Math.ceil(end * DEFAULT_FPS - 1e-4) / DEFAULT_FPS, DEFAULT_FPS), fps: DEFAULT_FPS };
  }
  const fps = Number(((own.length - 1) / end).toPrecision(7));
  if (own.every((time, frame) => Math.abs(time * fps - frame) < 0.01)) return { times: own, fps };
  // Uneven frames, or a late start: as many even ones as the usual spacing gives.
  const gaps = own.subarray(1).map((time, i) => time - own[i]).sort();
  const count = Math.max(1, Math.round(end / Math.max(gaps[gaps.length >> 1], (end - own[1]) / own.length / 4)));
  return { times: evenTimes(end, count / end), fps: count / end };
}

/** The times for a measurement, which need not be even. */
export function measuredTimes(model: Model, options: SampleRequest): Float64Array {
  if (options.times || options.fps !== undefined) return evenFrames(model, options).times;
  const { start, end } = recordedSpan(model);
  return ownFrames(model, recordedKeyTimes(model)) ?? fillGaps(mergeTimes([[start, end]], 0), DEFAULT_FPS, 0);
}
