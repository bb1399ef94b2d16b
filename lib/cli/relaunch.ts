// The window needs a flag that Deno takes only at start-up, so `view` and `repl` start Deno again with it.
import { ArcstackError } from "../base/errors.ts";
import { cString } from "../viewer/window/glfw.ts";

const LIBC: Record<string, string> = { linux: "libc.so.6", darwin: "/usr/lib/libSystem.B.dylib" };

/** The flags of the second Deno. It gets all permissions, so this one must have them. */
export function relaunchFlags(): string[] {
  const names = ["read", "write", "env", "run", "ffi", "net", "sys"] as const;
  if (names.map((name) => Deno.permissions.querySync({ name })).some((it) => it.state !== "granted" || it.partial)) {
    throw new ArcstackError(
      'the window and the REPL start Deno again with all permissions, so run them with "deno run -A". ' +
        "For a window with fewer, pass --unstable-webgpu yourself.",
    );
  }
  // The working folder may be another project's, whose node_modules and lock file know nothing of our packages.
  const isolation = import.meta.url.includes("/node_modules/") ? [] : ["--node-modules-dir=none", "--no-lock"];
  return ["-A", "--unstable-webgpu", "--quiet", ...isolation];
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
  replaceProcess(Deno.execPath(), args);
  const child = new Deno.Command(Deno.execPath(), { args }).spawn();
  // A terminal sends Ctrl-C to both, and the child decides what it means.
  Deno.addSignalListener("SIGINT", () => {});
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGTERM", () => child.kill());
  Deno.exit((await child.status).code);
}
