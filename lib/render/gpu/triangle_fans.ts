// The triangles around each drawn vertex, from which the GPU finds its normal after the mesh has deformed.
import { cross, dot, subtract, vectorAt } from "../../math/vector.ts";
import type { Mesh } from "../../model/geometry.ts";
import { distinctCorners, vertexLayoutOf } from "./vertex_layout.ts";

export interface TriangleFans {
  /** For each drawn vertex, the start and the end of its fan in `pairs`. */
  ranges: Uint32Array;
  /** For each triangle of a fan, its two other corners, as indices among the mesh's positions. */
  pairs: Uint32Array;
}

export function fansOf(mesh: Mesh): TriangleFans {
  const { positionOf, normalOf, triangles, normals } = vertexLayoutOf(mesh);
  const { positions, triangles: corners } = mesh;

  // Drawn vertices that differ only in their uv share one fan.
  const { firsts, numbers: fanOf } = distinctCorners(positionOf, normalOf, normalOf, positions.length / 3);

  // Count each fan's entries. The running sum of the counts gives where each fan starts.
  const offsets = new Uint32Array(firsts.length + 1);
  for (const vertex of triangles) offsets[fanOf[vertex] + 1] += 2;
  for (let fan = 1; fan < offsets.length; fan++) offsets[fan] += offsets[fan - 1];
  const ranges = new Uint32Array(positionOf.length * 2);
  for (let vertex = 0; vertex < positionOf.length; vertex++) {
    ranges[vertex * 2] = offsets[fanOf[vertex]];
    ranges[vertex * 2 + 1] = offsets[fanOf[vertex] + 1];
  }

  // Fill the fans. Each pair is ordered to agree with the normal at rest, whichever way the file winds the triangle.
  const pairs = new Uint32Array(triangles.length * 2);
  for (let first = 0; first < corners.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((i) => vectorAt(positions, corners[first + i] * 3));
    const faceNormal = cross(subtract(b, a), subtract(c, a));
    for (let i = 0; i < 3; i++) {
      const vertex = triangles[first + i];
      const isFlipped = dot(faceNormal, vectorAt(normals, normalOf[vertex] * 3)) < 0;
      const next = corners[first + (i + 1) % 3];
      const previous = corners[first + (i + 2) % 3];
      const at = offsets[fanOf[vertex]];
      pairs[at] = isFlipped ? previous : next;
      pairs[at + 1] = isFlipped ? next : previous;
      offsets[fanOf[vertex]] = at + 2;
    }
  }
  return { ranges, pairs };
}
