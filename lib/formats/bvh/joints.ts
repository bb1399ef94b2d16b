// A skeleton's channels as the model's joints.
import { DEGREE } from "../../math/units.ts";
import type { Vec3 } from "../../math/vector.ts";
import { createJoint, type JointSpec, placeJoints } from "../../model/add_joints.ts";
import type { CoordinateColumn } from "../../model/clip.ts";
import type { Joint } from "../../model/joints.ts";
import type { Model } from "../../model/model.ts";
import type { BvhJoint } from "./hierarchy.ts";

const AXES: Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** A joint for each channel of position or rotation, by its column. */
function specsOf({ offset, positions, rotations }: BvhJoint): [column: number, spec: JointSpec][] {
  // A position replaces the offset along its axis. Of two for one axis, the later counts.
  const lastPositions = new Map(positions.map(({ axis, column }) => [axis, column]));
  const slides = [...lastPositions].map(([axis, column]): [number, JointSpec] => {
    const drive = offset[axis] === 0 ? undefined : [-offset[axis], 1];
    return [column, { type: "slide", axis: AXES[axis], default: offset[axis], drive }];
  });
  const hinges = rotations.map((
    { axis, column },
  ): [number, JointSpec] => [column, { type: "hinge", axis: AXES[axis] }]);
  return [...slides, ...hinges];
}

/** Returns the coordinate of each column. They are in the order of the columns, but a frame always slides first. */
export function addBvhJoints(model: Model, bvhJoints: BvhJoint[]): CoordinateColumn[] {
  const specs = bvhJoints.map(specsOf);
  const channels = specs.flatMap((own, node) => own.map(([column, spec]) => ({ node, column, spec })));
  const jointOfColumn = new Map<number, Joint>();
  for (const { node, column, spec } of channels.sort((a, b) => a.column - b.column)) {
    jointOfColumn.set(column, createJoint(model, node, spec));
  }
  for (const [node, own] of specs.entries()) {
    if (own.length > 0) placeJoints(model, node, own.map(([column]) => jointOfColumn.get(column)!));
  }
  return [...jointOfColumn].map(([column, { type, coordinate }]) => {
    return { column, coordinate, factor: type === "hinge" ? DEGREE : 1, offset: 0 };
  });
}
