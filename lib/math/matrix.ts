// 4x4 matrices as 16 numbers, column by column like three's Matrix4.elements, alone or packed in a longer array.
import { type Vec3, vectorAt } from "./vector.ts";

export type Mat4 = Float64Array;

/** Shared: never write to it. */
export const IDENTITY: Mat4 = identity();

export function identity(): Mat4 {
  return translation([0, 0, 0]);
}

export function translation([x, y, z]: Vec3): Mat4 {
  return fromColumns([1, 0, 0], [0, 1, 0], [0, 0, 1], [x, y, z]);
}

export function scaling([x, y, z]: Vec3): Mat4 {
  return fromColumns([x, 0, 0], [0, y, 0], [0, 0, z]);
}

/** Counter-clockwise about a unit axis. */
export function rotation([x, y, z]: Vec3, angle: number): Mat4 {
  const c = Math.cos(angle);
  const s = Math.sin(angle);
  const k = 1 - c;
  return fromColumns(
    [c + k * x * x, k * x * y + s * z, k * x * z - s * y],
    [k * x * y - s * z, c + k * y * y, k * y * z + s * x],
    [k * x * z + s * y, k * y * z - s * x, c + k * z * z],
  );
}

export function fromColumns(x: Vec3, y: Vec3, z: Vec3, origin: Vec3 = [0, 0, 0]): Mat4 {
  return new Float64Array([x[0], x[1], x[2], 0, y[0], y[1], y[2], 0, z[0], z[1], z[2], 0, ...origin, 1]);
}

/** Turns 16 numbers written row by row into a matrix, and back. */
export function transposed(values: ArrayLike<number>, offset = 0): Mat4 {
  const out = new Float64Array(16);
  for (let i = 0; i < 16; i++) out[i] = values[offset + (i & 3) * 4 + (i >> 2)];
  return out;
}

/** A view of one matrix in a packed array. */
export function matrixAt(packed: Float64Array, index: number): Mat4 {
  return packed.subarray(index * 16, index * 16 + 16);
}

export function copyMatrix(out: Float64Array, outAt: number, from: Float64Array, fromAt: number): void {
  for (let i = 0; i < 16; i++) out[outAt + i] = from[fromAt + i];
}

export function isAffine(m: Float64Array, at = 0): boolean {
  return m[at + 3] === 0 && m[at + 7] === 0 && m[at + 11] === 0 && m[at + 15] === 1;
}

/** out = a * b at the given offsets. `out` may be `a` or `b`. */
export function multiplyInto(
  out: Float64Array,
  outAt: number,
  a: Float64Array,
  aAt: number,
  b: Float64Array,
  bAt: number,
): void {
  const a0 = a[aAt];
  const a1 = a[aAt + 1];
  const a2 = a[aAt + 2];
  const a3 = a[aAt + 3];
  const a4 = a[aAt + 4];
  const a5 = a[aAt + 5];
  const a6 = a[aAt + 6];
  const a7 = a[aAt + 7];
  const a8 = a[aAt + 8];
  const a9 = a[aAt + 9];
  const a10 = a[aAt + 10];
  const a11 = a[aAt + 11];
  const a12 = a[aAt + 12];
  const a13 = a[aAt + 13];
  const a14 = a[aAt + 14];
  const a15 = a[aAt + 15];
  for (let column = 0; column < 16; column += 4) {
    const x = b[bAt + column];
    const y = b[bAt + column + 1];
    const z = b[bAt + column + 2];
    const w = b[bAt + column + 3];
    out[outAt + column] = a0 * x + a4 * y + a8 * z + a12 * w;
    out[outAt + column + 1] = a1 * x + a5 * y + a9 * z + a13 * w;
    out[outAt + column + 2] = a2 * x + a6 * y + a10 * z + a14 * w;
    out[outAt + column + 3] = a3 * x + a7 * y + a11 * z + a15 * w;
  }
}

/** The product, left to right, as a new matrix. */
export function multiply(first: Mat4, ...rest: Mat4[]): Mat4 {
  const out = first.slice();
  for (const factor of rest) multiplyInto(out, 0, out, 0, factor, 0);
  return out;
}

/** Writes T * R * S, given as translation xyz, unit quaternion xyzw and scale xyz in ten numbers. */
export function composeInto(out: Float64Array, at: number, trs: ArrayLike<number>): void {
  const x = trs[3];
  const y = trs[4];
  const z = trs[5];
  const w = trs[6];
  const sx = trs[7];
  const sy = trs[8];
  const sz = trs[9];
  out[at] = (1 - 2 * (y * y + z * z)) * sx;
  out[at + 1] = 2 * (x * y + w * z) * sx;
  out[at + 2] = 2 * (x * z - w * y) * sx;
  out[at + 3] = 0;
  out[at + 4] = 2 * (x * y - w * z) * sy;
  out[at + 5] = (1 - 2 * (x * x + z * z)) * sy;
  out[at + 6] = 2 * (y * z + w * x) * sy;
  out[at + 7] = 0;
  out[at + 8] = 2 * (x * z + w * y) * sz;
  out[at + 9] = 2 * (y * z - w * x) * sz;
  out[at + 10] = (1 - 2 * (x * x + y * y)) * sz;
  out[at + 11] = 0;
  out[at + 12] = trs[0];
  out[at + 13] = trs[1];
  out[at + 14] = trs[2];
  out[at + 15] = 1;
}

export function compose(
  position: Iterable<number>,
  quaternion: Iterable<number>,
  scale: Iterable<number> = [1, 1, 1],
): Mat4 {
  const out = new Float64Array(16);
  composeInto(out, 0, [...position, ...quaternion, ...scale]);
  return out;
}

/** Gauss-Jordan elimination. A singular matrix gives undefined. */
export function inverse(matrix: Mat4): Mat4 | undefined {
  const left = matrix.slice();
  const right = identity();
  for (let column = 0; column < 4; column++) {
    // The pivot is the largest entry of the column, on or below the diagonal.
    let pivot = column;
    for (let row = column + 1; row < 4; row++) {
      if (Math.abs(left[column * 4 + row]) > Math.abs(left[column * 4 + pivot])) pivot = row;
    }
    const divisor = left[column * 4 + pivot];
    if (!(Math.abs(divisor) > 0)) return undefined;

    // In both matrices, swap the pivot's row onto the diagonal, scale it, and subtract it from the other rows.
    const factors = left.slice(column * 4, column * 4 + 4);
    factors[pivot] = factors[column];
    for (const m of [left, right]) {
      for (let at = 0; at < 16; at += 4) {
        const value = m[at + pivot] / divisor;
        m[at + pivot] = m[at + column];
        for (let row = 0; row < 4; row++) m[at + row] = row === column ? value : m[at + row] - factors[row] * value;
      }
    }
  }
  return right;
}

/** The inverse of a matrix without perspective, with nothing allocated. Returns false if there is none. */
export function inverseAffineInto(out: Mat4, m: Mat4): boolean {
  const volume = determinant(m);
  if (!(Math.abs(volume * m[15]) > 0)) return false;

  // Each row of the upper part is the cross product of the other two columns, over the volume.
  for (let row = 0; row < 3; row++) {
    const a = (row + 1) % 3 * 4;
    const b = (row + 2) % 3 * 4;
    out[row] = (m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1]) / volume;
    out[row + 4] = (m[a + 2] * m[b] - m[a] * m[b + 2]) / volume;
    out[row + 8] = (m[a] * m[b + 1] - m[a + 1] * m[b]) / volume;
    out[row + 12] = -(out[row] * m[12] + out[row + 4] * m[13] + out[row + 8] * m[14]) / m[15];
    out[row * 4 + 3] = 0;
  }
  out[15] = 1 / m[15];
  return true;
}

/** Of the upper 3x3 part: negative if the matrix mirrors. */
export function determinant(m: Mat4): number {
  return m[0] * (m[5] * m[10] - m[6] * m[9]) - m[4] * (m[1] * m[10] - m[2] * m[9]) + m[8] * (m[1] * m[6] - m[2] * m[5]);
}

/** Divides by w. */
export function transformPoint(m: Mat4, [x, y, z]: Vec3): Vec3 {
  const w = m[3] * x + m[7] * y + m[11] * z + m[15];
  return [
    (m[0] * x + m[4] * y + m[8] * z + m[12]) / w,
    (m[1] * x + m[5] * y + m[9] * z + m[13]) / w,
    (m[2] * x + m[6] * y + m[10] * z + m[14]) / w,
  ];
}

/** By the upper 3x3 part alone. */
export function transformDirection(m: Mat4, [x, y, z]: Vec3): Vec3 {
  return [m[0] * x + m[4] * y + m[8] * z, m[1] * x + m[5] * y + m[9] * z, m[2] * x + m[6] * y + m[10] * z];
}

/** Where the matrix puts the origin. */
export function originOf(m: Mat4): Vec3 {
  return vectorAt(m, 12).map((value) => value / m[15]) as Vec3;
}

/**
 * Changes the unit of length of each matrix in an array: S * M * inverse(S), where S scales by `factor`. Rotations stay
 * as they are.
 */
export function rescaleInPlace(matrices: Float64Array, factor: number): Float64Array {
  for (let at = 0; at < matrices.length; at += 16) {
    for (let axis = 0; axis < 3; axis++) {
      matrices[at + 12 + axis] *= factor;
      matrices[at + axis * 4 + 3] /= factor;
    }
  }
  return matrices;
}
