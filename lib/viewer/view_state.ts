// All that decides what the window shows, apart from the window itself.
import { cached } from "../base/cached.ts";
import type { Size } from "../codecs/image/image.ts";
import type { Camera } from "../model/camera.ts";
import { clipNames, type Model, playingClips, withClip } from "../model/model.ts";
import { hasFunctionsOfTime, playTime } from "../model/timeline.ts";
import { findAnchors } from "../pose/anchor.ts";
import { type Instant, instantAt } from "../pose/instant.ts";
import { extentOf, type SceneExtent } from "../render/camera/extent.ts";
import type { Display } from "../render/drawing/display.ts";
import type { CameraOptions } from "../render/option_types.ts";
import type { ModelSource } from "./model_source.ts";
import { type Hud, roomForTimeline } from "./panels/hud.ts";
import { Notices } from "./panels/notices.ts";
import { Playback } from "./playback.ts";
import { type Framing, Viewpoint } from "./viewpoint.ts";

export interface ViewSettings {
  size: Size;
  playback: Pick<Playback, "time" | "playing" | "speed" | "loop">;
  display: Display;
  camera: CameraOptions;
}

/** Why the model is another: an edit or a new frame of a simulation, a clip chosen here, or files that were read. */
type Cause = "edit" | "clip" | "reload" | "open";

/** A motion that is still being computed is framed again each time it has grown so much, with room to go on in. */
const GROWTH_BETWEEN_SURVEYS = 1.3;
const ROOM_TO_GROW = 1.3;

/** What is shown where one of the user's functions throws. */
const withoutFunctions = cached((model: Model): Model => ({
  ...model,
  jointValues: new Map([...model.jointValues].filter(([, value]) => typeof value !== "function")),
  reaches: model.reaches.filter(({ goal }) => typeof goal !== "function"),
  operations: model.operations.filter(({ matrix }) => typeof matrix !== "function"),
  weights: new Map(
    [...model.weights].map(([visual, all]) => [visual, new Map([...all].filter(([, it]) => typeof it !== "function"))]),
  ),
}));

/** Edits that leave this alone leave the camera alone. */
function castOf(model: Model): string {
  return [model.tree.size, model.visuals.length, model.playing].join(" ");
}

/** Edits that leave this alone leave the ground alone too. */
function outlineOf(model: Model): string {
  return `${castOf(model)} ${playTime(model)}`;
}

export class ViewState {
  readonly playback: Playback = new Playback();
  readonly notices: Notices = new Notices();
  readonly viewpoint: Viewpoint;
  model!: Model;
  sceneExtent!: SceneExtent;
  display: Display;
  size: Size;
  /** Pixels to a point. */
  scale = 1;
  selection?: { path: string; text: string };
  showsKeys = false;
  /** The source's model, before `#clip` is applied. */
  #sourceModel!: Model;
  /** The clip chosen by key. It is the window's own business, and no edit of the scene. */
  #clip?: string;
  #wasGrowing = false;
  #surveyedDuration = 0;
  #instant?: Instant;

  constructor(readonly source: ModelSource, { size, playback, display, camera }: ViewSettings) {
    Object.assign(this.playback, playback);
    this.size = size;
    this.display = display;
    this.#take(source.model);
    this.#survey();
    this.viewpoint = this.posed((instant) => new Viewpoint(instant, this.#framing, camera));
  }

  get camera(): Camera {
    return this.posed((instant) => this.viewpoint.at(instant));
  }

  set camera(camera: Camera) {
    this.posed((instant) => this.viewpoint.set(instant, camera));
  }

  get clip(): string | undefined {
    return this.#clip ?? playingClips(this.model)[0]?.name;
  }

  get selectedNode(): number | undefined {
    const node = this.selection ? this.model.tree.paths.indexOf(this.selection.path) : -1;
    return node < 0 ? undefined : node;
  }

  /** Calls `use` with the current pose. If a user's function throws, that is reported, and the rest is still posed. */
  posed<Result>(use: (instant: Instant) => Result): Result {
    const attempt = (model: Model): Result => use(this.#instant = instantAt(model, this.playback.time, this.#instant));
    try {
      return attempt(this.model);
    } catch (error) {
      if (!hasFunctionsOfTime(this.model)) throw error;
      const result = attempt(withoutFunctions(this.model));
      this.report(error, "Functions of time are left out where that happens.");
      return result;
    }
  }

  /** Tells of a fault in the scene: once, however many frames meet it. */
  report(error: unknown, consequence?: string): void {
    if (!this.notices.has("scene")) this.notices.error("scene", error, consequence);
  }

  frame(options: CameraOptions): void {
    this.posed((instant) => this.viewpoint.frame(instant, this.#framing, options));
  }

  chooseClip(name: string): void {
    this.#clip = name;
    this.playback.time = 0;
    this.#follow("clip");
  }

  /** Catches up with the source. */
  sync(cause: Cause = "edit"): void {
    if (cause !== "edit" || this.source.model !== this.#sourceModel || this.source.growing !== this.#wasGrowing) {
      this.#follow(cause);
    }
  }

  get hud(): Hud {
    const { time, duration, playing, speed, loop } = this.playback;
    const { scale, selection } = this;
    const status = [this.source.growing ? "simulating..." : this.clip, `${speed}x`, loop ? "loop" : "once"];
    return {
      width: this.size.width / scale,
      height: this.size.height / scale,
      scale,
      time,
      duration,
      playing,
      status: status.filter(Boolean).join("    "),
      messages: [...selection ? [{ text: selection.text, kind: "selection" as const }] : [], ...this.notices.current],
    };
  }

  get #framing(): Framing {
    const { width, height } = this.size;
    const forTimeline = this.playback.duration > 0 ? roomForTimeline(height / this.scale) : 1;
    return { aspect: width / height, room: this.source.growing ? ROOM_TO_GROW : forTimeline };
  }

  #take(source: Model): void {
    this.#sourceModel = source;
    if (this.#clip !== undefined && !clipNames(source).includes(this.#clip)) this.#clip = undefined;
    this.model = this.#clip === undefined ? source : withClip(source, this.#clip);
    this.playback.duration = playTime(this.model);
    this.playback.frames = playingClips(this.model).find((clip) => clip.frames)?.frames?.times;
    this.playback.growing = this.#wasGrowing = this.source.growing;
  }

  #survey(): void {
    this.#surveyedDuration = this.playback.duration;
    this.sceneExtent = this.posed(({ model }) => extentOf(model));
  }

  #follow(cause: Cause): void {
    const { playback, source } = this;
    const before = this.model;
    const wasGrowing = this.#wasGrowing;
    if (cause === "open" || (cause === "edit" && String(source.model.playing) !== String(this.#sourceModel.playing))) {
      this.#clip = undefined;
    }
    this.#take(source.model);
    this.notices.clear("scene");
    if (this.selectedNode === undefined) this.selection = undefined;
    if (cause === "open") this.#startAfresh();
    if (before.tree !== this.model.tree) this.#dropLostTrails();
    // The line that first makes a still scene move is typed in order to see it move.
    if (cause === "edit" && playTime(before) === 0 && playback.duration > 0 && !playback.pausedByUser) playback.play();
    // A simulation that starts again must not take the camera back to its first frame.
    if (cause === "reload" && source.growing) this.viewpoint.chosen = true;
    // A survey of the whole motion for each new frame of a simulation would outweigh the simulation.
    const reshaped = source.growing
      ? playback.duration > this.#surveyedDuration * GROWTH_BETWEEN_SURVEYS
      : wasGrowing || outlineOf(before) !== outlineOf(this.model);
    if (cause === "edit" && !reshaped) return;
    const mayLeaveView = cause !== "reload" && (wasGrowing || castOf(before) !== castOf(this.model));
    try {
      this.#survey();
      if (cause === "open") this.frame({});
      else if (mayLeaveView && !this.viewpoint.chosen) this.frame(this.viewpoint.options);
      else this.posed((instant) => this.viewpoint.findAnchor(instant));
    } catch (error) {
      this.report(error);
    }
  }

  #dropLostTrails(): void {
    const trails = this.display.trails?.filter((path) => {
      try {
        return findAnchors(this.model, path);
      } catch (error) {
        this.notices.error("action", error, "Its trail is turned off.");
      }
    });
    this.display = { ...this.display, trails };
  }

  #startAfresh(): void {
    Object.assign(this.playback, { time: 0, playing: this.source.growing });
    this.display = { ...this.display, trails: undefined };
    this.selection = undefined;
    this.viewpoint.chosen = false;
  }
}
