import { UsageError } from "../base/errors.ts";
import { checkOptions } from "../base/options.ts";
import type { SamplingOptions } from "../formats/option_types.ts";
import { SAMPLING_OPTIONS } from "../formats/options.ts";
import { checkArgumentCount } from "../io/extra_arguments.ts";
import { compareModels, type Difference } from "../measure/compare.ts";
import { warnOfIdleRate } from "../measure/idle_options.ts";
import { HISTORY } from "./internal.ts";
import { Scene } from "./scene.ts";

/**
 * Finds where and when two motions differ most. Frames and points are matched by name, and a different up axis or unit
 * is allowed for. By default the scenes are compared at every key of either.
 *
 * @example
 * ```ts
 * import { deg, diff, load, rotateY } from "../../mod.ts";
 * const walk = await load("examples/walker.lua", "examples/walk.csv");
 * const { angle } = diff(walk, walk.clone().rmul("shank_r", rotateY(deg(1))));
 * console.log(angle.path, angle.value / deg(1));
 * ```
 */
export function diff(a: Scene, b: Scene, options?: SamplingOptions): Difference {
  checkArgumentCount("diff", 3, arguments);
  if (!(a instanceof Scene && b instanceof Scene)) {
    throw new UsageError("diff takes two Scenes. If they come from load, await that first.");
  }
  options = checkOptions("diff", SAMPLING_OPTIONS, options);
  warnOfIdleRate(options);
  return compareModels(a[HISTORY].model, b[HISTORY].model, options);
}
