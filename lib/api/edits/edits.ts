// The edits behind Scene's methods. Each checks its arguments at once, and finds its paths again whenever it is replayed.
import { ArcstackError, quote, UsageError } from "../../base/errors.ts";
import { type Color, parseColor } from "../../model/color.ts";
import { joinModel } from "../../model/join.ts";
import { type Model, placeFrame, withClip } from "../../model/model.ts";
import type { Operator } from "../../model/operation.ts";
import { findNode, findNodes, matchPattern, parsePath, splitLastName } from "../../model/paths.ts";
import { type Tree, WORLD } from "../../model/tree.ts";
import { VISUAL } from "../internal.ts";
import { type MatrixArgument, toOperand } from "../matrix_argument.ts";
import type { AddOptions, FrameOptions } from "../option_types.ts";
import type { Edit, History } from "./history.ts";

function ownTree(model: Model, history: History): Tree {
  return model.tree = history.own(model.tree, (tree) => tree.copy());
}

export function frameEdit(path: string, { matrix, visual = [] }: FrameOptions = {}): Edit {
  const [parentPath, name] = splitLastName(path), arc = matrix && toOperand(matrix, `frame(${quote(path)})`);
  const visuals = [visual].flat().map((shape) => shape?.[VISUAL]);
  if (!visuals.every(Boolean)) throw new UsageError("a visual comes from box, sphere, cylinder, capsule or mesh.");
  return (model, history) => {
    // A bare name means the frame that has it, at any depth.
    const known = parentPath === undefined && matchPattern(model.tree, parsePath(path)).length > 0
      ? findNode(model.tree, path)
      : undefined;
    const parent = parentPath === undefined ? WORLD : findNode(model.tree, parentPath), tree = ownTree(model, history);
    const existing = known ?? tree.child(parent, name), node = existing ?? tree.add(name, parent);
    if (arc && existing !== undefined) {
      model.operations = model.operations.filter(({ placesFrame, nodes }) => !placesFrame || nodes[0] !== node);
    }
    if (arc) placeFrame(model, node, arc);
    for (const visual of visuals) model.visuals.push({ ...visual, node });
  };
}

export function operationEdit(operator: Operator, path: string, argument: MatrixArgument): Edit {
  const matrix = toOperand(argument, `${operator}(${quote(String(path))})`);
  return (model) => model.operations.push({ operator, nodes: findNodes(model.tree, path), matrix });
}

/** The frames that a colour for this path goes to: those matched and, for each that has no visual, all below it. */
export function coloredNodes(model: Model, path: string): number[] {
  const matched = findNodes(model.tree, path), bare = new Set(matched);
  // From the end, because a scene that is built in a loop colours the frame that it has just made.
  for (let i = model.visuals.length - 1; i >= 0 && bare.size > 0; i--) bare.delete(model.visuals[i].node);
  if (bare.size === 0) return matched;
  const inside = model.tree.subtrees(bare);
  for (const node of matched) inside[node] = 1;
  return [...inside.keys()].filter((node) => inside[node]);
}

export function colorEdit(path: string, color: Color): Edit {
  const rgba = parseColor(color);
  return (model) => coloredNodes(model, path).forEach((node) => model.colors.set(node, rgba));
}

export function hideEdit(path: string, hidden: boolean): Edit {
  return (model) => findNodes(model.tree, path).forEach((node) => model.hidden[hidden ? "add" : "delete"](node));
}

export function playEdit(clip: string | number): Edit {
  return (model) => model.playing = withClip(model, clip).playing;
}

export function durationEdit(seconds: number): Edit {
  if (!(Number.isFinite(seconds) && seconds >= 0)) {
    throw new UsageError(`a duration is 0 or more seconds, found ${seconds}.`);
  }
  return (model) => model.duration = seconds;
}

export function addEdit(other: Model, { name, matrix, parent }: AddOptions = {}): Edit {
  const arc = matrix && toOperand(matrix, "add");
  return (model, history) => {
    const mount = {
      name: name ?? (arc && "added"),
      matrix: arc,
      parent: parent ? findNode(model.tree, parent) : WORLD,
    };
    if (name !== undefined && model.tree.child(mount.parent, name) !== undefined) {
      throw new ArcstackError(`there is already a frame named ${quote(name)} there. Choose another name.`);
    }
    if (model.tree.size === 0) Object.assign(model, { up: other.up, front: other.front });
    ownTree(model, history);
    joinModel(model, other, mount);
  };
}
