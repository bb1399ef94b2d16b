// Tells whether a mesh is a closed surface, so that its back faces can be culled.
import { cached } from "../base/cached.ts";
import type { Mesh } from "../model/geometry.ts";
import { findRoot } from "./disjoint_sets.ts";

/** Mixes an edge's two ends, in order, into 32 bits. */
function edgeHash(from: number, to: number): number {
  const mixed = Math.imul(Math.imul(from, 0x9e3779b1) ^ to, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35);
}

/** a . (b x c) for the positions at three offsets: six times the signed volume between a triangle and the origin. */
function tripleProduct(p: Float32Array, a: number, b: number, c: number): number {
  const crossX = p[b + 1] * p[c + 2] - p[b + 2] * p[c + 1];
  const crossY = p[b + 2] * p[c] - p[b] * p[c + 2];
  const crossZ = p[b] * p[c + 1] - p[b + 1] * p[c];
  return p[a] * crossX + p[a + 1] * crossY + p[a + 2] * crossZ;
}

/**
 * Whether a mesh is made of closed shells that are all wound outwards. Only then are its back faces sure to be hidden
 * from outside, so that they need not be drawn.
 */
export const isClosed: (mesh: Mesh) => boolean = cached(({ positions, triangles }: Mesh) => {
  // Join the vertices into shells. A closed shell has every edge once in each direction, so the hashes sum to zero.
  const shells = new Uint32Array(positions.length / 3).map((_, vertex) => vertex);
  let balance = 0;
  for (let corner = 0; corner < triangles.length; corner++) {
    const from = triangles[corner];
    const to = triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
    balance = (balance + edgeHash(from, to) - edgeHash(to, from)) | 0;
    shells[findRoot(shells, from)] = findRoot(shells, to);
  }
  if (balance !== 0) return false;

  // A shell that is wound inwards has a negative volume.
  const volumes = new Float64Array(shells.length);
  for (let first = 0; first < triangles.length; first += 3) {
    const a = triangles[first];
    const b = triangles[first + 1];
    const c = triangles[first + 2];
    volumes[findRoot(shells, a)] += tripleProduct(positions, a * 3, b * 3, c * 3);
  }
  return volumes.every((volume) => volume >= 0);
});
