// How long a model plays, and the times of its numbered samples.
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
  const matrices = model.operations.map(({ matrix }) => matrix);
  const weights = [...model.weights.values()].flatMap((byTarget) => [...byTarget.values()]);
  const goals = model.reaches.map(({ goal }) => goal);
  return [...matrices, ...weights, ...model.jointValues.values(), ...goals].some((value) =>
    typeof value === "function"
  );
}

/** For how many seconds a video, a window or an export plays the model. */
export function playTime(model: Model): number {
  const duration = durationOf(model);
  const isOpenEnded = duration === 0 && model.duration === undefined && hasFunctionsOfTime(model);
  return isOpenEnded ? OPEN_ENDED_SECONDS : duration;
}

/** The time that `--frame` stands for. */
export function frameTime(model: Model, frame: number, fps = DEFAULT_FPS): number {
  // A script's `start` numbers count first, then the motion file's own numbering, then the rate.
  const clips = playingClips(model);
  const script = clips.find(({ starts }) => Array.from(starts?.numbers ?? []).includes(frame));
  const samples = script?.starts ?? clips.find((clip) => clip.frames)?.frames;
  if (!samples) return frame / fps;

  const numbers = Array.from(samples.numbers ?? samples.times.keys());
  const index = numbers.lastIndexOf(frame);
  if (index < 0) {
    throw new UsageError(
      `there is no frame ${frame}: the motion has ${numbers.length}, from ${numbers[0]} to ${numbers.at(-1)}.`,
    );
  }
  return samples.times[index];
}

/** The times 0, 1/fps... up to and including the duration. */
export function evenTimes(duration: number, fps: number): Float64Array {
  if (!(fps > 0 && fps < Infinity)) throw new UsageError(`fps must be a positive number, found ${fps}.`);
  if (!(duration >= 0)) throw new UsageError(`the duration must be 0 or more seconds, found ${duration}.`);
  const count = Math.floor(duration * fps + 1e-4) + 1;
  checkLimit("frames", count);
  return new Float64Array(count).map((_, sample) => sample / fps);
}
