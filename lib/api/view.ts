import { messageOf, UsageError } from "../base/errors.ts";
import { brief } from "../base/format_text.ts";
import { checkValue } from "../base/options.ts";
import { checkArgumentCount } from "../io/extra_arguments.ts";
import { printError } from "../io/messages.ts";
import type { Camera } from "../model/camera.ts";
import type { CameraOptions, PictureOptions, Toggles } from "../render/option_types.ts";
import type { ModelSource } from "../viewer/model_source.ts";
import type { ViewOptions } from "../viewer/option_types.ts";
import { PLAYBACK_OPTIONS } from "../viewer/options.ts";
import { saveScreenshot } from "../viewer/screenshot.ts";
import { setCamera, show, viewSettingsOf } from "../viewer/settings.ts";
import { ViewState } from "../viewer/view_state.ts";
import { WindowLoop } from "../viewer/window_loop.ts";
import type { History } from "./edits/history.ts";
import { HistorySource } from "./history_source.ts";

/**
 * An open window, from `Scene.view`.
 *
 * @example
 * ```ts ignore
 * import { load } from "../../mod.ts";
 * const viewer = await (await load("examples/walker.lua", "examples/walk.csv")).view();
 * viewer.time = 0.5;
 * await viewer.screenshot("walk.png");
 * viewer.close();
 * ```
 */
export class Viewer {
  readonly #windowLoop: WindowLoop;

  /** @ignore */
  constructor(windowLoop: WindowLoop) {
    this.#windowLoop = windowLoop;
  }

  /** The time that is shown, in seconds. Set it to go there. */
  get time(): number {
    return this.#state.playback.time;
  }

  set time(seconds: number) {
    this.#state.playback.time = checkValue("time", PLAYBACK_OPTIONS.all.time.rule, seconds);
  }

  /** Whether the clock runs. May be set. */
  get playing(): boolean {
    return this.#state.playback.playing;
  }

  set playing(playing: boolean) {
    if (playing) this.play();
    else this.pause();
  }

  /** Seconds of motion to a second. May be set. */
  get speed(): number {
    return this.#state.playback.speed;
  }

  set speed(speed: number) {
    this.#state.playback.speed = checkValue("speed", PLAYBACK_OPTIONS.all.speed.rule, speed);
  }

  /** Whether the motion starts again at its end. May be set. */
  get loop(): boolean {
    return this.#state.playback.loop;
  }

  set loop(loop: boolean) {
    this.#state.playback.loop = Boolean(loop);
  }

  /**
   * A copy of the camera as it is now. Set it to one that was read earlier, or to options such as `{ view: "top" }`,
   * which frame the scene anew.
   *
   * @example
   * ```ts ignore
   * const before = viewer.camera;
   * viewer.camera = { view: "front", orthographic: true };
   * viewer.camera = before;
   * ```
   */
  get camera(): Camera {
    return structuredClone(this.#state.camera);
  }

  set camera(camera: Camera | CameraOptions) {
    setCamera(this.#state, camera);
  }

  /** The path of the part that was last clicked, if any. */
  get selected(): string | undefined {
    return this.#state.selection?.path;
  }

  /** Resolves when the window has closed. It rejects if a fault closed it, such as a lost GPU. */
  get closed(): Promise<void> {
    return this.#windowLoop.closed;
  }

  /**
   * Starts the clock.
   *
   * @example
   * ```ts ignore
   * viewer.play();
   * ```
   */
  play(): this {
    checkArgumentCount("play", 0, arguments);
    this.#state.playback.play();
    return this;
  }

  /**
   * Stops the clock.
   *
   * @example
   * ```ts ignore
   * viewer.pause().time = 0.5;
   * ```
   */
  pause(): this {
    checkArgumentCount("pause", 0, arguments);
    this.#state.playback.pause();
    return this;
  }

  /**
   * Turns the grid, axes, trails and the like on or off, or sets the background. What is not named stays as it is.
   *
   * @example
   * ```ts ignore
   * viewer.show({ grid: false, trails: ["foot_*"], ghosts: 4 });
   * ```
   */
  show(options: Toggles & Pick<PictureOptions, "background">): this {
    checkArgumentCount("show", 1, arguments);
    show(this.#state, options);
    return this;
  }

  /**
   * Draws the scene again. An edit does that by itself. This is for a function of time that reads a variable, which
   * has changed while the window is paused.
   *
   * @example
   * ```ts ignore
   * let angle = 0;
   * scene.set({ elbow: () => angle });
   * angle = 1;
   * viewer.refresh();
   * ```
   */
  refresh(): this {
    checkArgumentCount("refresh", 0, arguments);
    this.#windowLoop.refresh();
    return this;
  }

  /**
   * Saves what the window shows as a PNG, and returns its path. The timeline and messages are left out, and the name is
   * the next free `arcstack-001.png` unless one is given.
   *
   * @example
   * ```ts ignore
   * await viewer.screenshot("walk.png");
   * ```
   */
  async screenshot(path?: string | URL): Promise<string> {
    checkArgumentCount("screenshot", 1, arguments);
    if (!this.#windowLoop.isOpen) throw new UsageError("the window is closed. Open another with scene.view().");
    return await saveScreenshot(this.#state, path);
  }

  /**
   * Closes the window, if it is still open.
   *
   * @example
   * ```ts ignore
   * viewer.close();
   * ```
   */
  close(): void {
    checkArgumentCount("close", 0, arguments);
    this.#windowLoop.close();
  }

  /** @ignore */
  [Symbol.dispose](): void {
    this.close();
  }

  /** @ignore */
  [Symbol.for("Deno.customInspect")](): string {
    if (!this.#windowLoop.isOpen) return "Viewer: closed";
    const { playing, time, duration } = this.#state.playback;
    return `Viewer: ${playing ? "playing" : "paused"} at ${time.toFixed(3)} of ${brief(duration)} s`;
  }

  /** Brought up to date, so that an edit counts at once and not only from the next frame. */
  get #state(): ViewState {
    if (this.#windowLoop.isOpen) this.#windowLoop.state.sync();
    return this.#windowLoop.state;
  }
}

export function openWindow(source: ModelSource, options: ViewOptions, window: { focus: boolean }): Promise<WindowLoop> {
  const state = new ViewState(source, viewSettingsOf(source, options));
  return WindowLoop.open(state, { ...window, fitsMonitor: options.size === undefined });
}

export async function viewScene(history: History, options: ViewOptions = {}): Promise<Viewer> {
  // Deno's REPL alone has `_error`. There the next thing that the user does is to type.
  const windowLoop = await openWindow(HistorySource.of(history), options, { focus: !("_error" in globalThis) });
  windowLoop.closed.catch((error) => printError(`the window closed: ${messageOf(error)}`));
  return new Viewer(windowLoop);
}
