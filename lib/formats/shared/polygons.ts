// Meshes as FBX and Collada keep them: polygons over shared positions, with other values picked for each corner.
import { ArcstackError, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { packInfluences } from "../../mesh/influences.ts";
import { triangulateConcave } from "../../mesh/polygon.ts";
import type { Attribute, Influences, Mesh } from "../../model/geometry.ts";
import { checkFinite } from "./checks.ts";

/** Rows of numbers, and the row of each polygon corner; -1 for a corner that has none. */
export interface CornerAttribute {
  values: Float32Array;
  rows: ArrayLike<number>;
}

export interface Polygons {
  positions: CornerAttribute;
  /** The number of corners of each polygon, and its material. */
  sizes: ArrayLike<number>;
  materials: ArrayLike<number>;
  normals?: CornerAttribute;
  /** From the picture's bottom left. */
  uvs?: CornerAttribute;
  /** RGBA. A vertex takes the colour of its last corner. */
  colors?: CornerAttribute;
}

export interface MeshContext {
  /** What is being read, for messages. */
  what: string;
  file: string;
  warn: Warn;
}

/** The corners of the triangles in a strip of so many vertices, all wound the same way. */
export function stripCorners(count: number): number[] {
  return Array.from({ length: count - 2 }, (_, i) => [i, i + 1 + i % 2, i + 2 - i % 2]).flat();
}

/** The corners of each polygon's fan, with the polygons of one material together. */
function fansOf({ sizes, materials }: Polygons) {
  const starts = new Uint32Array(sizes.length + 1);
  const corners: number[] = [];
  const fans: number[] = [];
  for (let polygon = 0; polygon < sizes.length; polygon++) starts[polygon + 1] = starts[polygon] + sizes[polygon];
  const byMaterial = Map.groupBy(new Uint32Array(sizes.length).keys(), (polygon) => materials[polygon]);
  const groups = [...byMaterial].map(([material, polygons]) => {
    const start = corners.length / 3;
    for (const polygon of polygons) {
      const first = starts[polygon];
      if (sizes[polygon] > 3) fans.push(corners.length, sizes[polygon]);
      for (let i = 2; i < sizes[polygon]; i++) corners.push(first, first + i - 1, first + i);
    }
    return { start, count: corners.length / 3 - start, material };
  });
  return { corners, fans: Uint32Array.from(fans), groups };
}

export function meshOfPolygons(polygons: Polygons, { what, file, warn }: MeshContext): Mesh {
  const { corners, fans, groups } = fansOf(polygons);
  const positions = checkFinite(polygons.positions.values, what, file);
  checkLimit("vertices", positions.length / 3, { file });
  /** Undefined if a corner names a row that is not there. */
  const indicesOf = ({ values, rows }: CornerAttribute, width: number, absent = -1): Uint32Array | undefined => {
    const indices = new Uint32Array(corners.length);
    for (let i = 0; i < corners.length; i++) {
      const row = rows[corners[i]] === -1 ? absent : rows[corners[i]];
      if (!(Number.isInteger(row) && row >= 0 && (row + 1) * width <= values.length)) return undefined;
      indices[i] = row;
    }
    return indices;
  };
  const attribute = (name: "normals" | "uvs" | "colors", width: number, absent?: number): Attribute | undefined => {
    const layer = polygons[name];
    const indices = layer?.values.every(Number.isFinite) && indicesOf(layer, width, absent);
    if (indices) return { values: layer!.values, indices };
    if (layer?.values.length) warn(`${file}: the ${name} of ${what} are damaged or incomplete, and are left out.`);
  };
  const triangles = indicesOf(polygons.positions, 3);
  if (!triangles || positions.length % 3 !== 0) {
    throw new ArcstackError(`a face of ${what} uses a vertex beyond the ${positions.length / 3} that it has.`, {
      file,
    });
  }
  const normals = attribute("normals", 3);
  const uvs = attribute("uvs", 2, 0);
  const tints = attribute("colors", 4, 0);
  const colors = tints && new Float32Array(positions.length / 3 * 4).fill(1);
  tints?.indices?.forEach((row, i) => colors!.set(tints.values.subarray(row * 4, row * 4 + 4), triangles[i] * 4));
  triangulateConcave({ positions, triangles, normals, uvs }, fans, file);
  return {
    positions,
    triangles,
    normals,
    uvs: uvs && { ...uvs, values: uvs.values.map((value, i) => i & 1 ? 1 - value : value) },
    colors: colors?.map((value) => Math.min(1, Math.max(0, value))),
    groups: groups.some(({ material }) => material !== 0) ? groups.filter(({ count }) => count > 0) : undefined,
  };
}

/** From any number of joints for each vertex. */
export function influencesOf(
  lists: { joint: number; weight: number }[][],
  jointCount: number,
  origin: MeshContext,
): Influences {
  // One more than is kept, so that packing still says when some are dropped.
  const width = 9;
  const joints = new Float64Array(lists.length * width);
  const weights = new Float64Array(joints.length);
  lists.forEach((list, vertex) => {
    list.sort((a, b) => b.weight - a.weight).slice(0, width).forEach(({ joint, weight }, slot) => {
      joints[vertex * width + slot] = joint;
      weights[vertex * width + slot] = weight;
    });
  });
  return packInfluences({ width, joints, weights, jointCount }, origin);
}
