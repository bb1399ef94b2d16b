// A model is data from a stranger, so it may only name files below a few folders.
import { realPath } from "../../io/disk.ts";
import type { InputFile } from "../../io/input.ts";
import { folderOf } from "../../io/path.ts";

/** Whether `file` lies below the model's folder, the working directory, or one of `folders`. */
export function isWithinReach(file: InputFile, model: InputFile, folders: string[] = []): boolean {
  if (model.url) return file.url?.href.startsWith(new URL(".", model.url).href) ?? false;
  if (file.path === undefined) return false;
  const path = realPath(file.path);
  return [folderOf(model.path ?? "./"), ".", ...folders].some((folder) =>
    path.startsWith(realPath(folder).replace(/\/?$/, "/"))
  );
}
