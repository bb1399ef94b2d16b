// The cells of a table's rows, once its layout is known.
import { located, quote, type Warn } from "../../base/errors.ts";
import { parseNumber } from "../../base/parse_number.ts";
import { decodePiece } from "../../io/text.ts";
import { ADDRESS, kernel, memoryFor, TextWindow } from "../text/parse_kernel.ts";
import type { Scanner } from "../text/scanner.ts";
import { COMMENT_MARK, type TableLayout } from "./layout.ts";

const TAB = 9;
const LF = 10;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const ROW_END = new RegExp(`^["\\s,;]*(${COMMENT_MARK.source}|$)`, "u");

export class RowReader {
  readonly #delimiter: number;
  readonly #point: number;
  readonly #window: TextWindow;
  #warned = false;

  constructor(
    readonly scanner: Scanner,
    readonly layout: TableLayout,
    readonly ignored: Set<number>,
    readonly warn: Warn,
  ) {
    this.#window = new TextWindow(scanner);
    this.#delimiter = layout.delimiter ? layout.delimiter.charCodeAt(0) : -1;
    this.#point = (layout.decimalComma && layout.delimiter !== "," ? "," : ".").charCodeAt(0);
  }

  /**
   * Reads the lines that come next, as long as they are `cells` plain numbers and nothing else, many at a time. The
   * result is valid until the next call, and empty if the next line needs `read`.
   */
  readPlain(cells: number): Float64Array {
    const { columns, decimalComma } = this.layout;
    const { results, state } = ADDRESS;
    // A cell takes two bytes or more, and the kernel may store a part of one more row.
    const { doubles, words } = memoryFor((TextWindow.SIZE / 2 + columns) * 8);
    const read = (at: number, end: number): number =>
      kernel.tableRows(at, end, cells, columns, this.#delimiter, results, state);
    const rows = !decimalComma && cells >= columns && this.#window.readLines(read) ? words[state / 4] : 0;
    return doubles.subarray(results / 8, results / 8 + rows * columns);
  }

  /** Reads one line, keeping the layout's columns. Returns how many cells it has, less the empty ones at its end. */
  read(values: Float64Array, at: number): number {
    const { scanner } = this;
    const { bytes } = scanner;
    const { columns } = this.layout;
    const delimiter = this.#delimiter;
    let filled = 0;
    for (let column = 0;; column++) {
      const first = this.#skipBlanks();
      const start = scanner.at;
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
      if (next === delimiter || this.#skipBlanks() === delimiter) scanner.at++;
    }
  }

  /** Stops at a tab if single tabs separate the cells, because two of them then hold an empty one. */
  #skipBlanks(): number {
    const { scanner } = this;
    const { bytes } = scanner;
    if (this.#delimiter !== TAB) return scanner.skipBlanks();
    while (bytes[scanner.at] <= SPACE && bytes[scanner.at] !== TAB && bytes[scanner.at] !== LF) scanner.at++;
    return bytes[scanner.at] ?? LF;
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
    const { scanner, layout } = this;
    const { bytes } = scanner;
    const start = scanner.at;
    const quoted = bytes[start] === QUOTE;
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
    if (Number.isFinite(value) || column >= layout.columns || this.ignored.has(column)) return value;

    const prefix = parseNumber(/^([-+]?[\d.]+(?:e[-+]?\d+)?)\s*(?![de]$)[\p{L}°][\p{L}/]*$/iu.exec(text)?.[1] ?? "");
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
