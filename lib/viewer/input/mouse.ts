import { orbited, panned, spanOf, zoomed } from "../orbit.ts";
import { timelineLayout } from "../panels/hud.ts";
import type { ViewState } from "../view_state.ts";
import type { WindowEvent } from "../window/native_window.ts";
import { pick } from "./pick.ts";

const RADIANS_PER_POINT = 0.008;
const ZOOM_PER_STEP = 1.15;
/** A press that moves no further than this many points is a click. */
const CLICK_SLACK = 3;
const PICK_REACH = 8;
/** The view spans between these multiples of the scene's size. */
const NARROWEST = 1e-4;
const WIDEST = 1e3;

type Position = { x: number; y: number };

/** Turns presses, drags and the wheel into changes of the view. */
export class Mouse {
  #drag?: Position & { kind: "click" | "orbit" | "pan" | "scrub" };

  constructor(readonly state: ViewState, readonly onPick: (path: string) => void) {}

  press({ button, shift, x, y }: Extract<WindowEvent, { type: "press" }>): void {
    const { playback, hud, scale } = this.state;
    const timeline = timelineLayout(hud);
    if (this.#drag) return;
    if (playback.duration === 0 || y / scale < timeline.top) {
      this.#drag = { x, y, kind: button === "left" && !shift ? "click" : "pan" };
    } else if (x / scale < timeline.button) {
      playback.toggle();
    } else if (x / scale > timeline.start - PICK_REACH && x / scale < timeline.end + PICK_REACH) {
      this.#drag = { x, y, kind: "scrub" };
      playback.held = true;
      this.move({ x, y });
    }
  }

  move({ x, y }: Position): void {
    const { state } = this;
    const drag = this.#drag;
    if (!drag) return;
    const dx = x - drag.x;
    const dy = y - drag.y;
    const turn = RADIANS_PER_POINT / state.scale;
    if (drag.kind === "click") {
      if (Math.hypot(dx, dy) <= CLICK_SLACK * state.scale) return;
      drag.kind = "orbit";
    }
    Object.assign(drag, { x, y });
    if (drag.kind === "orbit") state.camera = orbited(state.camera, state.model.up, [-dx * turn, dy * turn]);
    else if (drag.kind === "pan") state.camera = panned(state.camera, state.size, [dx, dy]);
    else {
      const { start, end } = timelineLayout(state.hud);
      state.playback.seek((x / state.scale - start) / (end - start) * state.playback.duration);
    }
  }

  release(): void {
    const drag = this.#drag;
    this.#drag = undefined;
    this.state.playback.held = false;
    if (drag?.kind === "click") this.#select(drag);
  }

  scroll(steps: number): void {
    const { state } = this;
    const camera = zoomed(state.camera, ZOOM_PER_STEP ** steps);
    const span = spanOf(camera) / state.sceneExtent.radius;
    if (steps > 0 ? span > NARROWEST : span < WIDEST) state.camera = camera;
  }

  #select({ x, y }: Position): void {
    const { state } = this;
    const { camera, size, scale, model: { tree: { paths } } } = state;
    const picked = state.posed((instant) => pick(instant, camera, size, [x, y], PICK_REACH * scale));
    state.selection = undefined;
    if (!picked) return;
    const path = paths[picked.node];
    state.selection = { path, text: picked.joint === undefined ? path : `${path}, moved by ${paths[picked.joint]}` };
    this.onPick(state.selection.text);
  }
}
