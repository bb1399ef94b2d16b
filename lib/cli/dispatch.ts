import { printable } from "../base/format_text.ts";
import { Command, CommanderError } from "../deps/commander.ts";
import { VERSION } from "./version.ts";

/** A command's file gives it its arguments, flags, help and action. */
type Definition = () => Promise<{ define(command: Command): void }>;

const COMMANDS: Record<string, [summary: string, Definition]> = {
  repl: ["start the REPL, with the files loaded as `scene` (the default)", () => import("./commands/repl.ts")],
  info: ["print the tree, clips, counts and bounds", () => import("./commands/info.ts")],
  pose: ["print world matrices and bounds", () => import("./commands/pose.ts")],
  view: ["open a native window", () => import("./commands/view.ts")],
  render: ["write pictures or a video", () => import("./commands/render.ts")],
  convert: ["write another format", () => import("./commands/convert.ts")],
  trace: ["write a trajectory as CSV, or plot it as SVG", () => import("./commands/trace.ts")],
  diff: ["find where and when two motions differ", () => import("./commands/diff.ts")],
  simulate: ["run a cloth scene", () => import("./commands/simulate.ts")],
  rt: ["render a BRL-CAD script, with rt's own flags", () => import("./commands/rt.ts")],
  interpolate: [
    "interpolate key tables, and fill a script template with them",
    () => import("./commands/interpolate.ts"),
  ],
  merge: ["merge rt scripts by frame number", () => import("./commands/merge.ts")],
};

const EXAMPLES = `
Files are taken left to right: each motion plays on the model before it.
Exit codes: 0 success, 1 failure, 2 wrong usage. "arcstack COMMAND --help" lists a command's flags.

Examples:
  arcstack info examples/walker.lua examples/walk.csv
  arcstack view examples/walker.lua examples/walk.csv
  arcstack render examples/walker.lua examples/walk.csv -o walk.mp4
  arcstack convert examples/walker.lua examples/walk.csv -o walk.glb`;

export const COMMAND_NAMES: string[] = Object.keys(COMMANDS);

/** The parser of the command line. Only the named command gets its flags: importing all would triple the start-up time. */
export async function createProgram(commandName: string): Promise<Command> {
  const program = new Command("arcstack")
    .description("See, edit, measure and convert articulated and deforming motion.")
    .version(`arcstack ${VERSION}`, "--version", "print the version")
    .configureOutput({ outputError: (text, write) => write(printable(text, "\n")) })
    .exitOverride()
    .showHelpAfterError("(add --help for the flags and examples)")
    .addHelpText("after", EXAMPLES);
  for (const [name, [summary, definition]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary);
    if (name === commandName) (await definition()).define(command);
  }
  return program;
}

/** Parses a command line and runs its command. */
export async function dispatch(args: string[]): Promise<void> {
  const program = await createProgram(args[0]);
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    // commander has printed its help or its message.
    if (error instanceof CommanderError) Deno.exit(error.exitCode === 0 ? 0 : 2);
    throw error;
  }
}
