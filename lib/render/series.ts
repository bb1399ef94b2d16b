// A file for each frame.
import { encodePix, encodePng, pngComment } from "../io/image.ts";
import { breathe, onInterrupt } from "../io/interrupt.ts";
import { printNote, printWarning, Progress } from "../io/messages.ts";
import { numberedPath, writeOutput } from "../io/output.ts";
import type { Drawing } from "./drawing.ts";
import { fingerprint } from "./fingerprint.ts";
import type { Job } from "./job.ts";
import { allFrames, scheduleOf } from "./schedule.ts";
import { develop } from "./shots.ts";

function isFinished(path: string, mark: string): boolean {
  try {
    return pngComment(Deno.readFileSync(path)) === mark;
  } catch {
    return false;
  }
}

/** Frames past the end are from some longer motion, and a video made from the folder would play them too. */
function warnOfLeftovers({ model, options }: Job, pattern: string): void {
  const next = numberedPath(pattern, allFrames(model, options).numbers.reduce((a, b) => Math.max(a, b)) + 1)!;
  try {
    Deno.statSync(next);
    printWarning(`${next} and any after it are not frames of this motion. Remove them, or use another folder.`);
  } catch { /* There are none. */ }
}

/** A PNG carries the fingerprint of what it shows, and is kept if that is unchanged. A .pix has no room for one. */
export async function writeSeries(job: Job, pattern: string, format: "png" | "pix"): Promise<void> {
  const { model, options } = job, { times, numbers } = scheduleOf(model, options);
  using progress = new Progress("rendering", times.length, options);
  // Nothing needs cleaning up between two files, but Ctrl-C should end the same way there as within one.
  using _guard = onInterrupt(() => {});
  const underway: { path: string; mark?: string }[] = [];
  const lastOfNumber = new Map(Array.from(numbers, (number, i) => [number, i]));
  let kept = 0;

  async function* unfinished(): AsyncGenerator<Drawing> {
    for (const [number, i] of lastOfNumber) {
      const drawing = job.drawingAt(times[i]), path = numberedPath(pattern, number)!;
      const mark = format === "png" ? fingerprint(drawing) : undefined;
      if (mark && !options.force && isFinished(path, mark)) {
        kept++;
        progress.advance();
        await breathe();
      } else {
        underway.push({ path, mark });
        yield drawing;
      }
    }
  }

  for await (const image of develop(unfinished())) {
    const { path, mark } = underway.shift()!;
    await writeOutput(path, format === "png" ? encodePng(image, mark) : encodePix(image), model.sources);
    progress.advance();
  }
  progress[Symbol.dispose]();
  warnOfLeftovers(job, pattern);
  if (kept > 0 && !options.quiet) printNote(`kept ${kept} of ${times.length} frames, which were already up to date.`);
}
