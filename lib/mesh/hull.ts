// Approximate convex hulls and boxes of points. Points are flat lists of xyz triples.
import { cached } from "../base/cached.ts";
import type { Mat4 } from "../math/matrix.ts";
import { dot, normalize, type Vec3 } from "../math/vector.ts";
import type { Mesh } from "../model/geometry.ts";
import { boundsOf } from "./bounds.ts";
import { drawnPositions } from "./drawn_vertices.ts";

/** One of each opposite pair of directions to the surface points of a grid that reaches `reach` from its centre. */
function axesTo(reach: number): Vec3[] {
  const side = 2 * reach + 1;
  const strides = [1, side, side ** 2];
  const pointAt = (i: number): Vec3 => strides.map((stride) => Math.floor(i / stride) % side - reach) as Vec3;
  const beforeCentre = Array.from({ length: (side ** 3 - 1) / 2 }, (_, i) => pointAt(i));
  const onSurface = beforeCentre.filter((point) => Math.max(...point.map(Math.abs)) === reach);
  return onSurface.map(normalize);
}

const COARSE_AXES = axesTo(1);
const FINE_AXES = axesTo(2);
/** More points than this are searched along the coarse axes only. */
const MANY_POINTS = 5000;

/** The points that lie furthest out in some direction, as xyz triples. Points that are not finite are left out. */
export function hullOf(points: ArrayLike<number>): number[] {
  const chosen = new Set<number>();
  const axes = points.length > 3 * MANY_POINTS ? COARSE_AXES : FINE_AXES;
  for (const [x, y, z] of axes) {
    let low = Infinity;
    let high = -Infinity;
    let lowestAt = -1;
    let highestAt = -1;
    for (let at = 0; at < points.length; at += 3) {
      const along = x * points[at] + y * points[at + 1] + z * points[at + 2];
      if (along < low && along > -Infinity) {
        low = along;
        lowestAt = at;
      }
      if (along > high && along < Infinity) {
        high = along;
        highestAt = at;
      }
    }
    if (lowestAt >= 0 && highestAt >= 0) {
      chosen.add(lowestAt);
      chosen.add(highestAt);
    }
  }
  return [...chosen].flatMap((at) => [points[at], points[at + 1], points[at + 2]]);
}

export const meshHull: (mesh: Mesh) => number[] = cached((mesh: Mesh) => hullOf(drawnPositions(mesh)));

/** The eight corners of the box around some points, grown by a margin. The lowest comes first, the highest last. */
export function cornersOf(points: ArrayLike<number>, margin = 0): number[] {
  const box = boundsOf(points);
  const corners: number[] = [];
  if (!box) return corners;
  const [xs, ys, zs] = box.min.map((low, axis) => [low - margin, box.max[axis] + margin]);
  for (const z of zs) {
    for (const y of ys) {
      for (const x of xs) corners.push(x, y, z);
    }
  }
  return corners;
}

export const meshCorners: (mesh: Mesh) => number[] = cached((mesh: Mesh) => cornersOf(drawnPositions(mesh)));

/** Appends xyz triples to `out`, through a matrix. */
export function pushTransformed(out: number[], points: ArrayLike<number>, m: Mat4): void {
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    const w = m[3] * x + m[7] * y + m[11] * z + m[15];
    for (let row = 0; row < 3; row++) out.push((m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row]) / w);
  }
}

/** The least and the greatest of the points' dot products with a vector. */
export function spanAlong(points: ArrayLike<number>, [x, y, z]: Vec3): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < points.length; at += 3) {
    const along = x * points[at] + y * points[at + 1] + z * points[at + 2];
    if (along < low) low = along;
    if (along > high) high = along;
  }
  return [low, high];
}

/** The box around some points whose edges lie along three unit vectors at right angles. */
export function boxAlong(points: ArrayLike<number>, axes: Vec3[]): { centre: Vec3; sides: Vec3 } {
  const spans = axes.map((axis) => spanAlong(points, axis));
  const sides = spans.map(([low, high]) => high - low) as Vec3;

  // Find the centre along the axes, and turn it back into the points' own coordinates.
  const middle = spans.map(([low, high]) => (low + high) / 2) as Vec3;
  const centre = [0, 1, 2].map((i) => dot(middle, [axes[0][i], axes[1][i], axes[2][i]])) as Vec3;
  return { centre, sides };
}
