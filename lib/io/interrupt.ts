// What must happen if the process is stopped halfway: temporary files removed, child processes ended.

type Cleanup = () => void;

const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;
const signals = (Deno.build.os === "windows" ? ["SIGINT"] : Object.keys(EXIT_CODES)) as (keyof typeof EXIT_CODES)[];
const pending = new Set<Cleanup>();

function cleanUp(): void {
  for (const cleanup of [...pending].reverse()) cleanup();
  pending.clear();
}

const listeners = signals.map((signal) =>
  [signal, (): void => {
    console.error("\narcstack: interrupted.");
    Deno.exit(EXIT_CODES[signal]);
  }] as const
);

/**
 * Runs `cleanup` if Ctrl-C, SIGTERM, a closed terminal or `Deno.exit` ends the process before the result is disposed of. A signal is only
 * noticed when the event loop turns, so a long loop must call `breathe`.
 */
export function onInterrupt(cleanup: Cleanup): Disposable {
  if (pending.size === 0) {
    addEventListener("unload", cleanUp);
    for (const [signal, listener] of listeners) Deno.addSignalListener(signal, listener);
  }
  pending.add(cleanup);
  return {
    [Symbol.dispose](): void {
      if (!pending.delete(cleanup) || pending.size > 0) return;
      removeEventListener("unload", cleanUp);
      for (const [signal, listener] of listeners) Deno.removeSignalListener(signal, listener);
    },
  };
}

let lastBreath = 0;

/** Lets timers and signals run, at most twenty times a second. */
export async function breathe(): Promise<void> {
  if (performance.now() - lastBreath < 50) return;
  await new Promise((resolve) => setTimeout(resolve));
  lastBreath = performance.now();
}
