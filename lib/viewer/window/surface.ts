import { messageOf, type Warn } from "../../base/errors.ts";
import type { Image, Size } from "../../codecs/image/image.ts";
import type { Camera } from "../../model/camera.ts";
import type { Rgba } from "../../model/color.ts";
import type { Model } from "../../model/model.ts";
import type { Instant } from "../../pose/instant.ts";
import { type Display, DISPLAY_DEFAULTS } from "../../render/drawing/display.ts";
import { checkDevice } from "../../render/gpu/device.ts";
import { Renderer } from "../../render/gpu/renderer.ts";
import { Overlay, type OverlayTarget } from "../panels/overlay.ts";
import type { ShapeList } from "../panels/shape_list.ts";
import { collectGarbage } from "./garbage.ts";
import type { NativeWindow } from "./native_window.ts";

/** After a failure, the wait before the next try starts at the first of these, and doubles up to the second. */
const FIRST_WAIT_MS = 8;
const LONGEST_WAIT_MS = 250;
/** A surface goes out of date now and then, as in a resize. This many failures in a row are worth a warning. */
const FAILURES_BEFORE_WARNING = 30;
/** All that Deno says of a surface that is out of date, or that macOS or Wayland holds back because it is covered. */
const NOT_READY = /invalid surface status/i;

/** The GPU's side of a window: the renderer and the overlay, drawing to the screen. */
export class WindowSurface implements Disposable {
  readonly #device: GPUDevice;
  readonly #surface: Deno.UnsafeWindowSurface;
  readonly #context: GPUCanvasContext;
  readonly #format = navigator.gpu.getPreferredCanvasFormat();
  readonly #renderer: Renderer;
  readonly #overlay: Overlay;
  readonly #warn: Warn;
  /** Whether the system refuses frames while the window is covered. */
  readonly #refusesWhenCovered: boolean;
  /** The back buffer, from `begin` until `present`. */
  #target?: OverlayTarget;
  /** Whether a back buffer has been taken since the last collection of garbage. */
  #hasUsedBuffers = false;
  #hasScene = false;
  #failures = 0;
  /** The earliest time for the next try, on the clock of `performance.now`. */
  #retryAt = 0;

  constructor(window: NativeWindow, device: GPUDevice, { font, warn }: { font: Image; warn: Warn }) {
    this.#device = device;
    this.#warn = warn;
    this.#refusesWhenCovered = ["cocoa", "wayland"].includes(window.handles.system);
    this.#surface = new Deno.UnsafeWindowSurface({ ...window.handles, ...window.size });
    this.#context = this.#surface.getContext("webgpu") as GPUCanvasContext;
    this.#configure();
    this.#renderer = new Renderer(device, { format: this.#format, warn });
    this.#overlay = new Overlay(device, this.#format, font);
  }

  load(model: Model): Promise<void> {
    return this.#renderer.load(model);
  }

  /** Throws if the GPU is lost. */
  check(): void {
    checkDevice(this.#device);
  }

  /** Starts a frame. False if the screen cannot take one just now. */
  begin(size: Size): boolean {
    if (performance.now() < this.#retryAt) return false;
    const surface = this.#surface;
    const isResized = surface.width !== size.width || surface.height !== size.height;
    if (isResized || this.#failures > 0) this.#releaseBuffers();
    try {
      // Setting a side configures the surface again too.
      if (surface.width !== size.width) surface.width = size.width;
      if (surface.height !== size.height) surface.height = size.height;
      if (this.#failures > 0) this.#configure();
      const texture = this.#context.getCurrentTexture();
      this.#hasUsedBuffers = true;
      this.#target = { view: texture.createView(), ...size };
      this.#hasScene = false;
      return true;
    } catch (error) {
      return this.#failed(error);
    }
  }

  drawScene(instant: Instant, camera: Camera, display: Display): void {
    this.#renderer.draw(this.#target!, instant, camera, display);
    this.#hasScene = true;
  }

  /** Ends a frame with the overlay, on the background if there is no scene. False if it did not reach the screen. */
  present(shapes: ShapeList, background: Rgba = DISPLAY_DEFAULTS.background): boolean {
    this.#overlay.draw(this.#target!, shapes, this.#hasScene ? undefined : background);
    this.#target = undefined;
    try {
      this.#surface.present();
      this.#failures = 0;
      return true;
    } catch (error) {
      return this.#failed(error);
    }
  }

  [Symbol.dispose](): void {
    this.#renderer[Symbol.dispose]();
    this.#overlay[Symbol.dispose]();
    this.#context.unconfigure();
  }

  #configure(): void {
    this.#context.configure({ device: this.#device, format: this.#format, alphaMode: "opaque" });
  }

  /** DirectX 12 cannot configure a surface again while any texture or view of its buffers is alive. */
  #releaseBuffers(): void {
    if (Deno.build.os === "windows" && this.#hasUsedBuffers) collectGarbage();
    this.#hasUsedBuffers = false;
  }

  /** Only the loss of the device ends the tries: a window may stay covered for hours. */
  #failed(error: unknown): false {
    this.check();
    this.#retryAt = performance.now() + Math.min(FIRST_WAIT_MS * 2 ** this.#failures, LONGEST_WAIT_MS);
    this.#failures++;
    const cause = messageOf(error);
    const mayBeCovered = this.#refusesWhenCovered && NOT_READY.test(cause);
    if (this.#failures === FAILURES_BEFORE_WARNING && !mayBeCovered) {
      this.#warn(`the GPU cannot draw to the window just now (${cause}). If that lasts, check its driver.`);
    }
    return false;
  }
}
