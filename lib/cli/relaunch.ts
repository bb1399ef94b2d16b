// The window needs a flag that Deno takes only at start-up, so `view` and `repl` start Deno again with it.
import { ArcstackError } from "../base/errors.ts";
import { STOP_SIGNALS } from "../io/interrupt.ts";
import { cString } from "../viewer/window/glfw.ts";
import { isGranted, needsOf } from "./permissions.ts";

const LIBC: Record<string, string> = { linux: "libc.so.6", darwin: "/usr/lib/libSystem.B.dylib" };

function hasAllPermissions(): boolean {
  const names = ["read", "write", "env", "run", "ffi", "net", "sys"] as const;
  const states = names.map((name) => Deno.permissions.querySync({ name }));
  if (states.some(({ state, partial }) => state === "denied" || partial)) return false;
  // In a terminal the user has been told what these two are for. Each of them allows anything.
  const wasAsked = Deno.stdin.isTerminal() &&
    needsOf(["repl"]).slice(1).every(({ descriptor }) => isGranted(descriptor));
  return wasAsked || states.every(({ state }) => state === "granted");
}

/** The flags that keep a second Deno from using the packages of the project in the working folder. */
export function isolationFlags(): string[] {
  return import.meta.url.includes("/node_modules/") ? [] : ["--node-modules-dir=none", "--no-lock"];
}

/** The flags of the second Deno. It gets all permissions, so this one must have them. */
export function relaunchFlags(): string[] {
  if (!hasAllPermissions()) {
    throw new ArcstackError(
      'the window and the REPL start Deno again with all permissions, so run them with "deno run -A". ' +
        "For a window with fewer, pass --unstable-webgpu yourself.",
    );
  }
  return ["-A", "--unstable-webgpu", "--quiet", ...isolationFlags()];
}

/** Becomes the other program, so that no signal can leave one of the two behind. Returns if the system cannot. */
function replaceProcess(program: string, args: string[]): void {
  try {
    const libc = Deno.dlopen(LIBC[Deno.build.os], { execv: { parameters: ["buffer", "buffer"], result: "i32" } });
    const strings = [program, ...args].map(cString);
    const addresses = strings.map((string) => Deno.UnsafePointer.value(Deno.UnsafePointer.of(string)));
    libc.symbols.execv(strings[0], BigUint64Array.from([...addresses, 0n]));
  } catch { /* Windows has no exec, and another Unix has its C library elsewhere. */ }
}

/** Runs Deno in this process's place, and ends as it does. */
export async function relaunch(args: string[]): Promise<never> {
  if (isGranted({ name: "ffi" })) replaceProcess(Deno.execPath(), args);
  const child = new Deno.Command(Deno.execPath(), { args }).spawn();
  // A terminal sends Ctrl-C to both, and the child decides what it means.
  Deno.addSignalListener("SIGINT", () => {});
  for (const signal of STOP_SIGNALS.filter((name) => name !== "SIGINT")) {
    Deno.addSignalListener(signal, () => child.kill());
  }
  Deno.exit((await child.status).code);
}
