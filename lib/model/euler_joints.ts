// Three hinges in a row about x, y and z, in some order. Together they can give any rotation, as a ball joint does.
import { eulerAngles } from "../math/euler.ts";
import { identity, type Mat4 } from "../math/matrix.ts";
import type { Vec3 } from "../math/vector.ts";
import { applyJoint } from "./joint_arcs.ts";
import type { Joint, JointSet } from "./joints.ts";

function axisIndex({ axis }: Joint): number {
  return axis.findIndex((part) => Math.abs(part) === 1);
}

/** A node's last three joints, if they are such hinges. */
export function eulerHingesAt(joints: JointSet, node: number): Joint[] | undefined {
  const hinges = joints.movingAt(node).slice(-3);
  const arePlain = hinges.every((hinge) => hinge.type === "hinge" && !hinge.drive && axisIndex(hinge) >= 0);
  return arePlain && new Set(hinges.map(axisIndex)).size === 3 ? hinges : undefined;
}

/** The rotation that the hinges give. */
export function rotationOfHinges(hinges: Joint[], q: ArrayLike<number>): Mat4 {
  const rotation = identity();
  for (const hinge of hinges) applyJoint(rotation, 0, hinge, q);
  return rotation;
}

/** Gives the hinges' coordinates in `q` the angles for a rotation: of all that give it, the nearest to those in `near`. */
export function turnHingesTo(q: Float64Array, hinges: Joint[], rotation: Mat4, near: ArrayLike<number>): void {
  const signs = hinges.map((hinge) => hinge.axis[axisIndex(hinge)]);
  const previous = hinges.map(({ coordinate }, i) => signs[i] * near[coordinate]) as Vec3;
  const angles = eulerAngles(rotation, hinges.map(axisIndex) as Vec3, previous);
  for (const [i, { coordinate }] of hinges.entries()) q[coordinate] = signs[i] * angles[i];
}
