import type { Command } from "../../deps/commander.ts";
import { printNote } from "../../io/messages.ts";
import { writeOutput } from "../../io/output.ts";
import type { Vec3 } from "../../math/vector.ts";
import { traceModel } from "../../measure/trace.ts";
import { QUANTITY_NAMES, traceCsv, traceFile } from "../../measure/trace_files.ts";
import type { Quantity } from "../../measure/trace_types.ts";
import type { Model } from "../../model/model.ts";
import { matchPattern, parsePath } from "../../model/paths.ts";
import {
  type InputFlags,
  integerFlag,
  numbersFlag,
  positiveFlag,
  repeatedFlag,
  withExamples,
  withInputFlags,
} from "../flags.ts";
import { chosenTimes, loadWithFlags } from "../input.ts";
import { emit, printJson } from "../print.ts";

interface TraceFlags extends InputFlags {
  path: string[];
  output?: string;
  relativeTo?: string;
  offset?: Vec3;
  vertex?: number;
  fps?: number;
  plot?: Quantity[];
  unit?: string;
}

/** The frames that a path matches. If there are none, it may still be a point's name. */
function expand({ tree }: Model, path: string): string[] {
  const nodes = matchPattern(tree, parsePath(path));
  return nodes.length > 0 ? nodes.map((node) => tree.paths[node]) : [path];
}

async function trace(files: string[], flags: TraceFlags): Promise<void> {
  const { output, relativeTo, offset, vertex, fps } = flags;
  const model = await loadWithFlags(files, flags);
  const options = { relativeTo, offset, vertex, fps, times: chosenTimes(model, flags) };
  const traces = [...new Set(flags.path.flatMap((path) => expand(model, path)))].map((path) =>
    traceModel(model, path, options)
  );
  if (output !== undefined && output !== "-") {
    await writeOutput(output, traceFile(traces, output, { plot: flags.plot, unit: flags.unit }), model.sources);
    printNote(`wrote ${output}`);
  } else if (!flags.json) {
    for (const piece of traceCsv(traces)) emit(piece);
  }
  if (flags.json) printJson(traces);
}

export function define(command: Command): void {
  command.argument("<files...>", "models, each followed by its motions")
    .requiredOption("--path <path>", "frames to trace, or a point's name; may repeat", repeatedFlag)
    .option("-o, --output <file>", "a .csv table or an .svg plot; by default the table goes to standard output")
    .option("--relative-to <path>", "measure from this frame or point, in its axes")
    .option("--offset <x,y,z>", "follow this place in the frame instead of its origin", numbersFlag)
    .option("--vertex <number>", "follow this vertex of the frame's mesh, counted from 0", integerFlag)
    .option("--fps <rate>", "samples a second; by default the motion's own frames, or 30", positiveFlag)
    .option(
      "--plot <quantities>",
      `panels, with commas between: ${QUANTITY_NAMES.join(", ")}`,
      (text) => text.trim().split(/\s*,\s*/),
    )
    .option("--unit <name>", "what the model's unit of length is called on the axes, such as m");
  withInputFlags(command).action(trace);
  withExamples(
    command,
    "trace examples/walker.lua examples/walk.csv --path foot_r -o foot.csv",
    "trace examples/walker.lua examples/walk.csv --path 'foot_*' --relative-to pelvis --unit m -o feet.svg",
  );
}
