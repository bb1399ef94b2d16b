// Packs frames into a clip as they come, so that a long script leaves little more than its numbers in memory.
import { Growing } from "../../base/growing.ts";
import { vectorAt } from "../../math/vector.ts";
import type { Camera, CameraTrack } from "../../model/camera.ts";
import { type Clip, createClip } from "../../model/clip.ts";
import type { Rgba } from "../../model/color.ts";
import { Cursor } from "../../model/keys.ts";
import type { Model } from "../../model/model.ts";
import type { Operation } from "../../model/operation.ts";
import { DEFAULT_FPS } from "../../model/timeline.ts";
import { WORLD } from "../../model/tree.ts";
import type { ScriptFrame } from "./interpreter.ts";
import { cameraOf } from "./view.ts";

/** Size, eye, three axes, perspective, aspect. */
const VIEW_WIDTH = 15;

function cameraTrack(times: Float64Array, views: Float64Array): CameraTrack {
  const cursor = new Cursor(times);
  const at = (time: number): Camera => {
    const view = views.subarray(cursor.seek(time).held * VIEW_WIDTH);
    return cameraOf(
      { size: view[0], eye: vectorAt(view, 1), axes: [vectorAt(view, 4), vectorAt(view, 7), vectorAt(view, 10)] },
      { perspective: view[13], aspect: view[14] || undefined },
    );
  };
  return { node: WORLD, times, at };
}

export class ClipBuilder {
  readonly #numbers = new Growing(Float64Array);
  readonly #stamps = new Growing(Float64Array);
  readonly #views = new Growing(Float64Array);
  readonly #operations: Operation[][] = [];
  /** For each visual, the frames at which its colour changes, and to what. */
  readonly #colors = new Map<number, { frames: number[]; values: number[] }>();
  #colored?: Map<number, Rgba>;

  constructor(readonly model: Model) {}

  get length(): number {
    return this.#operations.length;
  }

  add({ number, time, geometry: { operations, colors }, view, settings }: ScriptFrame): void {
    for (const visual of this.#colored?.keys() ?? []) {
      if (!colors?.has(visual)) this.#color(visual, this.#ownColor(visual));
    }
    for (const [visual, color] of colors ?? []) this.#color(visual, color);
    this.#colored = colors;
    this.#numbers.push(number);
    this.#stamps.push(time ?? NaN);
    this.#operations.push(operations);
    if (!view) return;
    const { size, eye, axes: [right, up, back] } = view;
    const { perspective, aspect = 0 } = settings;
    const packed = [size, ...eye, ...right, ...up, ...back, perspective, aspect];
    this.#views.reserve(VIEW_WIDTH).set(packed, this.#views.length);
    this.#views.length += VIEW_WIDTH;
  }

  /** Frames follow each other at `fps`, unless none is asked for and each has its own time. */
  clip(name: string, fps?: number): Clip {
    const stamps = this.#stamps.finish();
    const views = this.#views.finish();
    const stamped = fps === undefined && stamps.every((time, i) => i === 0 ? time >= 0 : time > stamps[i - 1]);
    const times = stamped ? stamps : stamps.map((_, frame) => frame / (fps ?? DEFAULT_FPS));
    // Once a script has a camera it keeps one, so the views belong to the last frames.
    const viewTimes = times.subarray(times.length - views.length / VIEW_WIDTH);
    const frames = { times, numbers: this.#numbers.finish() };
    return createClip(name, {
      frames,
      starts: frames,
      scripts: this.#operations.some((list) => list.length > 0) ? [{ times, operations: this.#operations }] : [],
      cameras: views.length > 0 ? [cameraTrack(viewTimes, views)] : [],
      colors: [...this.#colors].map(([visual, { frames, values }]) => ({
        visual,
        keys: {
          times: Float64Array.from(frames, (frame) => times[frame]),
          values: Float64Array.from(values),
          interpolation: "step",
        },
      })),
    });
  }

  #ownColor(visual: number): Rgba {
    return this.model.visuals[visual].materials[0].color;
  }

  #color(visual: number, color: Rgba): void {
    const track = this.#colors.get(visual);
    const current = track?.values.slice(-4) ?? this.#ownColor(visual);
    if (color.every((value, i) => value === current[i])) return;
    const { frames, values } = track ??
      (this.length > 0 ? { frames: [0], values: [...current] } : { frames: [], values: [] as number[] });
    frames.push(this.length);
    values.push(...color);
    this.#colors.set(visual, { frames, values });
  }
}
