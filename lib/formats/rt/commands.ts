// A command of rt's script language, which tabinterp shares, and its errors and warnings.
import { ArcstackError, located, type Place, quote, type Warn } from "../../base/errors.ts";
import { parseNumber } from "../../base/parse_number.ts";

/** Where commands come from. Each kind of warning is given once, however many frames repeat its cause. */
export class ScriptSource {
  readonly #given = new Set<string>();

  constructor(readonly file: string | undefined, readonly onWarning: Warn) {}

  warn(message: string, line?: number, kind = message): void {
    if (this.#given.has(kind)) return;
    this.#given.add(kind);
    this.onWarning(located(message, { file: this.file, line }));
  }

  /** For faults that turn up one by one after loading, too late to be gathered: the second of a kind is the last. */
  warnTwiceAtMost(message: string, line: number | undefined, kind: string): void {
    if (this.#given.has(message)) return;
    if (this.#given.has(kind)) this.warn(`${message} Further cases are not listed.`, line, `second ${kind}`);
    else this.warn(message, line, kind);
    this.#given.add(message);
  }
}

export class ScriptCommand {
  /** From a `# time SECONDS` comment before it. */
  time?: number;

  /** `words` have lost their quotes but keep their backslashes, which a path needs to tell `\/` from `/`. */
  constructor(readonly words: string[], readonly source: ScriptSource, readonly line?: number) {}

  get name(): string {
    return this.keyword(0);
  }

  get place(): Place {
    return { file: this.source.file, line: this.line };
  }

  keyword(index: number): string {
    return (this.words[index] ?? "").toLowerCase();
  }

  /** The words from an index on, as they are meant. */
  texts(from: number): string[] {
    return this.words.slice(from).map(unescaped);
  }

  error(cause: string): ArcstackError {
    return new ArcstackError(`${this.#label}: ${cause}`, this.place);
  }

  warn(message: string, kind = message): void {
    this.source.warn(`${this.#label}: ${message}`, this.line, kind);
  }

  /** Checks how many words follow the name. */
  expect(least: number, most: number, usage: string): void {
    const found = this.words.length - 1;
    if (found >= least && found <= most) return;
    const advice = found > most ? ' Is a ";" missing?' : "";
    throw this.error(`expected ${usage}, found ${found} word${found === 1 ? "" : "s"}.${advice}`);
  }

  /** As C reads it: the longest numeric prefix, else 0. Anything but a whole number gets a warning. */
  number(index: number): number {
    const word = this.words[index];
    let value = parseNumber(word);
    if (Number.isNaN(value) && !/^[-+]?(nan|inf)/i.test(word)) {
      value = parseFloat(word) || 0;
      this.warn(`${quote(word)} is not a number. As in rt, it counts as ${value}.`, "number");
    }
    if (!Number.isFinite(value)) throw this.error(`expected a finite number, found ${quote(word)}.`);
    return value;
  }

  numbers(from: number, count: number): number[] {
    const values = new Array<number>(count);
    for (let i = 0; i < count; i++) values[i] = this.number(from + i);
    return values;
  }

  toString(): string {
    return `${this.words.map((word) => word === "" || /\s/.test(word) ? `"${word}"` : word).join(" ")};`;
  }

  get #label(): string {
    const label = this.words.slice(0, this.name === "anim" ? 2 : 1).join(" ");
    return /^[^\p{C}]{1,200}$/u.test(label) ? label : quote(label);
  }
}

export function unescaped(word: string): string {
  return word.replace(/\\([^])/g, "$1");
}

/** A name as part of a word, in which none of its characters means anything. */
export function escaped(name: string): string {
  return name.replace(/[\\/;#"\n]/g, "\\$&");
}
