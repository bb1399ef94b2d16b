// A mesh as the GPU wants it: one index for each corner, where a file may have one each for position, normal and uv.
import { cached } from "../../base/cached.ts";
import { normalsOf } from "../../mesh/normals.ts";
import type { Mesh } from "../../model/geometry.ts";

/** Floats for each drawn vertex in `surfaceOf`: position (3) and normal (3). */
export const SURFACE_FLOATS = 6;
/** Floats for each drawn vertex in `uvsAndColorsOf`: uv (2) and RGBA (4). */
export const UV_COLOR_FLOATS = 6;
/** The tip of a cone can have thousands of normals: after this many, a spare vertex is cheaper than searching on. */
const MOST_TRIES = 32;

/** A drawn vertex is one distinct combination of position, normal and uv. */
export interface VertexLayout {
  /** For each drawn vertex, its index among the mesh's positions, normals and uvs. */
  positionOf: Uint32Array;
  normalOf: Uint32Array;
  uvOf: Uint32Array;
  /** The mesh's triangles, in drawn vertices. */
  triangles: Uint32Array;
  /** The xyz triples that `normalOf` points into. */
  normals: Float32Array;
}

/**
 * Numbers the distinct triples of indices among the corners. `numbers` holds each corner's number, and `firsts` the
 * first corner with each number.
 */
export function distinctCorners(
  positions: Uint32Array,
  second: Uint32Array,
  third: Uint32Array,
  positionCount: number,
): { firsts: Uint32Array; numbers: Uint32Array } {
  // The triples at one position form a linked list, from `latest` through `earlier`, so there is no hashing.
  const latest = new Int32Array(positionCount).fill(-1);
  const earlier = new Int32Array(positions.length);
  const firsts = new Uint32Array(positions.length);
  const numbers = new Uint32Array(positions.length);
  const isAlike = (a: number, b: number): boolean => second[a] === second[b] && third[a] === third[b];
  let count = 0;
  for (let corner = 0; corner < positions.length; corner++) {
    // Search the list for this corner's triple.
    let found = latest[positions[corner]];
    for (let tries = 1; found >= 0 && !isAlike(firsts[found], corner); tries++) {
      found = tries < MOST_TRIES ? earlier[found] : -1;
    }

    // If it is not there, give it the next number.
    if (found < 0) {
      found = count;
      count++;
      firsts[found] = corner;
      earlier[found] = latest[positions[corner]];
      latest[positions[corner]] = found;
    }
    numbers[corner] = found;
  }
  return { firsts: firsts.subarray(0, count), numbers };
}

export const vertexLayoutOf: (mesh: Mesh) => VertexLayout = cached((mesh: Mesh) => {
  const { triangles, uvs } = mesh;
  const count = mesh.positions.length / 3;
  const normals = triangles.length > 0 ? normalsOf(mesh) : { values: new Float32Array(count * 3) };

  // If normals and uvs have no indices of their own, the mesh's vertices can be drawn as they are.
  if (triangles.length === 0 || (!normals.indices && !uvs?.indices)) {
    const same = new Uint32Array(count).map((_, vertex) => vertex);
    return { positionOf: same, normalOf: same, uvOf: same, triangles, normals: normals.values };
  }

  const corners = [triangles, normals.indices ?? triangles, uvs?.indices ?? triangles] as const;
  const { firsts, numbers } = distinctCorners(...corners, count);
  const [positionOf, normalOf, uvOf] = corners.map((indices) => firsts.map((corner) => indices[corner]));
  return { positionOf, normalOf, uvOf, triangles: numbers, normals: normals.values };
});

/** Copies the values that `indices` pick into every `stride` numbers of `out`. */
export function gather(
  out: Float32Array,
  stride: number,
  values: Float32Array,
  indices: Uint32Array,
  width: number,
): void {
  for (let vertex = 0; vertex < indices.length; vertex++) {
    for (let i = 0; i < width; i++) out[vertex * stride + i] = values[indices[vertex] * width + i];
  }
}

/** Position and normal of each drawn vertex. */
export function surfaceOf(mesh: Mesh): Float32Array {
  const { positionOf, normalOf, normals } = vertexLayoutOf(mesh);
  const out = new Float32Array(positionOf.length * SURFACE_FLOATS);
  gather(out, SURFACE_FLOATS, mesh.positions, positionOf, 3);
  gather(out.subarray(3), SURFACE_FLOATS, normals, normalOf, 3);
  return out;
}

/** Uv and colour of each drawn vertex. The colour is white unless `colored` is set. */
export function uvsAndColorsOf(mesh: Mesh, colored: boolean): Float32Array {
  const { positionOf, uvOf } = vertexLayoutOf(mesh);
  const out = new Float32Array(positionOf.length * UV_COLOR_FLOATS).fill(1);
  if (mesh.uvs && mesh.triangles.length > 0) gather(out, UV_COLOR_FLOATS, mesh.uvs.values, uvOf, 2);
  if (mesh.colors && colored) gather(out.subarray(2), UV_COLOR_FLOATS, mesh.colors, positionOf, 4);
  return out;
}

/** Each triangle's three edges, as pairs of drawn vertices. */
export function edgesOf(mesh: Mesh): Uint32Array {
  const { triangles } = vertexLayoutOf(mesh);
  const edges = new Uint32Array(triangles.length * 2);
  for (let corner = 0; corner < triangles.length; corner++) {
    edges[2 * corner] = triangles[corner];
    edges[2 * corner + 1] = triangles[corner % 3 === 2 ? corner - 2 : corner + 1];
  }
  return edges;
}
