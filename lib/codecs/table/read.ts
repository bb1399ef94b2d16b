// Tables of numbers, as programs, people and spreadsheets save them.
import { ArcstackError, located, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import type { InputFile } from "../../io/input.ts";
import { warnOfCutNumber } from "../text/cut_number.ts";
import { Scanner } from "../text/scanner.ts";
import { findLayout } from "./layout.ts";
import { RowReader } from "./rows.ts";

export interface Table {
  /** The cells of the line above the data, if there is one. It may be a title instead. */
  names?: string[];
  columns: number;
  /** The cells of the first row that lie beyond `columns`, and were not kept. */
  surplus: number;
  rows: number;
  /** Row by row. */
  values: Float64Array;
  lineOf(row: number): number;
}

export interface TableOptions {
  /** The columns that every row must have. Later ones may hold anything, or be missing. By default, as many as row 1 has. */
  needed?: number;
  /** How many columns after those a row may or may not have. A missing one reads as 0. */
  optional?: number;
  /** Why so many are needed, to end the message about a short row. */
  reason?: string;
  /** Columns before `needed` that may hold anything. What is not a number there reads as NaN. */
  ignored?: Set<number>;
}

const LF = 10;

function countLines(bytes: Uint8Array): number {
  let lines = 1;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) lines++;
  return lines;
}

/** Reads from the scanner's place to the end: any lines of text, then rows of numbers. `#` starts a comment. */
export function scanTable(scanner: Scanner, warn: Warn, options: TableOptions = {}): Table {
  const layout = findLayout(scanner);
  const { file, bytes } = scanner;
  if (!layout) throw new ArcstackError("the file has no rows of numbers.", { file });
  const { columns, names } = layout;
  const { needed = columns, optional = 0, ignored = new Set() } = options;
  const reason = options.reason ?? "as in the first row";
  if (names?.[0] === "" && /^t(ime)?\b/i.test(names[1] ?? "") && !ignored.has(0)) {
    throw scanner.error(
      "the time is in column 2, after a column with no name. Save the table without its row numbers.",
    );
  }
  // A row that is not short takes a byte for each needed cell, so a wide first row cannot make us allocate much.
  const capacity = Math.min(countLines(bytes.subarray(scanner.at)), Math.ceil(bytes.length / Math.max(1, needed)) + 1);
  checkLimit("frames", capacity, { file });
  layout.columns = optional > 0 ? needed + optional : Math.min(columns, needed);
  const values = new Float64Array(capacity * layout.columns);
  const lines = new Int32Array(capacity);
  const reader = new RowReader(scanner, layout, ignored, warn);
  let rows = 0;
  let ragged = false;
  for (let line = scanner.place().line!; !scanner.done; line++, scanner.skipLine()) {
    while (rows > 0 && columns >= needed) {
      const plain = reader.readPlain(columns);
      if (plain.length === 0) break;
      values.set(plain, rows * layout.columns);
      for (let left = plain.length / layout.columns; left > 0; left--) lines[rows++] = line++;
    }
    const cells = reader.read(values, rows * layout.columns);
    if (cells === 0) continue;
    if (cells < needed) {
      const advice = scanner.done ? "Is the file cut short?" : "Complete the row, or remove it.";
      throw new ArcstackError(`the row has ${cells} values, but needs ${needed}, ${reason}. ${advice}`, { file, line });
    }
    if (cells !== columns && !ragged && !(optional > 0 && cells <= layout.columns)) {
      ragged = true;
      warn(
        located(`the row has ${cells} values, but the first has ${columns}. Check that none has slipped.`, {
          file,
          line,
        }),
      );
    }
    lines[rows++] = line;
  }
  warnOfCutNumber(bytes, { file, warn, decimalComma: layout.decimalComma });
  const counts = layout.columns > 3 && values.subarray(0, layout.columns).every((value, column) => value === column);
  if (counts && rows > 1 && values[layout.columns] <= 0) {
    warn(
      located("this row looks like column numbers, but is read as data. If it is a header, remove it.", {
        file,
        line: lines[0],
      }),
    );
  }
  return {
    names,
    columns: layout.columns,
    surplus: Math.max(0, columns - layout.columns),
    rows,
    values: values.subarray(0, rows * layout.columns),
    lineOf: (row) => lines[row],
  };
}

export async function readTable(file: InputFile, warn: Warn, options?: TableOptions): Promise<Table> {
  return scanTable(new Scanner(await file.plainBytes(), file.name), warn, options);
}

export function tableColumn({ values, columns, rows }: Table, column: number): Float64Array {
  const out = new Float64Array(rows);
  for (let row = 0; row < rows; row++) out[row] = values[row * columns + column];
  return out;
}

/** Column 1 as key times. A row that goes back in time is warned of, and lasts no time. */
export function timeColumn(table: Table, file: InputFile, warn: Warn): Float64Array {
  const times = tableColumn(table, 0);
  let warned = false;
  for (let row = 1; row < times.length; row++) {
    if (times[row] >= times[row - 1]) continue;
    const message = `time ${times[row]} comes after ${times[row - 1]}, so it is never reached. Sort the rows.`;
    if (!warned) warn(located(message, { file: file.name, line: table.lineOf(row) }));
    warned = true;
    times[row] = times[row - 1];
  }
  return times;
}
