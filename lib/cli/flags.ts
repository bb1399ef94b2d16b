// The flags that commands share, and that stand for no option of the API.
import { type Limits, limits } from "../base/limits.ts";
import { ANY_NUMBER, parseAssignment, POSITIVE, textList, WHOLE_NUMBER } from "../base/option_rules.ts";
import { suggestion } from "../base/suggestions.ts";
import { type Command, InvalidArgumentError, Option } from "../deps/commander.ts";
import { LOAD_OPTIONS } from "../formats/options.ts";
import { messages } from "../io/messages.ts";
import { withCtrlC } from "./ctrl_c.ts";
import { addFlags, flagParser } from "./option_flags.ts";

/** A command's flags as commander gives them. `optionsFromFlags` picks out those that stand for options. */
export interface InputFlags {
  time?: number[];
  frame?: number;
  clip?: string;
  set?: [name: string, value: string][];
  anim?: string[];
  json?: boolean;
  quiet?: boolean;
}

export const repeatedFlag = flagParser<string[]>(textList("a text"));

function timesFlag(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(",").map((word) => flagParser<number>(ANY_NUMBER)(word))];
}

/** A name may have an equals sign, so the last one counts. */
function setFlag(text: string, earlier: InputFlags["set"] = []): InputFlags["set"] {
  const [, name, value] = /^(.+)=([^=]+)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Expected NAME=VALUE, such as elbow=90.");
  return [...earlier, [name.trim(), value.trim()]];
}

function limitFlag(text: string): void {
  const assignment = parseAssignment(text);
  if (!assignment) throw new InvalidArgumentError("Expected NAME=VALUE.");
  const [name, value] = assignment;
  if (!Object.hasOwn(limits, name)) {
    throw new InvalidArgumentError(`Unknown limit.${suggestion(name, Object.keys(limits))}`);
  }
  limits[name as keyof Limits] = flagParser<number>(POSITIVE)(value);
}

/** `--quiet` and `--limit`, which take effect as they are parsed, and the answer to Ctrl-C. */
export function withGeneralFlags(command: Command): Command {
  return withCtrlC(command)
    .option("--limit <name=value>", `raise a limit: ${Object.keys(limits).join(", ")}; may repeat`, limitFlag)
    .option("--quiet", "print no warnings and no progress")
    .on("option:quiet", () => messages.quiet = true);
}

/** The flags of every command that loads a scene. */
export function withInputFlags(command: Command): Command {
  const frame = new Option("--frame <number>", "a row or script frame of the motion, by its file's own numbering")
    .argParser(flagParser(WHOLE_NUMBER))
    .conflicts("time");
  command
    .option("--time <seconds>", "a time, or several with commas between; may repeat", timesFlag)
    .addOption(frame)
    .option("--clip <name>", "the clip to play")
    .option("--set <name=value>", "a coordinate's value, in degrees for an angle; may repeat", setFlag)
    .option("--anim <edit>", 'an edit such as "arm matrix rmul rot 0 0 30"; may repeat', repeatedFlag);
  addFlags(command, LOAD_OPTIONS);
  command.option("--json", "print the result as JSON");
  return withGeneralFlags(command);
}

/** Adds examples to a command's help. */
export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((line) => `  arcstack ${line}`).join("\n")}`);
}
