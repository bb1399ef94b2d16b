// From a command's files and shared flags to a model and its times.
import { loadFiles } from "../api/files.ts";
import type { LoadOptions } from "../formats/shared/reading.ts";
import { type Model, withClip } from "../model/model.ts";
import { frameTime } from "../model/timeline.ts";
import type { InputFlags } from "./flags.ts";

export function loadOptions(flags: InputFlags): LoadOptions {
  const { object: objects, inputFps: fps, package: packages, up, arrange, bindPose } = flags;
  return { objects, fps, packages, up, arrange, bindPose };
}

/** Applies `--clip` and `--anim` to a model that was just read. */
export async function applyFlags(model: Model, flags: InputFlags): Promise<Model> {
  if (flags.clip !== undefined) model = withClip(model, flags.clip);
  for (const anim of flags.anim ?? []) model = (await import("../formats/rt/anim_flag.ts")).withAnim(model, anim);
  return model;
}

export async function loadWithFlags(files: string[], flags: InputFlags, { isShared = false } = {}): Promise<Model> {
  return applyFlags(await loadFiles(files, { ...loadOptions(flags), isShared }), flags);
}

/** The times that `--time` or `--frame` ask for, if either is given. */
export function chosenTimes(model: Model, flags: InputFlags & { fps?: number }): number[] | undefined {
  return flags.frame === undefined ? flags.time : [frameTime(model, flags.frame, flags.fps)];
}
