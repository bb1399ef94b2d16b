// The edits that grow the tree: by one frame, or by another scene.
import { toVec3 } from "../../math/axis.ts";
import { reshape } from "../../model/reshape.ts";
import { setJoints } from "../../model/set_joints.ts";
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
import { resolveJoints, toUserJoint } from "./frame_joints.ts";
import { type Change, type History, ownTree } from "./history.ts";

export function frameEdit(path: string, options: FrameOptions = {}): Change {
  const { matrix, visual, joint, mass, centerOfMass } = options;
  const [parentPath, name] = splitLastName(path);
  const arc = matrix && toOperand(matrix, `frame(${quote(path)})`);
  const visuals = [visual ?? []].flat().map((shape) => shape?.[VISUAL]);
  if (!visuals.every(Boolean)) throw new UsageError("a visual comes from box, sphere, cylinder, capsule or mesh.");
  const joints = joint === undefined ? undefined : [joint ?? []].flat().map(toUserJoint);
  const center = centerOfMass && toVec3(centerOfMass, "centerOfMass");

  return (model, history) => {
    // Find the frame, if it exists. A bare name means the frame that has it, at any depth.
    const parent = parentPath === undefined ? WORLD : findNode(model, parentPath);
    const isKnownName = parentPath === undefined && matchPattern(model.tree, parsePath(path)).length > 0;
    const existing = isKnownName ? findNode(model, path) : model.tree.child(parent, name);

    const newJoints = joints &&
      resolveJoints(model, existing ?? model.tree.size, model.tree.names[existing!] ?? name, joints);
    const body = model.bodies.get(existing!);
    if (center && !(mass ?? body)) throw new UsageError("frame: a centerOfMass needs a mass. Give one.");

    if (visual === null && existing !== undefined) {
      const { visuals: old } = model;
      reshape(model, { dropsVisual: (index) => old[index].node === existing });
    }
    ownTree(model, history);
    const node = existing ?? model.tree.add(name, parent);

    // A new matrix replaces the old one, also if that was a function of time.
    if (arc && existing !== undefined) {
      model.operations = model.operations.filter(({ placesFrame, nodes }) => !placesFrame || nodes[0] !== node);
    }
    if (arc) placeFrame(model, node, arc);
    if (newJoints) setJoints(model, node, newJoints);
    for (const added of visuals) model.visuals.push({ ...added, node });
    if (mass === 0) model.bodies.delete(node);
    else if (mass || center) {
      model.bodies.set(node, { mass: mass ?? body!.mass, center: center ?? body?.center ?? [0, 0, 0] });
    }
  };
}

/** A matrix that scales may make up for the units. Sizes are not compared: a scene is often far larger than a part. */
function warnOfUnits(model: Model, other: Model, arc?: Operand): void {
  if (arc && (typeof arc === "function" || Math.abs(determinant(arc) - 1) > 1e-6)) return;
  const scenes = [{ name: "the scene", model }, { name: "the added scene", model: other }] as const;
  const mismatch = unitMismatch(...scenes, { compareSizes: false });
  if (mismatch) printWarning(mismatch);
}

export function addEdit(scene: History, { name, matrix, parent: parentPath }: AddOptions = {}): Change {
  const other = scene.model;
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
