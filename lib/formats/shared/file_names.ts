// The names of the files that go with an output: materials, pictures, buffers.
import { refuseToOverwrite } from "../../io/output.ts";
import { baseName, folderOf } from "../../io/path.ts";
import type { Model } from "../../model/model.ts";

/** A file's name without its folder and extension. */
export function stemOf(path: string): string {
  return baseName(path).replace(/(?<=.)\.[^.]*$/, "");
}

/** A name that other files can refer to without quoting. */
export function plainFileName(name: string): string {
  return name.replace(/[^\p{L}\p{M}\p{N}_.-]+/gu, "_").replace(/^[-.]/, "_").slice(0, 60);
}

/** Whether a file is there that does not start with `mark`. */
function isForeign(path: string, mark: string): boolean {
  try {
    using file = Deno.openSync(path);
    const head = new Uint8Array(mark.length);
    file.readSync(head);
    return new TextDecoder().decode(head) !== mark;
  } catch {
    return false;
  }
}

/**
 * The path of a file beside the output. It gets a number if an input has that name or, given the `mark` that ours start
 * with, if a file of the user's own has.
 */
export function companionPath(model: Model, output: string, name: string, mark = ""): string {
  for (let repeat = 1;; repeat++) {
    const path = folderOf(output) + (repeat === 1 ? name : name.replace(/(?=\.[^.]*$)/, `-${repeat}`));
    if (mark && isForeign(path, mark)) continue;
    try {
      refuseToOverwrite(path, model.sources);
      return path;
    } catch { /* Try the next number. */ }
  }
}
