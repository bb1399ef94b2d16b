// A render job: from a time to a pose, a camera, a drawing and an image.
import type { Image, Size } from "../../codecs/image/image.ts";
import { printWarning, Progress } from "../../io/messages.ts";
import type { Camera } from "../../model/camera.ts";
import type { Model } from "../../model/model.ts";
import { hasFunctionsOfTime, playTime } from "../../model/timeline.ts";
import { type Instant, instantAt } from "../../pose/instant.ts";
import { cameraOverTime } from "../camera/framing.ts";
import { type Display, displayOf, sizeOf } from "../drawing/display.ts";
import { buildDrawing, type Drawing } from "../drawing/drawing.ts";
import { renderDrawings } from "../gpu/offscreen.ts";
import type { RenderOptions } from "../option_types.ts";

/** `camera` is an exact one, such as the window's. */
export type JobOptions = RenderOptions & { camera?: Camera };

/** It needs the font, which is large. So it is loaded only once a job has text to write. */
let captionsModule: typeof import("../drawing/captions.ts") | undefined;

/** Call this before a job's first drawing. */
export async function prepareCaptions({ model, display }: RenderJob): Promise<void> {
  if (model.labels.length === 0 && !display.title && !display.timestamp) return;
  captionsModule ??= await import("../drawing/captions.ts");
  const warning = captionsModule.missingGlyphsWarning(model, display);
  if (warning) printWarning(warning);
}

/** The picture of each drawing, with its captions. */
export async function* imagesOfDrawings(drawings: Iterable<Drawing> | AsyncIterable<Drawing>): AsyncGenerator<Image> {
  // The GPU is a few pictures behind, so their captions wait here.
  const waiting: Drawing["captions"][] = [];
  async function* noted(): AsyncGenerator<Drawing> {
    for await (const drawing of drawings) {
      waiting.push(drawing.captions);
      yield drawing;
    }
  }
  for await (const image of renderDrawings(noted())) {
    const captions = waiting.shift();
    if (captions) await (await import("./label.ts")).writeCaptions(image, captions);
    yield image;
  }
}

/** The seconds to play, if they are not the model's own. */
function durationFor(model: Model, options: JobOptions): number | undefined {
  // Functions of time go on for ever, so the camera has to fit the motion up to the latest time that is drawn.
  const latest = [options.time ?? 0].flat().reduce((a, b) => Math.max(a, b));
  const runsPastEnd = hasFunctionsOfTime(model) && latest > playTime(model);
  return options.duration ?? (runsPastEnd ? latest : undefined);
}

/** A model with the user's settings: all that is needed to draw it at any time. */
export class RenderJob {
  readonly model: Model;
  readonly size: Size;
  readonly display: Display;
  #cameraOverTime?: (instant: Instant) => Camera;
  /** The last pose, whose memory the next one reuses. */
  #instant?: Instant;

  constructor(model: Model, readonly options: JobOptions) {
    const duration = durationFor(model, options);
    this.model = duration === undefined ? model : { ...model, duration };
    this.size = sizeOf(options);
    this.display = displayOf(options);
  }

  drawingAt(time: number): Drawing {
    const instant = instantAt(this.model, time, this.#instant);
    this.#instant = instant;
    const camera = this.#cameraAt(instant);
    const drawing = buildDrawing({ instant, camera, ...this.size, display: this.display });
    const captions = captionsModule?.captionsOf(instant, camera, this.size, this.display);
    return captions?.length ? { ...drawing, captions } : drawing;
  }

  #cameraAt(instant: Instant): Camera {
    if (this.options.camera) return this.options.camera;
    this.#cameraOverTime ??= cameraOverTime(this.model, this.size.width / this.size.height, this.options);
    return this.#cameraOverTime(instant);
  }

  /** The pictures at the given times, with a progress bar. */
  async *images(times: Float64Array | number[], { quiet = this.options.quiet } = {}): AsyncGenerator<Image> {
    using progress = new Progress("rendering", times.length, { quiet: quiet || times.length === 1 });
    const drawings = Iterator.from(times).map((time) => this.drawingAt(time));
    for await (const image of imagesOfDrawings(drawings)) {
      yield image;
      progress.advance();
    }
  }
}
