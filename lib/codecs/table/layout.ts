// Works out how a table of numbers is written, from the lines at its top.
import { quote } from "../../base/errors.ts";
import { limits } from "../../base/limits.ts";
import { parseNumber } from "../../base/parse_number.ts";
import { decodePiece } from "../../io/text.ts";
import { Scanner } from "../text/scanner.ts";

export interface TableLayout {
  /** Empty if white space alone separates the cells. A tab only if two in a row stand for an empty cell. */
  delimiter: "," | ";" | "\t" | "";
  decimalComma: boolean;
  /** The last line above the data, cut into cells. */
  names?: string[];
  /** The same for the line above that. */
  upperNames?: string[];
  /** Cells in the first row, less the empty ones at its end. */
  columns: number;
}

const SAMPLE_BYTES = 1 << 16;
const MAYBE_THOUSANDS = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;

/** A `#` that starts a comment, as opposed to a spreadsheet's error such as #N/A or #DIV/0!, in any language. */
export const COMMENT_MARK = /#(?!N\/[AD]\b|NV\b|[¡¿]?\p{Lu}[\p{Lu}/0]+[!?])/u;

/** A line less its comment, which a spreadsheet may have put in quotes. */
export function withoutComment(line: string): string {
  const start = line.search(COMMENT_MARK);
  return (start < 0 ? line : line.slice(0, start).trimEnd().replace(/"$/, "")).trim();
}

function cellsOf(line: string, delimiter: string): string[] {
  const blanks = delimiter === "\t" ? " *" : "\\s*";
  const cell = delimiter
    ? `${blanks}(?:"((?:[^"]|"")*)"|([^${delimiter}]*))${blanks}(?:${delimiter}|$)`
    : `\\s*(?:"([^"]*)"|(\\S+))`;
  const cells = [...line.matchAll(new RegExp(cell, "g"))].map(([, quoted, bare]) =>
    (quoted?.replaceAll('""', '"') ?? bare).trim()
  );
  return cells.slice(0, cells.findLastIndex((text) => text !== "") + 1);
}

/** A number, or what programs write where one is missing. */
function isValue(word: string): boolean {
  return /^[-+\u2212]?(\.?\d|(nan|n\/?a|inf|null|none)$|#)/i.test(word);
}

/**
 * "2024 walking trials" and "Trial 3 2024" are titles. "0.5, 1, left" is data, and so is "n/a, 1, 2", whose fault must
 * be reported. A line that starts with text is data only if it is cut like the one below it.
 */
function isData(line: string, above: string, below: () => string): boolean {
  const words = line.split(/[\s,;"]+/).filter(Boolean);
  const values = words.filter(isValue).length;
  if (!Number.isNaN(parseNumber(words[0] ?? ""))) {
    return values > 1 || words.length === 1 || /^"?[^\s,;"]+"?[,;\t]/.test(line);
  }
  if (values < 2 || /^(%|t$|time)/i.test(words[0])) return false;
  if (values < words.length - 1 && !/[,;\t]/.test(above)) return false;
  const next = below() || line;
  const delimiter = delimiterOf([next]);
  const [before, own, after] = [above, line, next].map((text) => cellsOf(text, delimiter));
  if (own.length < after.length) return values === words.length && own.length > 1;
  const hasLabels = before.length === own.length && own.every((cell, i) => isValue(cell) === isValue(after[i] ?? ""));
  return values >= words.length - 1 || hasLabels;
}

/** The next line that has cells. The scanner stays where it is. */
function nextLine(scanner: Scanner): string {
  const ahead = new Scanner(scanner.bytes.subarray(scanner.at, scanner.at + SAMPLE_BYTES));
  for (ahead.skipLine(); !ahead.done; ahead.skipLine()) {
    const line = withoutComment(ahead.restOfLine());
    if (/[^\s,;"]/.test(line)) return line;
  }
  return "";
}

/** Two tabs may only line the columns up. They hold an empty cell if another row, or the header, has one there. */
function hasEmptyTabCells(rows: string[], header = ""): boolean {
  if (!rows.some((row) => row.includes("\t\t"))) return false;
  const table = rows.filter(Boolean).map((row) => cellsOf(row, "\t"));
  const names = cellsOf(header, "\t");
  if (table.some((cells) => cells.length !== table[0].length)) return false;
  if (names.length === table[0].length) table.push(names);
  return table[0].some((_, column) => new Set(table.map((cells) => cells[column] === "")).size > 1);
}

function delimiterOf(rows: string[]): TableLayout["delimiter"] {
  const bare = rows.map((row) => row.replace(/"[^"]*"/g, "0"));
  if (bare.some((row) => /;\s*[^\s;]/.test(row))) return ";";
  // In "0,5<tab>1,5" the commas lie inside cells that white space separates.
  const inner = bare.every((row) => !/,(?!\d)|,\d+,/.test(row)) && bare.some((row) => /\d\s+[-+\d]/.test(row));
  return inner || !bare.some((row) => row.includes(",")) ? bare.some((row) => row.includes(";")) ? ";" : "" : ",";
}

function hasTooManyCells(line: string): boolean {
  if (line.length <= limits.nodes) return false;
  let cells = 0;
  for (const separator = /[,;]\s*|\s+/g; separator.test(line);) if (++cells > limits.nodes) return true;
  return false;
}

/** Leaves the scanner at the first row of numbers. Undefined if there is none. */
export function findLayout(scanner: Scanner): TableLayout | undefined {
  let above: string | undefined;
  let upper: string | undefined;
  for (; !scanner.done; scanner.skipLine()) {
    const start = scanner.at;
    const line = withoutComment(scanner.restOfLine());
    if (hasTooManyCells(line)) {
      const cause = `the line has more than ${limits.nodes} cells. Put each row on a line of its own`;
      throw scanner.error(`${cause} or, if that is intended, raise --limit nodes=N.`, start);
    }
    if (!isData(line, above ?? "", () => nextLine(scanner))) {
      if (/[^\s,;"]/.test(line)) [upper, above] = [above, line];
      continue;
    }
    scanner.at = start;
    const sample = decodePiece(scanner.bytes.subarray(start, start + SAMPLE_BYTES)).split("\n");
    const rows = [
      line,
      ...sample.slice(1, start + SAMPLE_BYTES < scanner.bytes.length ? -1 : undefined).map(withoutComment),
    ];
    const delimiter = delimiterOf(rows) || (hasEmptyTabCells(rows, above) ? "\t" : "");
    const withComma = rows.flatMap((row) =>
      row.includes(",") && (delimiter !== "," || row.includes('"')) ? cellsOf(row, delimiter) : []
    )
      .filter((cell) => /\d,\d/.test(cell));
    if (delimiter !== ";" && withComma.length > 0 && withComma.every((cell) => MAYBE_THOUSANDS.test(cell))) {
      throw scanner.error(
        `the comma in ${
          quote(withComma[0])
        } could mark thousands or decimals. Save the numbers with no thousands separator.`,
      );
    }
    const nameDelimiter = delimiter || (above?.includes("\t") ? "\t" : "");
    // MeshUp also lets a space stand for a comma.
    const columns = cellsOf(line, delimiter).reduce((sum, cell) => sum + cell.split(/\s(?=[-+.\d])/).length, 0);
    return {
      delimiter,
      decimalComma: withComma.length > 0,
      columns,
      names: above ? cellsOf(above, nameDelimiter) : undefined,
      upperNames: upper ? cellsOf(upper, nameDelimiter) : undefined,
    };
  }
  return undefined;
}
