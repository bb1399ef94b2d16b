// A model may have no joints until a motion's columns give it some. A table with the names of those gives them too.
import { createJoint, placeJoints } from "../../model/add_joints.ts";
import type { Vec3 } from "../../math/vector.ts";
import type { Model } from "../../model/model.ts";
import type { Joint } from "../../model/joints.ts";

/** After a name, it says that the joint's axis points the other way. */
export const REVERSED_MARK = / \(-[xyz]\)/;

/** A frame, `r` or `t`, an axis, and then perhaps the mark and a unit. */
const AXIS_COLUMN = /^(.+)\.([rt])([xyz])(?:$|[\s_([])/;

interface MissingJoint extends Pick<Joint, "type" | "axis"> {
  node: number;
}

/** The joints that names such as `knee.ry` stand for, on frames that have none. */
export function missingJoints({ tree, joints }: Model, names: string[]): MissingJoint[] {
  return names.flatMap((name) => {
    const [, frame = "", kind, letter] = AXIS_COLUMN.exec(name) ?? [];
    const node = tree.named(frame).at(-1);
    if (node === undefined || joints.byNode.has(node)) return [];
    const axis = [..."xyz"].map((other) => other === letter ? REVERSED_MARK.test(name) ? -1 : 1 : 0) as Vec3;
    return { node, type: kind === "r" ? "hinge" : "slide", axis };
  });
}

/** A frame slides first, and then turns in the order of its columns. */
export function addMissingJoints(model: Model, names: string[]): void {
  const created = missingJoints(model, names).map(({ node, ...spec }) => {
    return { node, joint: createJoint(model, node, { ...spec, isFromMotion: true }) };
  });
  for (const [node, own] of Map.groupBy(created, ({ node }) => node)) {
    const { slide = [], hinge = [] } = Object.groupBy(own.map(({ joint }) => joint), ({ type }) => type);
    placeJoints(model, node, [...slide, ...hinge]);
  }
}

/** Whether the axis of a coordinate's hinge or slide points against x, y or z. */
export function isReversed({ joints }: Model, coordinate: number): boolean {
  const joint = joints.movingAt(joints.coordinates[coordinate].node).find((one) => one.coordinate === coordinate);
  return joint !== undefined && joint.axis.includes(-1);
}
