// Questions about local paths that have an answer even if nothing is there, or we may not look.
import { absolutePath } from "./path.ts";

export function statOf(path: string, stat = Deno.statSync): Deno.FileInfo | undefined {
  try {
    return stat(path);
  } catch {
    return undefined;
  }
}

/** The absolute path, with links followed if it exists. */
export function realPath(path: string): string {
  try {
    return absolutePath(Deno.realPathSync(path));
  } catch {
    return absolutePath(path);
  }
}

/** Removes a file of our own, if it is there. */
export function removeQuietly(path: string): void {
  try {
    Deno.removeSync(path);
  } catch { /* It was never made, or has its final name by now. */ }
}
