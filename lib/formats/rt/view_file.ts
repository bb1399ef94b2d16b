// Files of bare views: 20 numbers each in the old form, 21 with the time that `savekey` puts first.
import { ArcstackError, quote } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { parseNumber } from "../../base/parse_number.ts";
import { normalizeInPlace, quaternionFromAxes } from "../../math/quaternion.ts";
import { normalize, scaled, vectorAt } from "../../math/vector.ts";
import { evenTimes } from "../../model/timeline.ts";
import type { ScriptSource } from "./commands.ts";
import { orientationMatrix, rowsOf } from "./matrices.ts";
import { unwrapped } from "./shell_script.ts";
import { alignedQuaternions, splineCurve } from "./tools/curves.ts";
import { handedness, type View, type ViewAxes } from "./view.ts";

export interface ViewFile {
  views: View[];
  /** For timed keys. */
  times?: Float64Array;
  /** From the rt command of a shell script around the views. */
  perspective?: number;
}

export function isViewFile(text: string): boolean {
  const [, firstCharacter = ""] = /^[^\S\n]*([^#\s])/m.exec(unwrapped(text).body) ?? [];
  return /[-+.\d]/.test(firstCharacter);
}

/** The view at an offset, if a rotation stands where it should. One number off, a unit vector lies on its zeros. */
function viewAt(values: number[], at: number): View | undefined {
  const axes: ViewAxes = [vectorAt(values, at + 4), vectorAt(values, at + 8), vectorAt(values, at + 12)];
  const zeros = [7, 11, 15, 16, 17, 18].every((i) => Math.abs(values[at + i]) < 1e-3);
  if (!zeros || !(Math.abs(handedness(axes)) > 0.5)) return undefined;
  return { size: values[at], eye: vectorAt(values, at + 1), axes: axes.map(normalize) as ViewAxes };
}

export function parseViewFile(text: string, source: ScriptSource): ViewFile {
  const values: number[] = [];
  const lines: number[] = [];
  const views: View[] = [];
  const keyTimes: number[] = [];
  const error = (message: string, line?: number): Error => new ArcstackError(message, { file: source.file, line });
  const { body, perspective } = unwrapped(text);
  body.split("\n").forEach((line, index) => {
    for (const word of line.replace(/#.*/, "").match(/\S+/g) ?? []) {
      values.push(parseNumber(word));
      lines.push(index + 1);
      if (!Number.isFinite(values.at(-1))) {
        throw error(`a view file holds only numbers, found ${quote(word)}.`, index + 1);
      }
    }
  });
  const timed = !viewAt(values, 0) && viewAt(values, 1) !== undefined;
  const stride = timed ? 21 : 20;
  for (let at = 0; at < values.length; at += stride) {
    const first = at + stride - 20;
    const missing = at + stride - values.length;
    if (values[first] <= 0 || missing > 0) {
      const fault = values[first] <= 0
        ? `the view size is ${values[first]}, but must be above 0`
        : `the last view lacks ${missing} of its ${stride} numbers (is the file cut short?)`;
      if (at === 0) throw error(`${fault}.`, lines[at]);
      source.warn(`${fault}. As in rt, the views end here.`, lines[at]);
      break;
    }
    const view = viewAt(values, first);
    if (!view) {
      const parts = `${timed ? "a time, " : ""}a size, an eye point and a 4x4 rotation`;
      throw error(`expected ${parts}. Is a number missing, or do only some keys have times?`, lines[at]);
    }
    if (timed && values[at] <= keyTimes.at(-1)!) {
      throw error(`times must increase, found ${values[at]} after ${keyTimes.at(-1)}.`, lines[at]);
    }
    if (timed) keyTimes.push(values[at]);
    checkLimit("frames", views.push(view), { file: source.file });
  }
  return { views, times: timed ? Float64Array.from(keyTimes) : undefined, perspective };
}

/** Natural splines through timed keys: of the size, the eye, and the orientation's quaternion. */
export function smoothViews(views: View[], keyTimes: Float64Array): (time: number) => View {
  // A quaternion cannot mirror, so a mirrored path is turned back after the spline.
  const hand = Math.sign(handedness(views[0].axes));
  const turns = alignedQuaternions(
    views.map(({ axes }) => quaternionFromAxes(scaled(axes[0], Math.sign(handedness(axes))), axes[1], axes[2])),
  );
  const rows = views.map(({ size, eye }, key) => [size, ...eye, ...turns[key]]);
  const curves = rows[0].map((_, column) => splineCurve(keyTimes, rows.map((row) => row[column])));
  // A spline overshoots, and a size must stay above 0.
  const leastSize = views.reduce((least, { size }) => Math.min(least, size), Infinity) / 2;
  return (time) => {
    const values = Float64Array.from(curves, (curve) => curve(time));
    normalizeInPlace(values, 4);
    const [right, up, back] = rowsOf(orientationMatrix(values.subarray(4)));
    return { size: Math.max(leastSize, values[0]), eye: vectorAt(values, 1), axes: [scaled(right, hand), up, back] };
  };
}

/** A view for each frame. Timed keys are sampled from the first to the last. */
export function* frameViews({ views, times }: ViewFile, fps: number): Generator<View> {
  if (!times) return yield* views;
  const path = smoothViews(views, times);
  for (const time of evenTimes(times.at(-1)! - times[0], fps)) yield path(times[0] + time);
}
