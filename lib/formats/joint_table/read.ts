// A table whose header names a URDF's joints.
import { ArcstackError, located, quote } from "../../base/errors.ts";
import { suggestion } from "../../base/suggestions.ts";
import { scanTable, type Table, tableColumn, timeColumn } from "../../codecs/table/read.ts";
import { Scanner } from "../../codecs/text/scanner.ts";
import type { InputFile } from "../../io/input.ts";
import { type Clip, createClip } from "../../model/clip.ts";
import type { Model } from "../../model/model.ts";
import { CLOCK_SECONDS, DEFAULT_FPS } from "../../model/timeline.ts";
import type { TableJoint } from "../shared/joints.ts";
import type { ReadContext } from "../shared/reading.ts";
import { isRosTime, secondsOfRows } from "../shared/row_times.ts";
import { type Heading, headingReader, partsOf, UNITS } from "./columns.ts";
import { findHeader, type JointTableHeader } from "./header.ts";
import { jointMotions, type JointValues, type Reporter } from "./motions.ts";

/** Stamps count from 1970, so their size tells their unit. */
function unitOfStamp(stamp: number): string {
  return stamp > 1e17 ? "ns" : stamp > 1e14 ? "us" : stamp > 1e11 ? "ms" : "s";
}

function columnNames(drives: TableJoint[]): string[] {
  return drives.flatMap((drive) => partsOf(drive).map((part) => part ? `${drive.name}.${part}` : drive.name));
}

function headingsOf(
  { names, units }: JointTableHeader,
  drives: TableJoint[],
  { warn, error }: Reporter,
): (Heading | undefined)[] {
  const headings = names.map(headingReader(drives));
  const seen = new Map<string, number>();
  const known = columnNames(drives);
  if (!headings.some((heading) => heading?.drive)) {
    const example = ["time", ...known.slice(0, 3)].join(",");
    throw error(`the line above the numbers must name the robot's joints, as in ${quote(example)}, but it names none.`);
  }
  headings.forEach((heading, column) => {
    if (!heading) return;
    if (units[column] && (heading.unit ??= units[column]) !== units[column]) {
      throw error(`column ${quote(names[column])} has the unit ${quote(units[column])} below it. Give it one unit.`);
    }
    const { drive, part, kind, unit } = heading;
    const key = `${drive?.node} ${part}`;
    if (seen.has(key)) {
      throw error(`columns ${seen.get(key)} and ${column + 1} both give ${quote(drive?.name ?? "time")}. Remove one.`);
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

export async function readJointTable(file: InputFile, model: Model, context: ReadContext): Promise<Clip> {
  const drives = model.native!.data as TableJoint[];
  const bytes = await file.plainBytes();
  const header = findHeader(bytes, file.name, drives);
  const { names, columns } = header;
  const reporter: Reporter = {
    warn: (message) => context.warn(located(message, { file: file.name })),
    error: (message, row) =>
      new ArcstackError(message, { file: file.name, line: row === undefined ? undefined : table.lineOf(row) }),
  };
  const headings = headingsOf(header, drives, reporter);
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
  const values = new Map<string, JointValues>();
  headings.forEach((heading, column) => {
    if (!heading?.drive) return;
    const { drive: { name }, part, kind, unit } = heading;
    const factor = UNITS[kind].get(unit ?? "") ?? 1;
    values.set(
      name,
      (values.get(name) ?? new Map()).set(part, tableColumn(table, column).map((value) => value * factor)),
    );
  });
  return createClip(file.stem, { frames: { times }, motions: jointMotions(drives, { values, times }, reporter) });
}
