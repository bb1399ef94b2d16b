// The REPL and plain JavaScript check no types, so a misspelt option would be passed over in silence.
import { quote, UsageError, type Warn } from "../core/errors.ts";
import { suggestion } from "../core/nearest.ts";
import { printWarning } from "../io/messages.ts";
import { VISUAL } from "./internal.ts";

const SAMPLING = ["fps", "times"];

const KNOWN = {
  Scene: ["up"],
  load: ["up", "arrange", "fps", "objects", "bindPose", "packages", "onWarning"],
  frame: ["matrix", "visual"],
  add: ["name", "matrix", "parent"],
  animate: ["times", "translation", "rotation", "angle", "axis", "scale", "color", "weights", "interpolation", "clip"],
  shape: ["color", "matrix"],
  trace: ["relativeTo", "offset", "vertex", ...SAMPLING],
  diff: SAMPLING,
  save: ["time", "clip", "yUp", "onWarning", ...SAMPLING],
  simulate: ["material", "tolerance", "parts", "folder", "resume", "signal", "quiet", "onLog", "onWarning"],
};

/** Refuses what is not an object of options, and warns of a name that the call does not know. */
export function checkOptions(call: keyof typeof KNOWN, options: unknown, warn: Warn = printWarning): void {
  if (options === undefined) return;
  const known = KNOWN[call];
  if (
    typeof options !== "object" || options === null || Symbol.iterator in options || "elements" in options ||
    VISUAL in options
  ) {
    const found = Deno.inspect(options, { depth: 0, compact: true, breakLength: Infinity, iterableLimit: 3 });
    throw new UsageError(`${call}: expected options such as { ${known.slice(0, 2).join(", ")} }, found ${found}.`);
  }
  for (const name of Object.keys(options)) {
    if (!known.includes(name)) {
      warn(`${call} has no option ${quote(name)}, so it is ignored.${suggestion(name, known)}`);
    }
  }
}
