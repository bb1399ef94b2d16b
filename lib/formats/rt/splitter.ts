// Cuts a script into commands and words, by rt's rules for blanks, quotes, backslashes and comments.
import { parseNumber } from "../../base/parse_number.ts";
import { ScriptCommand, type ScriptSource } from "./commands.ts";

const LF = 10;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const SEMICOLON = 59;
const BACKSLASH = 92;
const NO_BREAK_SPACE = 160;

function isBlank(code: number): boolean {
  return code <= SPACE || code === NO_BREAK_SPACE;
}

class Splitter {
  #at = 0;
  #line = 1;
  /** The word that is being read. */
  #word?: string;
  /** From the latest `# time SECONDS`, until a command takes it. */
  #time?: number;

  constructor(readonly text: string, readonly source: ScriptSource, readonly comments: boolean) {}

  get done(): boolean {
    return this.#at > this.text.length;
  }

  /** Reads up to a `;` or the end. Undefined if no word comes before that. */
  command(): ScriptCommand | undefined {
    const words: string[] = [];
    let quoted = false;
    let firstLine = this.#line;
    for (let code = 0; code !== SEMICOLON;) {
      code = this.#at < this.text.length ? this.text.charCodeAt(this.#at) : SEMICOLON;
      if (this.#word === undefined && words.length === 0) firstLine = this.#line;
      if (code === HASH && this.comments) {
        this.#skipComment();
      } else if (code === QUOTE) {
        quoted = !quoted;
        this.#word ??= "";
        this.#at++;
      } else if (code === SEMICOLON || (isBlank(code) && !quoted)) {
        if (this.#word !== undefined) words.push(this.#word);
        this.#word = undefined;
        if (code === LF) this.#line++;
        this.#at++;
      } else {
        this.#extendWord(code);
      }
    }
    return this.#finish(words, firstLine, quoted);
  }

  #finish(words: string[], line: number, quoted: boolean): ScriptCommand | undefined {
    if (words.length === 0) {
      if (/\S/.test(this.text.slice(this.#at))) {
        this.source.warn("an empty command, at which rt stops reading. The rest is read here.", this.#line);
      }
      return undefined;
    }
    const command = new ScriptCommand(words, this.source, this.comments ? line : undefined);
    if (quoted && !command.name.startsWith("!")) command.warn('a quote is not closed before the ";".');
    command.time = this.#time;
    this.#time = undefined;
    return command;
  }

  /** Whether the character here is just part of a word. False at the end. */
  #isPlain(): boolean {
    const code = this.text.charCodeAt(this.#at);
    return this.#at < this.text.length && !isBlank(code) && code !== QUOTE && code !== SEMICOLON &&
      code !== BACKSLASH && (code !== HASH || !this.comments);
  }

  #skipComment(): void {
    const { text } = this;
    const start = this.#at;
    this.#at = text.indexOf("\n", start) + 1 || text.length;
    const stamp = parseNumber(/^# time (\S+)\s*$/.exec(text.slice(start, this.#at))?.[1] ?? "");
    if (Number.isFinite(stamp)) this.#time = stamp;
    if (this.#word !== undefined && this.#isPlain()) {
      const message = 'as in rt, this comment joins the words on either side of it. Put a blank before the "#".';
      this.source.warn(message, this.#line);
    }
    this.#line++;
  }

  /** Takes one character, or a backslash and the next, and the plain ones after that. */
  #extendWord(code: number): void {
    const { text } = this;
    const start = this.#at;
    this.#at = Math.min(start + (code === BACKSLASH ? 2 : 1), text.length);
    if (text.charCodeAt(this.#at - 1) === LF) {
      this.#line++;
      // A backslash that ends a line between words only continues the line.
      if (code === BACKSLASH && this.#word === undefined) return;
    }
    while (this.#isPlain()) this.#at++;
    const piece = text.slice(start, this.#at);
    this.#word = (this.#word ?? "") + (code === LF ? ` ${piece.slice(1)}` : piece);
  }
}

/** A text's commands, one at a time. */
export function* commandsOf(text: string, source: ScriptSource, { comments = true } = {}): Generator<ScriptCommand> {
  const splitter = new Splitter(text, source, comments);
  while (!splitter.done) {
    const command = splitter.command();
    if (command) yield command;
  }
}
