// A table whose header names a model's coordinates.
import { addMissingJoints } from "./missing_joints.ts";
import { METERS_PER_UNIT } from "../../math/units.ts";
import { tracksOfTable } from "../../model/coordinate_clip.ts";
import { ArcstackError, located, quote } from "../../base/errors.ts";
import { suggestion } from "../../base/suggestions.ts";
import { scanTable, type Table, tableColumn, timeColumn } from "../../codecs/table/read.ts";
import { Scanner } from "../../codecs/text/scanner.ts";
import type { InputFile } from "../../io/input.ts";
import { type Clip, createClip } from "../../model/clip.ts";
import type { Model } from "../../model/model.ts";
import { CLOCK_SECONDS, DEFAULT_FPS } from "../../model/timeline.ts";
import type { ReadContext } from "../shared/reading.ts";
import { isRosTime, secondsOfRows } from "../shared/row_times.ts";
import { columnNames, type Heading, headingReader, UNITS } from "./columns.ts";
import { findHeader, type JointTableHeader } from "./header.ts";
import { coordinateColumns, repeatingFollowers, type Reporter } from "./values.ts";

/** Stamps count from 1970, so their size tells their unit. */
function unitOfStamp(stamp: number): string {
  return stamp > 1e17 ? "ns" : stamp > 1e14 ? "us" : stamp > 1e11 ? "ms" : "s";
}

function headingsOf(
  { names, units }: JointTableHeader,
  model: Model,
  { warn, error }: Reporter,
): (Heading | undefined)[] {
  const headings = names.map(headingReader(model));
  const seen = new Map<string, number>();
  const known = columnNames(model);
  if (!headings.some((heading) => heading?.group)) {
    const example = ["time", ...known.slice(0, 3)].join(",");
    throw error(`the line above the numbers must name the model's joints, as in ${quote(example)}, but it names none.`);
  }
  headings.forEach((heading, column) => {
    if (!heading) return;
    if (units[column] && (heading.unit ??= units[column]) !== units[column]) {
      throw error(`column ${quote(names[column])} has the unit ${quote(units[column])} below it. Give it one unit.`);
    }
    const { group, part, kind, unit } = heading;
    const key = `${group?.stem} ${part}`;
    if (seen.has(key)) {
      throw error(`columns ${seen.get(key)} and ${column + 1} both give ${quote(group?.stem ?? "time")}. Remove one.`);
    }
    seen.set(key, column + 1);
    if (unit === undefined || UNITS[kind].has(unit)) return;
    const allowed = [...UNITS[kind].keys()].join(", ");
    throw error(`the unit of column ${quote(names[column])} must be one of ${allowed}, found ${quote(unit)}.`);
  });
  const unknown = names.filter((name, column) => name !== "" && !headings[column]);
  if (unknown.length > 0) {
    const others = unknown.length > 1 ? ` Nor do ${unknown.length - 1} more.` : "";
    warn(
      `column ${quote(unknown[0])} names no joint that moves, and is skipped.${suggestion(unknown[0], known)}${others}`,
    );
  }
  return headings;
}

function timesOf(
  table: Table,
  { names, headings }: { names: string[]; headings: (Heading | undefined)[] },
  file: InputFile,
  context: ReadContext,
): Float64Array {
  const column = headings.findIndex((heading) => heading?.kind === "time");
  const warn = (message: string) => context.warn(located(message, { file: file.name }));
  if (column < 0) {
    const fps = context.fps ?? DEFAULT_FPS;
    if (context.fps === undefined && table.rows > 1) {
      warn(`no column is called time, so rows are played ${fps} a second. Set the rate with --input-fps.`);
    }
    if (context.timeOrigin !== undefined) warn("no column is called time, so --time-origin is ignored.");
    return new Float64Array(table.rows).map((_, row) => row / fps);
  }
  const times = timeColumn({ ...table, values: table.values.subarray(column) }, file, context.warn);
  const isRos = isRosTime(names[column], times);
  const name = headings[column]!.unit ?? (isRos ? "ns" : unitOfStamp(times[0]));
  const unit = { name, seconds: UNITS.time.get(name)! };
  const isClock = isRos || times[0] * unit.seconds > CLOCK_SECONDS;
  return secondsOfRows(times, { place: { file: file.name }, unit, isClock }, context);
}

/** What a column is multiplied by to give radians, or the model's unit of length. */
function factorOf({ kind, unit }: Heading, model: Model, context: ReadContext, warn: Reporter["warn"]): number {
  if (unit === undefined) return 1;
  const factor = UNITS[kind].get(unit)!;
  if (kind !== "length") return factor;
  const meters = model.metersPerUnit ?? (context.inputUnits && METERS_PER_UNIT[context.inputUnits]);
  if (meters === undefined && factor !== 1) {
    warn(`lengths in ${unit} are converted to metres, as the model states no unit. Give it with --input-units.`);
  }
  return factor / (meters ?? 1);
}

export async function readJointTable(file: InputFile, model: Model, context: ReadContext): Promise<Clip> {
  const bytes = await file.plainBytes();
  const header = findHeader(bytes, file.name, headingReader(model));
  const { names, columns } = header;
  addMissingJoints(model, names);
  const reporter: Reporter = {
    warn: (message) => context.warn(located(message, { file: file.name })),
    error: (message, row) =>
      new ArcstackError(message, { file: file.name, line: row === undefined ? undefined : table.lineOf(row) }),
  };
  const headings = headingsOf(header, model, reporter);
  const needed = headings.findLastIndex(Boolean) + 1;
  const ignored = new Set([...headings.keys()].filter((column) => !headings[column]));
  const table = scanTable(new Scanner(bytes, file.name), context.warn, {
    needed,
    ignored,
    reason: "as the header names",
  });
  if (columns > names.length) {
    throw reporter.error(
      `the row has ${columns} values, but the header has ${names.length} names. Name every column.`,
      0,
    );
  }
  const times = timesOf(table, { names, headings }, file, context);
  const given = headings.flatMap((heading, column) => {
    if (!heading?.group) return [];
    const factor = factorOf(heading, model, context, reporter.warn) * (heading.isNegated ? -1 : 1);
    return {
      group: heading.group,
      part: heading.part,
      values: tableColumn(table, column).map((value) => value * factor),
    };
  });
  const coordinateTable = {
    times,
    columns: coordinateColumns(model, given, reporter),
    interpolation: "linear",
  } as const;
  const { motions, coordinates } = tracksOfTable(model.joints, coordinateTable);

  // A follower whose column only repeats what its leader gives goes on following.
  const repeating = repeatingFollowers(model, coordinateTable.columns);
  const own = coordinates.filter((track) => !repeating.has(track.columns[0].coordinate));
  return createClip(file.stem, { frames: { times }, motions, coordinates: own });
}
