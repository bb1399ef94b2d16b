import { ArcstackError, messageOf, quote, UsageError } from "../base/errors.ts";
import { suggestion } from "../base/suggestions.ts";
import { environmentVariable } from "../io/environment.ts";
import { printError } from "../io/messages.ts";
import { watchCtrlC } from "./ctrl_c.ts";
import HELP_TEXTS from "./help_texts.json" with { type: "json" };
import {
  askFor,
  flagsFor,
  isPermissionFailure,
  missingPermission,
  MOST_QUESTIONS,
  needsOf,
  openNeeds,
  runDenoNeed,
} from "./permissions.ts";
import { emit, print } from "./print.ts";
import { VERSION } from "./version.ts";

/**
 * commander brings Deno's Node layer, which takes longer to load than `info` takes on a small file. So `info` runs
 * without it when there are no flags to parse.
 */
async function runCommand(args: string[]): Promise<void> {
  const [command, ...rest] = args;
  const files = rest.filter((argument) => argument !== "--json");
  if (command !== "info" || files.length === 0 || files.some((file) => file.startsWith("-"))) {
    return (await import("./dispatch.ts")).dispatch(args);
  }
  using _watcher = watchCtrlC(command, files);
  await (await import("./commands/print_info.ts")).printInfo(files, { json: files.length < rest.length });
}

/** Help and the version need no permission, so they come from static imports. Returns false for any other request. */
function printAbout(args: string[]): boolean {
  const flags = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const texts: Record<string, string> = HELP_TEXTS;
  if (flags.includes("--version")) {
    print(`arcstack ${VERSION}`);
    return true;
  }

  let subject: string | undefined;
  if (args[0] === "help") subject = args[1]?.startsWith("-") === false ? args[1] : "";
  else if (flags.includes("--help") || flags.includes("-h")) subject = args[0].startsWith("-") ? "" : args[0];
  if (subject === undefined) return false;
  if (subject !== "") checkCommandName(subject);
  emit(texts[subject]);
  return true;
}

/** A mistyped command should not first ask for permissions. */
function checkCommandName(name: string): void {
  const known = Object.keys(HELP_TEXTS).filter(Boolean);
  if (known.includes(name)) return;
  throw new UsageError(
    `unknown command ${quote(name)}.${suggestion(name, known)} "arcstack --help" lists the commands.`,
  );
}

/** In a terminal, asks for what the command needs. */
async function getPermissions(args: string[]): Promise<void> {
  const needs = needsOf(args);
  const open = openNeeds(needs);
  if (open.length === 0) return;
  if (open.length <= MOST_QUESTIONS) return askFor(args, open, open);

  // For more than that, ask to start Deno again with exactly these permissions.
  const restart = runDenoNeed("start Deno again with these permissions");
  askFor(args, [...open, restart], [open[0], restart]);
  const { isolationFlags, relaunch } = await import("./relaunch.ts");
  await relaunch(["run", "--quiet", ...isolationFlags(), ...flagsFor(needs), Deno.mainModule, ...args]);
}

/** Prints one message for a failure and returns the exit code. */
function report(error: unknown): number {
  if (error instanceof ArcstackError) {
    printError(error.message);
    return error instanceof UsageError ? 2 : 1;
  }
  printError(`internal error, please report it with the files that cause it: ${messageOf(error)}`);
  console.error(environmentVariable("ARCSTACK_DEBUG") ? error : "Set ARCSTACK_DEBUG=1 for a stack trace.");
  return 1;
}

/** Runs the command line. A command that fails without an error sets `Deno.exitCode` itself. */
export async function main(given: string[]): Promise<void> {
  const args = given.length === 0 ? ["repl"] : given;
  try {
    if (printAbout(args)) return;
    checkCommandName(args[0]);
    await getPermissions(args);
    await runCommand(args);
  } catch (error) {
    Deno.exit(report(isPermissionFailure(error) ? missingPermission(args, messageOf(error)) : error));
  }
}
