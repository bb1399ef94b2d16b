// From a command's files and shared flags to a model and its times.
import { loadFiles } from "../api/files.ts";
import { type Flag, flagOf, type OptionTable } from "../base/options.ts";
import type { LoadOptions, SamplingOptions } from "../formats/option_types.ts";
import { LOAD_OPTIONS } from "../formats/options.ts";
import { printWarning } from "../io/messages.ts";
import { warnOfIdleRate } from "../measure/idle_options.ts";
import { type Model, withClip } from "../model/model.ts";
import { frameTime } from "../model/timeline.ts";
import type { InputFlags } from "./flags.ts";

/** The name under which commander stores a flag: `ghostStep` for `--ghost-step <seconds>`, `grid` for `--no-grid`. */
function storedName({ usage }: Flag): string {
  const [, name] = /^--(?:no-)?([\w-]+)/.exec(usage)!;
  return name.replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
}

/** The options of a table that a command's flags set. */
export function optionsFromFlags<Options extends object>(table: OptionTable, flags: object): Options {
  const options: Record<string, unknown> = {};
  for (const [name, entry] of Object.entries(table.all)) {
    const flag = flagOf(entry);
    const value = flag && (flags as Record<string, unknown>)[storedName(flag)];
    if (value !== undefined) options[name] = value;
  }
  return options as Options;
}

export function loadOptions(flags: InputFlags): LoadOptions {
  return optionsFromFlags(LOAD_OPTIONS, flags);
}

/** Applies `--clip`, `--set` and `--anim` to a model that was just read. */
export async function applyFlags(model: Model, flags: InputFlags): Promise<Model> {
  if (flags.clip !== undefined) model = withClip(model, flags.clip);
  if (flags.set) model = (await import("./set_flag.ts")).withSetFlags(model, flags.set);
  for (const anim of flags.anim ?? []) model = (await import("../formats/rt/anim_flag.ts")).withAnim(model, anim);
  return model;
}

export async function loadWithFlags(files: string[], flags: InputFlags): Promise<Model> {
  return applyFlags(await loadFiles(files, loadOptions(flags)), flags);
}

/** The times that `--time` or `--frame` ask for, if either is given. */
export function chosenTimes(model: Model, flags: InputFlags & { fps?: number }): number[] | undefined {
  return flags.frame === undefined ? flags.time : [frameTime(model, flags.frame, flags.fps)];
}

/** The times or the rate of a measurement. With `--frame`, the rate only says when that sample is. */
export function samplingOf(model: Model, flags: InputFlags & { fps?: number }): SamplingOptions {
  const sampling = { times: chosenTimes(model, flags), fps: flags.frame === undefined ? flags.fps : undefined };
  warnOfIdleRate(sampling);
  return sampling;
}

/** Every command that loads files has these flags, but not each has a use for them. */
export function warnOfUnusedFlags(flags: InputFlags, names: (keyof InputFlags)[], reason: string): void {
  const given = names.filter((name) => flags[name] !== undefined).map((name) => `--${name}`);
  if (given.length > 0) printWarning(`${given.join(" and ")} ${given.length === 1 ? "is" : "are"} ignored: ${reason}.`);
}
