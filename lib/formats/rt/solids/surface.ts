// Triangle surfaces in double precision, and the few ways to make and mend them.
import { determinant, type Mat4, transformPoint } from "../../../math/matrix.ts";
import { add, cross, dot, length, normalize, scaled, subtract, type Vec3 } from "../../../math/vector.ts";

export interface Surface {
  points: Vec3[];
  triangles: number[];
}

export const NO_SURFACE: Surface = { points: [], triangles: [] };

export function flipped({ points, triangles }: Surface): Surface {
  return { points, triangles: triangles.toReversed() };
}

/** A closed surface, wound so that it faces away from its inside. */
export function outward(surface: Surface): Surface {
  const { points, triangles } = surface;
  let volume = 0;
  for (let i = 0; i < triangles.length; i += 3) {
    const corner = (k: number): Vec3 => subtract(points[triangles[i + k]], points[0]);
    volume += dot(corner(0), cross(corner(1), corner(2)));
  }
  return volume < 0 ? flipped(surface) : surface;
}

/** Two unit vectors that make a right-handed frame with a unit axis. */
export function perpendicularAxes(axis: Vec3): [Vec3, Vec3] {
  const u = normalize(cross(Math.abs(axis[1]) < 0.9 ? [0, 1, 0] : [0, 0, 1], axis));
  return [u, cross(axis, u)];
}

/** Points around an ellipse with semi-axes `a` and `b`; only its centre if it has no size. */
export function ring(centre: Vec3, a: Vec3, b: Vec3, segments: number): Vec3[] {
  if (length(a) + length(b) === 0) return [centre];
  return Array.from({ length: segments }, (_, i) => {
    const angle = 2 * Math.PI * i / segments;
    return add(centre, add(scaled(a, Math.cos(angle)), scaled(b, Math.sin(angle))));
  });
}

/** Skins a row of rings, of which a single point is a pole. The ends get flat caps, or meet if it is a `loop`. */
export function loft(rings: Vec3[][], { loop = false } = {}): Surface {
  const cap = (end: Vec3[]): Vec3[][] => loop || end.length === 1 ? [] : [[scaled(end.reduce(add), 1 / end.length)]];
  rings = [...cap(rings[0]), ...rings, ...cap(rings[rings.length - 1])];
  const starts = [0];
  const triangles: number[] = [];
  for (const { length } of rings) starts.push(starts[starts.length - 1] + length);
  for (let low = 0; low < rings.length - (loop ? 0 : 1); low++) {
    const high = (low + 1) % rings.length;
    const at = (row: number, i: number): number => starts[row] + i % rings[row].length;
    for (let i = 0; i < Math.max(rings[low].length, rings[high].length); i++) {
      if (rings[low].length > 1) triangles.push(at(low, i), at(low, i + 1), at(high, i));
      if (rings[high].length > 1) triangles.push(at(low, i + 1), at(high, i + 1), at(high, i));
    }
  }
  return outward({ points: rings.flat(), triangles });
}

/** Joins equal points, and drops the triangles that then have no area. */
export function welded({ points, triangles }: Surface): Surface {
  const indices = new Map<string, number>();
  const kept: Vec3[] = [];
  const remaining: number[] = [];
  const moved = points.map((point) => {
    const key = point.join();
    if (!indices.has(key)) indices.set(key, kept.push(point) - 1);
    return indices.get(key)!;
  });
  for (let i = 0; i < triangles.length; i += 3) {
    const a = moved[triangles[i]];
    const b = moved[triangles[i + 1]];
    const c = moved[triangles[i + 2]];
    if (a !== b && b !== c && c !== a) remaining.push(a, b, c);
  }
  return { points: kept, triangles: remaining };
}

/** Fans convex polygons into triangles that share their corners. */
export function fromPolygons(polygons: Vec3[][]): Surface {
  const triangles: number[] = [];
  let start = 0;
  for (const { length } of polygons) {
    for (let i = 2; i < length; i++) triangles.push(start, start + i - 1, start + i);
    start += length;
  }
  return welded({ points: polygons.flat(), triangles });
}

/** Winds each triangle as its neighbours are wound, spreading from the first of each connected piece. */
export function withConsistentWinding({ points, triangles }: Surface): Surface {
  const wound = [...triangles];
  const byEdge = new Map<number, number[]>();
  const seen = new Uint8Array(wound.length / 3);
  const next = (corner: number): number => corner % 3 === 2 ? corner - 2 : corner + 1;
  const edgeAt = (corner: number): number =>
    Math.min(wound[corner], wound[next(corner)]) * points.length + Math.max(wound[corner], wound[next(corner)]);
  wound.forEach((_, corner) => {
    const edge = edgeAt(corner);
    const face = Math.floor(corner / 3);
    if (byEdge.has(edge)) byEdge.get(edge)!.push(face);
    else byEdge.set(edge, [face]);
  });
  for (let seed = 0; seed < seen.length; seed++) {
    const queue = seen[seed] ? [] : [seed];
    seen[seed] = 1;
    for (const face of queue) {
      for (let corner = face * 3; corner < face * 3 + 3; corner++) {
        const faces = byEdge.get(edgeAt(corner))!;
        const other = faces[0] + faces[1] - face;
        const at = other * 3;
        if (faces.length !== 2 || seen[other]) continue;
        const sameWay = [at, at + 1, at + 2].some((k) =>
          wound[k] === wound[corner] && wound[next(k)] === wound[next(corner)]
        );
        if (sameWay) [wound[at], wound[at + 1]] = [wound[at + 1], wound[at]];
        seen[other] = 1;
        queue.push(other);
      }
    }
  }
  return outward({ points, triangles: wound });
}

export function transformed({ points, triangles }: Surface, matrix: Mat4): Surface {
  const moved = { points: points.map((point) => transformPoint(matrix, point)), triangles };
  return determinant(matrix) * matrix[15] < 0 ? flipped(moved) : moved;
}

/** Moves each point outward along the mean of its faces' normals, weighted by their angles there. */
export function offsetSurface({ points, triangles }: Surface, distance: number): Surface {
  const normals = points.map((): Vec3 => [0, 0, 0]);
  for (let i = 0; i < triangles.length; i += 3) {
    for (let k = 0; k < 3; k++) {
      const here = triangles[i + k];
      const side = (step: number): Vec3 => subtract(points[triangles[i + (k + step) % 3]], points[here]);
      const a = side(1);
      const b = side(2);
      const normal = cross(a, b);
      normals[here] = add(normals[here], scaled(normalize(normal), Math.atan2(length(normal), dot(a, b))));
    }
  }
  return { points: points.map((point, i) => add(point, scaled(normalize(normals[i]), distance))), triangles };
}
