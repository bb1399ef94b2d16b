// General matrices as translation, rotation and scale.
import {
  compose,
  composeInto,
  determinant,
  identity,
  isAffine,
  type Mat4,
  multiply,
  rotation,
  transposed,
} from "./matrix.ts";
import { quaternionFromAxes } from "./quaternion.ts";
import { cross, dot, length, normalize, scaled, subtract, type Vec3, vectorAt } from "./vector.ts";

/** Translation xyz, unit quaternion xyzw, scale xyz. */
export type Trs = Float64Array;

export const TRS_PARTS = { translation: [0, 3], rotation: [3, 7], scale: [7, 10] } as const;
export type TrsPart = keyof typeof TRS_PARTS;

/** Rotations that were typed with six digits, or stored in 32 bits, still count as rotations. */
const SHEAR_TOLERANCE = 5e-6;

export function matrixOf(trs: Trs): Mat4 {
  const matrix = new Float64Array(16);
  composeInto(matrix, 0, trs);
  return matrix;
}

export function hasPerspective(m: Mat4): boolean {
  return m[3] !== 0 || m[7] !== 0 || m[11] !== 0;
}

/**
 * Divided by element 15, without perspective. If that is 0, which hides a frame, everything shrinks to a point. A
 * matrix that is affine already is returned itself.
 */
export function affine(m: Mat4): Mat4 {
  if (isAffine(m)) return m;
  const out = m.map((value) => m[15] === 0 ? 0 : value / m[15]);
  for (const at of [3, 7, 11]) out[at] = 0;
  out[15] = 1;
  return out;
}

function columnsOf(m: Mat4): Vec3[] {
  return [vectorAt(m, 0), vectorAt(m, 4), vectorAt(m, 8)];
}

/** Whether T * R * S cannot give this affine matrix. */
export function hasShear(m: Mat4): boolean {
  const columns = columnsOf(m);
  return columns.some((a, i) => {
    const b = columns[(i + 1) % 3];
    return Math.abs(dot(a, b)) > SHEAR_TOLERANCE * length(a) * length(b);
  });
}

/** The unit vector nearest to the first of the candidates that does not lie along `axis`, at right angles to it. */
function across(axis: Vec3, candidates: Vec3[]): Vec3 {
  const rests = candidates.map(normalize).map((vector) => subtract(vector, scaled(axis, dot(vector, axis))));
  return normalize(rests.find((rest) => length(rest) > 1e-7)!);
}

/** Unit axes at right angles that lie nearest to the columns. `previous` settles those that a scale of 0 leaves open. */
function squaredAxes(columns: Vec3[], sizes: number[], previous?: Trs): Vec3[] {
  const [first, second] = [0, 1, 2].sort((a, b) => sizes[b] - sizes[a]);
  const third = 3 - first - second;
  const axes = columnsOf(compose([0, 0, 0], previous?.subarray(3, 7) ?? [0, 0, 0, 1]));
  const main = sizes[first] > 0 ? normalize(columns[first]) : axes[first];
  axes[second] = across(main, [columns[second], axes[second], axes[third]]);
  axes[first] = main;
  axes[third] = cross(axes[(third + 1) % 3], axes[(third + 2) % 3]);
  return axes;
}

/**
 * Splits an affine matrix, leaving out any shear. The quaternion's sign follows `previous`, which may also be `into`.
 * A mirror negates the scale along x.
 */
export function toTrs(m: Mat4, previous?: Trs, into: Trs = new Float64Array(10)): Trs {
  const columns = columnsOf(m);
  const volume = determinant(m);
  const sign = volume < 0 ? -1 : 1;
  columns[0] = scaled(columns[0], sign);
  const sizes = columns.map(length);
  const isSquare = Math.abs(volume) > (1 - 1e-12) * sizes[0] * sizes[1] * sizes[2];
  const [x, y, z] = isSquare
    ? columns.map((column, i) => scaled(column, 1 / sizes[i]))
    : squaredAxes(columns, sizes, previous);
  const quaternion = quaternionFromAxes(x, y, z);
  const agreement = previous ? quaternion.reduce((sum, value, i) => sum + value * previous[3 + i], 0) : quaternion[3];
  for (let i = 0; i < 4; i++) into[3 + i] = agreement < 0 ? -quaternion[i] : quaternion[i];
  for (let i = 0; i < 3; i++) {
    into[i] = m[12 + i];
    into[7 + i] = i === 0 ? sign * sizes[i] : sizes[i];
  }
  return into;
}

/** An affine matrix without its scale and shear. */
export function rigidPart(m: Mat4): Mat4 {
  return matrixOf(toTrs(m).fill(1, 7));
}

/**
 * Any affine matrix as a product of two that have no shear: its singular value decomposition, by Jacobi rotations.
 * Starting from the previous key's inner factor keeps both factors from jumping between keys.
 */
export function splitShear(m: Mat4, previousInner: Mat4 = identity()): { outer: Mat4; inner: Mat4 } {
  let right = transposed(previousInner);
  let outer = multiply(m, right);
  for (let step = 0, settled = 0; step < 90 && settled < 3; step++) {
    const columns = columnsOf(outer);
    const a = columns[(step + 1) % 3];
    const b = columns[(step + 2) % 3];
    if (Math.abs(dot(a, b)) <= 1e-14 * length(a) * length(b)) {
      settled++;
      continue;
    }
    const axis = [0, 1, 2].map((i) => i === step % 3 ? 1 : 0) as Vec3;
    const turn = rotation(axis, Math.atan(2 * dot(a, b) / (dot(a, a) - dot(b, b))) / 2);
    right = multiply(right, turn);
    outer = multiply(outer, turn);
    settled = 0;
  }
  return { outer, inner: transposed(right) };
}

/** Whether the upper 3x3 parts of two matrices differ by more than rounding. */
export function differ(a: Mat4, b: Mat4, relative = 2e-5): boolean {
  const tolerance = relative * Math.max(...columnsOf(a).map(length)) + 1e-8;
  for (let i = 0; i < 12; i++) if (!(Math.abs(a[i] - b[i]) <= tolerance)) return true;
  return false;
}
