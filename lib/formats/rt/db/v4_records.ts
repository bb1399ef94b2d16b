// Reads the lines of a version 4 database as words, numbers and named fields.
import { quote } from "../../../base/errors.ts";
import { checkLimit } from "../../../base/limits.ts";
import type { Database } from "./objects.ts";
import { addPrimitive } from "./primitives.ts";

export type Values = Record<string, number[]>;

export class Records {
  /** The number of the line that was read last, from 1. */
  line = 0;
  words: string[] = [];
  readonly #lines: string[];

  constructor(text: string, readonly database: Database) {
    this.#lines = text.split("\n");
  }

  /** The next line that is not blank, or a later one, without reading it; empty at the end. */
  peek(later = 0): string {
    let at = this.line;
    while (this.#lines[at]?.trim() === "" || later-- > 0) at++;
    return this.#lines[at]?.trim() ?? "";
  }

  next(what: string): string[] {
    do {
      if (this.line === this.#lines.length) throw this.error(`expected ${what}. Is the file cut short?`);
      this.words = this.#lines[this.line++].trim().split(/\s+/);
    } while (this.words[0] === "");
    return this.words;
  }

  error(message: string): Error {
    return this.database.error(message, this.line);
  }

  numbers(from: number, count: number, what: string): number[] {
    return Array.from({ length: count }, (_, i) => this.database.number(this.words[from + i], what, this.line));
  }

  /** A count of things that each take a line or more. */
  count(at: number, what: string): number {
    const [count] = this.numbers(at, 1, what);
    if (!Number.isInteger(count) || count < 0) throw this.error(`expected ${what}, found ${count}.`);
    checkLimit("vertices", count, this.database.place(this.line));
    return count;
  }

  name(at: number): string {
    if (at >= this.words.length) throw this.error("expected a name. Is the file cut short?");
    return this.words[at];
  }

  /** Adds the primitive whose first line was just read; `read` may go on to further lines. */
  primitive(kind: string, name: string, read: () => Values, texts: Record<string, string> = {}): void {
    const line = this.line;
    const values = read();
    addPrimitive(this.database, { name, kind, line }, {
      has: (key) => key in values,
      numbers: (key) => values[key],
      text: (key) => texts[key],
      lists: () => [],
    });
  }

  fields(from: number, keys: string[], name: string): Values {
    return Object.fromEntries(keys.map((key) => {
      const values = this.numbers(from, /^[A-Z]/.test(key) ? 3 : 1, `${key} of ${quote(name)}`);
      from += values.length;
      return [key, values];
    }));
  }
}
