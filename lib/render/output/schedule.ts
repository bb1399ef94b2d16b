// Which frames a run draws. A frame's number and time never depend on which others are drawn with it.
import { UsageError } from "../../base/errors.ts";
import { type Model, playingClips } from "../../model/model.ts";
import { DEFAULT_FPS, evenTimes, playTime } from "../../model/timeline.ts";
import type { RenderOptions } from "../option_types.ts";

export interface Schedule {
  times: Float64Array;
  numbers: Float64Array;
  fps: number;
  /** Whether the user or a script chose these frames, so that times between them are not wanted. */
  fixed: boolean;
  /** Whether a script gives two frames one number, so that they are counted from 0 instead. */
  renumbered?: boolean;
}

/** An rt script's own frames, unless something else plays on after them. A bake's frames are numbered too. */
function scriptFrames(model: Model): Schedule | undefined {
  const frames = playingClips(model).find(({ frames, caches }) => frames?.numbers && caches.length === 0)?.frames;
  if (!frames || frames.times.at(-1)! < playTime(model) - 1e-9) return undefined;
  const { times } = frames, numbers = Float64Array.from(frames.numbers!), span = times.at(-1)! - times[0];
  const fps = span > 0 ? Number(((times.length - 1) / span).toPrecision(9)) : DEFAULT_FPS;
  const renumbered = numbers.toSorted().some((number, i, sorted) => number === sorted[i - 1]);
  return { times, numbers: renumbered ? times.map((_, i) => i) : numbers, fps, fixed: true, renumbered };
}

export function allFrames(model: Model, { time, fps, frames }: RenderOptions): Schedule {
  const script = (time ?? fps ?? model.duration) === undefined && scriptFrames(model);
  if (script) return script;
  const rate = fps ?? DEFAULT_FPS;
  const times = time === undefined ? evenTimes(playTime(model), rate) : new Float64Array([time].flat());
  return { times, numbers: times.map((_, i) => i), fps: rate, fixed: frames !== undefined || fps !== undefined };
}

export function scheduleOf(model: Model, options: RenderOptions): Schedule {
  const all = allFrames(model, options);
  const { frames: [first, last] = [-Infinity, Infinity], shard: [part, parts] = [1, 1] } = options;
  const inRange = (i: number): boolean => all.numbers[i] >= first && all.numbers[i] <= last;
  if (!all.numbers.some((_, i) => inRange(i))) {
    const range = [first, last].map((end) => Number.isFinite(end) ? end : "").join(":");
    throw new UsageError(`there are no frames in ${range}: the motion has ${all.numbers[0]} to ${all.numbers.at(-1)}.`);
  }
  const wanted = (_: number, i: number): boolean => inRange(i) && (i + 1) % parts === part % parts;
  return { ...all, times: all.times.filter(wanted), numbers: all.numbers.filter(wanted) };
}
