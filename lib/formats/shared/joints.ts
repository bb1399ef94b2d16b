// What a robot's reader leaves in `Model.native` for the joint table's reader.
import type { Vec3 } from "../../math/vector.ts";

export const JOINT_TYPES = ["revolute", "continuous", "prismatic", "fixed", "floating", "planar", "spherical"] as const;

export interface JointKinematics {
  name: string;
  type: typeof JOINT_TYPES[number];
  /** A unit vector in the child link's axes. */
  axis: Vec3;
  /** Radians or metres. */
  limits?: [lower: number, upper: number];
  /** The joint's value is `multiplier` times that of another joint, plus `offset`. */
  mimic?: { joint: string; multiplier: number; offset: number };
}

export function hasOneAxis({ type }: Pick<JointKinematics, "type">): boolean {
  return type === "revolute" || type === "continuous" || type === "prismatic";
}

/** A joint that a table can give values to. */
export interface TableJoint extends JointKinematics {
  /** The child link. */
  node: number;
  /** Its value in the model's own pose: 0, unless it mimics with an offset. */
  rest: number;
}
