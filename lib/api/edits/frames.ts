// The edits that grow the tree: by one frame, or by another scene.
import { ArcstackError, quote, UsageError } from "../../base/errors.ts";
import { printWarning } from "../../io/messages.ts";
import { determinant } from "../../math/matrix.ts";
import { unitMismatch } from "../../mesh/unit_mismatch.ts";
import { joinModel } from "../../model/join.ts";
import { type Model, placeFrame } from "../../model/model.ts";
import type { Operand } from "../../model/operation.ts";
import { findNode, matchPattern, parsePath, splitLastName } from "../../model/paths.ts";
import { WORLD } from "../../model/tree.ts";
import { VISUAL } from "../internal.ts";
import { toOperand } from "../matrix_argument.ts";
import type { AddOptions, FrameOptions } from "../option_types.ts";
import type { Edit, History } from "./history.ts";

/** Gives the model a tree of its own, which may be changed. */
function ownTree(model: Model, history: History): void {
  model.tree = history.own(model.tree, (tree) => tree.copy());
}

export function frameEdit(path: string, { matrix, visual = [] }: FrameOptions = {}): Edit {
  const [parentPath, name] = splitLastName(path);
  const arc = matrix && toOperand(matrix, `frame(${quote(path)})`);
  const visuals = [visual].flat().map((shape) => shape?.[VISUAL]);
  if (!visuals.every(Boolean)) throw new UsageError("a visual comes from box, sphere, cylinder, capsule or mesh.");

  return (model, history) => {
    // Find the frame, if it exists. A bare name means the frame that has it, at any depth.
    const parent = parentPath === undefined ? WORLD : findNode(model, parentPath);
    const isKnownName = parentPath === undefined && matchPattern(model.tree, parsePath(path)).length > 0;
    const existing = isKnownName ? findNode(model, path) : model.tree.child(parent, name);

    ownTree(model, history);
    const node = existing ?? model.tree.add(name, parent);

    // A new matrix replaces the old one, also if that was a function of time.
    if (arc && existing !== undefined) {
      model.operations = model.operations.filter(({ placesFrame, nodes }) => !placesFrame || nodes[0] !== node);
    }
    if (arc) placeFrame(model, node, arc);
    for (const visual of visuals) model.visuals.push({ ...visual, node });
  };
}

/** A matrix that scales may make up for the units. Sizes are not compared: a scene is often far larger than a part. */
function warnOfUnits(model: Model, other: Model, arc?: Operand): void {
  if (arc && (typeof arc === "function" || Math.abs(determinant(arc) - 1) > 1e-6)) return;
  const scenes = [{ name: "the scene", model }, { name: "the added scene", model: other }] as const;
  const mismatch = unitMismatch(...scenes, { compareSizes: false });
  if (mismatch) printWarning(mismatch);
}

export function addEdit(other: Model, { name, matrix, parent: parentPath }: AddOptions = {}): Edit {
  const arc = matrix && toOperand(matrix, "add");
  let isReplay = false;
  return (model, history) => {
    const parent = parentPath ? findNode(model, parentPath) : WORLD;
    if (name !== undefined && model.tree.child(parent, name) !== undefined) {
      throw new ArcstackError(`there is already a frame named ${quote(name)} there. Choose another name.`);
    }

    // A scene that was built in code has no unit of its own, so it takes this one's.
    const takesUnit = other.metersPerUnit === undefined && other.sources.length === 0;
    const added = takesUnit ? { ...other, metersPerUnit: model.metersPerUnit } : other;
    if (!isReplay && model.tree.size > 0) warnOfUnits(model, added, arc);
    isReplay = true;

    // An empty scene takes the other's axes.
    if (model.tree.size === 0) {
      model.up = other.up;
      model.front = other.front;
    }

    // A matrix needs a frame to sit on, even if the user named none.
    const mountName = name ?? (arc ? "added" : undefined);
    ownTree(model, history);
    joinModel(model, added, { name: mountName, parent, matrix: arc });
  };
}
