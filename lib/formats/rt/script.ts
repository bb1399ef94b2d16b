import type { InputFile } from "../../io/input.ts";
import { yieldToEventLoop } from "../../io/interrupt.ts";
import { type Clip, createClip } from "../../model/clip.ts";
import type { Model } from "../../model/model.ts";
import { DEFAULT_FPS, durationOf } from "../../model/timeline.ts";
import { WORLD } from "../../model/tree.ts";
import type { MotionReader, ReadContext } from "../shared/reading.ts";
import { secondsOfRows } from "../shared/row_times.ts";
import { ClipBuilder } from "./clip_builder.ts";
import { ScriptSource } from "./commands.ts";
import { assemblyOf } from "./db/assembly.ts";
import { noFrames, scriptCommands } from "./grammar.ts";
import { Interpreter, type ScriptFrame } from "./interpreter.ts";
import { ScriptModel } from "./script_model.ts";
import { DEFAULT_SETTINGS, type RtSettings } from "./settings.ts";
import { cameraOf } from "./view.ts";
import { frameViews, isViewFile, parseViewFile, smoothViews, type ViewFile } from "./view_file.ts";

/** How many times the model's size a half-space is drawn, where a camera of the user's may look along it. */
const FAR_REACH = 40;

/** Tells a database that a camera will not be fitted to its half-spaces, which can then look endless. */
export function extendHalfSpaces(model: Model): void {
  const assembly = assemblyOf(model);
  if (assembly) assembly.reach = FAR_REACH;
}

function* framesOfViews(file: ViewFile, given: RtSettings, fps: number): Generator<ScriptFrame> {
  const geometry = { operations: [] };
  const settings = { ...given, perspective: file.perspective ?? given.perspective };
  let number = 0;
  for (const view of frameViews(file, fps)) {
    if (number >= settings.first) yield { number, geometry, view, settings };
    if (++number > settings.last) return;
  }
}

/** The frames of a script or a view file. Timed keys are sampled at `fps`. */
export function framesOf(
  text: string,
  source: ScriptSource,
  interpreter: Interpreter,
  fps: number,
): Iterable<ScriptFrame> {
  return isViewFile(text)
    ? framesOfViews(parseViewFile(text, source), interpreter.settings, fps)
    : interpreter.run(scriptCommands(text, source));
}

function cameraPath(name: string, { views, perspective = 0 }: ViewFile, times: Float64Array): Clip {
  const path = smoothViews(views, times);
  return createClip(name, { cameras: [{ node: WORLD, times, at: (time) => cameraOf(path(time), { perspective }) }] });
}

async function clipOf(file: InputFile, model: Model, context: ReadContext): Promise<Clip> {
  const text = await file.text();
  const source = new ScriptSource(file.name, context.warn);
  const keys = isViewFile(text) ? parseViewFile(text, source) : undefined;
  if (keys?.times) {
    const times = secondsOfRows(keys.times, { place: { file: file.name }, busyUntil: durationOf(model) }, context);
    return cameraPath(file.stem, keys, times);
  }
  if (context.timeOrigin !== undefined) {
    source.warn("--time-origin is not applied to this file, which has no timed keys.");
  }
  const settings = { ...DEFAULT_SETTINGS, first: -Infinity };
  const clipBuilder = new ClipBuilder(model);
  const frames = keys
    ? framesOfViews(keys, settings, DEFAULT_FPS)
    : new Interpreter(new ScriptModel(model), settings).run(scriptCommands(text, source));
  for (const frame of frames) {
    clipBuilder.add(frame);
    if (clipBuilder.length % 1024 === 0) await yieldToEventLoop();
  }
  if (clipBuilder.length === 0) throw noFrames(text, source);
  return clipBuilder.clip(file.stem, context.fps);
}

/** Reads a script or a view file, for a model of any format. */
export const readScript: MotionReader = async (file, model, context) => {
  const clip = await clipOf(file, model, context);
  if (clip.cameras.length > 0) extendHalfSpaces(model);
  return clip;
};
