// The words and commands of rt's script language, which tabinterp shares.
import { ArcstackError, located, type Place, quote, type Warn } from "../../core/errors.ts";
import { parseNumber } from "../../io/scanner.ts";

/** Where commands come from. Each kind of warning is given once, however many frames repeat its cause. */
export class Source {
  readonly #given = new Set<string>();

  constructor(readonly file: string | undefined, readonly onWarning: Warn) {}

  warn(message: string, line?: number, kind = message): void {
    if (this.#given.has(kind)) return;
    this.#given.add(kind);
    this.onWarning(located(message, { file: this.file, line }));
  }
}

export class Command {
  /** From a `# time SECONDS` comment before it. */
  time?: number;

  /** `words` have lost their quotes but keep their backslashes, which a path needs to tell `\/` from `/`. */
  constructor(readonly words: string[], readonly source: Source, readonly line?: number) {}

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

const LF = 10, SPACE = 32, QUOTE = 34, HASH = 35, SEMICOLON = 59, BACKSLASH = 92, NO_BREAK_SPACE = 160;

function isBlank(code: number): boolean {
  return code <= SPACE || code === NO_BREAK_SPACE;
}

/** Cuts a text into commands, one at a time. */
export function* commandsOf(text: string, source: Source, { comments = true } = {}): Generator<Command> {
  let words: string[] = [], word: string | undefined, quoted = false, time: number | undefined;
  let line = 1, firstLine = 1;
  const isPlain = (code: number): boolean =>
    !isBlank(code) && code !== QUOTE && code !== SEMICOLON && code !== BACKSLASH && (code !== HASH || !comments);
  for (let at = 0; at <= text.length;) {
    const code = at < text.length ? text.charCodeAt(at) : SEMICOLON, start = at++;
    if (word === undefined && words.length === 0) firstLine = line;
    if (code === HASH && comments) {
      at = text.indexOf("\n", at) + 1 || text.length;
      const stamp = parseNumber(/^# time (\S+)\s*$/.exec(text.slice(start, at))?.[1] ?? "");
      if (Number.isFinite(stamp)) time = stamp;
      if (word !== undefined && at < text.length && isPlain(text.charCodeAt(at))) {
        source.warn('as in rt, this comment joins the words on either side of it. Put a blank before the "#".', line);
      }
      line++;
    } else if (code === SEMICOLON || (isBlank(code) && !quoted)) {
      if (word !== undefined) words.push(word);
      word = undefined;
      if (code === LF) line++;
      if (code !== SEMICOLON) continue;
      if (words.length > 0) {
        const command = new Command(words, source, comments ? firstLine : undefined);
        if (quoted && !command.name.startsWith("!")) command.warn('a quote is not closed before the ";".');
        command.time = time;
        yield command;
        time = undefined;
      } else if (/\S/.test(text.slice(at))) {
        source.warn("an empty command, at which rt stops reading. The rest is read here.", line);
      }
      words = [], quoted = false;
    } else if (code === QUOTE) {
      quoted = !quoted;
      word ??= "";
    } else {
      if (code === BACKSLASH) at = Math.min(at + 1, text.length);
      if (text.charCodeAt(at - 1) === LF) line++;
      // A backslash that ends a line between words only continues the line.
      if (code === BACKSLASH && word === undefined && text.charCodeAt(at - 1) === LF) continue;
      while (at < text.length && isPlain(text.charCodeAt(at))) at++;
      word = (word ?? "") + (code === LF ? " " : text.slice(start, at));
    }
  }
}
