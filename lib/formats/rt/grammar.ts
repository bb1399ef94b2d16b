// The commands that a script may hold.
import { ArcstackError, quote } from "../../base/errors.ts";
import { suggestion } from "../../base/suggestions.ts";
import type { ScriptCommand, ScriptSource } from "./commands.ts";
import { unwrapped } from "./shell_script.ts";
import { commandsOf } from "./splitter.ts";

/** The least and most words after each command's name, and what they are. */
const COMMANDS = {
  start: [1, 1, "a frame number"],
  clean: [0, 0, "nothing more"],
  end: [0, 0, "nothing more"],
  viewsize: [1, 1, "a size"],
  eye_pt: [3, 3, "x y z"],
  viewrot: [16, 16, "16 numbers"],
  orientation: [4, 4, "x y z w"],
  lookat_pt: [3, 4, "x y z and perhaps a flip"],
  ae: [2, 2, "an azimuth and an elevation"],
  multiview: [0, 0, "nothing more"],
  anim: [0, Infinity, ""],
  tree: [0, Infinity, ""],
  draw: [1, Infinity, "an object"],
  erase: [1, Infinity, "an object"],
  prep: [0, 0, "nothing more"],
  autoview: [0, Infinity, ""],
  set: [0, Infinity, ""],
  opt: [1, Infinity, "flags"],
  _closedb: [0, 0, "nothing more"],
} as const;

export type CommandName = keyof typeof COMMANDS;

/** A script's commands, each known and with the right number of words. */
export function* scriptCommands(text: string, source: ScriptSource): Generator<ScriptCommand> {
  const { body, perspective } = unwrapped(text);
  const lens = perspective === undefined ? "" : `opt -p${perspective};`;
  for (const command of commandsOf(lens + body, source)) {
    const { name } = command;
    if (name.startsWith("!")) {
      source.warn(`shell commands are never run: ${quote(command.words.join(" "))} is skipped.`, command.line, "shell");
      continue;
    }
    if (!Object.hasOwn(COMMANDS, name)) {
      throw command.error(`there is no such command.${suggestion(name, Object.keys(COMMANDS))}`);
    }
    const [least, most, usage] = COMMANDS[name as CommandName];
    command.expect(least, most, usage);
    yield command;
  }
}

export function frameNumber(start: ScriptCommand): number {
  return Math.trunc(start.number(1));
}

export function noFrames(text: string, { file }: ScriptSource): ArcstackError {
  const cause = text.trim() === "" ? "the script is empty." : 'the script makes no frame. Finish each with "end;".';
  return new ArcstackError(cause, { file });
}

/** For the first command after the last `end`, if there is one. */
export function warnOfNoEnd(command?: ScriptCommand): void {
  command?.warn('no "end" follows, so this makes no frame. Is the script cut short?');
}
