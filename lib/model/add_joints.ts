// Gives a node joints, with the coordinates that they need.
import type { Vec3 } from "../math/vector.ts";
import { type Joint, type ModelCoordinate, POSITION_PARTS, QUATERNION_PARTS } from "./joints.ts";
import type { Model } from "./model.ts";

/** A joint, and what is known of its coordinates. `default` and `range` are for a hinge or a slide. */
export interface JointSpec
  extends Pick<Joint, "type" | "name" | "drive">, Partial<Pick<ModelCoordinate, "default" | "range" | "locked">> {
  axis?: Vec3;
  /** For a hinge or a slide that shares its name with others. One with no name gets its part from its axis. */
  part?: string;
  unlisted?: boolean;
  isFromMotion?: boolean;
}

/** `ry` for a hinge about y or -y, and `tx` for a slide along x. An oblique axis has no letter. */
export function partOfAxis(type: Joint["type"], axis: Vec3): string {
  const letter = POSITION_PARTS.find((_, i) => Math.abs(axis[i]) > 1 - 1e-9) ?? "";
  return (type === "hinge" ? "r" : "t") + letter;
}

/** The coordinates that a joint needs. */
export function coordinatesFor(frameName: string, node: number, spec: JointSpec): Omit<ModelCoordinate, "name">[] {
  const { type, name, axis, locked, unlisted } = spec;
  const common = { stem: name ?? frameName, takesFrameName: name === undefined, node, locked, unlisted };
  if (type === "fixed") return [];
  if (type === "hinge" || type === "slide") {
    const part = spec.part ?? (name === undefined ? partOfAxis(type, axis!) : "");
    const kind = type === "hinge" ? "angle" : "length";
    return [{ ...common, part, kind, default: spec.default ?? 0, range: spec.range, isFromMotion: spec.isFromMotion }];
  }
  const positions = type === "free" ? POSITION_PARTS : [];
  return [
    ...positions.map((part) => ({ ...common, part, kind: "length" as const, default: 0 })),
    ...QUATERNION_PARTS.map((part) => ({ ...common, part, kind: "quaternion" as const, default: +(part === "qw") })),
  ];
}

/** Appends a joint's coordinates to the model, and returns the joint. It is not yet on its node. */
export function createJoint(model: Model, node: number, spec: JointSpec): Joint {
  const { type, name, axis = [1, 0, 0], drive } = spec;
  const coordinate = model.joints.coordinates.length;
  for (const one of coordinatesFor(model.tree.names[node], node, spec)) model.joints.addCoordinate(one);
  return { type, name, axis, coordinate, drive };
}

/** Puts joints on a node, in place of any that it has. If it had none, they come after its rest arc. */
export function placeJoints(model: Model, node: number, joints: Joint[]): void {
  const arc = model.joints.byNode.get(node) ?? { before: model.tree.arc(node).slice() };
  model.joints.byNode.set(node, { ...arc, joints });
}
