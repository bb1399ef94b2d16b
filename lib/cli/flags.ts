// The flags that commands share, and the parsers of their values.
import { limits } from "../base/limits.ts";
import { parseNumber } from "../base/parse_number.ts";
import { suggestion } from "../base/suggestions.ts";
import { type Command, InvalidArgumentError, Option } from "../deps/commander.ts";
import type { LoadOptions } from "../formats/shared/reading.ts";
import { messages } from "../io/messages.ts";
import { withCtrlC } from "./ctrl_c.ts";

export interface InputFlags extends Pick<LoadOptions, "up" | "arrange" | "bindPose"> {
  time?: number[];
  frame?: number;
  clip?: string;
  object?: string[];
  anim?: string[];
  inputFps?: number;
  package?: Record<string, string>;
  json?: boolean;
  quiet?: boolean;
}

export function numberFlag(text: string): number {
  const value = parseNumber(text.trim());
  if (!Number.isFinite(value)) throw new InvalidArgumentError("Expected a number.");
  return value;
}

export function positiveFlag(text: string): number {
  if (!(numberFlag(text) > 0)) throw new InvalidArgumentError("Expected a number above 0.");
  return numberFlag(text);
}

export function integerFlag(text: string): number {
  if (!/^-?\d+$/.test(text)) throw new InvalidArgumentError("Expected a whole number.");
  return Number(text);
}

export function numbersFlag(text: string): number[] {
  return text.split(",").map(numberFlag);
}

function timesFlag(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...numbersFlag(text)];
}

export function repeatedFlag(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function assignment(text: string): [string, string] {
  const match = /^([^=]+)=(.+)$/.exec(text);
  if (!match) throw new InvalidArgumentError("Expected NAME=VALUE.");
  return [match[1], match[2]];
}

function packageFlag(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  return { ...earlier, ...Object.fromEntries([assignment(text)]) };
}

function limitFlag(text: string): void {
  const [name, value] = assignment(text);
  if (!Object.hasOwn(limits, name)) {
    throw new InvalidArgumentError(`Unknown limit.${suggestion(name, Object.keys(limits))}`);
  }
  limits[name as keyof typeof limits] = positiveFlag(value);
}

/** `--quiet` and `--limit`, which take effect as they are parsed, and the answer to Ctrl-C. */
export function withGeneralFlags(command: Command): Command {
  return withCtrlC(command)
    .option("--limit <name=value>", `raise a limit: ${Object.keys(limits).join(", ")}; may repeat`, limitFlag)
    .option("--quiet", "print no warnings and no progress")
    .on("option:quiet", () => messages.quiet = true);
}

/** The flags of every command that loads a scene; see `InputFlags`. */
export function withInputFlags(command: Command): Command {
  return withGeneralFlags(
    command
      .option("--time <seconds>", "a time, or several with commas between; may repeat", timesFlag)
      .addOption(
        new Option("--frame <number>", "a frame of the motion, by its file's own numbering").argParser(integerFlag)
          .conflicts("time"),
      )
      .option("--clip <name>", "the clip to play")
      .option("--anim <edit>", 'an edit such as "arm matrix rmul rot 0 0 30"; may repeat', repeatedFlag)
      .option("--object <name>", "a top object of a BRL-CAD database; may repeat", repeatedFlag)
      .addOption(new Option("--up <axis>", "which way is up in the models").choices(["x", "y", "z", "-x", "-y", "-z"]))
      .addOption(new Option("--arrange <how>", "how to place several models").choices(["side-by-side", "overlay"]))
      .option("--input-fps <rate>", "frames a second of a bake or script that states none", positiveFlag)
      .addOption(
        new Option("--bind-pose <which>", "for an Animated OBJ that has none").choices(["first-key", "identity"]),
      )
      .option("--package <name=folder>", "where a URDF's package:// lies; may repeat", packageFlag)
      .option("--json", "print the result as JSON"),
  );
}

/** Adds examples to a command's help. */
export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText("after", `\nExamples:\n${examples.map((line) => `  arcstack ${line}`).join("\n")}`);
}
