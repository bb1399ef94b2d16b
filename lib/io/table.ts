// Tables of numbers, as programs, people and spreadsheets save them.
import { ArcstackError, located, quote, type Warn } from "../core/errors.ts";
import { checkLimit } from "../core/limits.ts";
import type { InputFile } from "./input.ts";
import { parseNumber, Scanner } from "./scanner.ts";
import { COMMENT_MARK, findLayout, type Layout } from "./table_layout.ts";
import { decodePiece } from "./text.ts";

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

const TAB = 9, LF = 10, SPACE = 32, QUOTE = 34, HASH = 35;
const ROW_END = new RegExp(`^["\\s,;]*(${COMMENT_MARK.source}|$)`, "u");

function countLines(bytes: Uint8Array): number {
  let lines = 1;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) lines++;
  return lines;
}

class RowReader {
  readonly #delimiter: number;
  readonly #point: number;
  #warned = false;

  constructor(
    readonly scanner: Scanner,
    readonly layout: Layout,
    readonly options: Required<TableOptions>,
    readonly warn: Warn,
  ) {
    this.#delimiter = layout.delimiter ? layout.delimiter.charCodeAt(0) : -1;
    this.#point = (layout.decimalComma && layout.delimiter !== "," ? "," : ".").charCodeAt(0);
  }

  /** Reads one line, keeping the layout's columns. Returns how many cells it has, less the empty ones at its end. */
  read(values: Float64Array, at: number): number {
    const { scanner } = this, { bytes } = scanner, { columns } = this.layout, delimiter = this.#delimiter;
    let filled = 0;
    for (let column = 0;; column++) {
      const first = scanner.skipBlanks(), start = scanner.at;
      if (first === LF || (first === HASH && this.#atRowEnd())) return filled;
      let value = scanner.numberPrefix(this.#point);
      let next = scanner.at < bytes.length ? bytes[scanner.at] : LF;
      if (value - value !== 0 || (next > SPACE && next !== delimiter)) {
        scanner.at = start;
        if (this.#atRowEnd()) return filled;
        value = this.#oddCell(column);
        next = SPACE;
      }
      if (column < columns) values[at + column] = value;
      filled = column + 1;
      if (next === delimiter || scanner.skipBlanks() === delimiter) scanner.at++;
    }
  }

  /** Whether only empty cells and a comment are left on this line. */
  #atRowEnd(): boolean {
    const { bytes, at } = this.scanner;
    let end = at;
    while (
      end < bytes.length && (bytes[end] === QUOTE || bytes[end] === this.#delimiter || bytes[end] <= SPACE) &&
      bytes[end] !== LF
    ) end++;
    return ROW_END.test(decodePiece(bytes.subarray(at, end + 16)).split("\n")[0]);
  }

  #oddCell(column: number): number {
    const { scanner, layout, options } = this, { bytes } = scanner, start = scanner.at, quoted = bytes[start] === QUOTE;
    const ends = (byte: number): boolean =>
      quoted ? byte === QUOTE : byte === this.#delimiter || byte === TAB || (byte <= SPACE && layout.delimiter === "");
    let end = quoted ? start + 1 : start;
    while (end < bytes.length && bytes[end] !== LF && !ends(bytes[end])) end++;
    scanner.at = quoted && bytes[end] === QUOTE ? end + 1 : end;
    let cell = decodePiece(bytes.subarray(quoted ? start + 1 : start, end)).trim();
    if (!quoted && /^[-+.,\de]*\d\s*#/i.test(cell)) {
      cell = cell.split("#")[0].trim();
      scanner.restOfLine();
    }
    const text = (layout.decimalComma ? cell.replace(/[.,]/g, (mark) => mark === "," ? "." : ",") : cell).replace(
      "\u2212",
      "-",
    );
    const value = parseNumber(text);
    if (Number.isFinite(value) || column >= layout.columns || options.ignored.has(column)) return value;

    const prefix = parseNumber(/^([-+]?[\d.]+(?:e[-+]?\d+)?)\s*[\p{L}°][\p{L}/]*$/iu.exec(text)?.[1] ?? "");
    if (Number.isFinite(prefix)) {
      if (!this.#warned) {
        this.warn(located(`${quote(cell)} is read as ${prefix}; units in cells are ignored.`, scanner.place(start)));
      }
      this.#warned = true;
      return prefix;
    }
    const cause = cell === ""
      ? "is empty. Fill in a number, or remove the row."
      : /\d[.,]\d/.test(cell) && /^[-+]?[\d.,]+([de][-+]?\d+)?$/i.test(cell)
      ? `holds ${quote(cell)}. Use one decimal mark throughout, and no thousands separator.`
      : `holds ${quote(cell)}, which is not a finite number. Mend the value, or remove the row.`;
    throw scanner.error(`column ${column + 1} ${cause}`, start);
  }
}

/** Reads from the scanner's place to the end: any lines of text, then rows of numbers. `#` starts a comment. */
export function scanTable(scanner: Scanner, warn: Warn, options: TableOptions = {}): Table {
  const layout = findLayout(scanner), { file, bytes } = scanner;
  if (!layout) throw new ArcstackError("the file has no rows of numbers.", { file });
  const { columns, names } = layout, { needed = columns, optional = 0, ignored = new Set() } = options;
  const reason = options.reason ?? "as in the first row";
  if (names?.[0] === "" && /^t(ime)?\b/i.test(names[1] ?? "")) {
    throw scanner.error(
      "the time is in column 2, after a column with no name. Save the table without its row numbers.",
    );
  }
  // A row that is not short takes a byte for each needed cell, so a wide first row cannot make us allocate much.
  const capacity = Math.min(countLines(bytes.subarray(scanner.at)), Math.ceil(bytes.length / Math.max(1, needed)) + 1);
  checkLimit("frames", capacity, { file });
  layout.columns = optional > 0 ? needed + optional : Math.min(columns, needed);
  const values = new Float64Array(capacity * layout.columns), lines = new Int32Array(capacity);
  const reader = new RowReader(scanner, layout, { needed, optional, reason, ignored }, warn);
  let rows = 0, ragged = false;
  for (let line = scanner.place().line!; !scanner.done; line++, scanner.skipLine()) {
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
    const message = `time ${times[row]} comes after ${
      times[row - 1]
    }. Rows that go back in time are not played: sort them.`;
    if (!warned) warn(located(message, { file: file.name, line: table.lineOf(row) }));
    warned = true;
    times[row] = times[row - 1];
  }
  return times;
}
