import { readingOf } from "../view_reading.ts";
import type { Command } from "../../deps/commander.ts";
import type { SaveOptions } from "../../formats/option_types.ts";
import { SAVE_OPTIONS } from "../../formats/options.ts";
import { saveModel, writableFormat } from "../../formats/save.ts";
import { printNote } from "../../io/messages.ts";
import { type InputFlags, withExamples, withInputFlags } from "../flags.ts";
import { chosenTimes, loadWithFlags, optionsFromFlags, warnOfUnusedFlags } from "../input.ts";
import { addFlags } from "../option_flags.ts";
import { printJson } from "../print.ts";

interface ConvertFlags extends InputFlags {
  output: string;
}

/** A script that loads the files, and makes the edits that the flags stand for. */
async function saveAsScript(files: string[], flags: ConvertFlags): Promise<string[]> {
  const { historyOfFiles } = await import("../../api/file_history.ts");
  const { saveScript } = await import("../../api/script/save.ts");
  warnOfUnusedFlags(flags, ["time", "frame"], "a script holds the whole scene");
  return saveScript(await historyOfFiles(files, readingOf(flags)), flags.output, optionsFromFlags(SAVE_OPTIONS, flags));
}

async function saveAsFormat(files: string[], flags: ConvertFlags): Promise<string[]> {
  const { output, clip } = flags;
  writableFormat(output);
  const model = await loadWithFlags(files, flags);
  const options = optionsFromFlags<SaveOptions>(SAVE_OPTIONS, flags);
  // With --frame, the rate only says when that sample is.
  if (flags.frame !== undefined) options.fps = undefined;
  return saveModel(model, output, { ...options, clip, times: chosenTimes(model, flags) });
}

async function convert(files: string[], flags: ConvertFlags): Promise<void> {
  const paths = /\.ts$/i.test(flags.output) ? await saveAsScript(files, flags) : await saveAsFormat(files, flags);
  if (flags.json) printJson({ files: paths });
  else printNote(`wrote ${paths.slice(0, 3).join(", ")}${paths.length > 3 ? ` and ${paths.length - 3} more` : ""}`);
}

export function define(command: Command): void {
  command.argument("<files...>", "models, each followed by its motions")
    .requiredOption(
      "-o, --output <file>",
      ".glb .gltf .bvh .amo .obj (frame_%04d.obj for a series) .xml .bin .pc2 .mdd .lua .rt .csv .ts",
    );
  addFlags(command, SAVE_OPTIONS);
  withInputFlags(command).action(convert);
  withExamples(
    command,
    "convert examples/walker.lua examples/walk.csv -o walk.glb",
    "convert examples/walker.lua examples/walk.csv --time 0.5 -o pose.obj",
    "convert examples/gripper.urdf examples/gripper.csv --fps 24 -o gripper.pc2",
  );
}
