// The jobs of BRL-CAD's tabinterp, tabsub and anim_sort, on arrays and strings.
import { UsageError } from "../base/errors.ts";
import { checkOptions, withDefaults } from "../base/options.ts";
import { ScriptSource } from "../formats/rt/commands.ts";
import {
  columnsOf,
  curvesOf,
  interpolationNamed,
  type KeyInterpolation,
  sampledRows,
  sampleTimes,
} from "../formats/rt/tools/channels.ts";
import { mergedScript } from "../formats/rt/tools/merge.ts";
import { compileTemplate } from "../formats/rt/tools/template.ts";
import { checkArgumentCount } from "../io/extra_arguments.ts";
import { printWarning } from "../io/messages.ts";
import type { InterpolateOptions, MergeOptions } from "./option_types.ts";
import { INTERPOLATE_OPTIONS, MERGE_OPTIONS } from "./options.ts";

export type { KeyInterpolation };

function checkRows(rows: number[][]): void {
  if (Array.isArray(rows) && rows.length > 0 && rows.every(Array.isArray)) return;
  throw new UsageError("expected rows of numbers that each start with a time, such as [[0, 1], [2, 5]].");
}

/**
 * Samples a key table evenly. Each row, given or returned, is a time followed by values.
 *
 * @example
 * ```ts
 * import { interpolateKeys } from "../../mod.ts";
 * const rows = interpolateKeys([[0, 0], [1, 90], [3, 0]], { kind: "cspline", fps: 2 });
 * console.log(rows[2]); // [1, 90]
 * ```
 */
export function interpolateKeys(keys: number[][], options: InterpolateOptions = {}): number[][] {
  checkArgumentCount("interpolateKeys", 2, arguments);
  checkRows(keys);
  options = checkOptions("interpolateKeys", INTERPOLATE_OPTIONS, options);
  const { kind, fps, from = keys[0][0], to = keys[keys.length - 1][0] } = withDefaults(INTERPOLATE_OPTIONS, options);
  const columns = columnsOf(keys, (key) => ({ file: `keys[${key}]` }));
  const warn = options.onWarning ?? printWarning;
  const curves = curvesOf(columns, interpolationNamed(kind), (message) => warn(message));
  return [...sampledRows(curves, sampleTimes(from, to, fps))];
}

/**
 * Writes a template once for each row. `@0` is the first value after the time, `@(line)` the row's index, and
 * `@(rot 0 0 @0)` a matrix.
 *
 * @example
 * ```ts
 * import { fillTemplate } from "../../mod.ts";
 * console.log(fillTemplate("start @(line); clean; anim arm matrix rmul rot 0 0 @0; end;", [[0, 10], [1, 20]]));
 * ```
 */
export function fillTemplate(template: string, rows: number[][]): string {
  checkArgumentCount("fillTemplate", 2, arguments);
  if (typeof template !== "string") throw new UsageError("expected the template's text.");
  checkRows(rows);
  return rows.map(compileTemplate(template)).join("");
}

/**
 * Merges the texts of rt scripts or view files by frame number, into one script with one `clean` in each frame.
 *
 * @example
 * ```ts
 * import { mergeScripts } from "../../mod.ts";
 * console.log(mergeScripts(["start 0; anim arm matrix rmul rot 0 0 10; end;", "start 0; ae 35 25; end;"]));
 * ```
 */
export function mergeScripts(scripts: string[], options: MergeOptions = {}): string {
  checkArgumentCount("mergeScripts", 2, arguments);
  if (!Array.isArray(scripts) || scripts.some((text) => typeof text !== "string")) {
    throw new UsageError("expected an array with the text of each script.");
  }
  options = checkOptions("mergeScripts", MERGE_OPTIONS, options);
  const warn = options.onWarning ?? printWarning;
  const sources = scripts.map((text, i) => ({ text, source: new ScriptSource(`scripts[${i}]`, warn) }));
  return [...mergedScript(sources, withDefaults(MERGE_OPTIONS, options).fps)].join("");
}
