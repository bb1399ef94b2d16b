import type { Command } from "../../deps/commander.ts";
import { ScriptSource } from "../../formats/rt/commands.ts";
import { mergedScript } from "../../formats/rt/tools/merge.ts";
import { InputFile } from "../../io/input.ts";
import { printWarning } from "../../io/messages.ts";
import { positiveFlag, withExamples, withGeneralFlags } from "../flags.ts";
import { writeText } from "../text_output.ts";

async function merge(locations: string[], { output, fps }: { output?: string; fps?: number }): Promise<void> {
  const inputs = new Set<string>(), scripts = [];
  for (const location of locations.length > 0 ? locations : ["-"]) {
    const file = new InputFile(location, inputs);
    scripts.push({ text: await file.text(), source: new ScriptSource(file.name, printWarning) });
  }
  await writeText(mergedScript(scripts, fps), output, inputs);
}

export function define(command: Command): void {
  command
    .argument("[script...]", "rt scripts or view files (default: standard input)")
    .option("-o, --output <file>", "the script to write (default: standard output)")
    .option("--fps <rate>", "frames a second for timed view keys (default: 30)", positiveFlag)
    .action(merge);
  withExamples(withGeneralFlags(command), "merge examples/crane.rt examples/crane.key -o shot.rt");
}
