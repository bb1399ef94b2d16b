// How a frame's position and orientation change with the coordinates.
import { multiply } from "../math/matrix.ts";
import { add, cross, scaled, type Vec3, vectorAt } from "../math/vector.ts";
import { coordinateSources } from "../model/coordinate_sources.ts";
import { applyJoint } from "../model/joint_arcs.ts";
import { WORLD } from "../model/tree.ts";
import { coordinatesAt, type Instant, worldOf } from "./instant.ts";
import { JointBase } from "./joint_base.ts";
import { addJointTwists, foldFollowers, TWIST_SIZE } from "./twists.ts";

/** Turns the columns of three turns, at a quaternion's first coordinate, into those of its own four numbers. */
function toQuaternionColumns(columns: Float64Array, start: number, q: Float64Array): void {
  const turns = columns.slice(start * TWIST_SIZE, (start + 3) * TWIST_SIZE);
  const vector = vectorAt(q, start);
  const w = q[start + 3];
  const squaredLength = Math.hypot(...vector, w) ** 2 || 1;
  for (let part = 0; part < 4; part++) {
    // The angular velocity is 2 dq q* / |q|^2, where dq is 1 in this part.
    const unit = [0, 1, 2].map((i) => Number(i === part)) as Vec3;
    const product = part === 3 ? scaled(vector, -1) : add(scaled(unit, w), cross(vector, unit));
    const [x, y, z] = scaled(product, 2 / squaredLength);
    for (let row = 0; row < TWIST_SIZE; row++) {
      const value = x * turns[row] + y * turns[TWIST_SIZE + row] + z * turns[2 * TWIST_SIZE + row];
      columns[(start + part) * TWIST_SIZE + row] = value;
    }
  }
}

/**
 * Six numbers for each coordinate: the velocity of a place that moves with a node, and the node's angular velocity,
 * in the world. The column of a coordinate that follows in this pose is 0, and is counted in its leader's.
 */
export function jacobianAt(instant: Instant, node: number, place: Vec3): Float64Array {
  const { model, time } = instant;
  const { tree, joints } = model;
  const q = coordinatesAt(instant);
  const columns = new Float64Array(q.length * TWIST_SIZE);

  // Add each joint between the node and the top of the tree. An `rstack` cuts off those above it.
  for (let above = node; above !== WORLD; above = tree.parents[above]) {
    const base = new JointBase(model, above, model.operations).update(time);
    const arc = joints.byNode.get(above);
    if (arc && !base.isReplaced) {
      const stack = base.isRerooted ? base.stack : worldOf(instant, tree.parents[above]);
      const frame = multiply(stack, base.left, arc.before);
      for (const joint of arc.joints) {
        addJointTwists(columns, joint, q, frame, 0, place);
        applyJoint(frame, 0, joint, q);
      }
    }
    if (base.isRerooted) break;
  }

  for (const [index, { kind, part }] of joints.coordinates.entries()) {
    if (kind === "quaternion" && part === "qx") toQuaternionColumns(columns, index, q);
  }
  if (instant.origin !== "coordinates") {
    foldFollowers(columns, joints.coordinates, coordinateSources(model).following, q);
  }
  return columns;
}
