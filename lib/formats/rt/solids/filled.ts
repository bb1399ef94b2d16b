// Surfaces from flat outlines, which may be concave and have holes.
import type { ManifoldToplevel } from "../../../deps/manifold.ts";
import { add, cross, dot, length, normalize, scaled, subtract, type Vec3 } from "../../../math/vector.ts";
import { fromPolygons, outward, perpendicularAxes, type Surface } from "./surface.ts";

/** The point x, y of a sketch lies at `base + x * u + y * v`, and is drawn out along `height`. */
export interface Extrusion {
  base: Vec3;
  height: Vec3;
  u: Vec3;
  v: Vec3;
}

/** The inside of an odd number of loops, as outlines that do not cross, with the holes wound the other way. */
function evenOdd(kernel: ManifoldToplevel, loops: Vec3[][]): [number, number][][] {
  // The kernel rounds to fixed decimals, so it is given the loops at unit size.
  const size = loops.flat().reduce((most, point) => Math.max(most, length(point)), 0);
  if (!(size > 0)) return [];
  const unitLoops = loops.map((loop) => loop.map(([x, y]): [number, number] => [x / size, y / size]));
  const section = new kernel.CrossSection(unitLoops, "EvenOdd");
  const outlines = section.toPolygons();
  section.delete();
  return outlines.map((outline) => outline.map(([x, y]) => [x * size, y * size]));
}

export function prism(kernel: ManifoldToplevel, loops: Vec3[][], { base, height, u, v }: Extrusion): Surface {
  const outlines = evenOdd(kernel, loops);
  const triangles: number[] = [];
  const bottom = outlines.flat().map(([x, y]) => add(base, add(scaled(u, x), scaled(v, y))));
  const above = bottom.length;
  for (const [a, b, c] of above > 0 ? kernel.triangulate(outlines) : []) {
    triangles.push(c, b, a, a + above, b + above, c + above);
  }
  let first = 0;
  for (const { length: corners } of outlines) {
    for (let i = 0; i < corners; i++) {
      const here = first + i;
      const next = first + (i + 1) % corners;
      triangles.push(here, next, next + above, here, next + above, here + above);
    }
    first += corners;
  }
  return outward({ points: [...bottom, ...bottom.map((point) => add(point, height))], triangles });
}

function trianglesOf(kernel: ManifoldToplevel, loops: Vec3[][]): Vec3[][] {
  const corners = loops.flat();
  const offset = (point: Vec3): Vec3 => subtract(point, corners[0]);
  const area = loops
    .flatMap((loop) => loop.map((point, i) => cross(offset(loop.at(i - 1)!), offset(point))))
    .reduce(add, [0, 0, 0]);
  if (length(area) === 0) return [];
  const [u, v] = perpendicularAxes(normalize(area));
  const flat = loops.map((loop) => loop.map((point): [number, number] => [dot(point, u), dot(point, v)]));
  return kernel.triangulate(flat).map((triangle) => triangle.map((corner) => corners[corner]));
}

/** Each face is a list of loops in one plane, with the holes wound the other way. */
export function filledFaces(kernel: ManifoldToplevel, faces: Vec3[][][]): Surface {
  return fromPolygons(faces.flatMap((loops) => trianglesOf(kernel, loops.filter((loop) => loop.length > 2))));
}
