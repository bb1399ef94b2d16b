import { printable } from "./format_text.ts";

/** Where in the user's input something is wrong. */
export interface Place {
  /** The file's path or URL. */
  file?: string;
  /** The line in that file, from 1. */
  line?: number;
}

/** Receives a warning: something was assumed or left out, and the work goes on. */
export type Warn = (message: string) => void;

/** Prefixes a message with `file:line:`, as compilers do. The result is one line, and safe for a terminal. */
export function located(message: string, { file, line }: Place = {}): string {
  if (file === undefined) return printable(line === undefined ? message : `line ${line}: ${message}`);
  return printable(line === undefined ? `${file}: ${message}` : `${file}:${line}: ${message}`);
}

/**
 * A fault in the input or on the machine that the user can mend. The message holds the place, the cause and the remedy.
 *
 * @example
 * ```ts
 * import { ArcstackError, load } from "../../mod.ts";
 * await load("missing.lua").catch((error) => error instanceof ArcstackError && console.log(error.file));
 * ```
 */
export class ArcstackError extends Error {
  /** Always `"ArcstackError"`. */
  override name = "ArcstackError";
  /** The file at fault, if there is one. */
  readonly file?: string;
  /** The line in that file, if there is one. */
  readonly line?: number;

  /** Makes an error whose message starts with its place. */
  constructor(message: string, place: Place = {}) {
    super(located(message, place));
    this.file = place.file;
    this.line = place.line;
  }
}

/** A wrong flag or option, as opposed to a wrong file. The command line exits with 2. */
export class UsageError extends ArcstackError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Quotes a piece of the user's input for a message: short, and free of control characters. */
export function quote(text: string): string {
  return printable(JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text));
}
