// RBDL's `joint` tables as the model's joints.
import { determinant, type Mat4 } from "../../math/matrix.ts";
import { scaled } from "../../math/vector.ts";
import { createJoint, type JointSpec, partOfAxis, placeJoints } from "../../model/add_joints.ts";
import type { Joint } from "../../model/joints.ts";
import type { Model } from "../../model/model.ts";
import type { MeshUpChannel } from "./channels.ts";
import type { RbdlJoint } from "./joints.ts";

/** The hinge or slide that does what a channel does. Left-handed axes reverse every angle. */
export function jointOfChannel(
  { kind, axis }: Pick<MeshUpChannel, "kind" | "axis">,
  axes: Mat4,
): Pick<Joint, "type" | "axis"> {
  if (kind === "translation") return { type: "slide", axis };
  return { type: "hinge", axis: determinant(axes) < 0 ? scaled(axis, -1) : axis };
}

/** One coordinate for each column. A column that both turns and slides is a screw, whose coordinate is an angle. */
function axisJoints(model: Model, { node, name, columns }: RbdlJoint, axes: Mat4): Joint[] {
  return columns.flatMap((channels) => {
    const specs = channels.map((channel) => {
      const drive = channel.factor === 1 ? undefined : [0, channel.factor];
      return { ...jointOfChannel(channel, axes), name, drive } satisfies JointSpec;
    });

    // RBDL gives a column even to an axis that is all zeros.
    const [first = { type: "hinge", axis: [1, 0, 0], name, drive: [0, 0] }, ...others] = specs;
    const part = columns.length > 1 ? partOfAxis(first.type, first.axis) : undefined;
    const joint = createJoint(model, node, { ...first, part });
    for (const channel of channels) channel.coordinate = joint.coordinate;
    return [joint, ...others.map((other) => ({ ...other, coordinate: joint.coordinate }))];
  });
}

function ballJoint(model: Model, { node, name, columns }: RbdlJoint): Joint {
  const joint = createJoint(model, node, { type: columns.length > 3 ? "free" : "ball", name });
  for (const [i, [channel]] of columns.entries()) channel.coordinate = joint.coordinate + i;
  return joint;
}

/** Adds the joints, and notes in each of their channels which coordinate it is. */
export function addRbdlJoints(model: Model, rbdlJoints: RbdlJoint[], axes: Mat4): void {
  for (const rbdlJoint of rbdlJoints) {
    const { node, name, columns } = rbdlJoint;
    if (columns.length === 0) {
      if (name !== undefined) placeJoints(model, node, [createJoint(model, node, { type: "fixed", name })]);
      continue;
    }
    const isBall = columns.flat().some(({ kind }) => kind === "quaternion");
    const joints = isBall ? [ballJoint(model, rbdlJoint)] : axisJoints(model, rbdlJoint, axes);

    // MeshUp slides a frame before it turns it, in whatever order the axes are listed.
    const { slide: slides = [] } = Object.groupBy(joints, ({ type }) => type);
    placeJoints(model, node, [...slides, ...joints.filter(({ type }) => type !== "slide")]);
  }
}
