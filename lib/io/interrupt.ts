// What must happen if the process is stopped halfway: temporary files removed, child processes ended.
// This import also brings the worker into the module graph, so that "deno pack" builds it too.
import type { WatcherMessage } from "./interrupt_watcher.ts";

type Cleanup = () => void;

/** As shells report them: 128 plus the signal's number. */
const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143, SIGBREAK: 149 } as const;

type StopSignal = keyof typeof EXIT_CODES;

/** The signals that ask a process to end. On Windows they are a closed console, Ctrl-C, a shutdown and Ctrl-Break. */
export const STOP_SIGNALS: readonly StopSignal[] = Deno.build.os === "windows"
  ? ["SIGHUP", "SIGINT", "SIGTERM", "SIGBREAK"]
  : ["SIGHUP", "SIGINT", "SIGTERM"];

const pending = new Set<Cleanup>();
/** How many of those the watcher cannot do in the main thread's place. */
const awaited = new Int32Array(new SharedArrayBuffer(4));
let watcher: { postMessage(message: WatcherMessage): void } | undefined;

function cleanUp(): void {
  for (const cleanup of [...pending].reverse()) cleanup();
  pending.clear();
}

const listeners = STOP_SIGNALS.map((signal) =>
  [signal, (): void => {
    Atomics.add(awaited, 0, 1);
    console.error("\narcstack: interrupted.");
    Deno.exit(EXIT_CODES[signal]);
  }] as const
);

/**
 * Runs `cleanup` if Ctrl-C, SIGTERM, a closed terminal or `Deno.exit` ends the process before the result is disposed
 * of. A signal is only noticed when the event loop turns, so a long loop must call `yieldToEventLoop`, unless the cleanup
 * `onlyRemoves` files that were named to `noteTemporary`.
 */
export function onInterrupt(cleanup: Cleanup, { onlyRemoves = false } = {}): Disposable {
  if (pending.size === 0) {
    addEventListener("unload", cleanUp);
    for (const [signal, listener] of listeners) Deno.addSignalListener(signal, listener);
  }
  pending.add(cleanup);
  if (!onlyRemoves) Atomics.add(awaited, 0, 1);
  return {
    [Symbol.dispose](): void {
      if (!pending.delete(cleanup)) return;
      if (!onlyRemoves) Atomics.sub(awaited, 0, 1);
      if (pending.size > 0) return;
      removeEventListener("unload", cleanUp);
      for (const [signal, listener] of listeners) Deno.removeSignalListener(signal, listener);
    },
  };
}

/** Names a file for the watcher to remove. */
export function noteTemporary(path: string): void {
  watcher?.postMessage(path);
}

/**
 * Makes Ctrl-C end the process with a message, until the result is disposed of. A listener on this thread would let a
 * long computation run on, so a worker listens.
 */
export function watchInterrupts(): Disposable {
  const worker = new Worker(import.meta.resolve("./interrupt_watcher.ts"), { type: "module" });
  // Without the worker Ctrl-C still ends the process, with no message.
  worker.onerror = (event) => event.preventDefault();
  watcher = worker;
  // On Windows, Ctrl-Break is a second key for the same purpose.
  const keys = STOP_SIGNALS.filter((signal) => signal === "SIGINT" || signal === "SIGBREAK");
  watcher.postMessage({ cleanups: awaited, signals: keys.map((signal) => [signal, EXIT_CODES[signal]]) });
  return {
    [Symbol.dispose](): void {
      worker.terminate();
      watcher = undefined;
    },
  };
}

let lastYield = 0;

/** Lets timers and signals run, at most twenty times a second. */
export async function yieldToEventLoop(): Promise<void> {
  if (performance.now() - lastYield < 50) return;
  await new Promise((resolve) => setTimeout(resolve));
  lastYield = performance.now();
}
