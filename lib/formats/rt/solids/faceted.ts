// The primitives with flat faces.
import type { Mat4 } from "../../../math/matrix.ts";
import { add, cross, dot, length, normalize, scaled, subtract, type Vec3 } from "../../../math/vector.ts";
import {
  fromPolygons,
  loft,
  NO_SURFACE,
  outward,
  perpendicularAxes,
  type Surface,
  transformed,
  withConsistentWinding,
} from "./surface.ts";

/** The side where normal * p <= distance. The normal has unit length. */
export interface HalfSpace {
  normal: Vec3;
  distance: number;
}

/** Gives each point the place of the first one that differs from it by rounding alone. */
function snapped(points: Vec3[]): Vec3[] {
  const size = points.reduce((most, point) => Math.max(most, length(subtract(point, points[0]))), 0);
  return points.map((point) => points.find((other) => length(subtract(point, other)) <= size * 1e-6) ?? point);
}

const ARB_FACES = [[3, 2, 1, 0], [4, 5, 6, 7], [0, 4, 7, 3], [1, 2, 6, 5], [0, 1, 5, 4], [3, 7, 6, 2]];

/** Eight corners, of which some may coincide. */
export function arb(corners: Vec3[]): Surface {
  const points = snapped(corners);
  return outward(fromPolygons(ARB_FACES.map((face) => face.map((corner) => points[corner]))));
}

/** The square on a half-space's boundary that is nearest to `centre`. */
function squareOn({ normal, distance }: HalfSpace, centre: Vec3, radius: number): Vec3[] {
  const foot = add(centre, scaled(normal, distance - dot(normal, centre)));
  const [u, v] = perpendicularAxes(normal);
  return [[1, 1], [-1, 1], [-1, -1], [1, -1]].map(([x, y]) =>
    add(foot, add(scaled(u, x * radius), scaled(v, y * radius)))
  );
}

/** A block that holds all of a half-space within `radius` of `centre`, or only a slab of its surface. */
export function block(half: HalfSpace, centre: Vec3, radius: number, { slab = false } = {}): Surface {
  const depth = slab ? radius / 100 : radius + Math.max(0, half.distance - dot(half.normal, centre));
  const top = squareOn(half, centre, radius);
  return arb([...top.map((point) => add(point, scaled(half.normal, -depth))), ...top]);
}

export function movedHalfSpace(half: HalfSpace, matrix: Mat4): HalfSpace {
  const [a, b, c] = squareOn(half, [0, 0, 0], 1 + Math.abs(half.distance));
  const { points, triangles } = transformed({ points: [a, b, c], triangles: [0, 1, 2] }, matrix);
  const [p, q, r] = triangles.map((corner) => points[corner]);
  const normal = normalize(cross(subtract(q, p), subtract(r, p)));
  return { normal, distance: dot(normal, p) };
}

function clipped(polygon: Vec3[], { normal, distance }: HalfSpace): Vec3[] {
  return polygon.flatMap((point, i) => {
    const next = polygon[(i + 1) % polygon.length];
    const here = dot(normal, point) - distance;
    const there = dot(normal, next) - distance;
    const kept = here <= 0 ? [point] : [];
    return (here <= 0) === (there <= 0)
      ? kept
      : [...kept, add(point, scaled(subtract(next, point), here / (here - there)))];
  });
}

/** What lies in all the half-spaces. */
export function polyhedron(halves: HalfSpace[]): Surface {
  const reach = 1e3 * halves.reduce((most, { distance }) => Math.max(most, Math.abs(distance)), 0);
  const faces = halves.map((half) =>
    halves.reduce((face, other) => other === half ? face : clipped(face, other), squareOn(half, [0, 0, 0], reach))
  );
  const points = snapped(faces.flat());
  return fromPolygons(faces.map(({ length }) => points.splice(0, length)));
}

/** Curves of equally many points, each joined to the next. */
export function waterlines(curves: Vec3[][]): Surface {
  if (curves.length < 2 || curves[0].length < 3) return NO_SURFACE;
  const faces = curves.slice(1).flatMap((high, row) =>
    high.map((_, i) => {
      const low = curves[row];
      const next = (i + 1) % high.length;
      return [low[i], low[next], high[next], high[i]];
    })
  );
  return withConsistentWinding(fromPolygons(faces));
}

/** At most `most` of a grid's lines, evenly spread, with the first and the last. */
function gridLines(count: number, most: number): number[] {
  const kept = Math.min(count, most);
  return Array.from({ length: kept }, (_, i) => Math.round(i * (count - 1) / (kept - 1)));
}

/** The ground under a grid of heights, down to 0, in the grid's own units. A large grid is thinned. */
export function terrain(
  heights: (x: number, y: number) => number,
  [width, depth]: number[],
  segments: number,
): Surface {
  const columns = gridLines(width, 4 * segments);
  const rings = gridLines(depth, 4 * segments).map((y): Vec3[] => [
    ...columns.map((x): Vec3 => [x, y, heights(x, y)]),
    [width - 1, y, 0],
    [0, y, 0],
  ]);
  // A row's outline is not convex, so each end is closed by folding it flat onto the floor.
  const floor = (row: Vec3[]): Vec3[] => row.map(([x, y]) => [x, y, 0]);
  return loft([floor(rings[0]), ...rings, floor(rings[rings.length - 1])]);
}
