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

/** A model with the user's settings: all that is needed to draw it at any time. */
export class RenderJob {
  readonly model: Model;
  readonly size: Size;
  readonly display: Display;
  #cameraAt?: (instant: Instant) => Camera;
  #instant?: Instant;

  constructor(model: Model, readonly options: JobOptions) {
    // Functions of time go on for ever, so the framing has to reach as far as the user looks.
    const latest = [options.time ?? 0].flat().reduce((a, b) => Math.max(a, b));
    const duration = options.duration ?? (hasFunctionsOfTime(model) && latest > playTime(model) ? latest : undefined);
    this.model = duration === undefined ? model : { ...model, duration };
    this.size = sizeOf(options);
    this.display = displayOf(options);
  }

  drawingAt(time: number): Drawing {
    const { model, size, display, options } = this, instant = this.#instant = instantAt(model, time, this.#instant);
    const camera = options.camera ??
      (this.#cameraAt ??= cameraOverTime(model, size.width / size.height, options))(instant);
    return buildDrawing({ instant, camera, ...size, display });
  }

  /** The pictures at the given times, with a progress bar. */
  async *images(times: Float64Array | number[], { quiet = this.options.quiet } = {}): AsyncGenerator<Image> {
    using progress = new Progress("rendering", times.length, { quiet: quiet || times.length === 1 });
    for await (const image of renderDrawings(Iterator.from(times).map((time) => this.drawingAt(time)))) {
      yield image;
      progress.advance();
    }
  }
}
