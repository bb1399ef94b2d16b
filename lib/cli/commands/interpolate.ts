import type { InterpolateOptions } from "../../api/option_types.ts";
import { INTERPOLATE_OPTIONS } from "../../api/options.ts";
import { located, UsageError } from "../../base/errors.ts";
import { withDefaults } from "../../base/options.ts";
import type { Command } from "../../deps/commander.ts";
import {
  curvesOf,
  interpolationNamed,
  KEY_INTERPOLATIONS,
  sampledRows,
  sampleTimes,
} from "../../formats/rt/tools/channels.ts";
import { isCommandFile, readColumns, readCommandFile, type Sampling } from "../../formats/rt/tools/tabinterp.ts";
import { cellText, compileTemplate } from "../../formats/rt/tools/template.ts";
import { InputFile } from "../../io/input.ts";
import { printWarning } from "../../io/messages.ts";
import { withExamples, withGeneralFlags } from "../flags.ts";
import { addFlags } from "../option_flags.ts";
import { writeText } from "../text_output.ts";

interface Flags extends Pick<InterpolateOptions, "from" | "to" | "fps"> {
  /** One kind, or one for each table with commas between. */
  kind?: string;
  keyTimes?: boolean;
  template?: string;
  output?: string;
}

async function sampleTables(
  files: InputFile[],
  flags: Flags,
): Promise<Sampling> {
  const { kind, fps, keyTimes } = withDefaults(INTERPOLATE_OPTIONS, flags);
  const kinds = kind.split(",").map((name) => interpolationNamed(name));
  const tables = [];
  if (kinds.length > 1 && kinds.length !== files.length) {
    throw new UsageError(`--kind names ${kinds.length} kinds for ${files.length} tables. Give one, or one for each.`);
  }
  if (keyTimes && (flags.from ?? flags.to ?? flags.fps) !== undefined) {
    throw new UsageError("--key-times takes no --from, --to or --fps.");
  }
  for (const file of files) tables.push(await readColumns(file, printWarning));
  const channels = tables.flatMap((columns, i) =>
    curvesOf(columns, kinds[i] ?? kinds[0], (message, place) => printWarning(located(message, place)))
  );
  const from = flags.from ?? Math.min(...tables.map(([{ times }]) => times[0]));
  const to = flags.to ?? Math.max(...tables.map(([{ times }]) => times[times.length - 1]));
  return { channels, times: keyTimes ? tables[0][0].times : sampleTimes(from, to, fps) };
}

async function interpolate(locations: string[], flags: Flags): Promise<void> {
  const inputs = new Set<string>();
  const { template, output, kind, from, to, fps, keyTimes } = flags;
  const files = (locations.length > 0 ? locations : ["-"]).map((location) => new InputFile(location, inputs));
  const commanded = isCommandFile(await files[0].text());
  if (commanded && (files.length > 1 || (kind ?? from ?? to ?? fps ?? keyTimes) !== undefined)) {
    throw new UsageError("a file of commands names its own tables, kinds and times. Give it alone.", {
      file: files[0].name,
    });
  }
  const { channels, times } = await (commanded ? readCommandFile(files[0], printWarning) : sampleTables(files, flags));
  const templateFile = template === undefined ? undefined : new InputFile(template, inputs);
  const write = templateFile
    ? compileTemplate(await templateFile.text(), templateFile.name)
    : (row: number[]): string => `${row.map(cellText).join(/\.csv$/i.test(output ?? "") ? "," : "\t")}\n`;
  await writeText(sampledRows(channels, times).map(write), output, inputs);
}

export function define(command: Command): void {
  command
    .argument(
      "[file...]",
      "key tables with the time first, or one file of tabinterp commands (default: standard input)",
    )
    .option(
      "--kind <kinds>",
      `${KEY_INTERPOLATIONS.join(", ")}; one, or one for each table with commas (default: spline)`,
    )
    .option("--key-times", "a row for each key of the first table, and no others")
    .option("--template <file>", "write this text for each row, as tabsub does")
    .option("-o, --output <file>", "the file to write (default: standard output)")
    .action(interpolate);
  addFlags(command, INTERPOLATE_OPTIONS);
  withExamples(
    withGeneralFlags(command),
    "interpolate examples/crane.table --fps 2",
    "interpolate examples/crane.table --template examples/crane.template -o lift.rt",
  );
}
