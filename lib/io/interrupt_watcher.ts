// A worker that answers Ctrl-C while the main thread computes. See `watchInterrupts`.

/** First comes the count of cleanups that only the main thread can do; then each temporary file, as it is made. */
export type WatcherMessage = Int32Array | string;

/** How long the main thread gets to answer by itself, if it is writing. */
const GRACE_MILLISECONDS = 300;
const EXIT_CODE = 130;
const LIBC: Record<string, string> = { linux: "libc.so.6", darwin: "/usr/lib/libSystem.B.dylib" };

const temporaries: string[] = [];
let cleanups: Int32Array;

/** `Deno.exit` would end just this worker. Without the C library the signal ends the process, which shells call 130 too. */
function exitProcess(): void {
  if (Deno.build.os in LIBC && Deno.permissions.querySync({ name: "ffi" }).state === "granted") {
    try {
      Deno.dlopen(LIBC[Deno.build.os], { _exit: { parameters: ["i32"], result: "void" } }).symbols._exit(EXIT_CODE);
    } catch { /* The library is elsewhere. */ }
  }
  Deno.removeSignalListener("SIGINT", onSignal);
  Deno.kill(Deno.pid, "SIGINT");
  // The main thread's own listener may have caught that.
  setTimeout(() => Deno.kill(Deno.pid, "SIGKILL"), GRACE_MILLISECONDS);
}

function stop(): void {
  if (Atomics.load(cleanups, 0) > 0) return void setTimeout(stop, GRACE_MILLISECONDS);
  for (const path of temporaries) {
    try {
      Deno.removeSync(path);
    } catch { /* It has its final name by now. */ }
  }
  console.error("\narcstack: interrupted.");
  exitProcess();
}

function onSignal(): void {
  setTimeout(stop, temporaries.length > 0 ? GRACE_MILLISECONDS : 0);
}

(self as unknown as { onmessage(event: MessageEvent<WatcherMessage>): void }).onmessage = ({ data }) => {
  if (typeof data === "string") return void temporaries.push(data);
  cleanups = data;
  Deno.addSignalListener("SIGINT", onSignal);
};
