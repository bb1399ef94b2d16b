// Piped lines go through the same REPL as typed ones. Around it, this makes them behave as a script: a statement may go
// on over lines, no "undefined" is echoed, errors go to standard error, and the exit code tells of them.
import { ArcstackError } from "../../base/errors.ts";
import { onInterrupt } from "../../io/interrupt.ts";
import { writeAll } from "../../io/output.ts";
import { emit } from "../print.ts";
import { joinContinuedLines, seemsUnfinished } from "./lines.ts";

/** Lines that bracket the script's own output, to tell it from what the REPL says. */
const BEGIN = "\x02";
const END = "\x03";
/** Printed by a line that we add to a script which seems unfinished. Deno's REPL drops such an end without a word. */
const REACHED = "\x04";
/** Input that stops for this long is run, so that another program can hold a conversation through the pipe. */
const PAUSE_MS = 50;

/** Runs in the REPL's process. */
export function markConsoleOutput(): void {
  for (const name of ["log", "info", "debug"] as const) {
    const print = console[name];
    console[name] = (...values: unknown[]): void => {
      writeAll(Deno.stdout, `${BEGIN}\n`);
      try {
        print(...values);
      } finally {
        writeAll(Deno.stdout, `${END}\n`);
      }
    };
  }
}

interface Outcome {
  failed: boolean;
  unfinished: boolean;
}

async function feed(target: WritableStream<Uint8Array>, outcome: Outcome): Promise<void> {
  const writer = target.getWriter();
  let script = "";
  let pending = "";
  let timer;
  const send = (length: number): void => {
    // A REPL that has ended takes no more, which is no fault.
    writer.write(new TextEncoder().encode(joinContinuedLines(pending.slice(0, length)))).catch(() => {});
    pending = pending.slice(length);
  };
  for await (const text of Deno.stdin.readable.pipeThrough(new TextDecoderStream())) {
    script += text;
    pending += text;
    clearTimeout(timer);
    timer = setTimeout(() => send(pending.lastIndexOf("\n") + 1), PAUSE_MS);
  }
  clearTimeout(timer);
  pending += "\n";
  send(pending.length);
  outcome.unfinished = seemsUnfinished(script);
  if (outcome.unfinished) {
    pending = `console.log(${JSON.stringify(REACHED)})\n`;
    send(pending.length);
  }
  await writer.close().catch(() => {});
}

async function* linesOf(stream: ReadableStream<Uint8Array<ArrayBuffer>>): AsyncGenerator<string> {
  let rest = "";
  for await (const text of stream.pipeThrough(new TextDecoderStream())) {
    const lines = text.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    yield* lines.map((line) => `${line}\n`);
  }
  if (rest) yield rest;
}

/** Passes the REPL's output on, and notes whether it held an error. */
async function relay(output: ReadableStream<Uint8Array<ArrayBuffer>>, outcome: Outcome): Promise<void> {
  let inError = false;
  let depth = 0;
  for await (const line of linesOf(output)) {
    const mark = line.at(-2);
    if (mark === BEGIN || mark === END) {
      emit(line.slice(0, -2));
      depth += mark === BEGIN ? 1 : -1;
      continue;
    }
    if (mark === REACHED && outcome.unfinished) {
      outcome.unfinished = false;
      continue;
    }
    inError = depth === 0 &&
      (/^(Uncaught |parse error: |error: |Error in --eval)/.test(line) || (inError && /^\s+(at |\d* ?\|)/.test(line)));
    outcome.failed ||= inError;
    if (inError) writeAll(Deno.stderr, line);
    else if (depth > 0 || line !== "undefined\n") emit(line);
  }
}

/** Runs standard input through `deno ARGS`, and returns the exit code. */
export async function runScript(args: string[]): Promise<number> {
  const options = { args, stdin: "piped", stdout: "piped", env: { NO_COLOR: "1" } } as const;
  const child = new Deno.Command(Deno.execPath(), options).spawn();
  using _guard = onInterrupt(() => {
    try {
      child.kill();
    } catch { /* It has ended already. */ }
  });
  const outcome = { failed: false, unfinished: false };
  feed(child.stdin, outcome);
  await relay(child.stdout, outcome);
  const { code } = await child.status;
  if (code === 0 && outcome.unfinished) {
    throw new ArcstackError("the script ends inside a bracket or a template. Close it. Was it cut short?");
  }
  return code || Number(outcome.failed);
}
