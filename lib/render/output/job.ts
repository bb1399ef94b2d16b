// A render job: from a time to a pose, a camera, a drawing and an image.
import type { Image, Size } from "../../codecs/image/image.ts";
import { Progress } from "../../io/messages.ts";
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
    return buildDrawing({ instant, camera: this.#cameraAt(instant), ...this.size, display: this.display });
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
    for await (const image of renderDrawings(drawings)) {
      yield image;
      progress.advance();
    }
  }
}
