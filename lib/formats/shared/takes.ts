// Which animations a writer puts in its file, and at which times it samples them.
import { UsageError } from "../../base/errors.ts";
import { uniqueNamer } from "../../codecs/text/escape.ts";
import { copyModel, type Model, playingClips, withClip } from "../../model/model.ts";
import { fillGaps, isEven, mergeTimes, playedKeyTimes, timeSlack } from "../../model/sample_times.ts";
import { durationOf, evenTimes, playTime } from "../../model/timeline.ts";
import type { WriteContext } from "./writing.ts";

/** One way to play a model, which becomes one animation of a file. */
export interface Take {
  name: string;
  model: Model;
  /** The times that the user asked for, in place of the clips' own keys. */
  times?: Float64Array;
  /** Whether the clips' own keys can be written as they are: no times were asked for, and no other duration. */
  keepsKeys: boolean;
}

function endsWithItsClips(model: Model): boolean {
  const end = durationOf({ ...model, duration: undefined });
  return model.duration === undefined || Math.abs(model.duration - end) <= timeSlack(end);
}

/** What is playing, then each other clip in place of its actor's. None if nothing can move. */
export function takesOf(model: Model, context?: WriteContext): Take[] {
  const models = model.playing.length > 0 || playTime(model) > 0 ? [model] : [];
  const seen = new Set<string>();
  model.clips.forEach(({ name }, index) => {
    if (context?.listed || model.playing.includes(index) || seen.has(name)) return;
    seen.add(name);
    models.push(withClip(model, name));
  });
  const unique = uniqueNamer();
  return models.map((take) => {
    const name = unique([...new Set(playingClips(take).map((clip) => clip.name))].join(" + ") || "motion");
    if (!context?.resample) return { name, model: take, keepsKeys: endsWithItsClips(take) };
    const end = playTime(take);
    return {
      name,
      model: take,
      keepsKeys: false,
      times: context.listed ? context.times : mergeTimes([evenTimes(end, context.fps), [end]]),
    };
  });
}

/** Times for a format that stores keys for all joints at once: the motion's own, with long gaps filled. */
export function keyTimesOf({ model, times }: Take, fps: number): Float64Array {
  return times ?? fillGaps(playedKeyTimes(model), fps);
}

/**
 * The frames for a format that stores vertices. Those of a vertex cache are kept, even if they start after time 0 as
 * a cloth's do, so that the file holds what was computed and no blends of it.
 */
export function vertexSamples(model: Model, context: WriteContext): { times: Float64Array; fps: number } {
  const end = playTime(model);
  const caches = playingClips(model).flatMap((clip) => clip.caches);
  const times = caches.map(({ cache }) => cache.times).find((own) => Math.abs(own.at(-1)! - end) <= timeSlack(end));
  if (context.resample || !times || times.length < 2 || times[0] < 0 || !isEven(times)) return context;
  return { times, fps: Number(((times.length - 1) / (end - times[0])).toPrecision(7)) };
}

/** For a format that stores one rate, and no times. */
export function refuseUnevenTimes({ path, times, listed }: WriteContext, format: string): void {
  if (!listed || isEven(times)) return;
  throw new UsageError(`${format} holds evenly spaced frames only. List even times, or give a rate with --fps.`, {
    file: path,
  });
}

/** The model with no clip playing. The user's values and operations stay, but a reach may need the clip. */
export function atRest(model: Model): Model {
  return { ...copyModel(model), playing: [], reaches: [] };
}
