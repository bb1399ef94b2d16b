// A file for each frame.
import { statOf } from "../../io/disk.ts";
import { onInterrupt, yieldToEventLoop } from "../../io/interrupt.ts";
import { printNote, printWarning, Progress } from "../../io/messages.ts";
import { numberedPath, writeOutputs } from "../../io/output.ts";
import type { Drawing } from "../drawing/drawing.ts";
import { renderDrawings } from "../gpu/offscreen.ts";
import { fingerprint } from "./fingerprint.ts";
import type { RenderJob } from "./job.ts";
import { allFrames, scheduleOf } from "./schedule.ts";
import { FRAME_FORMATS, isFinished } from "./series_files.ts";

/** Frames past the end are from some longer motion, and a video made from the folder would play them too. */
function warnOfLeftovers({ model, options }: RenderJob, pattern: string): void {
  const next = numberedPath(pattern, allFrames(model, options).numbers.reduce((a, b) => Math.max(a, b)) + 1)!;
  if (statOf(next)) {
    printWarning(`${next} and any after it are not frames of this motion. Remove them, or use another folder.`);
  }
}

/** A frame that is already there, whole and with the same fingerprint, is kept. */
export async function writeSeries(job: RenderJob, pattern: string, kind: keyof typeof FRAME_FORMATS): Promise<void> {
  const { model, options } = job, { times, numbers, renumbered } = scheduleOf(model, options);
  if (renumbered) printWarning('frames of the script share a "start" number, so the files are counted from 0.');
  const format = FRAME_FORMATS[kind];
  using progress = new Progress("rendering", times.length, options);
  // Nothing needs cleaning up between two files, but Ctrl-C should end the same way there as within one.
  using _guard = onInterrupt(() => {});
  const underway: { path: string; mark: string }[] = [];
  let kept = 0;

  async function* unfinished(): AsyncGenerator<Drawing> {
    for (const [i, number] of numbers.entries()) {
      const drawing = job.drawingAt(times[i]), path = numberedPath(pattern, number)!;
      const mark = fingerprint(drawing);
      if (!options.force && isFinished(format, path, mark)) {
        kept++;
        progress.advance();
        await yieldToEventLoop();
      } else {
        underway.push({ path, mark });
        yield drawing;
      }
    }
  }

  for await (const image of renderDrawings(unfinished())) {
    const { path, mark } = underway.shift()!;
    await writeOutputs(format.outputs(path, image, mark), model.sources);
    progress.advance();
  }
  progress[Symbol.dispose]();
  warnOfLeftovers(job, pattern);
  if (kept > 0 && !options.quiet) printNote(`kept ${kept} of ${times.length} frames, which were already up to date.`);
}
