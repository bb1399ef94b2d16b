import { checkOptions } from "../base/options.ts";
import type { LoadOptions } from "../formats/option_types.ts";
import { LOAD_OPTIONS } from "../formats/options.ts";
import { loadFiles } from "./files.ts";
import { HISTORY } from "./internal.ts";
import { type Scene, sceneOf } from "./scene.ts";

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
  const locations = (files as unknown[]).flat().filter(isLocation);
  const given = files.findLast((file) => file !== undefined && !isLocation(file) && !Array.isArray(file));
  const options = checkOptions("load", LOAD_OPTIONS, given as LoadOptions | undefined);
  const scene = sceneOf(await loadFiles(locations, options));
  scene[HISTORY].reread = (more = []) => loadFiles([...locations, ...more], options);
  return scene;
}

function isLocation(file: unknown): file is string | URL {
  return typeof file === "string" || file instanceof URL;
}
