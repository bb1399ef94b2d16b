// From a model to picture and video files, chosen by the file's name.
//
// For each picture, output/job.ts poses the model and takes a camera from camera/. drawing/ turns those into a
// `Drawing`, which is plain data. gpu/ draws that and reads the pixels back, and they are encoded here or in output/.
import { UsageError } from "../base/errors.ts";
import { warnOfIdle } from "../base/idle_options.ts";
import { checkOptions } from "../base/options.ts";
import { encodePix, encodePng, type Image } from "../codecs/image/image.ts";
import { encodeVideo } from "../codecs/image/video.ts";
import { printWarning } from "../io/messages.ts";
import { numberedPath, outputPath, produceOutput, refuseToOverwrite, writeOutput } from "../io/output.ts";
import type { Model } from "../model/model.ts";
import { playTime } from "../model/timeline.ts";
import { decodeTextures } from "./gpu/textures.ts";
import { idleRenderOptions } from "./idle_options.ts";
import type { RenderOptions } from "./option_types.ts";
import { RENDER_OPTIONS } from "./options.ts";
import { type JobOptions, prepareCaptions, RenderJob } from "./output/job.ts";
import { scheduleOf } from "./output/schedule.ts";

const FORMATS = ["png", "pix", "gif", "mp4", "webm"] as const;

/** Video frames a second. Browsers slow down a GIF whose pictures last less than two hundredths of a second. */
const FASTEST_GIF = 50;
/** How many pictures a GIF's palette is chosen from. */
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
  await prepareCaptions(job);
  return job;
}

/** Throws if an option is set that does not suit the output. */
function refuse(options: RenderOptions, name: "shard" | "sheet", advice: string): void {
  if (options[name]) throw new UsageError(`${name} ${advice}.`);
}

const NEEDS_SERIES = "needs a file for each video frame. Name a numbered series, such as frame_%04d.png";

/** The background's opacity, from 0 to 1. */
function backgroundAlpha(job: RenderJob): number {
  return job.display.background![3];
}

/** The times, in seconds, that the options choose for a single image. */
function stillTimes({ model, options }: RenderJob): Float64Array | number[] {
  if (options.frames) return scheduleOf(model, options).times;
  // Ghosts and trails show the past, so their picture is taken at the end.
  const showsPast = options.ghosts || options.trails?.length;
  const defaultTime = showsPast ? playTime(model) : 0;
  return [options.time ?? defaultTime].flat();
}

/** One picture or, for several times, a contact sheet. */
async function drawStill(job: RenderJob): Promise<Image> {
  const { sheet, frames } = job.options;
  refuse(job.options, "shard", NEEDS_SERIES);
  const times = stillTimes(job);
  if (frames && times.length > 1 && !sheet) {
    throw new UsageError(`a range of video frames ${NEEDS_SERIES}, or ask for a sheet.`);
  }
  if (sheet || times.length > 1) {
    const { drawSheet } = await import("./output/sheet.ts");
    return drawSheet(job);
  }
  const [image] = await Array.fromAsync(job.images(times));
  return image;
}

/** One image file or, if the path has a place for a number, a series of them. */
async function writeImages(job: RenderJob, path: string, format: "png" | "pix"): Promise<void> {
  if (isNumbered(path)) {
    refuse(job.options, "sheet", "makes one picture. Name a .png with no number in it");
    const { writeSeries } = await import("./output/series.ts");
    return writeSeries(job, path, format);
  }
  const image = await drawStill(job);
  const bytes = format === "png" ? encodePng(image) : encodePix(image);
  return writeOutput(path, bytes, job.model.sources);
}

async function writeGif(job: RenderJob, path: string): Promise<void> {
  const { times, fps } = scheduleOf(job.model, job.options);
  if (fps > FASTEST_GIF) {
    throw new UsageError(
      `a GIF plays at most ${FASTEST_GIF} video frames a second, found ${fps}. Lower fps, or write a video.`,
    );
  }
  const { encodeGif, paletteFor } = await import("../codecs/image/gif.ts");

  // Choose one palette from a few pictures that are spread over the motion.
  const sampleTimes = new Set<number>();
  for (let i = 0; i < PALETTE_SAMPLES; i++) {
    sampleTimes.add(times[Math.floor((i + 0.5) / PALETTE_SAMPLES * times.length)]);
  }
  const samples = await Array.fromAsync(job.images([...sampleTimes], { quiet: true }));
  const palette = paletteFor(samples);

  // A GIF's pixel is either clear or opaque.
  const transparent = backgroundAlpha(job) < 0.5;
  await writeOutput(path, encodeGif(job.images(times), { palette, fps, transparent }), job.model.sources);
}

async function writeVideo(job: RenderJob, path: string, format: "mp4" | "webm"): Promise<void> {
  const { times, fps } = scheduleOf(job.model, job.options);
  const video = { ...job.size, path, format, fps, transparent: backgroundAlpha(job) < 1 };
  await produceOutput(path, (file) => encodeVideo(job.images(times), video, file), job.model.sources);
}

function isNumbered(path: string): boolean {
  return numberedPath(path, 0) !== undefined;
}

/** Writes a picture, a numbered series of pictures, a GIF or a video. */
export async function renderModel(model: Model, output: string | URL, options: JobOptions = {}): Promise<void> {
  const path = outputPath(output, "walk.mp4");
  const format = pictureFormat(path);
  if (!format) {
    throw new UsageError(`expected a name that ends in .${FORMATS.join(", .")}.`, { file: path });
  }
  refuseToOverwrite(path, model.sources);

  const job = await startJob(model, options);
  if ((format === "mp4" || format === "pix") && backgroundAlpha(job) < 1) {
    throw new UsageError(`a .${format} cannot have a transparent background. Write a .png, a .gif or a .webm.`);
  }
  const isStill = format === "png" || format === "pix";
  const kind = isNumbered(path) ? "series" : "picture";
  const idle = idleRenderOptions(job.options, isStill ? kind : "video");
  if (!job.options.quiet) warnOfIdle(RENDER_OPTIONS, job.options, idle, printWarning);
  if (isStill) return writeImages(job, path, format);

  // The other formats hold the whole motion in one file.
  if (isNumbered(path)) throw new UsageError("only .png and .pix can be a numbered series.", { file: path });
  refuse(job.options, "shard", NEEDS_SERIES);
  refuse(job.options, "sheet", "makes one picture. Name a .png");
  if (!job.options.quiet && scheduleOf(job.model, job.options).times.length === 1) {
    printWarning(`${path} gets a single frame. To make it move, give a motion or a duration, and no time.`);
  }
  return format === "gif" ? writeGif(job, path) : writeVideo(job, path, format);
}

/** One picture or contact sheet, as the bytes of a PNG. */
export async function renderPng(model: Model, options: JobOptions = {}): Promise<Uint8Array> {
  const job = await startJob(model, options);
  return encodePng(await drawStill(job));
}
