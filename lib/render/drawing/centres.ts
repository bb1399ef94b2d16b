// The middle of a run of a mesh's triangles, by which transparent parts are sorted.
import { cached } from "../../base/cached.ts";
import { add, scaled, type Vec3, vectorAt } from "../../math/vector.ts";
import { cornersOf, meshCorners } from "../../mesh/hull.ts";
import { pickRows, type TriangleRange } from "../../mesh/sub_mesh.ts";
import type { Mesh } from "../../model/geometry.ts";

/** By each run's first triangle. */
const runCentres = cached((_: Mesh) => new Map<number, Vec3>());

/** The first and the last of a box's corners lie opposite each other. */
function centreOfBox(corners: number[]): Vec3 {
  return scaled(add(vectorAt(corners), vectorAt(corners, corners.length - 3)), 0.5);
}

/** In the mesh's coordinates. A deformed mesh has only `extremes`, the corners of the box around all of it. */
export function centreOf(mesh: Mesh, { start, count }: TriangleRange, extremes?: number[]): Vec3 {
  if (extremes || count === 0) return centreOfBox(extremes ?? meshCorners(mesh));
  const centres = runCentres(mesh);
  if (!centres.has(start)) {
    const vertices = mesh.triangles.subarray(start * 3, (start + count) * 3);
    centres.set(start, centreOfBox(cornersOf(pickRows(mesh.positions, vertices, 3))));
  }
  return centres.get(start)!;
}
