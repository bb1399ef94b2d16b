// The REPL and plain JavaScript check no types, so an argument too many would be passed over in silence.
import { counted, inspectBriefly } from "../base/format_text.ts";
import { printWarning } from "./messages.ts";

/** `list.map(call)` and `set.forEach(call)` pass each item with its key and the whole collection. */
function isCallbackCall(args: ArrayLike<unknown>): boolean {
  const [item, index, list] = Array.from(args);
  if (args.length !== 3 || typeof list !== "object" || list === null) return false;
  return list instanceof Set || Object.is((list as ArrayLike<unknown>)[index as number], item);
}

/** A call in a loop gives its warning once in this many milliseconds. */
const REPEAT_MILLISECONDS = 1000;
let latest = { message: "", time: 0 };

/** Warns of more than `most` arguments. They are no error, because programs that pass them have always run. */
export function checkArgumentCount(call: string, most: number, args: ArrayLike<unknown>): void {
  if (args.length <= most) return;
  const extra = Array.from(args).slice(most).find((argument) => argument !== undefined);
  if (extra === undefined || isCallbackCall(args)) return;

  const takes = most === 0 ? "no arguments" : `at most ${counted(most, "argument")}`;
  const message = `${call} takes ${takes}`;
  if (message === latest.message && performance.now() - latest.time < REPEAT_MILLISECONDS) return;
  latest = { message, time: performance.now() };
  printWarning(`${message}, so ${inspectBriefly(extra)} is ignored. See help("${call}").`);
}

/** For a function of one number, which `Array.from(list, call)` may call with an index too. */
export function checkOneNumber(call: string, args: ArrayLike<unknown>): void {
  if (args.length === 2 && Number.isInteger(args[1])) return;
  checkArgumentCount(call, 1, args);
}
