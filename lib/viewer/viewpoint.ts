// The window's camera: framed for the user at first, then theirs.
import { dot, scaled, type Vec3 } from "../math/vector.ts";
import type { Camera } from "../model/camera.ts";
import { leftOf } from "../model/model.ts";
import { cameraAt, type Instant } from "../pose/instant.ts";
import { cameraOverTime } from "../render/camera/framing.ts";
import { cameraAxes } from "../render/camera/projection.ts";
import type { CameraOptions } from "../render/option_types.ts";
import { shifted, zoomed } from "./orbit.ts";

/** The picture that a scene is framed in. */
export interface Framing {
  aspect: number;
  /** How many times more of the scene to take in than `render` would. */
  room: number;
}

export class Viewpoint {
  /** Whether the user has chosen the view, so that it is no longer framed again as the scene gains parts. */
  chosen = false;
  /** Counts changes. */
  revision = 0;
  #options: CameraOptions = {};
  /** Whether to look through the clip's own camera, when it has one. */
  #filming = false;
  /** Relative to the anchor. */
  #camera!: Camera;
  #anchor: (instant: Instant) => Vec3 = () => [0, 0, 0];

  constructor(instant: Instant, framing: Framing, options: CameraOptions) {
    this.frame(instant, framing, options);
  }

  get options(): CameraOptions {
    return this.#options;
  }

  at(instant: Instant): Camera {
    if (this.#filming && cameraAt(instant)) return cameraOverTime(instant.model, 1, this.#options)(instant);
    return shifted(this.#camera, this.#anchor(instant));
  }

  /** A camera that follows something goes on following it. */
  set(instant: Instant, camera: Camera): void {
    this.#camera = shifted(camera, scaled(this.#anchor(instant), -1));
    this.#filming = false;
    this.chosen = true;
    this.revision++;
  }

  /** Takes the view that `render` would with these options, from further back if more room is asked for. */
  frame(instant: Instant, { aspect, room }: Framing, options: CameraOptions): void {
    const planned = cameraOverTime(instant.model, aspect, options)(instant);
    const { chosen } = this;
    const camera = options.eye || room === 1 ? planned : zoomed(planned, 1 / room);
    this.#options = options;
    this.findAnchor(instant);
    this.set(instant, camera);
    this.chosen = chosen;
    this.#filming = Object.values({ ...options, zoom: undefined }).every((value) => value === undefined);
  }

  /** Looks up what the camera follows in a changed model. If that is gone, it throws, and the camera follows nothing. */
  findAnchor({ model }: Instant): void {
    const { follow } = this.#options;
    this.#anchor = () => [0, 0, 0];
    if (follow === undefined) return;
    const plan = cameraOverTime(model, 1, { follow });
    this.#anchor = (instant) => plan(instant).target;
  }

  /** The azimuth and elevation that the camera looks from. */
  direction(instant: Instant): [number, number] {
    const { model } = instant;
    const { right, back } = cameraAxes({ ...this.at(instant), mirrored: false });
    // From straight above, only the picture's right tells the azimuth.
    const azimuth = Math.atan2(-dot(right, model.front), dot(right, leftOf(model)));
    return [azimuth, Math.asin(Math.max(-1, Math.min(1, dot(back, model.up))))];
  }
}
