import { ArcstackError, messageOf, UsageError } from "../base/errors.ts";
import { environmentVariable } from "../io/environment.ts";
import { printError } from "../io/messages.ts";
import { watchCtrlC } from "./ctrl_c.ts";

/**
 * commander brings Deno's Node layer, which takes longer to load than `info` takes on a small file. So `info` runs
 * without it when there are no flags to parse.
 */
async function run(args: string[]): Promise<void> {
  const [command, ...rest] = args;
  const files = rest.filter((argument) => argument !== "--json");
  if (command !== "info" || files.length === 0 || files.some((file) => file.startsWith("-"))) {
    return (await import("./dispatch.ts")).dispatch(args);
  }
  using _watcher = watchCtrlC(command, files);
  await (await import("./commands/print_info.ts")).printInfo(files, { json: files.length < rest.length });
}

/** Prints one message for a failure and returns the exit code. */
function report(error: unknown): number {
  if (error instanceof ArcstackError || error instanceof Deno.errors.NotCapable) {
    printError(error.message);
    return error instanceof UsageError ? 2 : 1;
  }
  printError(`internal error, please report it with the files that cause it: ${messageOf(error)}`);
  console.error(environmentVariable("ARCSTACK_DEBUG") ? error : "Set ARCSTACK_DEBUG=1 for a stack trace.");
  return 1;
}

/** Runs the command line. A command that fails without an error sets `Deno.exitCode` itself. */
export async function main(args: string[]): Promise<void> {
  try {
    await run(args.length === 0 ? ["repl"] : args);
  } catch (error) {
    Deno.exit(report(error));
  }
}
