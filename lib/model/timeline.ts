import { UsageError } from "../base/errors.ts";
import { checkLimit } from "../base/limits.ts";
import { type Model, playingClips } from "./model.ts";

export const DEFAULT_FPS = 30;

/** A first time later than this many seconds is a clock's reading, not a time in the motion. */
export const CLOCK_SECONDS = 1e6;

/** Functions of time have no end, so a scene that only they move is given this many seconds. */
const OPEN_ENDED_SECONDS = 4;

/** The end of the longest playing clip, unless the user set a duration. */
export function durationOf(model: Model): number {
  return model.duration ?? playingClips(model).reduce((longest, clip) => Math.max(longest, clip.duration), 0);
}

export function hasFunctionsOfTime(model: Model): boolean {
  return model.operations.some(({ matrix }) => typeof matrix === "function") ||
    [...model.weights.values()].some((targets) => [...targets.values()].some((weight) => typeof weight === "function"));
}

/** How long a video, a window or an export plays the model. */
export function playTime(model: Model): number {
  return durationOf(model) || (model.duration === undefined && hasFunctionsOfTime(model) ? OPEN_ENDED_SECONDS : 0);
}

/** The time of a frame: by a script's `start` number, else by the motion file's numbering, else at the given rate. */
export function frameTime(model: Model, frame: number, fps = DEFAULT_FPS): number {
  const clips = playingClips(model);
  const frames = clips.find(({ starts }) => Array.from(starts?.numbers ?? []).includes(frame))?.starts ??
    clips.find((clip) => clip.frames)?.frames;
  if (!frames) return frame / fps;
  const numbers = Array.from(frames.numbers ?? frames.times.keys());
  const index = numbers.lastIndexOf(frame);
  if (index < 0) {
    throw new UsageError(
      `there is no frame ${frame}: the motion has ${numbers.length}, from ${numbers[0]} to ${numbers.at(-1)}.`,
    );
  }
  return frames.times[index];
}

/** The times 0, 1/fps... up to and including the duration. */
export function evenTimes(duration: number, fps: number): Float64Array {
  if (!(fps > 0 && fps < Infinity)) throw new UsageError(`fps must be a positive number, found ${fps}.`);
  if (!(duration >= 0)) throw new UsageError(`the duration must be 0 or more seconds, found ${duration}.`);
  const count = Math.floor(duration * fps + 1e-4) + 1;
  checkLimit("frames", count);
  return new Float64Array(count).map((_, frame) => frame / fps);
}
