// Works out how a table of numbers is written, from the lines at its top.
import { quote } from "../core/errors.ts";
import { parseNumber, type Scanner } from "./scanner.ts";
import { decodePiece } from "./text.ts";

export interface Layout {
  /** Empty if white space alone separates the cells. */
  delimiter: "," | ";" | "";
  decimalComma: boolean;
  /** The last line above the data, cut into cells. */
  names?: string[];
  /** Cells in the first row, less the empty ones at its end. */
  columns: number;
}

const SAMPLE_BYTES = 1 << 16;
const MAYBE_THOUSANDS = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;

/** A `#` that starts a comment, as opposed to a spreadsheet's error such as #N/A or #DIV/0!, in any language. */
export const COMMENT_MARK = /#(?!N\/[AD]\b|NV\b|[¡¿]?\p{Lu}[\p{Lu}/0]+[!?])/u;
const COMMENT = new RegExp(`"?\\s*${COMMENT_MARK.source}.*`, "u");

/** A line less its comment, which a spreadsheet may have put in quotes. */
export function withoutComment(line: string): string {
  return line.replace(COMMENT, "").trim();
}

function cellsOf(line: string, delimiter: string): string[] {
  const cell = delimiter
    ? `\\s*(?:"((?:[^"]|"")*)"|([^${delimiter}]*))\\s*(?:${delimiter}|$)`
    : `\\s*(?:"([^"]*)"|(\\S+))`;
  const cells = [...line.matchAll(new RegExp(cell, "g"))].map(([, quoted, bare]) =>
    (quoted?.replaceAll('""', '"') ?? bare).trim()
  );
  return cells.slice(0, cells.findLastIndex((text) => text !== "") + 1);
}

/** "2024 walking trials" is a title. "0.5, 1, left" is data, and so is "n/a, 1, 2", whose fault must be reported. */
function isData(line: string): boolean {
  const words = line.split(/[\s,;"]+/).filter(Boolean);
  const numeric = words.filter((word) => /^[-+\u2212]?(\.?\d|nan$|inf$|#)/i.test(word)).length;
  if (Number.isNaN(parseNumber(words[0] ?? ""))) return numeric > 1 && numeric >= words.length - 1;
  return numeric > 1 || words.length === 1 || /^"?[^\s,;"]+"?[,;\t]/.test(line);
}

function delimiterOf(rows: string[]): Layout["delimiter"] {
  const bare = rows.map((row) => row.replace(/"[^"]*"/g, "0"));
  if (bare.some((row) => /;\s*[^\s;]/.test(row))) return ";";
  // In "0,5<tab>1,5" the commas lie inside cells that white space separates.
  const inner = bare.every((row) => !/,(?!\d)|,\d+,/.test(row)) && bare.some((row) => /\d\s+[-+\d]/.test(row));
  return inner || !bare.some((row) => row.includes(",")) ? bare.some((row) => row.includes(";")) ? ";" : "" : ",";
}

/** Leaves the scanner at the first row of numbers. Undefined if there is none. */
export function findLayout(scanner: Scanner): Layout | undefined {
  let above: string | undefined;
  for (; !scanner.done; scanner.skipLine()) {
    const start = scanner.at, line = withoutComment(scanner.restOfLine());
    if (!isData(line)) {
      if (/[^\s,;"]/.test(line)) above = line;
      continue;
    }
    scanner.at = start;
    const sample = decodePiece(scanner.bytes.subarray(start, start + SAMPLE_BYTES)).split("\n");
    const rows = [
      line,
      ...sample.slice(1, start + SAMPLE_BYTES < scanner.bytes.length ? -1 : undefined).map(withoutComment),
    ];
    const delimiter = delimiterOf(rows);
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
    const columns = cellsOf(line, delimiter).reduce((sum, cell) => sum + cell.split(/\s+(?=[-+.\d])/).length, 0);
    return {
      delimiter,
      decimalComma: withComma.length > 0,
      columns,
      names: above ? cellsOf(above, nameDelimiter) : undefined,
    };
  }
  return undefined;
}
