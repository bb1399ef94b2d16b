// The columns of a Jacobian: how fast a place moves and turns as one coordinate changes.
//
// A column is six numbers in the world's axes: vx, vy, vz, wx, wy, wz. A list of them has one for each coordinate. A
// quaternion's first three columns are those of turns about x, y and z before the joint, and its fourth is not used.
import { polynomialSlope } from "../math/polynomial.ts";
import type { Vec3 } from "../math/vector.ts";
import { type Joint, type ModelCoordinate, quaternionStart } from "../model/joints.ts";

export const TWIST_SIZE = 6;

const AXES: Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

// The joint's frame as a 3x3 matrix, column by column, and the place in that frame's coordinates.
const basis = new Float64Array(9);
const local = new Float64Array(3);

/** Fills `basis` and `local`. Returns 1, or -1 if the frame is mirrored, or 0 if it is flat. */
function enterFrame(frames: Float64Array, at: number, place: ArrayLike<number>): number {
  const w = frames[at + 15];
  for (let i = 0; i < 9; i++) basis[i] = frames[at + (i / 3 | 0) * 4 + i % 3] / w;
  const dx = place[0] - frames[at + 12] / w;
  const dy = place[1] - frames[at + 13] / w;
  const dz = place[2] - frames[at + 14] / w;

  // By Cramer's rule: each row of the inverse is the cross product of the other two columns, over the volume.
  let volume = 0;
  for (let i = 0; i < 3; i++) {
    const a = (i + 1) % 3 * 3;
    const b = (i + 2) % 3 * 3;
    const x = basis[a + 1] * basis[b + 2] - basis[a + 2] * basis[b + 1];
    const y = basis[a + 2] * basis[b] - basis[a] * basis[b + 2];
    const z = basis[a] * basis[b + 1] - basis[a + 1] * basis[b];
    if (i === 0) volume = x * basis[0] + y * basis[1] + z * basis[2];
    local[i] = (x * dx + y * dy + z * dz) / volume;
  }
  return Math.sign(volume) || 0;
}

/** Adds `rate` times a direction of the frame, turned into the world. */
function addDirection(out: Float64Array, at: number, x: number, y: number, z: number, rate: number): void {
  for (let i = 0; i < 3; i++) out[at + i] += rate * (basis[i] * x + basis[3 + i] * y + basis[6 + i] * z);
}

function addSlide(columns: Float64Array, coordinate: number, axis: Vec3, rate: number): void {
  addDirection(columns, coordinate * TWIST_SIZE, axis[0], axis[1], axis[2], rate);
}

function addTurn(columns: Float64Array, coordinate: number, axis: Vec3, rate: number, handedness: number): void {
  const at = coordinate * TWIST_SIZE;
  const x = axis[0];
  const y = axis[1];
  const z = axis[2];

  // The place goes round the axis in the frame's own coordinates, which is exact even if the frame is stretched.
  addDirection(
    columns,
    at,
    y * local[2] - z * local[1],
    z * local[0] - x * local[2],
    x * local[1] - y * local[0],
    rate,
  );

  // A frame's scale does not change an angle, but its mirroring reverses it.
  let squaredLength = 0;
  for (let i = 0; i < 3; i++) squaredLength += (basis[i] * x + basis[3 + i] * y + basis[6 + i] * z) ** 2;
  addDirection(columns, at + 3, x, y, z, rate * handedness / Math.sqrt(squaredLength));
}

/** Adds a joint's part to the columns of its coordinates. Its world matrix before it moves is at index `at` of `frames`. */
export function addJointTwists(
  columns: Float64Array,
  joint: Joint,
  q: Float64Array,
  frames: Float64Array,
  at: number,
  place: ArrayLike<number>,
): void {
  const { type, axis, coordinate, drive } = joint;
  const handedness = type === "fixed" ? 0 : enterFrame(frames, at, place);
  if (handedness === 0) return;

  if (type === "hinge" || type === "slide") {
    const rate = drive ? polynomialSlope(drive, q[coordinate]) : 1;
    if (type === "hinge") addTurn(columns, coordinate, axis, rate, handedness);
    else addSlide(columns, coordinate, axis, rate);
    return;
  }

  // A free joint slides first, and turns about where that leaves it.
  for (let i = 0; type === "free" && i < 3; i++) {
    addSlide(columns, coordinate + i, AXES[i], 1);
    local[i] -= q[coordinate + i];
  }
  for (let i = 0; i < 3; i++) addTurn(columns, quaternionStart(joint) + i, AXES[i], 1, handedness);
}

/** Moves the column of each follower into that of its leader. Each follower must come after its leader. */
export function foldFollowers(
  columns: Float64Array,
  coordinates: ModelCoordinate[],
  followers: number[],
  q: Float64Array,
): void {
  for (let i = followers.length - 1; i >= 0; i--) {
    const { leader, by } = coordinates[followers[i]].follows!;
    const slope = polynomialSlope(by, q[leader]);
    for (let row = 0; row < TWIST_SIZE; row++) {
      columns[leader * TWIST_SIZE + row] += slope * columns[followers[i] * TWIST_SIZE + row];
      columns[followers[i] * TWIST_SIZE + row] = 0;
    }
  }
}
