// A contact sheet: several poses in one picture.
import { UsageError } from "../../base/errors.ts";
import type { Image } from "../../codecs/image/image.ts";
import { playTime } from "../../model/timeline.ts";
import { inkOn } from "../drawing/display.ts";
import { RenderJob } from "./job.ts";
import { writeLabel } from "./label.ts";
import { scheduleOf } from "./schedule.ts";

const DEFAULT_POSES = 12;

function timesFor({ model, options }: RenderJob): number[] {
  const { sheet, time } = options;
  if (time !== undefined) return [time].flat();
  const wanted = Array.isArray(sheet) ? sheet[0] * sheet[1] : typeof sheet === "number" ? sheet : DEFAULT_POSES;
  const { times, fixed } = scheduleOf(model, options), duration = playTime(model);
  const shares = (count: number): number[] => Array.from({ length: count }, (_, i) => i / (count - 1 || 1));
  // A motion with too few frames is sampled between them.
  if (!fixed && duration > 0 && times.length < wanted) return shares(wanted).map((share) => share * duration);
  return shares(Math.min(wanted, times.length)).map((share) => times[Math.round(share * (times.length - 1))]);
}

/** The number of columns that gives the largest cells, where a cell is about square. */
function columnsFor(count: number, { width, height }: RenderJob["size"]): number {
  const side = (columns: number): number => Math.min(width / columns / 1.2, height / Math.ceil(count / columns));
  return Array.from({ length: count }, (_, i) => i + 1).reduce((best, columns) =>
    side(columns) > side(best) ? columns : best
  );
}

/** The job's size is that of the whole sheet. */
export async function drawSheet(job: RenderJob): Promise<Image> {
  const { model, options, size: { width, height } } = job, times = timesFor(job), background = job.display.background!;
  const columns = Array.isArray(options.sheet) ? options.sheet[0] : columnsFor(times.length, job.size);
  const rows = Math.max(Array.isArray(options.sheet) ? options.sheet[1] : 1, Math.ceil(times.length / columns));
  const across = Math.floor(width / columns), down = Math.floor(height / rows);
  if (Math.min(across, down) < 8) {
    throw new UsageError(`${columns}x${rows} poses do not fit in ${width}x${height} pixels. Choose a larger size.`);
  }
  const data = new Uint8Array(width * height * 4);
  const [blank] = new Uint32Array(Uint8Array.from(background, (part) => Math.round(part * 255)).buffer);
  new Uint32Array(data.buffer).fill(blank);
  const decimals = times.every((time, i) => i === 0 || Math.abs(time - times[i - 1]) >= 0.02) ? 2 : 4;
  let cell = 0;
  for await (const image of new RenderJob(model, { ...options, size: [across, down] }).images(times)) {
    await writeLabel(image, `${times[cell].toFixed(decimals)} s`, inkOn(background));
    const corner = Math.floor(cell / columns) * down * width + cell % columns * across;
    cell++;
    for (let y = 0; y < down; y++) {
      data.set(image.data.subarray(y * across * 4, (y + 1) * across * 4), (corner + y * width) * 4);
    }
  }
  return { width, height, data };
}
