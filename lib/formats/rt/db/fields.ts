// Reads a primitive's named fields, and refuses wrong ones with the primitive's name and line.
import { type ArcstackError, quote } from "../../../base/errors.ts";
import { checkLimit } from "../../../base/limits.ts";
import { length, normalize, type Vec3, vectorAt } from "../../../math/vector.ts";
import type { HalfSpace } from "../solids/faceted.ts";
import type { Database, PrimitiveObject } from "./objects.ts";
import { itemsOf, textOf, type Word } from "./tcl.ts";

/** A primitive's values, under the names that version 5 gives them. */
export interface Fields {
  has(key: string): boolean;
  /** All the numbers of a field that is there. */
  numbers(key: string): number[];
  text(key: string): string | undefined;
  /** The items of each list that is given under this key. Only version 5 has lists. */
  lists(key: string): Word[][];
}

export class FieldReader {
  constructor(readonly primitive: PrimitiveObject, readonly fields: Fields, readonly database: Database) {}

  error(cause: string): ArcstackError {
    const { kind, name, line } = this.primitive;
    return this.database.error(`${kind} ${quote(name)}: ${cause}`, line);
  }

  warn(message: string): void {
    const { kind, name, line } = this.primitive;
    this.database.source.warn(`${kind} ${quote(name)}: ${message}`, line);
  }

  /** A field's numbers: `count` of them or, for a `list`, any multiple. */
  numbers(key: string, count: number, { list = false } = {}): number[] {
    if (!this.fields.has(key)) throw this.error(`${key} is missing. Is the file cut short?`);
    const values = this.fields.numbers(key);
    if (list ? values.length % count === 0 : values.length === count) return values;
    throw this.error(`expected ${list ? "a multiple of " : ""}${count} numbers for ${key}, found ${values.length}.`);
  }

  vectors(keys: string): Vec3[] {
    return keys.split(" ").map((key) => vectorAt(this.numbers(key, 3)));
  }

  scalars(keys: string): number[] {
    return keys.split(" ").map((key) => this.numbers(key, 1)[0]);
  }

  points(key: string): Vec3[] {
    const values = this.numbers(key, 3, { list: true });
    checkLimit("vertices", values.length / 3, this.database.place(this.primitive.line));
    return Array.from({ length: values.length / 3 }, (_, i) => vectorAt(values, i * 3));
  }

  /** The vertex that a face or a segment names by its index. */
  vertex(vertices: Vec3[], index: number): Vec3 {
    if (vertices[index]) return vertices[index];
    throw this.error(`it names vertex ${index}, but there are ${vertices.length}, from 0.`);
  }

  /** The numbers in a list. */
  numbersIn(list: Word, what: string): number[] {
    const { name, line } = this.primitive;
    return itemsOf(list).map((item) => this.database.number(textOf(item), `${what} of ${quote(name)}`, line));
  }

  /** Reads an entry for each of the fields `prefix`0, `prefix`1... */
  series<Entry>(prefix: string, read: (index: number) => Entry): Entry[] {
    const entries = [read(0)];
    while (this.fields.has(prefix + entries.length)) entries.push(read(entries.length));
    return entries;
  }

  halfSpace([x, y, z, distance]: number[]): HalfSpace {
    const size = length([x, y, z]);
    if (size === 0) throw this.error("a plane's normal has no length.");
    return { normal: normalize([x, y, z]), distance: distance / size };
  }
}
