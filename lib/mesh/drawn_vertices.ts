// Which vertices are drawn. Files often keep some that no face uses, and these must not count as part of the shape.
import { cached } from "../base/cached.ts";
import type { Mesh } from "../model/geometry.ts";
import { pickRows } from "./sub_mesh.ts";

/** The indices of the vertices that the triangles use, in order; null if they use all. */
const usedVertices = cached(({ positions, triangles }: Mesh): Uint32Array | null => {
  const isUsed = new Uint8Array(positions.length / 3);
  for (let corner = 0; corner < triangles.length; corner++) isUsed[triangles[corner]] = 1;
  if (!isUsed.includes(0)) return null;
  return Uint32Array.from(isUsed.keys()).filter((vertex) => isUsed[vertex] === 1);
});

/**
 * Of a mesh's xyz triples, at rest or in a pose, those that are drawn. A mesh with no triangles is a point cloud, so all
 * of its vertices are.
 */
export function drawnPositions(mesh: Mesh, positions: Float32Array = mesh.positions): Float32Array {
  const used = mesh.triangles.length > 0 ? usedVertices(mesh) : null;
  return used ? pickRows(positions, used, 3) : positions;
}
