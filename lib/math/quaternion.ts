import type { Mat4 } from "./matrix.ts";
import { cross, dot, length, normalize, scaled, type Vec3, vectorAt } from "./vector.ts";

/** x, y, z, then w. */
export type Quaternion = [number, number, number, number];

/** q = q * (a turn about coordinate axis 0, 1 or 2), in place. Chains of these give Euler angles in any order. */
export function turnInPlace(q: Float64Array, at: number, axis: number, angle: number): void {
  const s = Math.sin(angle / 2);
  const c = Math.cos(angle / 2);
  const i = at + axis;
  const j = at + (axis + 1) % 3;
  const k = at + (axis + 2) % 3;
  const along = q[i];
  const next = q[j];
  const last = q[k];
  const w = q[at + 3];
  q[i] = along * c + w * s;
  q[j] = next * c + last * s;
  q[k] = last * c - next * s;
  q[at + 3] = w * c - along * s;
}

/** Scales the quaternion at an offset to unit length. All zeros become no rotation. */
export function normalizeInPlace(q: Float64Array, at: number): void {
  const size = Math.sqrt(q[at] ** 2 + q[at + 1] ** 2 + q[at + 2] ** 2 + q[at + 3] ** 2);
  if (size === 0) q[at + 3] = 1;
  else for (let i = at; i < at + 4; i++) q[i] /= size;
}

/** The rotation whose matrix has these orthonormal, right-handed columns. */
export function quaternionFromAxes(x: Vec3, y: Vec3, z: Vec3): Quaternion {
  // Each row is the quaternion times one of its own components; the largest is the best conditioned.
  const rows: Quaternion[] = [
    [1 + x[0] - y[1] - z[2], x[1] + y[0], x[2] + z[0], y[2] - z[1]],
    [x[1] + y[0], 1 - x[0] + y[1] - z[2], y[2] + z[1], z[0] - x[2]],
    [x[2] + z[0], y[2] + z[1], 1 - x[0] - y[1] + z[2], x[1] - y[0]],
    [y[2] - z[1], z[0] - x[2], x[1] - y[0], 1 + x[0] + y[1] + z[2]],
  ];
  let best = 3;
  for (let i = 0; i < 3; i++) if (rows[i][i] > rows[best][best]) best = i;
  const size = Math.hypot(...rows[best]);
  return rows[best].map((value) => value / size) as Quaternion;
}

/** Splits a matrix into T * R * S. Shear is lost, so compare with `compose` where that matters. A mirror negates x. */
export function decompose(m: Mat4): { translation: Vec3; rotation: Quaternion; scale: Vec3 } {
  const [x, y, z, translation] = [0, 4, 8, 12].map((at) => scaled(vectorAt(m, at), 1 / m[15]));
  const sign = dot(cross(x, y), z) < 0 ? -1 : 1;
  return {
    translation,
    rotation: quaternionFromAxes(scaled(normalize(x), sign), normalize(y), normalize(z)),
    scale: [sign * length(x), length(y), length(z)],
  };
}
