// From a model to picture and video files, chosen by the file's name.
import { UsageError } from "../base/errors.ts";
import { checkOptions } from "../base/options.ts";
import { encodePix, encodePng, type Image } from "../codecs/image/image.ts";
import { encodeVideo } from "../codecs/image/video.ts";
import { printWarning } from "../io/messages.ts";
import { numberedPath, outputPath, produceOutput, refuseToOverwrite, writeOutput } from "../io/output.ts";
import type { Model } from "../model/model.ts";
import { playTime } from "../model/timeline.ts";
import { decodeTextures } from "./gpu/textures.ts";
import type { RenderOptions } from "./option_types.ts";
import { RENDER_OPTIONS } from "./options.ts";
import { type JobOptions, RenderJob } from "./output/job.ts";
import { scheduleOf } from "./output/schedule.ts";

const FORMATS = ["png", "pix", "gif", "mp4", "webm"] as const;

/** Browsers slow down a GIF whose frames are shorter than two hundredths of a second. */
const FASTEST_GIF = 50;
const PALETTE_SAMPLES = 5;

/** The kind of picture or video that a file's name asks for, if any. */
export function pictureFormat(path: string): typeof FORMATS[number] | undefined {
  return FORMATS.find((format) => path.toLowerCase().endsWith(`.${format}`));
}

async function startJob(model: Model, options: JobOptions): Promise<RenderJob> {
  const advise = (name: string): string | undefined =>
    name === "width" || name === "height" ? "Use size: [width, height]." : undefined;
  const job = new RenderJob(model, checkOptions("render", RENDER_OPTIONS, options, advise));
  await decodeTextures(model, printWarning);
  return job;
}

function refuse(options: RenderOptions, name: "shard" | "sheet", advice: string): void {
  if (options[name]) throw new UsageError(`${name} ${advice}.`);
}

const NEEDS_SERIES = "needs a file for each frame. Name a numbered series, such as frame_%04d.png";

async function drawStill(job: RenderJob): Promise<Image> {
  const { model, options } = job, { sheet, frames, ghosts, trails } = options;
  refuse(options, "shard", NEEDS_SERIES);
  // Ghosts and trails show the past, so their picture is taken at the end.
  const usual = ghosts || trails?.length ? playTime(model) : 0;
  const times = frames ? scheduleOf(model, options).times : [options.time ?? usual].flat();
  if (frames && times.length > 1 && !sheet) {
    throw new UsageError(`a range of frames ${NEEDS_SERIES}, or ask for a sheet.`);
  }
  if (sheet || times.length > 1) return (await import("./output/sheet.ts")).drawSheet(job);
  const [image] = await Array.fromAsync(job.images(times));
  return image;
}

async function writeGif(job: RenderJob, path: string): Promise<void> {
  const { times, fps } = scheduleOf(job.model, job.options), transparent = job.display.background![3] < 0.5;
  if (fps > FASTEST_GIF) {
    throw new UsageError(
      `a GIF plays at most ${FASTEST_GIF} frames a second, found ${fps}. Lower fps, or write a video.`,
    );
  }
  const { encodeGif, paletteFor } = await import("../codecs/image/gif.ts");
  const samples = new Set(
    Array.from({ length: PALETTE_SAMPLES }, (_, i) => times[Math.floor((i + 0.5) / PALETTE_SAMPLES * times.length)]),
  );
  const palette = paletteFor(await Array.fromAsync(job.images([...samples], { quiet: true })));
  await writeOutput(path, encodeGif(job.images(times), { palette, fps, transparent }), job.model.sources);
}

async function writeVideo(job: RenderJob, path: string, format: "mp4" | "webm"): Promise<void> {
  const { times, fps } = scheduleOf(job.model, job.options), transparent = job.display.background![3] < 1;
  const video = { ...job.size, path, format, fps, transparent };
  await produceOutput(path, (file) => encodeVideo(job.images(times), video, file), job.model.sources);
}

export async function renderModel(model: Model, output: string | URL, options: JobOptions = {}): Promise<void> {
  const path = outputPath(output, "walk.mp4"), format = pictureFormat(path);
  if (!format) {
    throw new UsageError(`expected a name that ends in .${FORMATS.join(", .")}.`, { file: path });
  }
  refuseToOverwrite(path, model.sources);
  const job = await startJob(model, options), numbered = numberedPath(path, 0) !== undefined;
  if ((format === "mp4" || format === "pix") && job.display.background![3] < 1) {
    throw new UsageError(`a .${format} cannot have a transparent background. Write a .png, a .gif or a .webm.`);
  }
  if (format === "png" || format === "pix") {
    if (!numbered) {
      return writeOutput(path, (format === "png" ? encodePng : encodePix)(await drawStill(job)), model.sources);
    }
    refuse(job.options, "sheet", "makes one picture. Name a .png with no number in it");
    return (await import("./output/series.ts")).writeSeries(job, path, format);
  }
  if (numbered) throw new UsageError("only .png and .pix can be a numbered series.", { file: path });
  refuse(job.options, "shard", NEEDS_SERIES);
  refuse(job.options, "sheet", "makes one picture. Name a .png");
  if (!job.options.quiet && scheduleOf(job.model, job.options).times.length === 1) {
    printWarning(`${path} gets a single frame. To make it move, give a motion or a duration, and no time.`);
  }
  return format === "gif" ? writeGif(job, path) : writeVideo(job, path, format);
}

/** One picture or contact sheet, as the bytes of a PNG. */
export async function renderPng(model: Model, options: JobOptions = {}): Promise<Uint8Array> {
  return encodePng(await drawStill(await startJob(model, options)));
}
