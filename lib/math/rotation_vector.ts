// A rotation as a vector: its direction is the axis, and its length the angle in radians.
import { determinant, type Mat4 } from "./matrix.ts";

// Scratch space, so that nothing is allocated. `turn` is a 3x3 matrix, row by row.
const turn = new Float64Array(9);
const quaternion = new Float64Array(4);

function columnLength(m: Mat4, at: number): number {
  return Math.sqrt(m[at] ** 2 + m[at + 1] ** 2 + m[at + 2] ** 2);
}

/** Finds a multiple of the quaternion of `turn`. Of the four ways, it takes the one that divides by the most. */
function findQuaternion(): void {
  const trace = turn[0] + turn[4] + turn[8];
  let i = turn[4] > turn[0] ? 1 : 0;
  if (turn[8] > turn[i * 4]) i = 2;
  if (trace >= turn[i * 4]) {
    quaternion[0] = turn[7] - turn[5];
    quaternion[1] = turn[2] - turn[6];
    quaternion[2] = turn[3] - turn[1];
    quaternion[3] = 1 + trace;
    return;
  }
  const j = (i + 1) % 3;
  const k = (i + 2) % 3;
  quaternion[i] = 1 + 2 * turn[i * 4] - trace;
  quaternion[j] = turn[j * 3 + i] + turn[i * 3 + j];
  quaternion[k] = turn[k * 3 + i] + turn[i * 3 + k];
  quaternion[3] = turn[k * 3 + j] - turn[j * 3 + k];
}

/**
 * Writes the shortest rotation that takes the axes of `from` to those of `to`, in the axes that both are given in. Their
 * scales play no part, and a mirror counts as a negated x.
 */
export function rotationBetweenInto(out: Float64Array, at: number, from: Mat4, to: Mat4): void {
  // turn = to * transposed(from), with unit columns.
  turn.fill(0);
  for (let column = 0; column < 12; column += 4) {
    const isNegated = column === 0 && determinant(from) * determinant(to) < 0;
    const factor = (isNegated ? -1 : 1) / (columnLength(from, column) * columnLength(to, column) || 1);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) turn[i * 3 + j] += factor * to[column + i] * from[column + j];
    }
  }

  findQuaternion();
  const sine = Math.sqrt(quaternion[0] ** 2 + quaternion[1] ** 2 + quaternion[2] ** 2);
  const angle = 2 * Math.atan2(sine, Math.abs(quaternion[3]));
  const factor = sine > 0 ? (quaternion[3] < 0 ? -angle : angle) / sine : 0;
  for (let i = 0; i < 3; i++) out[at + i] = factor * quaternion[i];
}
