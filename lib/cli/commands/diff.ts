import { formatOf, loadFiles } from "../../api/files.ts";
import { UsageError } from "../../base/errors.ts";
import { brief, printable } from "../../base/format_text.ts";
import { numberRule } from "../../base/option_rules.ts";
import type { Command } from "../../deps/commander.ts";
import { SAMPLING_OPTIONS } from "../../formats/options.ts";
import { InputFile } from "../../io/input.ts";
import { printWarning } from "../../io/messages.ts";
import { DEGREE } from "../../math/units.ts";
import { compareModels, type Deviation, type Difference } from "../../measure/compare.ts";
import { inUnit } from "../../model/rescale.ts";
import { type InputFlags, withExamples, withInputFlags } from "../flags.ts";
import { applyFlags, loadOptions, samplingOf } from "../input.ts";
import { addFlags, flagParser } from "../option_flags.ts";
import { print, printJson } from "../print.ts";

interface DiffFlags extends InputFlags {
  against?: string[];
  tolerance?: number;
  angleTolerance?: number;
}

const toleranceFlag = flagParser(numberRule("0 or more", (amount) => amount >= 0));

/**
 * The second model starts the second side. With one model and two motions, both sides get that model. A vertex cache
 * needs no model, and can be a side by itself.
 */
async function sidesOf(files: string[]): Promise<string[][]> {
  const formats = await Promise.all(files.map((file) => formatOf(new InputFile(file))));
  const isModel = formats.map(({ model }) => Boolean(model));
  const models = isModel.filter(Boolean).length;
  const second = isModel.lastIndexOf(true);
  if (models === 2) return [files.slice(0, second), files.slice(second)];
  if (files.length === 2 && (!isModel[0] || formats[1].standsAlone)) return [[files[0]], [files[1]]];
  const isCache = formats.map(({ standsAlone, writer }) => Boolean(standsAlone && writer));
  if (files.length > 2 && isCache.indexOf(true) === files.length - 1) return [files.slice(0, -1), files.slice(-1)];
  if (files.length === 3 && second === 0) return [[files[0], files[1]], [files[0], files[2]]];
  throw new UsageError(
    'cannot tell the two sides apart. Write "A B", "MODEL MOTION_A MOTION_B", or "FILES... --against FILES...".',
  );
}

function warnOfGaps({ unmatched, incomparable }: Difference): void {
  const list = (paths: string[]): string =>
    paths.slice(0, 3).join(", ") + (paths.length > 3 ? ` and ${paths.length - 3} more` : "");
  unmatched.forEach((paths, side) =>
    paths.length > 0 && printWarning(`only in the ${side ? "second" : "first"}: ${list(paths)}`)
  );
  if (incomparable.length > 0) {
    printWarning(`no mesh on the other side has the same vertices, so these are not compared: ${list(incomparable)}`);
  }
}

function place({ value, path, time, vertex }: Deviation): string {
  return value === 0
    ? ""
    : ` at ${printable(path)}${vertex === undefined ? "" : `, vertex ${vertex}`}, time ${brief(time)} s`;
}

async function diff(files: string[], flags: DiffFlags): Promise<void> {
  const [first, second] = flags.against ? [files, flags.against] : await sidesOf(files);
  const loadSide = (side: string[]) => loadFiles(side, { ...loadOptions(flags), isShared: true });
  const a = await applyFlags(await loadSide(first), flags);

  // The lengths in --anim are in the first side's unit, so the second side is converted before it is applied.
  const asLoaded = await loadSide(second);
  const inSameUnit = a.metersPerUnit === undefined ? asLoaded : inUnit(asLoaded, a.metersPerUnit);
  const b = await applyFlags(inSameUnit, flags);
  const result = { ...compareModels(a, b, samplingOf(a, flags)), converted: inSameUnit !== asLoaded };
  const { position, angle, compared } = result;
  const { tolerance, angleTolerance } = flags;
  const radians = angleTolerance === undefined ? tolerance : angleTolerance * DEGREE;
  const within = radians === undefined
    ? undefined
    : angle.value <= radians && position.value <= (tolerance ?? Infinity) && result.incomparable.length === 0;
  warnOfGaps(result);
  if (flags.json) {
    printJson({ ...result, angle: { ...angle, degrees: angle.value / DEGREE }, within });
  } else {
    const counts = Object.entries(compared).filter(([, count]) => count > 0).map(([what, count]) =>
      `${count} ${count === 1 ? what.replace(/(?<=sh)es$|s$/, "") : what}`
    );
    print(`position  ${Number(position.value.toPrecision(6))}${place(position)}`);
    if (compared.frames > 0) print(`angle     ${Number((angle.value / DEGREE).toPrecision(6))} degrees${place(angle)}`);
    const remarks = [counts.join(", ")];
    if (result.turned) remarks.push("the second was turned to the first's up axis");
    if (result.converted) remarks.push("the second was converted to the first's unit");
    print(`compared  ${remarks.join("; ")}`);
    if (within !== undefined) print(within ? "within the tolerance" : "beyond the tolerance");
  }
  if (within === false) Deno.exitCode = 1;
}

export function define(command: Command): void {
  command.argument("<files...>", "two files; two models, each with its motions; or one model and two motions")
    .option("--against <files...>", "the files of the second side, where that is not plain")
    .option("--tolerance <amount>", "exit with 1 past this distance, or this angle in radians", toleranceFlag)
    .option("--angle-tolerance <degrees>", "a tolerance of their own for angles", toleranceFlag);
  addFlags(command, SAMPLING_OPTIONS);
  withInputFlags(command).action(diff);
  withExamples(
    command,
    "diff before.glb after.glb",
    "diff examples/walker.lua examples/walk.csv walk.glb --tolerance 1e-4",
    "diff robot.urdf planned.csv measured.csv --angle-tolerance 0.5",
  );
}
