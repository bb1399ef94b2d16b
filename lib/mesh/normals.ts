// Vertex normals: made for a mesh that has none, and made again after it deforms.
// A corner is an index into `triangles`, so triangle t has the corners 3t, 3t + 1 and 3t + 2.
import { cached } from "../base/cached.ts";
import type { Attribute, Mesh } from "../model/geometry.ts";
import { findRoot } from "./disjoint_sets.ts";
import { pickRows } from "./sub_mesh.ts";

/** Faces that meet at more than 40 degrees keep a sharp edge. */
const CREASE_COSINE = Math.cos(40 * Math.PI / 180);
/** Two of a file's normals at one place count as one if they are within about 2.5 degrees. */
const SAME_COSINE = 0.999;
/** How many others at the same vertex a corner is compared with, so that a huge fan stays linear. */
const NEIGHBOURS = 24;

/** Each triangle's normal, twice as long as its area. */
function faceNormals(p: Float32Array, triangles: Uint32Array): Float64Array {
  const normals = new Float64Array(triangles.length);
  for (let i = 0; i < triangles.length; i += 3) {
    const a = triangles[i] * 3;
    const b = triangles[i + 1] * 3;
    const c = triangles[i + 2] * 3;

    // The cross product of the edges u = b - a and v = c - a.
    const ux = p[b] - p[a];
    const uy = p[b + 1] - p[a + 1];
    const uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a];
    const vy = p[c + 1] - p[a + 1];
    const vz = p[c + 2] - p[a + 2];
    normals[i] = uy * vz - uz * vy;
    normals[i + 1] = uz * vx - ux * vz;
    normals[i + 2] = ux * vy - uy * vx;
  }
  return normals;
}

/** Scales each triple to unit length. Zeros stay. */
function normalizeAll<T extends Float32Array | Float64Array>(values: T): T {
  for (let i = 0; i < values.length; i += 3) {
    const scale = 1 / (Math.sqrt(values[i] ** 2 + values[i + 1] ** 2 + values[i + 2] ** 2) || 1);
    for (let axis = i; axis < i + 3; axis++) values[axis] *= scale;
  }
  return values;
}

/** The dot product of the triples at two offsets. */
function dotAt(values: Float32Array | Float64Array, a: number, b: number): number {
  return values[a] * values[b] + values[a + 1] * values[b + 1] + values[a + 2] * values[b + 2];
}

/**
 * Groups the corners of each vertex: those that are linked by a chain of `alike` share a group. `vertices` holds each
 * corner's vertex. In the result, `numbers` holds each corner's group, and `firsts` each group's first corner.
 */
function groupCorners(vertices: Uint32Array, vertexCount: number, alike: (a: number, b: number) => boolean) {
  // The corners of each vertex form a linked list, from `latest` through `previous`.
  const latest = new Int32Array(vertexCount).fill(-1);
  const previous = new Int32Array(vertices.length);

  // Join each corner with the earlier ones that are like it. The root of a set is its first corner.
  const parents = new Uint32Array(vertices.length);
  for (let corner = 0; corner < vertices.length; corner++) {
    parents[corner] = corner;
    previous[corner] = latest[vertices[corner]];
    latest[vertices[corner]] = corner;
    let other = previous[corner];
    for (let tried = 0; other >= 0 && tried < NEIGHBOURS; tried++) {
      const a = findRoot(parents, corner);
      const b = findRoot(parents, other);
      if (a !== b && alike(corner, other)) parents[Math.max(a, b)] = Math.min(a, b);
      other = previous[other];
    }
  }

  // Number the sets.
  const numbers = new Uint32Array(vertices.length);
  const firsts: number[] = [];
  for (let corner = 0; corner < vertices.length; corner++) {
    if (parents[corner] === corner) {
      numbers[corner] = firsts.length;
      firsts.push(corner);
    } else {
      numbers[corner] = numbers[findRoot(parents, corner)];
    }
  }
  return { numbers, firsts };
}

/** The area-weighted mean of the face normals for each number that `slots` gives to corners. */
function meanNormals(faces: Float64Array, slots: Uint32Array, count: number): Float64Array {
  const sums = new Float64Array(count * 3);
  for (let face = 0; face < slots.length; face += 3) {
    for (let corner = face; corner < face + 3; corner++) {
      const at = slots[corner] * 3;
      sums[at] += faces[face];
      sums[at + 1] += faces[face + 1];
      sums[at + 2] += faces[face + 2];
    }
  }
  return normalizeAll(sums);
}

/** Smooth normals, with more than one at a vertex that lies on a sharp edge. */
function creasedNormals({ positions, triangles }: Mesh): Attribute {
  const count = positions.length / 3;
  const faces = faceNormals(positions, triangles);
  const units = normalizeAll(faces.slice());
  const isSmooth = (a: number, b: number): boolean => dotAt(units, a - a % 3, b - b % 3) > CREASE_COSINE;
  const { numbers, firsts } = groupCorners(triangles, count, isSmooth);

  // With one group at every vertex, the normals need no indices of their own.
  const isSplit = new Set(firsts.map((corner) => triangles[corner])).size < firsts.length;
  if (!isSplit) return { values: new Float32Array(meanNormals(faces, triangles, count)) };
  return { values: new Float32Array(meanNormals(faces, numbers, firsts.length)), indices: numbers };
}

/**
 * The file's normals, or else smooth ones with sharp edges kept. No two vertices share one, as they may in OBJ, so each
 * can follow its vertex when the mesh deforms.
 */
export const normalsOf: (mesh: Mesh) => Attribute = cached((mesh: Mesh): Attribute => {
  const { normals, triangles, positions, morphs } = mesh;
  if (!normals) return creasedNormals(mesh);

  // A morph target's offsets of normals are laid out like the file's normals, so that layout has to stay.
  const { indices } = normals;
  if (!indices || morphs?.some((target) => target.normals)) return normals;

  // Give each vertex its own copy of every normal that it uses.
  const { numbers, firsts } = groupCorners(triangles, positions.length / 3, (a, b) => indices[a] === indices[b]);
  const rows = pickRows(indices, firsts, 1);
  return { values: normalizeAll(pickRows(normals.values, rows, 3)), indices: numbers };
});

/** The mean cosine between the given normals and their faces': near 1 if they belong together. */
export function agreementOfNormals({ positions, triangles }: Mesh, { values, indices = triangles }: Attribute): number {
  const faces = normalizeAll(faceNormals(positions, triangles));
  const units = normalizeAll(values.slice());
  let sum = 0;
  for (let corner = 0; corner < indices.length; corner++) {
    const face = corner - corner % 3;
    for (let axis = 0; axis < 3; axis++) sum += faces[face + axis] * units[indices[corner] * 3 + axis];
  }
  return sum / indices.length;
}

/** For each vertex, the first one at the same place. */
function weld(positions: Float32Array): Uint32Array {
  const count = positions.length / 3;
  // Positions are compared by their bits. Adding 0 turns -0 into 0.
  const bits = new Int32Array(positions.map((value) => value + 0).buffer);
  // A hash table of vertices, at most half full. Its size is a power of two.
  const table = new Int32Array(2 ** Math.ceil(Math.log2(count * 2 + 1))).fill(-1);
  const mask = table.length - 1;
  return new Uint32Array(count).map((_, vertex) => {
    const x = bits[vertex * 3];
    const y = bits[vertex * 3 + 1];
    const z = bits[vertex * 3 + 2];
    let hash = 0;
    for (let axis = 0; axis < 3; axis++) {
      hash = Math.imul(hash ^ bits[vertex * 3 + axis], 0x9e3779b1);
      hash ^= hash >>> 15;
    }

    // Probe until an empty entry or an equal position turns up.
    for (;; hash++) {
      const other = table[hash & mask];
      if (other < 0) {
        table[hash & mask] = vertex;
        return vertex;
      }
      if (bits[other * 3] === x && bits[other * 3 + 1] === y && bits[other * 3 + 2] === z) return other;
    }
  });
}

interface Smoothing {
  /** For each corner, its row in `normalsOf(mesh).values`. */
  slots: Uint32Array;
  /** For each corner, its smoothing group. */
  groups: Uint32Array;
  /** The number of groups. */
  count: number;
}

/** Which corners are shaded as one: those that the file gives one normal at one place, even across a texture seam. */
const smoothingOf = cached((mesh: Mesh): Smoothing => {
  const { values, indices: slots = mesh.triangles } = normalsOf(mesh);
  if (!mesh.normals) return { slots, groups: slots, count: values.length / 3 };
  const welded = pickRows(weld(mesh.positions), mesh.triangles, 1);
  const units = normalizeAll(values.slice());
  const same = (a: number, b: number): boolean =>
    slots[a] === slots[b] || dotAt(units, slots[a] * 3, slots[b] * 3) > SAME_COSINE;
  const { numbers, firsts } = groupCorners(welded, mesh.positions.length / 3, same);
  return { slots, groups: numbers, count: firsts.length };
});

/** The normals of a mesh whose vertices have moved, laid out like `normalsOf(mesh).values`. Sharp edges stay sharp. */
export function recomputeNormals(mesh: Mesh, positions: Float32Array, into?: Float32Array): Float32Array {
  const { length } = normalsOf(mesh).values;
  const { slots, groups, count } = smoothingOf(mesh);
  const out = into?.length === length ? into : new Float32Array(length);
  const means = meanNormals(faceNormals(positions, mesh.triangles), groups, count);
  if (groups === slots) {
    out.set(means);
  } else {
    for (let corner = 0; corner < slots.length; corner++) {
      for (let axis = 0; axis < 3; axis++) out[slots[corner] * 3 + axis] = means[groups[corner] * 3 + axis];
    }
  }
  return out;
}
