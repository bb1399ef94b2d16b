// An open window: its loop of input, reloading and drawing. It runs on timers, so a prompt or a script goes on beside it.
import { type Caption, captionsOf } from "../render/drawing/captions.ts";
import { printable } from "../base/format_text.ts";
import { FileWatcher } from "../io/file_watcher.ts";
import { printNote, printWarning } from "../io/messages.ts";
import type { Model } from "../model/model.ts";
import { fontAtlas } from "../render/font.ts";
import { gpuDevice } from "../render/gpu/device.ts";
import { KEY_LIST, pressKey } from "./input/keys.ts";
import { Mouse } from "./input/mouse.ts";
import { hudShapes } from "./panels/hud.ts";
import { saveScreenshot } from "./screenshot.ts";
import type { ViewState } from "./view_state.ts";
import { startGlfw } from "./window/glfw.ts";
import { NativeWindow, type WindowEvent, type WindowPlacement } from "./window/native_window.ts";
import { WindowSurface } from "./window/surface.ts";

const FRAME_MS = 16;
const IDLE_MS = 50;
const WATCH_MS = 200;
/** However slow a frame is, the prompt gets this long before the next. */
const SHORTEST_PAUSE_MS = 4;
/** For this long after any input, more is expected. */
const ALERT_MS = 1000;
/** A simulation shares this thread. It gets this many times what a frame took, but not so long that keys go unheard. */
const SIMULATION_SHARE = 3;
const LONGEST_SIMULATION_TURN_MS = 400;

export class WindowLoop {
  /** Settles when the window has gone, and rejects if that was for a fault. */
  readonly closed: Promise<void>;
  readonly #ending = Promise.withResolvers<void>();
  readonly #mouse: Mouse;
  readonly #watcher = new FileWatcher();
  #isOpen = true;
  #timer?: ReturnType<typeof setTimeout>;
  /** What the screen shows, to compare with what it should. */
  #drawn: unknown[] = [];
  #loaded?: Model;
  /** Reloads and drops, one after another. */
  #reading = Promise.resolve();
  #tickedAt = performance.now();
  #watchedAt = 0;
  #inputAt = 0;

  private constructor(readonly state: ViewState, private window: NativeWindow, private surface: WindowSurface) {
    this.closed = this.#ending.promise;
    // Nobody need wait for a window.
    this.closed.catch(() => {});
    this.#mouse = new Mouse(state, (path) => console.log(printable(path)));
    this.#watcher.watch(state.model.sources);
    state.source.onError = (error) => state.notices.error("files", error);
  }

  /** Returns once the first frame is up, or the screen has refused it, as it may while the window is covered. */
  static async open(state: ViewState, placement: WindowPlacement): Promise<WindowLoop> {
    const glfw = startGlfw();
    const [device, font] = await Promise.all([gpuDevice(), fontAtlas()]);
    const window = new NativeWindow(glfw, { title: titleOf(state), ...state.size, ...placement });
    let windowLoop: WindowLoop;
    try {
      windowLoop = new WindowLoop(state, window, new WindowSurface(window, device, { font, warn: printWarning }));
      windowLoop.#showLoading();
    } catch (error) {
      window.destroy();
      throw error;
    }
    await windowLoop.#tick();
    if (!windowLoop.isOpen) await windowLoop.closed;
    return windowLoop;
  }

  get isOpen(): boolean {
    return this.#isOpen;
  }

  /** Draws again at the next turn, even if nothing is known to have changed. */
  refresh(): void {
    this.#drawn = [];
    this.#inputAt = performance.now();
  }

  close(fault?: unknown): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.state.playback.playing = false;
    clearTimeout(this.#timer);
    this.state.source.stop();
    this.surface[Symbol.dispose]();
    this.window.destroy();
    if (fault === undefined) this.#ending.resolve();
    else this.#ending.reject(fault);
  }

  async #tick(): Promise<void> {
    const start = performance.now();
    try {
      await this.#step(start);
    } catch (fault) {
      this.close(fault);
    }
    if (!this.#isOpen) return;
    const { playback, source } = this.state;
    const spent = performance.now() - start;
    const isAlert = start - this.#inputAt < ALERT_MS;
    const period = playback.running || isAlert ? FRAME_MS : IDLE_MS;
    const turn = source.growing && !isAlert ? Math.min(SIMULATION_SHARE * spent, LONGEST_SIMULATION_TURN_MS) : 0;
    this.#timer = setTimeout(() => this.#tick(), Math.max(period - spent, turn, SHORTEST_PAUSE_MS));
  }

  async #step(now: number): Promise<void> {
    const { state, window } = this;
    this.surface.check();
    state.sync();
    // Before the input, so that the time since the last tick does not count for a motion that starts in this one.
    state.playback.advance((now - this.#tickedAt) / 1000);
    this.#tickedAt = now;
    for (const event of window.poll()) this.#handle(event);
    if (!this.#isOpen) return;
    if (now - this.#watchedAt >= WATCH_MS) {
      this.#watchedAt = now;
      if (this.#watcher.look()) this.#reload();
    }
    while (this.#isOpen && this.#loaded !== state.model) {
      // More edits are expected, as after any input: they may be a live stream.
      this.#inputAt = now;
      this.#loaded = state.model;
      this.#watcher.watch(state.model.sources);
      await this.surface.load(state.model).catch((error) => state.report(error));
    }
    if (!this.#isOpen) return;
    const { size } = window;
    if (window.shouldClose) return this.close();
    if (size.width * size.height === 0 || window.minimised) {
      this.#drawn = [];
      return;
    }
    Object.assign(state, { size, scale: window.scale });
    window.title = titleOf(state);
    this.#drawIfChanged();
  }

  /** Textures and shaders can take seconds, for which the window would be black. */
  #showLoading(): void {
    const { state, surface, window: { size, scale } } = this;
    Object.assign(state, { size, scale });
    if (!surface.begin(size)) return;
    const messages = [{ text: "loading...", kind: "note" as const }];
    surface.present(hudShapes({ ...state.hud, messages }), state.display.background);
  }

  #drawIfChanged(): void {
    const { state, surface } = this;
    const signature = (): unknown[] => {
      return [state.model, state.display, state.viewpoint.revision, state.showsKeys, JSON.stringify(state.hud)];
    };
    if (signature().every((part, index) => part === this.#drawn[index]) || !surface.begin(state.size)) return;
    let captions: Caption[] = [];
    try {
      const { selectedNode: node, sceneExtent } = state;
      const display = { ...state.display, sceneExtent, highlight: node === undefined ? [] : [node] };
      captions = state.posed((instant) => {
        const camera = state.viewpoint.at(instant);
        surface.drawScene(instant, camera, display);
        return captionsOf(instant, camera, state.size, display);
      });
    } catch (error) {
      surface.check();
      state.report(error);
    }
    const shapes = hudShapes({ ...state.hud, captions, keys: state.showsKeys ? KEY_LIST : undefined });
    this.#drawn = surface.present(shapes, state.display.background) ? signature() : [];
  }

  #handle(event: WindowEvent): void {
    if (!this.#isOpen) return;
    this.#inputAt = performance.now();
    try {
      if (event.type === "key") pressKey(event.key, this.state, this.#commands);
      else if (event.type === "press") this.#mouse.press(event);
      else if (event.type === "move") this.#mouse.move(event);
      else if (event.type === "release") this.#mouse.release();
      else if (event.type === "scroll") this.#mouse.scroll(event.steps);
      else if (event.type === "drop") this.#drop(event.paths);
      else this.#drawn = [];
    } catch (error) {
      this.state.notices.error("action", error);
    }
  }

  readonly #commands = {
    close: (): void => this.close(),
    reload: (): void => this.#reload(),
    screenshot: (): void => {
      const { notices } = this.state;
      saveScreenshot(this.state).then((path) => {
        notices.note(`saved ${path}`);
        printNote(`saved ${path}`);
      }, (error) => notices.error("action", error));
    },
  };

  #read(topic: "files" | "action", read: () => Promise<string>): void {
    const { notices } = this.state;
    this.#reading = this.#reading.then(async () => {
      if (!this.#isOpen) return;
      notices.note(await read());
      notices.clear("files");
    }).catch((error) => notices.error(topic, error, "The last good scene stays up."));
  }

  #reload(): void {
    this.#read("files", async () => {
      await this.state.source.reload();
      this.state.sync("reload");
      return "reloaded";
    });
  }

  #drop(paths: string[]): void {
    const { state } = this;
    this.#read("action", async () => {
      const clipCount = state.model.clips.length;
      const outcome = await state.source.open(paths);
      state.sync(outcome === "joined" ? "reload" : "open");
      if (outcome === "joined" && state.model.clips.length > clipCount) {
        state.chooseClip(state.model.clips.at(-1)!.name);
      }
      return `opened ${paths.join(", ")}`;
    });
  }
}

/** The title bar also gives the selection, as it can show any script. */
function titleOf({ source, selection }: ViewState): string {
  return [selection?.path, source.name, "arcstack"].filter(Boolean).join(" - ");
}
