// The COLUMNS:, DATA: and DATA_FROM: lines of an animation.
import { ArcstackError, located, type Place, quote, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { withoutComment } from "../../codecs/table/layout.ts";
import { Scanner } from "../../codecs/text/scanner.ts";
import { firstExisting, type InputFile } from "../../io/input.ts";
import type { MeshUpChannel } from "./channels.ts";
import { coordinateAxis } from "./joints.ts";

export interface AnimationHeader {
  /** Undefined if there is no COLUMNS: section. */
  columns?: { text: string; place: Place }[];
  /** The file that holds the rows, and a scanner at or before the first of them. */
  file: InputFile;
  scanner: Scanner;
}

const TITLE_LINES = 20;
const KINDS: Record<string, MeshUpChannel["kind"]> = { t: "translation", r: "rotation", s: "scale" };
const COLUMN = /^(.*?\S)\s*:\s*(t|translation|r|rotation|s|scale)\s*:\s*([-+]?)([xyz])\s*(?::\s*(\w*))?$/i;

/** Whether a row of names above the numbers is made of COLUMNS: entries. */
export function namesColumns(names: string[]): boolean {
  return names.some((name) => COLUMN.test(name)) &&
    names.slice(1).every((name) => COLUMN.test(name) || /^empty$/i.test(name));
}

/** One entry of COLUMNS:; undefined for one that drives nothing. */
export function parseColumn(
  text: string,
  place: Place,
  warn: Warn,
): ({ name: string } & Omit<MeshUpChannel, "node" | "column">) | undefined {
  if (/^(time|empty)$/i.test(text)) return undefined;
  const [, name, type, sign, axis, unit = ""] = COLUMN.exec(text) ?? [];
  if (!name) {
    throw new ArcstackError(
      `${quote(text)} is not a column. Write FRAME:TYPE:AXIS, such as knee:r:-y or knee:r:y:rad, or "empty".`,
      place,
    );
  }
  const kind = KINDS[type[0].toLowerCase()];
  const radians = /^(r|rad|radians?)$/i.test(unit);
  if (kind !== "rotation") {
    if (!/^(m|)$/i.test(unit)) warn(located(`the unit in ${quote(text)} is ignored: only rotations have one.`, place));
  } else if (!radians && !/^(d|deg|degrees?|)$/i.test(unit)) {
    warn(located(`the unit in ${quote(text)} is ignored: rotations are in degrees unless it is "rad".`, place));
  }
  return {
    name,
    kind,
    axis: coordinateAxis(axis),
    factor: (sign === "-" ? -1 : 1) * (kind === "rotation" && !radians ? Math.PI / 180 : 1),
  };
}

/** White space separates entries too, unless it lies inside a frame's name. */
function entriesOf(line: string): string[] {
  return line.split(/[,;\t]/).map((cell) => cell.replaceAll('"', "").trim()).filter(Boolean).flatMap((cell) => {
    const words = cell.split(/\s+/);
    return words.slice(1).every((word) => /^(time|empty)$/i.test(word) || COLUMN.test(word)) &&
        (/^(time|t|empty)$/i.test(words[0]) || COLUMN.test(words[0]))
      ? words
      : [cell];
  });
}

async function dataFile(path: string, file: InputFile, place: Place): Promise<InputFile> {
  const [beside, here] = [file.beside(path), file.fromWorkingDirectory(path)];
  const found = await firstExisting(path.startsWith(".") ? [here, beside] : [beside]);
  if (found) return found;
  throw new ArcstackError(
    `DATA_FROM names ${quote(path)}, but there is no file ${beside.name}. Check the path.`,
    place,
  );
}

/** Moves to a COLUMNS: line near the top, if there is one: whatever stands above it is a title. */
function skipTitle(scanner: Scanner): void {
  for (let line = 0; line < TITLE_LINES && !scanner.done; line++, scanner.skipLine()) {
    const start = scanner.at;
    const text = scanner.restOfLine();
    if (/^"?DATA_FROM\s*:/i.test(text)) break;
    if (/^"?COLUMNS\s*:/i.test(text)) return void (scanner.at = start);
  }
  scanner.at = 0;
}

export async function readHeader(
  file: InputFile,
  warn: Warn,
  columns?: AnimationHeader["columns"],
  chain: InputFile[] = [],
): Promise<AnimationHeader> {
  checkLimit("nesting", chain.length, { file: file.name });
  const scanner = new Scanner(await file.plainBytes(), file.name);
  let inColumns = false;
  skipTitle(scanner);
  for (let line = scanner.place().line!; !scanner.done; line++, scanner.skipLine()) {
    const start = scanner.at;
    const text = withoutComment(scanner.restOfLine());
    const place = { file: file.name, line };
    const [, keyword, rest = text] = /^"?(COLUMNS|DATA|DATA_FROM)\s*:(.*)/i.exec(text) ?? [];
    if (/^DATA$/i.test(keyword)) {
      if (/^[\s,;"]*[-+.]*\d/.test(rest)) {
        warn(located("the numbers after DATA: are ignored, as in MeshUp. Start the rows on the next line.", place));
      }
      return { columns, file, scanner };
    }
    if (/^DATA_FROM$/i.test(keyword)) {
      const next = await dataFile(rest.replace(/^[\s",;]+|(?<![\s",;])[\s",;]+$/g, ""), file, place);
      const visited = [...chain, file];
      if (visited.every((earlier) => (earlier.path ?? earlier.name) !== (next.path ?? next.name))) {
        return readHeader(next, warn, columns, visited);
      }
      throw new ArcstackError(
        `DATA_FROM leads back to ${next.name} in a cycle. Name a file that holds the rows.`,
        place,
      );
    }
    if (keyword) [columns, inColumns] = [[], true];
    if (/^"?[-+]?\.?\d[-+\d.,de]*"?([\s,;]+"?[-+.\d]|$)/i.test(text) && !/:[a-z]+:/i.test(text)) {
      // Without keywords, the line above the rows may name their columns.
      scanner.at = inColumns ? start : 0;
      return { columns, file, scanner };
    }
    if (inColumns) { for (const entry of entriesOf(rest)) columns!.push({ text: entry, place }); }
  }
  // Rows in a form that is not seen above are left for the table's reader to judge.
  if (!inColumns) scanner.at = 0;
  return { columns, file, scanner };
}
