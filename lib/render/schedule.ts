// Which frames a run draws. A frame's number and time never depend on which others are drawn with it.
import { UsageError } from "../core/errors.ts";
import { type Model, playingClips } from "../core/model.ts";
import { DEFAULT_FPS, evenTimes, playTime } from "../core/timeline.ts";
import type { RenderOptions } from "./options.ts";

export interface Schedule {
  times: Float64Array;
  numbers: Float64Array;
  fps: number;
  /** Whether the user or a script chose these frames, so that times between them are not wanted. */
  fixed: boolean;
}

export function allFrames(model: Model, { time, fps, frames }: RenderOptions): Schedule {
  const script = playingClips(model).find(({ frames, scripts, cameras }) =>
    frames && (scripts.length > 0 || cameras.length > 0 && frames.numbers)
  )?.frames;
  if (script && [time, fps, model.duration].every((choice) => choice === undefined)) {
    const { times, numbers = times.map((_, i) => i) } = script, span = times.at(-1)! - times[0];
    const rate = span > 0 ? Number(((times.length - 1) / span).toPrecision(9)) : DEFAULT_FPS;
    return { times, numbers: Float64Array.from(numbers), fps: rate, fixed: true };
  }
  const rate = fps ?? DEFAULT_FPS;
  const times = time === undefined ? evenTimes(playTime(model), rate) : new Float64Array([time].flat());
  return { times, numbers: times.map((_, i) => i), fps: rate, fixed: frames !== undefined || fps !== undefined };
}

export function scheduleOf(model: Model, options: RenderOptions): Schedule {
  const all = allFrames(model, options),
    { frames: [first, last] = [-Infinity, Infinity], shard: [part, parts] = [1, 1] } = options;
  const inRange = (i: number): boolean => all.numbers[i] >= first && all.numbers[i] <= last;
  if (!all.numbers.some((_, i) => inRange(i))) {
    const range = [first, last].map((end) => Number.isFinite(end) ? end : "").join(":");
    throw new UsageError(`there are no frames in ${range}: the motion has ${all.numbers[0]} to ${all.numbers.at(-1)}.`);
  }
  const wanted = (_: number, i: number): boolean => inRange(i) && (i + 1) % parts === part % parts;
  return { ...all, times: all.times.filter(wanted), numbers: all.numbers.filter(wanted) };
}
