// From the name of a method of `Scene` and its arguments to an edit.
import type { Operator } from "../../model/operation.ts";
import type { MatrixArgument } from "../matrix_argument.ts";
import { snapshot } from "../snapshot.ts";
import { animateEdit } from "./animate.ts";
import { labelEdit, lineEdit, pointEdit } from "./annotations.ts";
import { colorEdit, hideEdit } from "./appearance.ts";
import { keysEdit } from "./coordinate_keys.ts";
import { addEdit, frameEdit } from "./frames.ts";
import type { Change, Edit } from "./history.ts";
import { morphEdit, weightsEdit } from "./morph.ts";
import { cleanEdit, operationEdit } from "./operations.ts";
import { durationEdit, playEdit } from "./playback.ts";
import { reachEdit } from "./reach.ts";
import { removeEdit, renameEdit, reparentEdit } from "./reshape.ts";
import { type CoordinateValues, mergeValues, setEdit } from "./set.ts";

function operation(operator: Operator): (path: string, matrix: MatrixArgument) => Change {
  return (path, matrix) => operationEdit(operator, path, matrix);
}

/** Each takes the arguments of its method, checks them, and returns the change. */
const EDITS = {
  frame: frameEdit,
  add: addEdit,
  remove: removeEdit,
  rename: renameEdit,
  reparent: reparentEdit,
  point: pointEdit,
  line: lineEdit,
  label: labelEdit,
  set: setEdit,
  keys: keysEdit,
  reach: reachEdit,
  rmul: operation("rmul"),
  lmul: operation("lmul"),
  rarc: operation("rarc"),
  rstack: operation("rstack"),
  rboth: operation("rboth"),
  clean: cleanEdit,
  color: colorEdit,
  hide: hideEdit,
  animate: animateEdit,
  morph: morphEdit,
  weights: weightsEdit,
  play: playEdit,
  duration: durationEdit,
};

export type EditName = keyof typeof EDITS;
export type EditArguments<Name extends EditName> = Parameters<typeof EDITS[Name]>;

/** A run of `set` calls is one edit, which has the latest value for each name. */
function mergeSets(this: Edit, earlier: Edit): Edit | undefined {
  if (earlier.name !== "set") return undefined;
  const values = mergeValues(earlier.args[0] as CoordinateValues, this.args[0] as CoordinateValues);
  // The merged change is only needed for a replay, so it is made then.
  return { ...this, args: [values], change: (model, history) => setEdit(values)(model, history) };
}

export function createEdit<Name extends EditName>(name: Name, ...args: EditArguments<Name>): Edit {
  const change = (EDITS[name] as (...args: unknown[]) => Change)(...args);
  return { name, args: args.map(snapshot), change, mergedWith: name === "set" ? mergeSets : undefined };
}
