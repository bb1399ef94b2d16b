// The vertex at which two copies of a mesh lie farthest apart.
import type { Mat4 } from "../math/matrix.ts";

/** Three numbers for each vertex, and the matrix that takes them to the world. */
export interface PlacedVertices {
  positions: Float32Array;
  matrix: Mat4;
}

/** In 64 bits, over every vertex. One that is not a finite number in either copy is infinitely far. */
export function farthestVertex(first: PlacedVertices, second: PlacedVertices): { vertex: number; distance: number } {
  const { positions: p, matrix: a } = first;
  const { positions: q, matrix: b } = second;
  let vertex = 0;
  let largest = 0;
  for (let at = 0; at < p.length; at += 3) {
    const px = p[at];
    const py = p[at + 1];
    const pz = p[at + 2];
    const pw = 1 / (a[3] * px + a[7] * py + a[11] * pz + a[15]);
    const qx = q[at];
    const qy = q[at + 1];
    const qz = q[at + 2];
    const qw = 1 / (b[3] * qx + b[7] * qy + b[11] * qz + b[15]);
    const x = (a[0] * px + a[4] * py + a[8] * pz + a[12]) * pw - (b[0] * qx + b[4] * qy + b[8] * qz + b[12]) * qw;
    const y = (a[1] * px + a[5] * py + a[9] * pz + a[13]) * pw - (b[1] * qx + b[5] * qy + b[9] * qz + b[13]) * qw;
    const z = (a[2] * px + a[6] * py + a[10] * pz + a[14]) * pw - (b[2] * qx + b[6] * qy + b[10] * qz + b[14]) * qw;
    const square = x * x + y * y + z * z;
    if (Number.isNaN(square)) return { vertex: at / 3, distance: Infinity };
    if (square <= largest) continue;
    largest = square;
    vertex = at / 3;
  }
  return { vertex, distance: Math.sqrt(largest) };
}
