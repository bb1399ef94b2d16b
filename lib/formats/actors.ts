// Reads a list of files from left to right. A model starts an actor, and a motion attaches to the latest one.
import { located, UsageError } from "../base/errors.ts";
import type { InputFile } from "../io/input.ts";
import { type Clip, layerClips, TRACK_KINDS } from "../model/clip.ts";
import { createModel, type Model } from "../model/model.ts";
import { detectFormat } from "./detect.ts";
import { type LoadContext, readContext } from "./read_context.ts";
import type { Format } from "./registry.ts";
import { withGatheredWarnings } from "./shared/gathered_warnings.ts";
import type { MotionReader } from "./shared/reading.ts";

/** One model with its motions. */
export interface Actor {
  name: string;
  model: Model;
  /** The model's file. A motion that stands alone has none. */
  file?: InputFile;
  format?: Format;
  /** The index of the clip that the latest motion file went into. */
  latestClip?: number;
}

/** The index of the clip that the next motion may be layered on. */
function currentClip({ model, latestClip }: Actor): number {
  return latestClip ?? model.playing[0];
}

/** A motion that drives other things than the current clip does (forces, a camera, a script) is layered on it. */
function canLayer(actor: Actor, clip: Clip): boolean {
  const current = actor.model.clips[currentClip(actor)];
  if (!current) return false;
  const clashing = TRACK_KINDS.filter((kind) => current[kind].length > 0 && clip[kind].length > 0);
  return clashing.every((kind) => kind === "arrows");
}

function freeClipName({ clips }: Model, wanted: string): string {
  let name = wanted;
  for (let repeat = 2; clips.some((clip) => clip.name === name); repeat++) name = `${wanted}#${repeat}`;
  return name;
}

function attachClip(actor: Actor, clip: Clip): void {
  const { model } = actor;

  // Layer the motion on the current clip, or make it a clip of its own.
  let index = currentClip(actor);
  if (canLayer(actor, clip)) {
    model.clips[index] = layerClips(model.clips[index], clip);
  } else {
    index = model.clips.length;
    model.clips.push({ ...clip, name: freeClipName(model, clip.name) });
  }

  // The first motion that the user named plays.
  if (actor.latestClip === undefined) model.playing = [index];
  actor.latestClip = index;
}

/** An empty actor, for a motion that comes before any model. */
function emptyActor(file: InputFile, format: Format): Actor {
  if (format.standsAlone) return { name: file.stem, model: createModel() };
  throw new UsageError(`this is a motion (${format.name}). Name the model that it moves before it.`, {
    file: file.name,
  });
}

/** Reads a model and a motion for it again, as a further actor. Their warnings have been given already. */
async function repeatActor(
  modelFile: InputFile,
  motion: { file: InputFile; read: MotionReader },
  context: LoadContext,
): Promise<Actor> {
  const silent = readContext({ ...context, onWarning: () => {} });
  const actor = { name: motion.file.stem, file: modelFile, model: await silent.readModel(modelFile) };
  attachClip(actor, await motion.read(motion.file, actor.model, silent));
  return actor;
}

/**
 * Returns the actors, and the format of each file. With `onePerClip`, a motion that would become an actor's second clip
 * gets a copy of the actor instead.
 */
export async function readActors(
  files: InputFile[],
  context: LoadContext,
  onePerClip: boolean,
): Promise<{ actors: Actor[]; formats: Format[] }> {
  const actors: Actor[] = [];
  const formats: Format[] = [];
  for (const file of files) {
    const format = await detectFormat(file, context.formats, actors.at(-1)?.model);
    formats.push(format);

    // A model starts an actor.
    if (format.model) {
      if (format.warningAfterModels && actors.some((actor) => actor.format !== format)) {
        context.warn(located(format.warningAfterModels, { file: file.name }));
      }
      actors.push({ name: file.stem, file, format, model: await context.readModel(file, format) });
      continue;
    }

    // A motion attaches to the latest actor.
    if (actors.length === 0) actors.push(emptyActor(file, format));
    const actor = actors[actors.length - 1];
    const read = await format.motion!();
    const clip = await withGatheredWarnings(context.warn, (warn) => read(file, actor.model, { ...context, warn }));
    const isSecondClip = actor.latestClip !== undefined && !canLayer(actor, clip);
    if (onePerClip && isSecondClip && actor.file) actors.push(await repeatActor(actor.file, { file, read }, context));
    else attachClip(actor, clip);
  }
  return { actors, formats };
}
