// Writes what --help prints, so that it needs no parser and no permission. With --check it only compares.
import { COMMAND_NAMES, createProgram } from "../lib/cli/dispatch.ts";
import { writeOrCheck } from "./support.ts";

const WIDTH = 100;

/** The empty name stands for the program itself. */
const texts: Record<string, string> = {};
for (const name of ["", ...COMMAND_NAMES]) {
  const program = await createProgram(name);
  const command = program.commands.find((candidate) => candidate.name() === name) ?? program;
  texts[name] = "";
  command.configureOutput({ writeOut: (text) => texts[name] += text, getOutHelpWidth: () => WIDTH });
  command.outputHelp();
}
writeOrCheck("cli/help_texts.json", `${JSON.stringify(texts, null, 2)}\n`);
