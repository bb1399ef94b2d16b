// Warnings and progress go to standard error, so that standard output holds results alone.
import { printable } from "../base/format_text.ts";
import { writeAll } from "./output.ts";

/** `--quiet` sets this. */
export const messages = { quiet: false };

export function printWarning(message: string): void {
  if (!messages.quiet) console.error(`warning: ${printable(message)}`);
}

/** A remark that is neither a result nor a warning, such as where a file was written. */
export function printNote(message: string): void {
  if (!messages.quiet) console.error(printable(message));
}

/** What a model's own script prints. It keeps its lines and tabs. */
export function printScriptOutput(text: string): void {
  if (!messages.quiet) console.error(printable(text, "\n\t"));
}

/** `--quiet` does not hide this. */
export function printError(message: string): void {
  console.error(`arcstack: ${printable(message)}`);
}

function clock(seconds: number): string {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** A bar with the time left. In a log, where it cannot redraw itself, it prints a line every few seconds. */
export class Progress implements Disposable {
  readonly #start = performance.now();
  readonly #terminal = Deno.stderr.isTerminal();
  #shownAt = this.#start;
  #advanced = 0;
  #drawn = false;

  /** `done` counts what an earlier run finished, which says nothing about this one's speed. */
  constructor(
    readonly label: string,
    readonly total: number,
    readonly options: { done?: number; quiet?: boolean } = {},
  ) {}

  advance(count = 1): void {
    this.#advanced += count;
    const now = performance.now();
    const done = (this.options.done ?? 0) + this.#advanced;
    if (messages.quiet || this.options.quiet || now - this.#shownAt < (this.#terminal ? 100 : 3000)) return;
    this.#shownAt = now;
    const left = (now - this.#start) / 1000 / this.#advanced * (this.total - done);
    const bar = "#".repeat(Math.min(24, Math.round(24 * done / this.total))).padEnd(24, "-");
    const line = `${this.label} [${bar}] ${done}/${this.total}, ${clock(left)} left`;
    if (this.#terminal) writeAll(Deno.stderr, `\r${line}\x1b[K`);
    else console.error(line);
    this.#drawn = this.#terminal;
  }

  [Symbol.dispose](): void {
    if (this.#drawn) writeAll(Deno.stderr, "\r\x1b[K");
  }
}
