import { cached } from "../base/cached.ts";
import type { Attribute, Mesh } from "../model/geometry.ts";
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
    const a = triangles[i] * 3, b = triangles[i + 1] * 3, c = triangles[i + 2] * 3;
    const ux = p[b] - p[a], uy = p[b + 1] - p[a + 1], uz = p[b + 2] - p[a + 2];
    const vx = p[c] - p[a], vy = p[c + 1] - p[a + 1], vz = p[c + 2] - p[a + 2];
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

function dotAt(values: Float32Array | Float64Array, a: number, b: number): number {
  return values[a] * values[b] + values[a + 1] * values[b + 1] + values[a + 2] * values[b + 2];
}

/**
 * Numbers the corners so that those of one owner that are linked by a chain of `alike` share a number. `firsts` holds
 * a corner for each number.
 */
function cluster(owners: Uint32Array, ownerCount: number, alike: (a: number, b: number) => boolean) {
  const latest = new Int32Array(ownerCount).fill(-1), previous = new Int32Array(owners.length);
  const leaders = new Uint32Array(owners.length), numbers = new Uint32Array(owners.length), firsts: number[] = [];
  const leaderOf = (corner: number): number => {
    while (leaders[corner] !== corner) corner = leaders[corner] = leaders[leaders[corner]];
    return corner;
  };
  for (let corner = 0; corner < owners.length; corner++) {
    leaders[corner] = corner;
    let other = previous[corner] = latest[owners[corner]];
    for (let tried = 0; other >= 0 && tried < NEIGHBOURS; other = previous[other], tried++) {
      const a = leaderOf(corner), b = leaderOf(other);
      if (a !== b && alike(corner, other)) leaders[Math.max(a, b)] = Math.min(a, b);
    }
    latest[owners[corner]] = corner;
  }
  for (let corner = 0; corner < owners.length; corner++) {
    numbers[corner] = leaders[corner] === corner ? firsts.push(corner) - 1 : numbers[leaderOf(corner)];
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

function creasedNormals({ positions, triangles }: Mesh): Attribute {
  const faces = faceNormals(positions, triangles), units = normalizeAll(faces.slice()), count = positions.length / 3;
  const smooth = (a: number, b: number): boolean => dotAt(units, a - a % 3, b - b % 3) > CREASE_COSINE;
  const { numbers, firsts } = cluster(triangles, count, smooth);
  const isSplit = new Set(firsts.map((corner) => triangles[corner])).size < firsts.length;
  if (!isSplit) return { values: new Float32Array(meanNormals(faces, triangles, count)) };
  return { values: new Float32Array(meanNormals(faces, numbers, firsts.length)), indices: numbers };
}

/**
 * The file's normals, or else smooth ones with sharp edges kept. No two vertices share one, as they may in OBJ, so each
 * can follow its vertex when the mesh deforms.
 */
export const normalsOf: (mesh: Mesh) => Attribute = cached((mesh: Mesh): Attribute => {
  const { normals, triangles, positions, morphs } = mesh, indices = normals?.indices;
  if (!normals) return creasedNormals(mesh);
  // Offsets of normals are laid out like the file's own.
  if (!indices || morphs?.some((target) => target.normals)) return normals;
  const { numbers, firsts } = cluster(triangles, positions.length / 3, (a, b) => indices[a] === indices[b]);
  return { values: normalizeAll(pickRows(normals.values, pickRows(indices, firsts, 1), 3)), indices: numbers };
});

/** The mean cosine between the given normals and their faces': near 1 if they belong together. */
export function agreementOfNormals({ positions, triangles }: Mesh, { values, indices = triangles }: Attribute): number {
  const faces = normalizeAll(faceNormals(positions, triangles)), units = normalizeAll(values.slice());
  let sum = 0;
  indices.forEach((row, corner) => {
    for (let axis = 0; axis < 3; axis++) sum += faces[corner - corner % 3 + axis] * units[row * 3 + axis];
  });
  return sum / indices.length;
}

/** For each vertex, the first one at the same place. */
function weld(positions: Float32Array): Uint32Array {
  const count = positions.length / 3, mask = 2 ** Math.ceil(Math.log2(count * 2 + 1)) - 1;
  // Adding 0 turns -0 into 0.
  const bits = new Int32Array(positions.map((value) => value + 0).buffer), table = new Int32Array(mask + 1).fill(-1);
  return new Uint32Array(count).map((_, vertex) => {
    const x = bits[vertex * 3], y = bits[vertex * 3 + 1], z = bits[vertex * 3 + 2];
    let hash = 0;
    for (let axis = 0; axis < 3; axis++) {
      hash = Math.imul(hash ^ bits[vertex * 3 + axis], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (;; hash++) {
      const other = table[hash & mask];
      if (other < 0) return table[hash & mask] = vertex;
      if (bits[other * 3] === x && bits[other * 3 + 1] === y && bits[other * 3 + 2] === z) return other;
    }
  });
}

/** Which corners are shaded as one: those that the file gives one normal at one place, even across a texture seam. */
const smoothingOf = cached((mesh: Mesh) => {
  const { values, indices: slots = mesh.triangles } = normalsOf(mesh);
  if (!mesh.normals) return { slots, groups: slots, count: values.length / 3 };
  const places = pickRows(weld(mesh.positions), mesh.triangles, 1), units = normalizeAll(values.slice());
  const same = (a: number, b: number): boolean =>
    slots[a] === slots[b] || dotAt(units, slots[a] * 3, slots[b] * 3) > SAME_COSINE;
  const { numbers, firsts } = cluster(places, mesh.positions.length / 3, same);
  return { slots, groups: numbers, count: firsts.length };
});

/** The normals of a mesh whose vertices have moved, laid out like `normalsOf(mesh).values`. Sharp edges stay sharp. */
export function recomputeNormals(mesh: Mesh, positions: Float32Array, into?: Float32Array): Float32Array {
  const { length } = normalsOf(mesh).values, { slots, groups, count } = smoothingOf(mesh);
  const out = into?.length === length ? into : new Float32Array(length);
  const means = meanNormals(faceNormals(positions, mesh.triangles), groups, count);
  if (groups === slots) out.set(means);
  else {
    for (let corner = 0; corner < slots.length; corner++) {
      for (let axis = 0; axis < 3; axis++) out[slots[corner] * 3 + axis] = means[groups[corner] * 3 + axis];
    }
  }
  return out;
}
