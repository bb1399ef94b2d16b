import type { Command } from "../../deps/commander.ts";
import { withExamples, withInputFlags } from "../flags.ts";
import { printInfo } from "./print_info.ts";

export function define(command: Command): void {
  withInputFlags(command.argument("<files...>", "models, each followed by its motions")).action(printInfo);
  withExamples(command, "info examples/walker.lua examples/walk.csv", "info --json fox.glb");
}
