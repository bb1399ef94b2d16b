// The REPL and plain JavaScript check no types, so a misspelt option would be passed over in silence.
import { quote, UsageError } from "./errors.ts";
import { suggestion } from "./suggestions.ts";

interface Names {
  known: readonly string[];
  /** A sentence about a stray name, in place of the nearest known one. */
  advise?: (name: string) => string | undefined;
}

export function notOptions(call: string, known: readonly string[], value: unknown): UsageError {
  const found = Deno.inspect(value, { depth: 0, compact: true, breakLength: Infinity, iterableLimit: 3 });
  return new UsageError(`${call}: expected options such as { ${known.slice(0, 2).join(", ")} }, found ${found}.`);
}

/** Refuses what is not an object of options, and an option that the call does not know. */
export function checkOptionNames(call: string, options: unknown, { known, advise }: Names): void {
  if (typeof options !== "object" || options === null || Symbol.iterator in options) {
    throw notOptions(call, known, options);
  }
  const [stray] = Object.entries(options).find(([name, value]) => value !== undefined && !known.includes(name)) ?? [];
  if (stray === undefined) return;
  const advice = advise?.(stray);
  throw new UsageError(`${call} has no option ${quote(stray)}.${advice ? ` ${advice}` : suggestion(stray, known)}`);
}
