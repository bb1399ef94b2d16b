// A series that release 0.1.0 began is finished with that release's camera, so that its pictures are kept and match.
import { statOf } from "../../io/disk.ts";
import { numberedPath } from "../../io/output.ts";
import { playingClips } from "../../model/model.ts";
import { withShortArrows } from "../camera/extent.ts";
import { fingerprint } from "./fingerprint.ts";
import { RenderJob } from "./job.ts";
import { scheduleOf } from "./schedule.ts";
import { isUpToDate, type SeriesFormat } from "./series_files.ts";

/** The job itself or, if the first existing picture was framed with short arrows, one that frames them so too. */
export function jobToContinue(job: RenderJob, pattern: string, format: SeriesFormat): RenderJob {
  const { model, options } = job;
  if (options.force || !playingClips(model).some(({ arrows }) => arrows.length > 0)) return job;

  // Look at the pictures of all shards, so that they all decide alike.
  const { times, numbers } = scheduleOf(model, { ...options, shard: undefined });
  const first = numbers.findIndex((number) => statOf(numberedPath(pattern, number)!) !== undefined);
  if (first < 0) return job;
  const path = numberedPath(pattern, numbers[first])!;
  const drew = (candidate: RenderJob): boolean =>
    isUpToDate(format, path, fingerprint(candidate.drawingAt(times[first])));
  if (drew(job)) return job;
  const older = new RenderJob(withShortArrows(model), options);
  return drew(older) ? older : job;
}
