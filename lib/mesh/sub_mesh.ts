// Cuts some of a mesh's triangles out as a mesh of their own.
import type { Attribute, Mesh } from "../model/geometry.ts";

/** A run of triangles. */
export interface TriangleRange {
  start: number;
  count: number;
}

/** The rows of `values`, each `width` long, that `rows` names. */
export function pickRows<T extends Float32Array | Uint32Array>(values: T, rows: ArrayLike<number>, width: number): T {
  const out = new (values.constructor as new (length: number) => T)(rows.length * width);
  for (let row = 0; row < rows.length; row++) {
    for (let i = 0; i < width; i++) out[row * width + i] = values[rows[row] * width + i];
  }
  return out;
}

/** Renumbers indices to count only the rows that they use, and lists those rows in their old order. */
function compact(indices: Uint32Array): { indices: Uint32Array; rows: number[] } {
  // Find the range of rows in use.
  let low = Infinity;
  let high = -1;
  for (let i = 0; i < indices.length; i++) {
    low = Math.min(low, indices[i]);
    high = Math.max(high, indices[i]);
  }

  // Mark the rows in use, then replace each mark with the row's new number.
  const numbers = new Uint32Array(Math.max(0, high - low + 1));
  for (let i = 0; i < indices.length; i++) numbers[indices[i] - low] = 1;
  const rows: number[] = [];
  for (let i = 0; i < numbers.length; i++) {
    if (numbers[i] === 0) continue;
    numbers[i] = rows.length;
    rows.push(low + i);
  }
  return { indices: indices.map((index) => numbers[index - low]), rows };
}

/** The surface of some of the triangles, with only the vertices that they use, in their order. It does not deform. */
export function subMesh(mesh: Mesh, ranges: TriangleRange[]): Mesh {
  const chosen = ranges.flatMap(({ start, count }) => Array.from({ length: count }, (_, i) => start + i));
  const { indices: triangles, rows } = compact(pickRows(mesh.triangles, chosen, 3));
  const cut = ({ values, indices }: Attribute, width: number): Attribute => {
    if (!indices) return { values: pickRows(values, rows, width), indices: undefined };
    const own = compact(pickRows(indices, chosen, 3));
    return { values: pickRows(values, own.rows, width), indices: own.indices };
  };
  return {
    positions: pickRows(mesh.positions, rows, 3),
    triangles,
    normals: mesh.normals && cut(mesh.normals, 3),
    uvs: mesh.uvs && cut(mesh.uvs, 2),
    moreUvs: mesh.moreUvs?.map((values) => pickRows(values, rows, 2)),
    tangents: mesh.tangents && pickRows(mesh.tangents, rows, 4),
    colors: mesh.colors && pickRows(mesh.colors, rows, 4),
  };
}
