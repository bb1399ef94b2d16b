// The options that each call takes.
import { checkOptionNames, notOptions } from "../base/option_names.ts";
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
  interpolateKeys: ["kind", "from", "to", "fps", "onWarning"],
  mergeScripts: ["fps", "onWarning"],
};

export function checkOptions(call: keyof typeof KNOWN, options: unknown = {}): void {
  const known = KNOWN[call], isMatrixOrShape = "elements" in Object(options) || VISUAL in Object(options);
  if (isMatrixOrShape) throw notOptions(call, known, options);
  checkOptionNames(call, options, { known });
}
