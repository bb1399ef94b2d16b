// From a list of files to one model.
import { UsageError, type Warn } from "../base/errors.ts";
import { optionLabel } from "../base/idle_options.ts";
import { InputFile } from "../io/input.ts";
import { axisVector } from "../math/axis.ts";
import { METERS_PER_UNIT } from "../math/units.ts";
import { createModel, type Model } from "../model/model.ts";
import { inUnit } from "../model/rescale.ts";
import { type Actor, readActors } from "./actors.ts";
import type { ReadOptions } from "./option_types.ts";
import { READ_OPTIONS } from "./options.ts";
import { type LoadSettings, readContext } from "./read_context.ts";
import type { Format } from "./registry.ts";
import type { ReadContext } from "./shared/reading.ts";

function warnOfIdleOptions(context: ReadContext, formats: Format[]): void {
  const taken = new Set<string>(formats.flatMap(({ takes = [] }) => takes));
  for (const [name, entry] of Object.entries(READ_OPTIONS.all)) {
    if (context[name as keyof ReadOptions] === undefined || taken.has(name)) continue;
    context.warn(`${optionLabel(READ_OPTIONS, name)} ${entry.purpose}. No file here is one, so it is ignored.`);
  }
}

function applyUnits(actors: Actor[], { units, inputUnits, isShared }: LoadSettings, warn: Warn): void {
  const unstated = actors.filter(({ model }) => model.metersPerUnit === undefined);
  if (inputUnits) {
    for (const { model } of unstated) model.metersPerUnit = METERS_PER_UNIT[inputUnits];
    if (unstated.length === 0 && !isShared) {
      warn("--input-units (`inputUnits` in code) is for files that state no unit. All these do, so it is ignored.");
    }
  } else if (units && unstated.length > 0) {
    const names = unstated.map(({ name }) => name).join(", ");
    warn(
      `not converted to ${units}, as no unit is stated: ${names}. Give it with --input-units (\`inputUnits\` in code).`,
    );
  }
  if (!units) return;
  for (const actor of actors) actor.model = inUnit(actor.model, METERS_PER_UNIT[units]);
}

/** Reads files left to right: a model starts an actor, and a motion attaches to the latest one. */
export async function loadModel(locations: (string | URL | InputFile)[], options: LoadSettings = {}): Promise<Model> {
  if (locations.length === 0) throw new UsageError("name at least one file to load.");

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

  // Lengths are converted last, as each motion is in the unit of its model.
  applyUnits(actors, options, context.warn);

  // Several actors each hang under a frame of their name.
  let { model } = actors[0];
  if (actors.length > 1) {
    const { arrange } = await import("./arrange.ts");
    model = arrange(actors, options.arrange, context.warn);
  } else if (options.arrange && !options.isShared) {
    context.warn("--arrange (`arrange` in code) is for several models or motions. There is one, so it is ignored.");
  }

  // Note every file that was read, so that it is watched and never overwritten.
  const read = files.flatMap((file) => [...file.sources]);
  model.sources = [...new Set([...model.sources, ...read])];
  return model;
}
