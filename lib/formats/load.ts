// Files to one model. Apart from `load`, so that the command line can start without three.
import { ArcstackError, located, UsageError } from "../base/errors.ts";
import { InputFile } from "../io/input.ts";
import { printWarning } from "../io/messages.ts";
import { type Axis, axisVector } from "../math/axis.ts";
import type { Vec3 } from "../math/vector.ts";
import { type Clip, layerClips, TRACK_KINDS } from "../model/clip.ts";
import { createModel, type Model } from "../model/model.ts";
import { detectFormat } from "./detect.ts";
import { type Format, FORMATS } from "./registry.ts";
import type { ReadContext, ReadOptions } from "./shared/reading.ts";

/** Settings for `load`. */
export interface LoadOptions extends ReadOptions {
  /** Which way is up in the models, in place of what their files say or imply. */
  up?: Axis | Vec3;
  /**
   * Turns several models to one up axis, and sets them in a row or tints them to be told apart in one place. A model
   * with several motions is repeated for each.
   */
  arrange?: "side-by-side" | "overlay";
  /** Receives each warning. By default they are printed to standard error. */
  onWarning?: (message: string) => void;
}

/** What only our own callers set. */
interface Loading extends LoadOptions {
  /** The options are meant for more than these files, so one that none of them takes is no fault. */
  isShared?: boolean;
}

export const CLOTH_SCENE: Format = {
  name: "cloth scene",
  extensions: [".json", ".jsonc"],
  content: /^\s*\{[^]*"Parameters"\s*:/i,
  takes: ["objects", "fps", "bindPose", "packages"],
  model: async () => (await import("../cloth/simulate.ts")).readClothScene,
};

export function formatOf(file: InputFile, actor?: Model): Promise<Format> {
  return detectFormat(file, [...FORMATS, CLOTH_SCENE], actor);
}

interface Context extends ReadContext {
  readModel(file: InputFile, format?: Format): Promise<Model>;
}

export function readContext(options: LoadOptions, chain: InputFile[] = []): Context {
  const readModel = async (file: InputFile, format?: Format): Promise<Model> => {
    if (chain.some((outer) => (outer.path ?? outer.name) === (file.path ?? file.name))) {
      const names = [...chain, file].map(({ name }) => name).join(" -> ");
      throw new ArcstackError(`files refer to each other in a cycle: ${names}. Break it.`, { file: file.name });
    }
    format ??= await formatOf(file);
    if (!format.model) throw new ArcstackError(`expected a model, found a ${format.name}.`, { file: file.name });
    return (await format.model())(file, readContext(options, [...chain, file]));
  };
  return { ...options, warn: options.onWarning ?? printWarning, readModel };
}

export interface Actor {
  name: string;
  file?: InputFile;
  format?: Format;
  model: Model;
  /** The clip that the latest motion file went into. */
  latest?: number;
}

/** A motion that drives other things than the latest clip does (forces, a camera, a script) joins it. */
function joinsLatest({ model, latest = model.playing[0] }: Actor, clip: Clip): boolean {
  const other = model.clips[latest];
  return other && TRACK_KINDS.every((kind) => kind === "arrows" || !other[kind].length || !clip[kind].length);
}

/** A motion joins the latest clip or is a clip of its own. The first motion that the user named plays. */
function attach(actor: Actor, clip: Clip): void {
  const { clips } = actor.model, index = actor.latest ?? actor.model.playing[0], joins = joinsLatest(actor, clip);
  if (joins) {
    clips[index] = layerClips(clips[index], clip);
  } else {
    let name = clip.name;
    for (let repeat = 2; clips.some((other) => other.name === name); repeat++) name = `${clip.name}#${repeat}`;
    clips.push({ ...clip, name });
  }
  const target = joins ? index : clips.length - 1;
  if (actor.latest === undefined) actor.model.playing = [target];
  actor.latest = target;
}

/** With `splitClips`, a motion that would become an actor's second clip gets a copy of the actor instead. */
async function readActors(
  files: InputFile[],
  context: Context,
  splitClips: boolean,
): Promise<{ actors: Actor[]; formats: Format[] }> {
  const actors: Actor[] = [], formats: Format[] = [];
  for (const file of files) {
    const format = await formatOf(file, actors.at(-1)?.model);
    formats.push(format);
    if (format === CLOTH_SCENE && actors.some((actor) => actor.format !== CLOTH_SCENE)) {
      context.warn(
        located("the cloth does not touch the models before it. To dress them, use simulate.", { file: file.name }),
      );
    }
    if (format.model) {
      actors.push({ name: file.stem, file, format, model: await context.readModel(file, format) });
      continue;
    }
    if (actors.length === 0) {
      if (!format.standsAlone) {
        await file.head();
        throw new UsageError(`this is a motion (${format.name}). Name the model that it moves before it.`, {
          file: file.name,
        });
      }
      actors.push({ name: file.stem, model: createModel() });
    }
    const actor = actors[actors.length - 1], readMotion = await format.motion!();
    const clip = await readMotion(file, actor.model, context);
    if (splitClips && actor.file && actor.latest !== undefined && !joinsLatest(actor, clip)) {
      const silent = readContext({ ...context, onWarning: () => {} }), model = await silent.readModel(actor.file);
      actors.push({ name: file.stem, file: actor.file, model });
      attach(actors[actors.length - 1], await readMotion(file, model, silent));
    } else {
      attach(actor, clip);
    }
  }
  return { actors, formats };
}

const PURPOSES: Record<keyof ReadOptions, [flag: string, purpose: string]> = {
  objects: ["--object", "picks the top objects of a BRL-CAD database"],
  fps: ["--input-fps", "sets the rate of a file that states none"],
  bindPose: ["--bind-pose", "is for an Animated OBJ"],
  packages: ["--package", "is for a URDF"],
};

function warnOfIdleOptions(context: ReadContext, formats: Format[]): void {
  for (const name of Object.keys(PURPOSES) as (keyof ReadOptions)[]) {
    if (context[name] === undefined || formats.some(({ takes }) => takes?.includes(name))) continue;
    const [flag, purpose] = PURPOSES[name];
    context.warn(`${flag} (\`${name}\` in code) ${purpose}. No file here is one, so it is ignored.`);
  }
}

/** Reads files left to right: a model starts an actor, and a motion attaches to the latest one. */
export async function loadModel(locations: (string | URL | InputFile)[], options: Loading = {}): Promise<Model> {
  if (locations.length === 0) throw new UsageError("name at least one file to load.");
  if (options.fps !== undefined && !(options.fps > 0 && options.fps < Infinity)) {
    throw new UsageError(`fps must be a positive number, found ${options.fps}.`);
  }
  if (![undefined, "side-by-side", "overlay"].includes(options.arrange)) {
    throw new UsageError(`arrange is "side-by-side" or "overlay", found ${Deno.inspect(options.arrange)}.`);
  }
  const { objects = [] } = options;
  if (!Array.isArray(objects) || objects.some((name) => typeof name !== "string")) {
    throw new UsageError(`objects is a list of names, such as ["all.g"], found ${Deno.inspect(objects)}.`);
  }
  const files = locations.map((location) => location instanceof InputFile ? location : new InputFile(location));
  const context = readContext(options);
  const { actors, formats } = await readActors(files, context, options.arrange !== undefined);
  if (!options.isShared) warnOfIdleOptions(context, formats);
  for (const { model } of options.up ? actors : []) {
    const { up, front } = createModel(axisVector(options.up!));
    Object.assign(model, { up, front });
  }
  const model = actors.length === 1
    ? actors[0].model
    : (await import("./arrange.ts")).arrange(actors, options.arrange, context.warn);
  model.sources = [...new Set([...model.sources, ...files.flatMap((file) => [...file.sources])])];
  return model;
}
