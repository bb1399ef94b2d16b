import { wholeTurnsIn } from "./units.ts";
import type { Mat4 } from "./matrix.ts";
import type { Vec3 } from "./vector.ts";

/**
 * Radians about three different coordinate axes, outermost first, whose product is a rotation matrix. Of the many
 * answers it gives the nearest to `previous`, so that curves do not jump.
 */
export function eulerAngles(m: Mat4, [i, j, k]: Vec3, previous?: Vec3): Vec3 {
  const sign = (j - i + 3) % 3 === 1 ? 1 : -1;
  const at = (row: number, column: number): number => m[column * 4 + row];
  const cosine = Math.hypot(at(i, i), at(i, j));
  const middle = Math.atan2(sign * at(i, k), cosine);
  // In gimbal lock only the sum or difference of the outer two is fixed, so the last stays what it was.
  const first = cosine < 1e-9
    ? Math.atan2(sign * at(k, j), at(j, j)) - sign * Math.sign(middle) * (previous?.[2] ?? 0)
    : Math.atan2(-sign * at(j, k), at(k, k));
  const c = Math.cos(first);
  const s = sign * Math.sin(first);
  const last = Math.atan2(sign * (c * at(j, i) + s * at(k, i)), c * at(j, j) + s * at(k, j));
  if (!previous) return [first, middle, last];
  const [plain, flipped] = [[first, middle, last], [first + Math.PI, Math.PI - middle, last + Math.PI]].map((angles) =>
    angles.map((angle, n) => angle + wholeTurnsIn(previous[n] - angle)) as Vec3
  );
  const distance = (angles: Vec3): number => Math.hypot(...angles.map((angle, n) => angle - previous[n]));
  return distance(flipped) < distance(plain) ? flipped : plain;
}
