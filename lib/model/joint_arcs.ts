// From the values of coordinates to the arc of a node that has joints.
import { composeInto, copyMatrix, identity, type Mat4, multiplyInto } from "../math/matrix.ts";
import { polynomialAt } from "../math/polynomial.ts";
import { normalizeInPlace } from "../math/quaternion.ts";
import { type Joint, type JointedArc, type JointSet, quaternionStart } from "./joints.ts";

// Scratch space, so that posing allocates nothing.
const trs = Float64Array.of(0, 0, 0, 0, 0, 0, 1, 1, 1, 1);
const jointMatrix = new Float64Array(16);

/** Turns the matrix at index `at` of `out` about one of its own coordinate axes. Only the other two columns change. */
function turnAboutColumn(out: Float64Array, at: number, column: number, angle: number): void {
  const sine = Math.sin(angle);
  const cosine = Math.cos(angle);
  const next = at + (column + 1) % 3 * 4;
  const last = at + (column + 2) % 3 * 4;
  for (let row = 0; row < 4; row++) {
    const a = out[next + row];
    const b = out[last + row];
    out[next + row] = cosine * a + sine * b;
    out[last + row] = cosine * b - sine * a;
  }
}

/** Multiplies the matrix at index `at` of `out` by a joint's, on the right. `q` has every coordinate's value. */
export function applyJoint(out: Float64Array, at: number, joint: Joint, q: ArrayLike<number>): void {
  const { type, axis, coordinate, drive } = joint;
  if (type === "fixed") return;

  if (type === "ball" || type === "free") {
    const start = quaternionStart(joint);
    for (let i = 0; i < 3; i++) trs[i] = type === "free" ? q[coordinate + i] : 0;
    for (let i = 0; i < 4; i++) trs[3 + i] = q[start + i];
    normalizeInPlace(trs, 3);
  } else {
    const amount = drive ? polynomialAt(drive, q[coordinate]) : q[coordinate];

    // Most hinges lie along x, y or z, which takes much less work.
    const column = axis[0] !== 0 ? 0 : axis[1] !== 0 ? 1 : 2;
    const isAlongColumn = axis[(column + 1) % 3] === 0 && axis[(column + 2) % 3] === 0;
    if (type === "hinge" && isAlongColumn) return turnAboutColumn(out, at, column, amount * axis[column]);

    const distance = type === "slide" ? amount : 0;
    const halfAngle = type === "hinge" ? amount / 2 : 0;
    const sine = Math.sin(halfAngle);
    for (let i = 0; i < 3; i++) {
      trs[i] = axis[i] * distance;
      trs[3 + i] = axis[i] * sine;
    }
    trs[6] = Math.cos(halfAngle);
  }
  composeInto(jointMatrix, 0, trs);
  multiplyInto(out, at, out, at, jointMatrix, 0);
}

/** Writes the arc at index `at` of `out`. */
export function jointedArcInto(out: Float64Array, at: number, arc: JointedArc, q: ArrayLike<number>): void {
  copyMatrix(out, at, arc.before, 0);
  for (let i = 0; i < arc.joints.length; i++) applyJoint(out, at, arc.joints[i], q);
  if (arc.after) multiplyInto(out, at, out, at, arc.after, 0);
}

/** A node's arc with its coordinates at their defaults. */
export function restArcOf({ byNode, coordinates }: JointSet, node: number): Mat4 {
  const arc = byNode.get(node)!;

  // Only this node's coordinates are looked up, so that a long chain is built in linear time.
  const defaults: number[] = [];
  for (const { coordinate } of arc.joints) {
    for (let i = coordinate; coordinates[i]?.node === node; i++) defaults[i] = coordinates[i].default;
  }
  const rest = identity();
  jointedArcInto(rest, 0, arc, defaults);
  return rest;
}
