// What a database holds, whichever version it was written in.
import { ArcstackError, type Place, quote } from "../../../base/errors.ts";
import { parseNumber } from "../../../base/parse_number.ts";
import type { InputFile } from "../../../io/input.ts";
import type { Mat4 } from "../../../math/matrix.ts";
import type { Vec3 } from "../../../math/vector.ts";
import type { Appearance } from "../appearance.ts";
import type { ScriptSource } from "../commands.ts";
import type { HalfSpace } from "../solids/faceted.ts";
import type { Surface } from "../solids/surface.ts";

/** A number is an index into a list of operands. A difference is its first operand less all the others. */
export type Booleans = number | { operator: "union" | "difference" | "intersection"; operands: Booleans[] };

export const NOTHING: Booleans = { operator: "union", operands: [] };

export interface Combination extends Appearance {
  name: string;
  line: number;
  members: { name: string; matrix: Mat4 }[];
  booleans: Booleans;
  region: boolean;
  regionId: number;
  /** rt leaves regions of air out of its pictures. */
  air: boolean;
}

/** `loose` triangles may be wound either way, and need not share corners or close. */
export type Solid = { surface(segments: number): Surface; loose?: boolean } | HalfSpace;

export interface PrimitiveObject {
  name: string;
  line: number;
  kind: string;
  /** Undefined if it cannot be meshed. */
  shape?: Solid;
  /** Makes a shape that needs other objects or files, once the whole database is read. */
  finish?(file: InputFile): Promise<Solid | undefined>;
  /** What other primitives are made from: a terrain's heights, or a sketch's closed outlines in the xy plane. */
  bytes?: Uint8Array;
  outlines?(segments: number): Vec3[][];
}

export type DatabaseObject = Combination | PrimitiveObject;

export function isCombination(object: DatabaseObject): object is Combination {
  return "members" in object;
}

export class Database {
  readonly objects = new Map<string, DatabaseObject>();
  /** Colours for regions that have none, by their ids. */
  readonly colorTable: { low: number; high: number; color: Vec3 }[] = [];

  constructor(readonly source: ScriptSource) {}

  place(line?: number): Place {
    return { file: this.source.file, line };
  }

  error(message: string, line?: number): ArcstackError {
    return new ArcstackError(message, this.place(line));
  }

  /** Larger numbers would not survive in a mesh. */
  number(word: string | undefined, what: string, line: number): number {
    const value = parseNumber(word ?? "");
    if (Math.abs(value) < 1e30) return value;
    const found = word === undefined ? "the end of the line. Is the file cut short?" : `${quote(word)}.`;
    throw this.error(`expected a number for ${what}, found ${found}`, line);
  }

  color(words: (string | undefined)[], what: string, line: number): Vec3 {
    return [0, 1, 2].map((i) => Math.min(1, Math.max(0, this.number(words[i], what, line) / 255))) as Vec3;
  }

  /** From the words low, high, red, green, blue. */
  addColorRange(words: string[], line: number): void {
    const [low, high] = [0, 1].map((i) => this.number(words[i], "a range of region ids", line));
    this.colorTable.push({ low, high, color: this.color(words.slice(2), "a colour", line) });
  }

  primitive(name: string): PrimitiveObject | undefined {
    const object = this.objects.get(name);
    return object && !isCombination(object) ? object : undefined;
  }

  add(object: DatabaseObject): void {
    const earlier = this.objects.get(object.name);
    if (earlier) this.source.warn(`${quote(object.name)} replaces the one of line ${earlier.line}.`, object.line);
    this.objects.set(object.name, object);
  }
}
