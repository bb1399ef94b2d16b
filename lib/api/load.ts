import { UsageError } from "../base/errors.ts";
import { inspectBriefly } from "../base/format_text.ts";
import { checkOptions } from "../base/options.ts";
import { isPlainObject } from "../base/plain_object.ts";
import type { LoadOptions } from "../formats/option_types.ts";
import { LOAD_OPTIONS } from "../formats/options.ts";
import { historyOfFiles } from "./file_history.ts";
import { HISTORY } from "./internal.ts";
import { Scene } from "./scene.ts";

/**
 * Reads files, by path or URL, left to right: each motion plays on the model before it. With
 * several models, each hangs under a frame named for its file. An options object may come last.
 *
 * @example
 * ```ts
 * import { load } from "../../mod.ts";
 * const walk = await load("examples/walker.lua", "examples/walk.csv");
 * console.log(walk.duration, walk.paths.length);
 * ```
 */
export async function load(...files: (string | URL)[] | [...(string | URL)[], LoadOptions]): Promise<Scene> {
  const given = (files as unknown[]).filter((file) => file !== undefined);
  const optionsAt = given.findLastIndex(isPlainObject);
  const options = checkOptions("load", LOAD_OPTIONS, given[optionsAt] as LoadOptions | undefined);
  const locations = given.filter((_, i) => i !== optionsAt).flat().map(toLocation);
  const scene = new Scene();
  scene[HISTORY] = await historyOfFiles(locations, { options });
  return scene;
}

function toLocation(file: unknown): string | URL {
  if (typeof file === "string" || file instanceof URL) return file;
  throw new UsageError(
    `load takes paths or URLs, and then one object of options; found ${inspectBriefly(file)}. ` +
      "Save data to a file first, or give keys to `animate`.",
  );
}
