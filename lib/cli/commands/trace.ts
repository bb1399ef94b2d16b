import type { Command } from "../../deps/commander.ts";
import { printNote } from "../../io/messages.ts";
import { writeOutput } from "../../io/output.ts";
import { warnOfIdlePlot } from "../../measure/idle_options.ts";
import type { TraceOptions } from "../../measure/option_types.ts";
import { PLOT_OPTIONS, TRACE_OPTIONS } from "../../measure/options.ts";
import { traceModel } from "../../measure/trace.ts";
import { traceCsv, traceFile } from "../../measure/trace_files.ts";
import type { Model } from "../../model/model.ts";
import { matchPattern, parsePath } from "../../model/paths.ts";
import { type InputFlags, repeatedFlag, withExamples, withInputFlags } from "../flags.ts";
import { loadWithFlags, optionsFromFlags, samplingOf } from "../input.ts";
import { addFlags } from "../option_flags.ts";
import { emit, printJson } from "../print.ts";

interface TraceFlags extends InputFlags {
  path: string[];
  output?: string;
}

/** The frames that a path matches. If there are none, it may still be a point's name. */
function expand({ tree }: Model, path: string): string[] {
  const nodes = matchPattern(tree, parsePath(path));
  return nodes.length > 0 ? nodes.map((node) => tree.paths[node]) : [path];
}

async function trace(files: string[], flags: TraceFlags): Promise<void> {
  const { output } = flags;
  const model = await loadWithFlags(files, flags);
  const options = { ...optionsFromFlags<TraceOptions>(TRACE_OPTIONS, flags), ...samplingOf(model, flags) };
  const traces = [...new Set(flags.path.flatMap((path) => expand(model, path)))].map((path) =>
    traceModel(model, path, options)
  );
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
    .requiredOption("--path <path>", "frames to trace, or a point's name; may repeat", repeatedFlag)
    .option("-o, --output <file>", "a .csv table or an .svg plot; by default the table goes to standard output");
  addFlags(command, TRACE_OPTIONS, PLOT_OPTIONS);
  withInputFlags(command).action(trace);
  withExamples(
    command,
    "trace examples/walker.lua examples/walk.csv --path foot_r -o foot.csv",
    "trace examples/walker.lua examples/walk.csv --path 'foot_*' --relative-to pelvis --unit m -o feet.svg",
  );
}
