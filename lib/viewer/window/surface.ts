import { ArcstackError, messageOf, type Warn } from "../../base/errors.ts";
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
import type { NativeWindow } from "./native_window.ts";

/** A surface goes out of date now and then, as in a resize; one that stays so is broken. */
const MOST_FAILURES = 30;

/** The GPU's side of a window: the renderer and the overlay, drawing to the screen. */
export class WindowSurface implements Disposable {
  readonly #device: GPUDevice;
  readonly #surface: Deno.UnsafeWindowSurface;
  readonly #context: GPUCanvasContext;
  readonly #format = navigator.gpu.getPreferredCanvasFormat();
  readonly #renderer: Renderer;
  readonly #overlay: Overlay;
  #target?: OverlayTarget;
  #hasScene = false;
  #failures = 0;

  constructor(window: NativeWindow, device: GPUDevice, { font, warn }: { font: Image; warn: Warn }) {
    this.#device = device;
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
    const surface = this.#surface;
    try {
      if (surface.width !== size.width) surface.width = size.width;
      if (surface.height !== size.height) surface.height = size.height;
      if (this.#failures > 0) this.#configure();
      this.#target = { view: this.#context.getCurrentTexture().createView(), ...size };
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

  #failed(error: unknown): false {
    if (++this.#failures <= MOST_FAILURES) return false;
    this.check();
    throw new ArcstackError(`the GPU cannot draw to the window (${messageOf(error)}). Check its driver.`);
  }
}
