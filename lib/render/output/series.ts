// Writes a numbered series: a file for each video frame.
import { statOf } from "../../io/disk.ts";
import { onInterrupt, yieldToEventLoop } from "../../io/interrupt.ts";
import { printNote, printWarning, Progress } from "../../io/messages.ts";
import { numberedPath, writeOutputs } from "../../io/output.ts";
import type { Drawing } from "../drawing/drawing.ts";
import { fingerprint } from "./fingerprint.ts";
import { imagesOfDrawings, type RenderJob } from "./job.ts";
import { jobToContinue } from "./older_series.ts";
import { fullSchedule, scheduleOf } from "./schedule.ts";
import { isUpToDate, SERIES_FORMATS } from "./series_files.ts";

/** Files past the end are from some longer motion, and a video made from the folder would play them too. */
function warnOfLeftovers({ model, options }: RenderJob, pattern: string): void {
  const last = fullSchedule(model, options).numbers.reduce((a, b) => Math.max(a, b));
  const next = numberedPath(pattern, last + 1)!;
  if (statOf(next)) {
    printWarning(`${next} and any after it are not frames of this motion. Remove them, or use another folder.`);
  }
}

/** A file that is already there, whole and with the same fingerprint, is kept. */
export async function writeSeries(job: RenderJob, pattern: string, kind: keyof typeof SERIES_FORMATS): Promise<void> {
  const { model, options } = job;
  const { times, numbers, renumbered } = scheduleOf(model, options);
  if (renumbered) printWarning('video frames of the script share a "start" number, so the files are counted from 0.');
  const format = SERIES_FORMATS[kind];
  job = jobToContinue(job, pattern, format);
  using progress = new Progress("rendering", times.length, options);
  // Nothing needs cleaning up between two files, but Ctrl-C should end the same way there as within one.
  using _guard = onInterrupt(() => {});
  /** The files whose drawings have gone to the GPU, oldest first. */
  const pending: { path: string; fingerprint: string }[] = [];
  let kept = 0;

  async function* outdatedDrawings(): AsyncGenerator<Drawing> {
    for (const [i, number] of numbers.entries()) {
      const drawing = job.drawingAt(times[i]);
      const file = { path: numberedPath(pattern, number)!, fingerprint: fingerprint(drawing) };
      if (!options.force && isUpToDate(format, file.path, file.fingerprint)) {
        kept++;
        progress.advance();
        await yieldToEventLoop();
      } else {
        pending.push(file);
        yield drawing;
      }
    }
  }

  for await (const image of imagesOfDrawings(outdatedDrawings())) {
    const file = pending.shift()!;
    await writeOutputs(format.outputs(file.path, image, file.fingerprint), model.sources);
    progress.advance();
  }

  // End the progress bar before any message is printed.
  progress[Symbol.dispose]();
  warnOfLeftovers(job, pattern);
  if (kept > 0 && !options.quiet) printNote(`kept ${kept} of ${times.length} pictures, which were already up to date.`);
}
