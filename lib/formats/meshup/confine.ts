// A model is data from a stranger, so it may only name files below a few folders.
import type { InputFile } from "../../io/input.ts";
import { absolutePath, folderOf } from "../../io/path.ts";

/** With links followed as far as the path exists. */
function realPath(path: string): string {
  try {
    return absolutePath(Deno.realPathSync(path));
  } catch {
    return absolutePath(path);
  }
}

/** Whether `file` lies below the model's folder, the working directory, or one of `folders`. */
export function isWithinReach(file: InputFile, model: InputFile, folders: string[] = []): boolean {
  if (model.url) return file.url?.href.startsWith(new URL(".", model.url).href) ?? false;
  if (file.path === undefined) return false;
  const path = realPath(file.path);
  return [folderOf(model.path ?? "./"), ".", ...folders].some((folder) =>
    path.startsWith(realPath(folder).replace(/\/?$/, "/"))
  );
}
