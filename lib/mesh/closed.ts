import { cached } from "../base/cached.ts";
import type { Mesh } from "../model/geometry.ts";

/** Mixes an edge's two ends, in order, into 32 bits. */
function edgeHash(from: number, to: number): number {
  const mixed = Math.imul(Math.imul(from, 0x9e3779b1) ^ to, 0x85ebca6b);
  return Math.imul(mixed ^ mixed >>> 15, 0xc2b2ae35);
}

/**
 * Whether a mesh is made of closed shells that are all wound outwards. Only then are its back faces sure to be hidden
 * from outside, so that they need not be drawn.
 */
export const isClosed: (mesh: Mesh) => boolean = cached(({ positions: p, triangles }: Mesh) => {
  const shells = new Uint32Array(p.length / 3).map((_, vertex) => vertex);
  const shellOf = (vertex: number): number => {
    while (shells[vertex] !== vertex) vertex = shells[vertex] = shells[shells[vertex]];
    return vertex;
  };
  // In a closed shell every edge is run once in each direction, so the sum comes to nothing.
  let balance = 0;
  for (let corner = 0; corner < triangles.length; corner++) {
    const from = triangles[corner], to = triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    balance = balance + edgeHash(from, to) - edgeHash(to, from) | 0;
    shells[shellOf(from)] = shellOf(to);
  }
  if (balance !== 0) return false;
  const volumes = new Float64Array(shells.length);
  for (let first = 0; first < triangles.length; first += 3) {
    const a = triangles[first] * 3, b = triangles[first + 1] * 3, c = triangles[first + 2] * 3;
    volumes[shellOf(triangles[first])] += p[a] * (p[b + 1] * p[c + 2] - p[b + 2] * p[c + 1]) +
      p[a + 1] * (p[b + 2] * p[c] - p[b] * p[c + 2]) + p[a + 2] * (p[b] * p[c + 1] - p[b + 1] * p[c]);
  }
  return volumes.every((volume) => volume >= 0);
});
