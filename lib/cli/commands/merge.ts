import type { MergeOptions } from "../../api/option_types.ts";
import { MERGE_OPTIONS } from "../../api/options.ts";
import { withDefaults } from "../../base/options.ts";
import type { Command } from "../../deps/commander.ts";
import { ScriptSource } from "../../formats/rt/commands.ts";
import { mergedScript } from "../../formats/rt/tools/merge.ts";
import { InputFile } from "../../io/input.ts";
import { printWarning } from "../../io/messages.ts";
import { withExamples, withGeneralFlags } from "../flags.ts";
import { addFlags } from "../option_flags.ts";
import { writeText } from "../text_output.ts";

async function merge(locations: string[], flags: MergeOptions & { output?: string }): Promise<void> {
  const { output, fps } = withDefaults(MERGE_OPTIONS, flags);
  const inputs = new Set<string>();
  const scripts = [];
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
    .action(merge);
  addFlags(command, MERGE_OPTIONS);
  withExamples(withGeneralFlags(command), "merge examples/crane.rt examples/crane.key -o shot.rt");
}
