// The REPL and plain JavaScript check no types, so an argument too many would be passed over in silence.
import { UsageError } from "../base/errors.ts";
import { counted, inspectBriefly } from "../base/format_text.ts";

/** `list.map(call)` and `list.forEach(call)` pass each item with its index and the list. */
function isCallbackCall(args: ArrayLike<unknown>): boolean {
  const [item, index, list] = Array.from(args);
  if (args.length !== 3 || !Number.isInteger(index) || typeof list !== "object") return false;
  return Object.is((list as ArrayLike<unknown> | null)?.[index as number], item);
}

/** Refuses more than `most` arguments. */
export function checkArgumentCount(call: string, most: number, args: ArrayLike<unknown>): void {
  if (args.length <= most) return;
  const extra = Array.from(args).slice(most).find((argument) => argument !== undefined);
  if (extra === undefined || isCallbackCall(args)) return;
  const takes = most === 0 ? "no arguments" : `at most ${counted(most, "argument")}`;
  throw new UsageError(`${call} takes ${takes}, but was also given ${inspectBriefly(extra)}. See help("${call}").`);
}

/** For a function of one number, which `Array.from(list, call)` may call with an index too. */
export function checkOneNumber(call: string, args: ArrayLike<unknown>): void {
  if (args.length === 2 && Number.isInteger(args[1])) return;
  checkArgumentCount(call, 1, args);
}
