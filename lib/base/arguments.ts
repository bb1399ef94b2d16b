// The REPL and plain JavaScript check no types, so an argument too many would be passed over in silence.
import { UsageError } from "./errors.ts";
import { counted, inspectBriefly } from "./format_text.ts";

/** `list.map(call)` and `Array.from(list, call)` pass an index after each item, and `map` the list too. */
function isCallbackCall(args: ArrayLike<unknown>): boolean {
  const [item, index, list] = Array.from(args);
  if (!Number.isInteger(index) || (index as number) < 0) return false;
  if (args.length === 2) return true;
  return args.length === 3 && typeof list === "object" &&
    Object.is((list as ArrayLike<unknown>)?.[index as number], item);
}

/** Refuses more than `most` arguments. */
export function checkArgumentCount(call: string, most: number, args: ArrayLike<unknown>): void {
  if (args.length <= most) return;
  const extra = Array.from(args).slice(most).find((argument) => argument !== undefined);
  if (extra === undefined || isCallbackCall(args)) return;
  const takes = most === 0 ? "no arguments" : `at most ${counted(most, "argument")}`;
  throw new UsageError(`${call} takes ${takes}, but was also given ${inspectBriefly(extra)}. See help("${call}").`);
}
