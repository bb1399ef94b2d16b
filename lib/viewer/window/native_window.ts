// One GLFW window, with its callbacks turned into a queue of events. Positions and sizes are in the screen's pixels.
import { ArcstackError } from "../../base/errors.ts";
import type { Size } from "../../codecs/image/image.ts";
import { cString, type Glfw, lastError, stringAt } from "./glfw.ts";
import { type NativeHandles, nativeHandles } from "./native_handles.ts";
import { fitToWorkArea } from "./work_area.ts";
import { watchX11Window } from "./x11_errors.ts";

export type Button = "left" | "right" | "middle";

export type WindowEvent =
  /** A typed character, so that it follows the keyboard's layout, or the name of a key that types none. */
  | { type: "key"; key: string }
  | { type: "press"; button: Button; shift: boolean; x: number; y: number }
  | { type: "move" | "release"; x: number; y: number }
  | { type: "scroll"; steps: number }
  | { type: "drop"; paths: string[] }
  | { type: "refresh" };

export interface WindowPlacement {
  /** If false, the keyboard stays where it is, as a prompt needs. */
  focus: boolean;
  /** Whether to shrink and move the window until it fits on its monitor. */
  fitsMonitor: boolean;
}

const CLIENT_API = 0x22001;
const SCALE_TO_MONITOR = 0x2200c;
const FOCUSED = 0x20001;
const ICONIFIED = 0x20002;
const X11_CLASS_NAME = 0x24001;
const X11_INSTANCE_NAME = 0x24002;
const RELEASE = 0;
const SHIFT = 1;
const BUTTONS: Button[] = ["left", "right", "middle"];
const NAMED_KEYS: Record<number, string> = {
  256: "Escape",
  262: "Right",
  263: "Left",
  264: "Down",
  265: "Up",
  268: "Home",
  269: "End",
};

export class NativeWindow {
  readonly handles: NativeHandles;
  readonly #isGone?: () => boolean;
  readonly #glfw: Glfw;
  readonly #handle: Deno.PointerValue;
  readonly #callbacks: { close(): void }[] = [];
  readonly #events: WindowEvent[] = [];
  #cursor: { x: number; y: number };
  #title: string;

  constructor(glfw: Glfw, options: { title: string } & Size & WindowPlacement) {
    this.#glfw = glfw;
    this.#title = options.title;
    glfw.glfwWindowHint(CLIENT_API, 0);
    glfw.glfwWindowHint(SCALE_TO_MONITOR, 1);
    glfw.glfwWindowHint(FOCUSED, Number(options.focus));
    for (const hint of [X11_CLASS_NAME, X11_INSTANCE_NAME]) glfw.glfwWindowHintString(hint, cString("arcstack"));
    this.#handle = glfw.glfwCreateWindow(options.width, options.height, cString(options.title), null, null);
    if (!this.#handle) throw new ArcstackError(`cannot open a window: ${lastError(glfw)}.`);
    this.#cursor = this.#toPixels(...this.#pair(glfw.glfwGetCursorPos, Float64Array));
    this.handles = nativeHandles(glfw, this.#handle);
    if (this.handles.system === "x11") this.#isGone = watchX11Window(this.handles.windowHandle);
    // Only now is it known which monitor the window is on, and so how much GLFW has scaled it.
    if (options.fitsMonitor) fitToWorkArea(glfw, this.#handle);
    this.#listen();
  }

  get size(): Size {
    const [width, height] = this.#pair(this.#glfw.glfwGetFramebufferSize, Int32Array);
    return { width, height };
  }

  /** Pixels to a point of the interface: 2 on a typical high-DPI screen. */
  get scale(): number {
    return this.#pair(this.#glfw.glfwGetWindowContentScale, Float32Array)[0] || 1;
  }

  get minimised(): boolean {
    return this.#glfw.glfwGetWindowAttrib(this.#handle, ICONIFIED) !== 0;
  }

  /** A window that was destroyed from outside is noticed once `size` has been read. */
  get shouldClose(): boolean {
    return this.#isGone?.() || this.#glfw.glfwWindowShouldClose(this.#handle) !== 0;
  }

  set title(title: string) {
    if (title === this.#title) return;
    this.#title = title;
    this.#glfw.glfwSetWindowTitle(this.#handle, cString(title));
  }

  /** What has happened since the last call. */
  poll(): WindowEvent[] {
    this.#glfw.glfwPollEvents();
    return this.#events.splice(0);
  }

  destroy(): void {
    this.#glfw.glfwDestroyWindow(this.#handle);
    // macOS takes a window off the screen only when events are next polled.
    this.#glfw.glfwPollEvents();
    for (const callback of this.#callbacks) callback.close();
  }

  #pair(
    get: Glfw["glfwGetWindowSize"],
    Numbers: Int32ArrayConstructor | Float32ArrayConstructor | Float64ArrayConstructor,
  ): [number, number] {
    const first = new Numbers(1);
    const second = new Numbers(1);
    get(this.#handle, first, second);
    return [first[0], second[0]];
  }

  /** On macOS and Wayland the cursor is measured in points. */
  #toPixels(x: number, y: number): { x: number; y: number } {
    const ratio = this.size.width / this.#pair(this.#glfw.glfwGetWindowSize, Int32Array)[0] || 1;
    return { x: x * ratio, y: y * ratio };
  }

  #on<Values extends unknown[]>(
    register: Glfw["glfwSetKeyCallback"],
    parameters: Deno.NativeType[],
    translate: (...values: Values) => WindowEvent | undefined,
  ): void {
    const callback = new Deno.UnsafeCallback(
      { parameters: ["pointer", ...parameters], result: "void" },
      (...[, ...values]: unknown[]) => {
        const event = translate(...values as Values);
        if (event) this.#events.push(event);
      },
    );
    this.#callbacks.push(callback);
    register(this.#handle, callback.pointer);
  }

  #listen(): void {
    const glfw = this.#glfw;
    this.#on(glfw.glfwSetKeyCallback, ["i32", "i32", "i32", "i32"], (key: number, _: number, action: number) => {
      return action !== RELEASE && key in NAMED_KEYS ? { type: "key", key: NAMED_KEYS[key] } : undefined;
    });
    this.#on(glfw.glfwSetCharCallback, ["u32"], (code: number) => {
      return { type: "key", key: code === 32 ? "Space" : String.fromCodePoint(code).toLowerCase() };
    });
    this.#on(glfw.glfwSetMouseButtonCallback, ["i32", "i32", "i32"], (button: number, action: number, mods: number) => {
      if (button >= BUTTONS.length) return undefined;
      if (action === RELEASE) return { type: "release", ...this.#cursor };
      return { type: "press", button: BUTTONS[button], shift: (mods & SHIFT) !== 0, ...this.#cursor };
    });
    this.#on(glfw.glfwSetCursorPosCallback, ["f64", "f64"], (x: number, y: number) => {
      this.#cursor = this.#toPixels(x, y);
      return { type: "move", ...this.#cursor };
    });
    this.#on(glfw.glfwSetScrollCallback, ["f64", "f64"], (_: number, steps: number) => ({ type: "scroll", steps }));
    this.#on(glfw.glfwSetDropCallback, ["i32", "pointer"], (count: number, list: Deno.PointerObject) => {
      const addresses = new BigUint64Array(Deno.UnsafePointerView.getArrayBuffer(list, count * 8));
      return { type: "drop", paths: Array.from(addresses, stringAt) };
    });
    this.#on(glfw.glfwSetWindowRefreshCallback, [], () => ({ type: "refresh" }));
  }
}
