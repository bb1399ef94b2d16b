// When a command starts to watch for Ctrl-C. The watcher's start-up would show in a quick `pose`, so that one waits.
import type { Command } from "../deps/commander.ts";
import { watchInterrupts } from "../io/interrupt.ts";

/** These give Ctrl-C a meaning of their own. */
const INTERACTIVE = ["repl", "view"];
const QUICK = ["info", "pose"], QUICK_BYTES = 1 << 20, QUICK_MILLISECONDS = 500;

function isSmallFile(path: string): boolean {
  try {
    const { isFile, size } = Deno.statSync(path);
    return isFile && size < QUICK_BYTES;
  } catch {
    return false;
  }
}

export function withCtrlC(command: Command): Command {
  if (INTERACTIVE.includes(command.name())) return command;
  let watcher: Disposable | undefined, timer: ReturnType<typeof setTimeout> | undefined;
  const watch = (): void => void (watcher = watchInterrupts());
  return command
    .hook("preAction", () => {
      if (QUICK.includes(command.name()) && command.args.every(isSmallFile)) {
        timer = setTimeout(watch, QUICK_MILLISECONDS);
      } else watch();
    })
    .hook("postAction", () => {
      clearTimeout(timer);
      watcher?.[Symbol.dispose]();
    });
}
