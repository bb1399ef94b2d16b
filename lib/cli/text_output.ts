import { printable } from "../base/format_text.ts";
import { yieldToEventLoop } from "../io/interrupt.ts";
import { writeOutput } from "../io/output.ts";
import { emit } from "./print.ts";

function* batched(pieces: Iterable<string>): Generator<string> {
  let batch = "";
  for (const piece of pieces) {
    if ((batch += piece).length < 2 ** 16) continue;
    yield batch;
    batch = "";
  }
  yield batch;
}

/** Sends a tool's text to the file of `-o`, or else to standard output. */
export async function writeText(
  pieces: Iterable<string>,
  output: string | undefined,
  inputs: Iterable<string>,
): Promise<void> {
  if (output !== undefined && output !== "-") return await writeOutput(output, batched(pieces), [...inputs]);
  for (const batch of batched(pieces)) {
    // A pipe gets the text as it is, since rt must find the same names in it.
    emit(Deno.stdout.isTerminal() ? printable(batch, "\n\t") : batch);
    await yieldToEventLoop();
  }
}
