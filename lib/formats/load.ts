// From a list of files to one model.
import { UsageError } from "../base/errors.ts";
import { InputFile } from "../io/input.ts";
import { axisVector } from "../math/axis.ts";
import { createModel, type Model } from "../model/model.ts";
import { readActors } from "./actors.ts";
import { type LoadSettings, readContext } from "./read_context.ts";
import type { Format } from "./registry.ts";
import type { ReadContext, ReadOptions } from "./shared/reading.ts";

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
export async function loadModel(locations: (string | URL | InputFile)[], options: LoadSettings = {}): Promise<Model> {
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

  // Read each model with its motions.
  const files = locations.map((location) => location instanceof InputFile ? location : new InputFile(location));
  const context = readContext(options);
  const { actors, formats } = await readActors(files, context, options.arrange !== undefined);
  if (!options.isShared) warnOfIdleOptions(context, formats);

  // The user's up axis wins over the files' own.
  if (options.up) {
    const { up, front } = createModel(axisVector(options.up));
    for (const { model } of actors) Object.assign(model, { up, front });
  }

  // Several actors each hang under a frame of their name.
  let { model } = actors[0];
  if (actors.length > 1) {
    const { arrange } = await import("./arrange.ts");
    model = arrange(actors, options.arrange, context.warn);
  }

  // Note every file that was read, so that it is watched and never overwritten.
  const read = files.flatMap((file) => [...file.sources]);
  model.sources = [...new Set([...model.sources, ...read])];
  return model;
}
