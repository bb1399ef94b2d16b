// Deno frees a GPU texture or view only when it collects the JavaScript object. Nothing else frees a window's.
import process from "node:process";

let collector: (() => void) | undefined;

/** V8 gives `gc` to each context that is made while its flag is on. */
function findCollector(): () => void {
  const v8 = process.getBuiltinModule("node:v8");
  v8.setFlagsFromString("--expose-gc");
  const found = process.getBuiltinModule("node:vm").runInNewContext("globalThis.gc");
  v8.setFlagsFromString("--no-expose-gc");
  return found ?? (() => {});
}

/** Frees all that nothing refers to, before it returns. */
export function collectGarbage(): void {
  collector ??= findCollector();
  collector();
}
