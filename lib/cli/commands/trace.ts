import { UsageError } from "../../base/errors.ts";
import type { Command } from "../../deps/commander.ts";
import { printNote } from "../../io/messages.ts";
import { writeOutput } from "../../io/output.ts";
import { warnOfIdlePlaces, warnOfIdlePlot } from "../../measure/idle_options.ts";
import type { TraceOptions } from "../../measure/option_types.ts";
import { PLOT_OPTIONS, TRACE_OPTIONS } from "../../measure/options.ts";
import { traceCenterOfMass, traceModel } from "../../measure/trace.ts";
import { traceCoordinates } from "../../measure/trace_coordinates.ts";
import { traceCsv, traceFile } from "../../measure/trace_files.ts";
import type { Model } from "../../model/model.ts";
import { matchPath, pointForPath } from "../../model/paths.ts";
import { type InputFlags, repeatedFlag, withExamples, withInputFlags } from "../flags.ts";
import { loadWithFlags, optionsFromFlags, samplingOf } from "../input.ts";
import { addFlags } from "../option_flags.ts";
import { emit, printJson } from "../print.ts";

interface TraceFlags extends InputFlags {
  path?: string[];
  coordinate?: string[];
  centerOfMass?: boolean;
  output?: string;
}

/** The frames that a path matches. If there are none, it may still be a point's name. */
function expand(model: Model, path: string): string[] {
  const nodes = pointForPath(model, path) === undefined ? matchPath(model, path) : [];
  return nodes.length > 0 ? nodes.map((node) => model.tree.paths[node]) : [path];
}

async function trace(files: string[], flags: TraceFlags): Promise<void> {
  const { output, path = [], coordinate, centerOfMass } = flags;
  if (path.length === 0 && !coordinate && !centerOfMass) {
    throw new UsageError("say what to trace, with --path, --coordinate or --center-of-mass.");
  }
  const model = await loadWithFlags(files, flags);
  const options = { ...optionsFromFlags<TraceOptions>(TRACE_OPTIONS, flags), ...samplingOf(model, flags) };
  const paths = new Set(path.flatMap((one) => expand(model, one)));
  if (paths.size === 0) warnOfIdlePlaces(options, Boolean(centerOfMass));
  const traces = [
    ...[...paths].map((one) => traceModel(model, one, options)),
    ...centerOfMass ? [traceCenterOfMass(model, options)] : [],
    ...coordinate ? [traceCoordinates(model, coordinate, options)] : [],
  ];
  warnOfIdlePlot(optionsFromFlags(PLOT_OPTIONS, flags), output);
  if (output !== undefined && output !== "-") {
    await writeOutput(output, traceFile(traces, output, optionsFromFlags(PLOT_OPTIONS, flags)), model.sources);
    printNote(`wrote ${output}`);
  } else if (!flags.json) {
    for (const piece of traceCsv(traces)) emit(piece);
  }
  if (flags.json) printJson(traces);
}

export function define(command: Command): void {
  command.argument("<files...>", "models, each followed by its motions")
    .option("--path <path>", "frames to trace, or a point's name; may repeat", repeatedFlag)
    .option("--coordinate <name>", "coordinates to trace; may repeat, and takes *", repeatedFlag)
    .option("--center-of-mass", "trace the centre of mass")
    .option("-o, --output <file>", "a .csv table or an .svg plot; by default the table goes to standard output");
  addFlags(command, TRACE_OPTIONS, PLOT_OPTIONS);
  withInputFlags(command).action(trace);
  withExamples(
    command,
    "trace examples/walker.lua examples/walk.csv --path foot_r -o foot.csv",
    "trace examples/walker.lua examples/walk.csv --path 'foot_*' --relative-to pelvis --unit m -o feet.svg",
    "trace examples/walker.lua examples/walk.csv --coordinate 'shank_*' -o knees.svg",
  );
}
