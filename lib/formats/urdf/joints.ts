// A robot's joints as the model's.
import { length, normalize, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import { createJoint, type JointSpec } from "../../model/add_joints.ts";
import { IDENTITY } from "../../math/matrix.ts";
import { POSITION_PARTS } from "../../model/joints.ts";
import type { Model } from "../../model/model.ts";
import type { Robot, UrdfJoint } from "./robot.ts";

const TYPES = {
  revolute: "hinge",
  continuous: "hinge",
  prismatic: "slide",
  fixed: "fixed",
  floating: "free",
  spherical: "ball",
} as const;

/** A slide for what lies in the plane of each of x, y and z, and then a hinge about the normal. */
function planarSpecs({ name, axis }: UrdfJoint): JointSpec[] {
  const slides = POSITION_PARTS.flatMap((part, i): JointSpec[] => {
    const direction = [0, 1, 2].map((other) => Number(other === i)) as Vec3;
    const inPlane = subtract(direction, scaled(axis, axis[i]));
    const share = length(inPlane);
    if (share < 1e-9) return [];
    return [{ type: "slide", name, part, axis: normalize(inPlane), drive: share === 1 ? undefined : [0, share] }];
  });
  return [...slides, { type: "hinge", name, part: "angle", axis }];
}

/** `nodes` has the node of each link. */
export function addUrdfJoints(model: Model, { links, joints, rests }: Robot, nodes: Map<string, number>): void {
  const { byNode, coordinates } = model.joints;

  // Add the joints in the file's order.
  const coordinateOf = new Map<string, number>();
  for (const joint of joints) {
    const { name, type, axis, limits: range, origin, child } = joint;
    const node = nodes.get(child)!;
    const specs = type === "planar"
      ? planarSpecs(joint)
      : [{ type: TYPES[type], name, axis, range, default: rests.get(name) }];
    if (type !== "fixed") coordinateOf.set(name, coordinates.length);
    byNode.set(node, { before: origin, joints: specs.map((spec) => createJoint(model, node, spec)) });
  }

  // Link the followers. One that mimics a fixed joint never moves by itself.
  for (const { name, mimic } of joints) {
    if (!mimic) continue;
    const follower = coordinateOf.get(name)!;
    const leader = coordinateOf.get(mimic.joint);
    const link = leader === undefined
      ? { locked: true }
      : { follows: { leader, by: [mimic.offset, mimic.multiplier] } };
    coordinates[follower] = { ...coordinates[follower], ...link };
  }

  // A top link can be moved too, as if it hung from the world by a floating joint of its own name.
  for (const { name, joint } of links) {
    if (joint || rests.has(name)) continue;
    const node = nodes.get(name)!;
    byNode.set(node, { before: IDENTITY, joints: [createJoint(model, node, { type: "free", unlisted: true })] });
  }
}
