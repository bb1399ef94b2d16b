// A worker that answers Ctrl-C while the main thread computes. See `watchInterrupts`.

export interface WatcherSetup {
  /** One shared number: the count of cleanups that only the main thread can do. */
  cleanups: Int32Array;
  /** The signals to answer, each with its exit code. */
  signals: [Deno.Signal, number][];
}

/** First comes the setup; then each temporary file, as it is made. */
export type WatcherMessage = WatcherSetup | string;

/** How long the main thread gets to answer by itself, if it is writing. */
const GRACE_MILLISECONDS = 300;
const LIBC: Record<string, string> = { linux: "libc.so.6", darwin: "/usr/lib/libSystem.B.dylib" };

const temporaries: string[] = [];
const listeners = new Map<Deno.Signal, () => void>();
let setup: WatcherSetup;

/** Ends all threads at once, through the system's own library. */
function exitNatively(code: number): void {
  if (Deno.build.os === "windows") {
    const { symbols } = Deno.dlopen("kernel32.dll", {
      GetCurrentProcess: { parameters: [], result: "pointer" },
      TerminateProcess: { parameters: ["pointer", "u32"], result: "i32" },
    });
    symbols.TerminateProcess(symbols.GetCurrentProcess(), code);
  } else if (Deno.build.os in LIBC) {
    Deno.dlopen(LIBC[Deno.build.os], { _exit: { parameters: ["i32"], result: "void" } }).symbols._exit(code);
  }
}

/** `Deno.exit` would end just this worker. */
function exitProcess(code: number): void {
  if (Deno.permissions.querySync({ name: "ffi" }).state === "granted") {
    try {
      exitNatively(code);
    } catch { /* The library is elsewhere. */ }
  }

  // Without the library a signal ends the process. Unix shells call that 130 too, but on Windows the code is 1.
  for (const [signal, listener] of listeners) Deno.removeSignalListener(signal, listener);
  Deno.kill(Deno.pid, "SIGINT");
  // The main thread's own listener may have caught that.
  setTimeout(() => Deno.kill(Deno.pid, "SIGKILL"), GRACE_MILLISECONDS);
}

function stop(code: number): void {
  if (Atomics.load(setup.cleanups, 0) > 0) {
    setTimeout(() => stop(code), GRACE_MILLISECONDS);
    return;
  }
  for (const path of temporaries) {
    try {
      Deno.removeSync(path);
    } catch { /* It has its final name by now. */ }
  }
  console.error("\narcstack: interrupted.");
  exitProcess(code);
}

function receive({ data }: MessageEvent<WatcherMessage>): void {
  if (typeof data === "string") {
    temporaries.push(data);
    return;
  }
  setup = data;
  for (const [signal, code] of setup.signals) {
    const listener = (): void => void setTimeout(() => stop(code), temporaries.length > 0 ? GRACE_MILLISECONDS : 0);
    listeners.set(signal, listener);
    Deno.addSignalListener(signal, listener);
  }
}

(self as unknown as { onmessage: typeof receive }).onmessage = receive;
