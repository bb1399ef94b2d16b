// When a command starts to watch for Ctrl-C. The watcher's start-up would show in a quick `pose`, so that one waits.
import type { Command } from "../deps/commander.ts";
import { statOf } from "../io/disk.ts";
import { watchInterrupts } from "../io/interrupt.ts";
import { isGranted } from "./permissions.ts";

/** These give Ctrl-C a meaning of their own. */
const INTERACTIVE = ["repl", "view"];
const QUICK = ["info", "pose"];
const QUICK_BYTES = 1 << 20;
const QUICK_MILLISECONDS = 500;

function isSmallFile(path: string): boolean {
  const info = statOf(path);
  return info !== undefined && info.isFile && info.size < QUICK_BYTES;
}

export function watchCtrlC(command: string, files: string[]): Disposable {
  // Deno reads a worker's source with our permissions, and prints an error if it may not.
  const source = new URL("../io/", import.meta.url);
  if (source.protocol === "file:" && !isGranted({ name: "read", path: source })) return { [Symbol.dispose]() {} };
  if (!QUICK.includes(command) || !files.every(isSmallFile)) return watchInterrupts();
  let watcher: Disposable | undefined;
  const timer = setTimeout(() => watcher = watchInterrupts(), QUICK_MILLISECONDS);
  return {
    [Symbol.dispose](): void {
      clearTimeout(timer);
      watcher?.[Symbol.dispose]();
    },
  };
}

export function withCtrlC(command: Command): Command {
  if (INTERACTIVE.includes(command.name())) return command;
  let watcher: Disposable;
  return command
    .hook("preAction", () => void (watcher = watchCtrlC(command.name(), command.args)))
    .hook("postAction", () => watcher[Symbol.dispose]());
}
