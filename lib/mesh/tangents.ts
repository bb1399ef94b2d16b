// Tangents for a mesh that has none.
import { add, cross, dot, length, normalize, scaled, subtract, type Vec3, vectorAt } from "../math/vector.ts";

/** A mesh with one index for all of a vertex's attributes. Its normals have unit length. */
interface Vertices {
  positions: Float32Array;
  normals: Float32Array;
  uvs: Float32Array;
  triangles: Uint32Array;
}

/** Four numbers for each vertex, as in `Mesh.tangents`. The tangent points where u rises, the bitangent where v falls. */
export function tangentsOf({ positions, normals, uvs, triangles }: Vertices): Float32Array {
  // Add up both directions over the triangles around each vertex.
  const rights = new Float64Array(positions.length);
  const ups = new Float64Array(positions.length);
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = triangles.subarray(first, first + 3);
    const [toB, toC] = [b, c].map((vertex) => subtract(vectorAt(positions, vertex * 3), vectorAt(positions, a * 3)));
    const [uB, uC] = [b, c].map((vertex) => uvs[vertex * 2] - uvs[a * 2]);
    const [vB, vC] = [b, c].map((vertex) => uvs[vertex * 2 + 1] - uvs[a * 2 + 1]);
    const winding = Math.sign(uB * vC - uC * vB);
    const right = scaled(subtract(scaled(toB, vC), scaled(toC, vB)), winding);
    const up = scaled(subtract(scaled(toB, uC), scaled(toC, uB)), winding);
    for (const at of [a * 3, b * 3, c * 3]) {
      rights.set(add(vectorAt(rights, at), right), at);
      ups.set(add(vectorAt(ups, at), up), at);
    }
  }

  // Lay each tangent at right angles to its normal. Where the coordinates give no direction, any will do.
  const tangents = new Float32Array(positions.length / 3 * 4);
  for (let vertex = 0; vertex * 3 < positions.length; vertex++) {
    const normal = vectorAt(normals, vertex * 3);
    const right = vectorAt(rights, vertex * 3);
    const level = subtract(right, scaled(normal, dot(normal, right)));
    const axis: Vec3 = Math.abs(normal[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0];
    const tangent = normalize(length(level) > 0 ? level : cross(normal, axis));
    const side = dot(cross(normal, tangent), vectorAt(ups, vertex * 3)) < 0 ? -1 : 1;
    tangents.set([...tangent, side], vertex * 4);
  }
  return tangents;
}
