import { printable } from "../base/format_text.ts";
import { writeAll } from "../io/output.ts";
import { systemError } from "../io/system_error.ts";

const CLOSED_PIPE_EXIT_CODE = 141;

/** Writes to standard output as it is. Unlike console.log it notices a full disk or a closed pipe. */
export function emit(chunk: string | Uint8Array): void {
  try {
    writeAll(Deno.stdout, chunk);
  } catch (error) {
    if (!(error instanceof Deno.errors.BrokenPipe)) throw systemError(error, "write", "standard output");
    console.error("arcstack: standard output was closed before the result was written.");
    Deno.exit(CLOSED_PIPE_EXIT_CODE);
  }
}

/** Writes text for people, or JSON. In both, an escape code from a file becomes text. */
export function print(line: string): void {
  emit(`${printable(line, "\n")}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value));
}
