// Which video frames a run draws. The number and time of each never depend on which others are drawn with it.
import { UsageError } from "../../base/errors.ts";
import { type Model, playingClips } from "../../model/model.ts";
import { DEFAULT_FPS, evenTimes, playTime } from "../../model/timeline.ts";
import type { RenderOptions } from "../option_types.ts";

export interface Schedule {
  /** The time of each video frame, in seconds. */
  times: Float64Array;
  /** The number of each, which goes in its file's name. */
  numbers: Float64Array;
  /** Video frames a second. */
  fps: number;
  /** Whether the user or a script chose these times, so that times between them are not wanted. */
  fixed: boolean;
  /** Whether a script gives two video frames one number, so that they are counted from 0 instead. */
  renumbered?: boolean;
}

function countFromZero(times: Float64Array): Float64Array {
  return times.map((_, i) => i);
}

/** An rt script's own video frames, unless something else plays on after them. */
function scriptSchedule(model: Model): Schedule | undefined {
  // A vertex cache numbers its samples too, but is not a script.
  const script = playingClips(model).find(({ frames, caches }) => frames?.numbers && caches.length === 0)?.frames;
  if (!script) return undefined;
  const { times } = script;
  const end = times.at(-1)!;
  if (end < playTime(model) - 1e-9) return undefined;

  const span = end - times[0];
  const fps = span > 0 ? Number(((times.length - 1) / span).toPrecision(9)) : DEFAULT_FPS;
  const numbers = Float64Array.from(script.numbers!);
  const renumbered = numbers.toSorted().some((number, i, sorted) => number === sorted[i - 1]);
  return { times, numbers: renumbered ? countFromZero(times) : numbers, fps, fixed: true, renumbered };
}

/** Every video frame, before a range or a shard is picked. */
export function fullSchedule(model: Model, { time, fps, frames }: RenderOptions): Schedule {
  const isTimingOpen = (time ?? fps ?? model.duration) === undefined;
  const script = isTimingOpen ? scriptSchedule(model) : undefined;
  if (script) return script;

  const rate = fps ?? DEFAULT_FPS;
  const times = time === undefined ? evenTimes(playTime(model), rate) : new Float64Array([time].flat());
  return { times, numbers: countFromZero(times), fps: rate, fixed: frames !== undefined || fps !== undefined };
}

/** The video frames that are in the options' range and shard. */
export function scheduleOf(model: Model, options: RenderOptions): Schedule {
  const all = fullSchedule(model, options);

  const [first, last] = options.frames ?? [-Infinity, Infinity];
  const inRange = (i: number): boolean => all.numbers[i] >= first && all.numbers[i] <= last;
  if (!all.numbers.some((_, i) => inRange(i))) {
    const range = [first, last].map((end) => Number.isFinite(end) ? end : "").join(":");
    throw new UsageError(`there are no frames in ${range}: the motion has ${all.numbers[0]} to ${all.numbers.at(-1)}.`);
  }

  // Shards count from 1, and take turns.
  const [shard, shardCount] = options.shard ?? [1, 1];
  const inShard = (i: number): boolean => (i + 1) % shardCount === shard % shardCount;
  const isWanted = (_: number, i: number): boolean => inRange(i) && inShard(i);
  return { ...all, times: all.times.filter(isWanted), numbers: all.numbers.filter(isWanted) };
}
