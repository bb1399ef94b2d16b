// A contact sheet: several poses in one picture.
import { titleCaption } from "../drawing/captions.ts";
import { UsageError } from "../../base/errors.ts";
import type { Image, Size } from "../../codecs/image/image.ts";
import type { Rgba } from "../../model/color.ts";
import { playTime } from "../../model/timeline.ts";
import { contrastColor } from "../drawing/display.ts";
import type { RenderOptions } from "../option_types.ts";
import { RenderJob } from "./job.ts";
import { writeCaptions, writeLabel } from "./label.ts";
import { scheduleOf } from "./schedule.ts";

const DEFAULT_POSES = 12;
/** The width over the height that a cell should have. */
const CELL_ASPECT = 1.2;
/** The least width and height of a cell, in pixels. */
const LEAST_CELL_SIDE = 8;

function poseCount(sheet: RenderOptions["sheet"]): number {
  if (Array.isArray(sheet)) return sheet[0] * sheet[1];
  return typeof sheet === "number" ? sheet : DEFAULT_POSES;
}

/** Evenly spaced numbers from 0 to 1. */
function fractions(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i / (count - 1 || 1));
}

/** The time of each cell, in seconds. */
function timesFor({ model, options }: RenderJob): number[] {
  if (options.time !== undefined) return [options.time].flat();
  const wanted = poseCount(options.sheet);
  const { times, fixed } = scheduleOf(model, options);
  const duration = playTime(model);

  // A motion with too few video frames is sampled between them.
  if (!fixed && duration > 0 && times.length < wanted) return fractions(wanted).map((fraction) => fraction * duration);
  const count = Math.min(wanted, times.length);
  return fractions(count).map((fraction) => times[Math.round(fraction * (times.length - 1))]);
}

/** The number of columns that gives the largest cells. */
function columnsFor(count: number, { width, height }: Size): number {
  const side = (columns: number): number =>
    Math.min(width / columns / CELL_ASPECT, height / Math.ceil(count / columns));
  let best = 1;
  for (let columns = 2; columns <= count; columns++) {
    if (side(columns) > side(best)) best = columns;
  }
  return best;
}

function filledImage({ width, height }: Size, color: Rgba): Image {
  const data = new Uint8Array(width * height * 4);
  const bytes = Uint8Array.from(color, (channel) => Math.round(channel * 255));
  const [pixel] = new Uint32Array(bytes.buffer);
  new Uint32Array(data.buffer).fill(pixel);
  return { width, height, data };
}

/** Copies an image into a larger one, with its top left corner at the given pixel. */
function paste(target: Image, image: Image, left: number, top: number): void {
  const rowBytes = image.width * 4;
  for (let y = 0; y < image.height; y++) {
    const row = image.data.subarray(y * rowBytes, (y + 1) * rowBytes);
    target.data.set(row, ((top + y) * target.width + left) * 4);
  }
}

/** The job's size is that of the whole sheet. */
export async function drawSheet(job: RenderJob): Promise<Image> {
  const { model, options } = job;
  const { width, height } = job.size;
  const background = job.display.background!;
  const times = timesFor(job);

  // Lay out the cells, below the title if there is one.
  const title = options.title ? titleCaption(options.title, job.size, background) : undefined;
  const top = title ? Math.ceil(title.box[1] + title.box[3]) : 0;
  const [columns, leastRows] = Array.isArray(options.sheet) ? options.sheet : [columnsFor(times.length, job.size), 1];
  const rows = Math.max(leastRows, Math.ceil(times.length / columns));
  const cellWidth = Math.floor(width / columns);
  const cellHeight = Math.floor((height - top) / rows);
  if (Math.min(cellWidth, cellHeight) < LEAST_CELL_SIDE) {
    throw new UsageError(`${columns}x${rows} poses do not fit in ${width}x${height} pixels. Choose a larger size.`);
  }

  // Times that are close together need more decimals in their labels.
  const areFarApart = times.every((time, i) => i === 0 || Math.abs(time - times[i - 1]) >= 0.02);
  const decimals = areFarApart ? 2 : 4;

  // Draw each pose, label it, and copy it to its cell.
  const sheet = filledImage(job.size, background);
  const cellJob = new RenderJob(model, {
    ...options,
    size: [cellWidth, cellHeight],
    title: undefined,
    timestamp: false,
  });
  if (title) await writeCaptions(sheet, [title]);
  let cell = 0;
  for await (const image of cellJob.images(times)) {
    await writeLabel(image, `${times[cell].toFixed(decimals)} s`, contrastColor(background));
    const column = cell % columns;
    const row = Math.floor(cell / columns);
    paste(sheet, image, column * cellWidth, top + row * cellHeight);
    cell++;
  }
  return sheet;
}
