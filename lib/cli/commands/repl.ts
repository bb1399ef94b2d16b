import { UsageError } from "../../base/errors.ts";
import type { Command } from "../../deps/commander.ts";
import { type InputFlags, withExamples, withInputFlags } from "../flags.ts";
import { warnOfUnusedFlags } from "../input.ts";
import { relaunch, relaunchFlags } from "../relaunch.ts";
import { startUpCode } from "../repl/scope.ts";
import { runScript } from "../repl/script.ts";

async function repl(files: string[], flags: InputFlags): Promise<void> {
  if (files.includes("-")) throw new UsageError("the REPL reads its lines from standard input, so name a file.");
  warnOfUnusedFlags(flags, ["time", "frame", "json"], "the REPL only loads the scene. Use scene.at(time) there");
  const interactive = Deno.stdin.isTerminal();
  const args = ["repl", ...relaunchFlags(), "--eval", startUpCode({ files, flags, interactive })];
  if (interactive) await relaunch(args);
  else Deno.exit(await runScript(args));
}

export function define(command: Command): void {
  withInputFlags(command.argument("[files...]", "models and motions, or one script that save wrote")).action(repl);
  withExamples(command, "repl examples/walker.lua examples/walk.csv", "repl examples/walker.lua < edits.ts");
}
