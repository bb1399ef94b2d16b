// Matrices as BRL-CAD spells them: angles in degrees, and scale in element 15.
import { compose, type Mat4, multiply, rotation, translation, transposed } from "../../math/matrix.ts";
import { normalizeInPlace } from "../../math/quaternion.ts";
import { DEGREE } from "../../math/units.ts";
import { dot, scaled, type Vec3 } from "../../math/vector.ts";

/** Rx(a) * Ry(b) * Rz(c). */
export function anglesMatrix([a, b, c]: Vec3): Mat4 {
  return multiply(
    rotation([1, 0, 0], a * DEGREE),
    rotation([0, 1, 0], b * DEGREE),
    rotation([0, 0, 1], c * DEGREE),
  );
}

export function scaleMatrix(scale: number, about: Vec3 = [0, 0, 0]): Mat4 {
  const matrix = translation(scaled(about, 1 / scale - 1));
  matrix[15] = 1 / scale;
  return matrix;
}

/** The transpose of the usual matrix of a quaternion. */
export function orientationMatrix(quaternion: ArrayLike<number>): Mat4 {
  const unit = Float64Array.from(quaternion);
  normalizeInPlace(unit, 0);
  return transposed(compose([0, 0, 0], unit));
}

/** The rows of the upper 3x3 part. */
export function rowsOf(m: Mat4): [Vec3, Vec3, Vec3] {
  return [[m[0], m[4], m[8]], [m[1], m[5], m[9]], [m[2], m[6], m[10]]];
}

/** rt leaves out a primitive whose world matrix fails this test. */
export function hasPerpendicularRows(matrix: Mat4): boolean {
  const [x, y, z] = rowsOf(matrix);
  return Math.max(Math.abs(dot(x, y)), Math.abs(dot(y, z)), Math.abs(dot(z, x))) <= 1e-5;
}

/** Short, and free of the noise that products leave in the last digits. */
export function numberText(value: number, digits = 15): string {
  return String(Number(value.toPrecision(digits)));
}

/** Row by row, a line each. */
export function matrixText(matrix: Mat4): string {
  const entry = (at: number): string => numberText(Math.abs(matrix[at]) < 1e-15 ? 0 : matrix[at]);
  return [0, 1, 2, 3].map((row) => `\t${entry(row)} ${entry(row + 4)} ${entry(row + 8)} ${entry(row + 12)}`).join("\n");
}
