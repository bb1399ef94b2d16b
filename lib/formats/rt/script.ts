import { type Clip, createClip } from "../../core/clip.ts";
import type { Model } from "../../core/model.ts";
import { WORLD } from "../../core/tree.ts";
import { breathe } from "../../io/interrupt.ts";
import type { MotionReader } from "../../io/reading.ts";
import { Source } from "./commands.ts";
import { assemblyOf } from "./db/assembly.ts";
import { noFrames, scriptCommands } from "./grammar.ts";
import { type Frame, Interpreter } from "./interpreter.ts";
import { Reel } from "./reel.ts";
import { DEFAULT_SETTINGS } from "./settings.ts";
import { Stage } from "./stage.ts";
import { cameraOf, type View } from "./view.ts";
import { frameViews, isViewFile, parseViewFile, smoothViews } from "./view_file.ts";

/** How many times the model's size a half-space is drawn, where a camera of the user's may look along it. */
const FAR_REACH = 40;

/** Tells a database that a camera will not be fitted to its half-spaces, which can then look endless. */
export function extendHalfSpaces(model: Model): void {
  const assembly = assemblyOf(model);
  if (assembly) assembly.reach = FAR_REACH;
}

function* framesOfViews(views: Iterable<View>, { settings }: Interpreter): Generator<Frame> {
  const geometry = { operations: [] };
  let number = 0;
  for (const view of views) {
    if (number >= settings.first) yield { number, geometry, view, settings };
    if (++number > settings.last) return;
  }
}

/** The frames of a script or a view file. Timed keys are sampled at `fps`. */
export function framesOf(text: string, source: Source, interpreter: Interpreter, fps: number): Iterable<Frame> {
  return isViewFile(text)
    ? framesOfViews(frameViews(parseViewFile(text, source), fps), interpreter)
    : interpreter.run(scriptCommands(text, source));
}

function cameraPath(name: string, views: View[], times: Float64Array): Clip {
  const path = smoothViews(views, times);
  return createClip(name, { cameras: [{ node: WORLD, times, at: (time) => cameraOf(path(time), DEFAULT_SETTINGS) }] });
}

async function clipOf(text: string, source: Source, model: Model, name: string, fps?: number): Promise<Clip> {
  const keys = isViewFile(text) ? parseViewFile(text, source) : undefined, reel = new Reel(model);
  if (keys?.times) return cameraPath(name, keys.views, keys.times);
  const interpreter = new Interpreter(new Stage(model), { ...DEFAULT_SETTINGS, first: -Infinity });
  for (const frame of keys ? framesOfViews(keys.views, interpreter) : interpreter.run(scriptCommands(text, source))) {
    reel.add(frame);
    if (reel.length % 1024 === 0) await breathe();
  }
  if (reel.length === 0) throw noFrames(text, source);
  return reel.clip(name, fps);
}

/** Reads a script or a view file, for a model of any format. */
export const readScript: MotionReader = async (file, model, { warn, fps }) => {
  const clip = await clipOf(await file.text(), new Source(file.name, warn), model, file.stem, fps);
  if (clip.cameras.length > 0) extendHalfSpaces(model);
  return clip;
};
