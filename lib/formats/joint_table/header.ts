// Which of the lines above a joint table's numbers names its columns.
import { ArcstackError } from "../../base/errors.ts";
import { findLayout } from "../../codecs/table/layout.ts";
import { Scanner } from "../../codecs/text/scanner.ts";
import { decodePiece } from "../../io/text.ts";
import type { HeadingReader } from "./columns.ts";

/** Enough of the rows to tell their separator by. */
const SAMPLE_BYTES = 1 << 17;

export interface JointTableHeader {
  names: string[];
  /** From a row of their own below the names; empty where it gives none. */
  units: string[];
  /** Cells in the first row of numbers. */
  columns: number;
}

/**
 * The header is the last line above the numbers, or the last comment as numpy and gnuplot write it, or the line above
 * a row of units.
 */
export function findHeader(bytes: Uint8Array, file: string, meaningOf: HeadingReader): JointTableHeader {
  const scanner = new Scanner(bytes, file);
  const layout = findLayout(scanner);
  if (!layout) throw new ArcstackError("the file has no rows of numbers.", { file });
  const { names: last = [], columns, delimiter } = layout;
  const namesJoints = (names: string[]): boolean => names.some((name) => meaningOf(name)?.group);
  if (namesJoints(last)) return { names: last, units: [], columns };

  const rows = decodePiece(bytes.subarray(scanner.at, scanner.at + SAMPLE_BYTES));
  const cellsOf = (line: string): string[] => {
    const table = new TextEncoder().encode(`${line.replace(/^\s*#+/, "")}\n${rows}`);
    return findLayout(new Scanner(table, file))?.names ?? [];
  };
  const lines = decodePiece(bytes.subarray(0, scanner.at)).split("\n").filter((line) => /[^\s,;"#]/.test(line));
  const [below = [], above = []] = lines.slice(-2).reverse().map(cellsOf);
  if (namesJoints(below)) return { names: below, units: [], columns };
  // Where white space separates the cells, an empty one cannot be seen.
  const isAligned = delimiter === "" ? below.length === above.length : below.length <= above.length;
  if (!namesJoints(above) || !isAligned) return { names: last, units: [], columns };
  return { names: above, units: below.map((cell) => cell.replace(/^-+$|[()[\]\s]/g, "").toLowerCase()), columns };
}
