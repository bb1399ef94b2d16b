import type { Command } from "../../deps/commander.ts";
import { saveModel, writableFormat } from "../../formats/save.ts";
import { printNote } from "../../io/messages.ts";
import { type InputFlags, positiveFlag, withExamples, withInputFlags } from "../flags.ts";
import { chosenTimes, loadWithFlags } from "../input.ts";
import { printJson } from "../print.ts";

interface ConvertFlags extends InputFlags {
  output: string;
  fps?: number;
  yUp?: boolean;
}

async function convert(files: string[], flags: ConvertFlags): Promise<void> {
  const { output, fps, clip, yUp } = flags;
  writableFormat(output);
  const model = await loadWithFlags(files, flags);
  const paths = await saveModel(model, output, { fps, clip, yUp, times: chosenTimes(model, flags) });
  if (flags.json) printJson({ files: paths });
  else printNote(`wrote ${paths.slice(0, 3).join(", ")}${paths.length > 3 ? ` and ${paths.length - 3} more` : ""}`);
}

export function define(command: Command): void {
  command.argument("<files...>", "models, each followed by its motions")
    .requiredOption(
      "-o, --output <file>",
      ".glb .gltf .bvh .amo .obj (frame_%04d.obj for a series) .xml .bin .pc2 .mdd .lua .rt",
    )
    .option("--fps <rate>", "sample the motion at this rate, in place of its own keys", positiveFlag)
    .option("--y-up", "turn the scene so that Y is up (the default for glTF and BVH)")
    .option("--no-y-up", "keep the scene's own axes");
  withInputFlags(command).action(convert);
  withExamples(
    command,
    "convert examples/walker.lua examples/walk.csv -o walk.glb",
    "convert examples/walker.lua examples/walk.csv --time 0.5 -o pose.obj",
    "convert examples/gripper.urdf examples/gripper.csv --fps 24 -o gripper.pc2",
  );
}
