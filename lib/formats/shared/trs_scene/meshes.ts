// Meshes with one index for all of a vertex's attributes.
import { cached } from "../../../base/cached.ts";
import { toLinear } from "../../../math/srgb.ts";
import { normalsOf, recomputeNormals } from "../../../mesh/normals.ts";
import { pickRows } from "../../../mesh/sub_mesh.ts";
import { uvSetsOf } from "../../../mesh/texture_coordinates.ts";
import type { Rgba } from "../../../model/color.ts";
import type { Attribute, Influences, Mesh } from "../../../model/geometry.ts";
import type { TrsMesh } from "./types.ts";

export function linearColor(color: Rgba): Rgba {
  return color.map((part) => Math.max(0, Math.min(1, part))).map(toLinear) as Rgba;
}

/** How many copies of a vertex are searched for a match, so that a huge fan stays linear. */
const SEARCHED_COPIES = 16;

/** Gives each vertex the attributes of its first corner. Corners with other values get copies, after all the vertices. */
function splitSeams({ positions, triangles }: Mesh, attributes: [Attribute | undefined, number][]) {
  const count = positions.length / 3;
  const sources = [...Array(count).keys()];
  const indices = triangles.slice();
  const corners: number[] = Array(count).fill(-1);
  const nextCopy: number[] = Array(count).fill(-1);
  const indexed = attributes.filter(([attribute]) => attribute?.indices) as [Required<Attribute>, number][];
  const same = (a: number, b: number): boolean =>
    indexed.every(([{ values, indices }, width]) => {
      for (let i = 0; i < width; i++) {
        if (values[indices[a] * width + i] !== values[indices[b] * width + i]) return false;
      }
      return true;
    });
  triangles.forEach((vertex, corner) => {
    if (corners[vertex] < 0) corners[vertex] = corner;
    for (let copy = vertex, tried = 0; copy >= 0 && tried < SEARCHED_COPIES; copy = nextCopy[copy], tried++) {
      if (same(corner, corners[copy])) return void (indices[corner] = copy);
    }
    nextCopy.push(nextCopy[vertex]);
    corners.push(corner);
    indices[corner] = nextCopy[vertex] = sources.push(vertex) - 1;
  });
  /** The row of an attribute's values that each vertex takes. */
  const rowsOf = ({ indices }: Attribute): number[] =>
    indices ? corners.map((corner) => indices[corner] ?? 0) : sources;
  return { sources, indices, rowsOf };
}

function unitNormals(values: Float32Array): Float32Array {
  for (let at = 0; at < values.length; at += 3) {
    const size = Math.hypot(values[at], values[at + 1], values[at + 2]);
    for (let axis = 0; axis < 3; axis++) values[at + axis] = size > 0 ? values[at + axis] / size : axis % 2;
  }
  return values;
}

/** A tangent of no length becomes the x axis. Those that are right keep their bits. */
function unitTangents(values: Float32Array): Float32Array {
  for (let at = 0; at < values.length; at += 4) {
    const size = Math.hypot(values[at], values[at + 1], values[at + 2]);
    if (size === 0) values[at] = 1;
    else if (Math.abs(size - 1) > 1e-5) values.set(values.subarray(at, at + 3).map((value) => value / size), at);
    values[at + 3] = values[at + 3] < 0 ? -1 : 1;
  }
  return values;
}

/** A vertex's joints with their weights, heaviest first, each joint once. One with no weight belongs to `rigid`. */
export function vertexInfluences(
  { perVertex, joints, weights }: Influences,
  vertex: number,
  rigid: number,
): [number, number][] {
  const sums = new Map<number, number>();
  for (let at = vertex * perVertex; at < (vertex + 1) * perVertex; at++) {
    if (weights[at] > 0) sums.set(joints[at], (sums.get(joints[at]) ?? 0) + weights[at]);
  }
  return sums.size === 0 ? [[rigid, 1]] : [...sums].sort((a, b) => b[1] - a[1]);
}

/** In sets of four. */
function influenceSets(influences: Influences, sources: number[], rigid: number): TrsMesh["influences"] {
  const sets: TrsMesh["influences"] = [];
  sources.forEach((source, vertex) => {
    const list = vertexInfluences(influences, source, rigid);
    const total = list.reduce((sum, [, weight]) => sum + weight, 0);
    list.forEach(([joint, weight], i) => {
      const set = sets[i >> 2] ??= {
        joints: new Uint16Array(sources.length * 4),
        weights: new Float32Array(sources.length * 4),
      };
      set.joints[vertex * 4 + i % 4] = joint;
      set.weights[vertex * 4 + i % 4] = weight / total;
    });
  });
  return sets;
}

/** `jointCount` is the size of the skin, if one is used; the joint after its last holds the vertices that have none. */
export function singleIndexMesh(mesh: Mesh, jointCount?: number): TrsMesh {
  const { positions, triangles, uvs, colors, morphs = [], influences } = mesh;
  const normals = triangles.length > 0 ? normalsOf(mesh) : undefined;
  const tangents = normals && mesh.tangents;
  const { sources, indices, rowsOf } = splitSeams(mesh, [[normals, 3], [uvs, 2]]);
  const normalRows = normals ? rowsOf(normals) : [];
  const plainColors = colors && pickRows(colors, sources, 4);
  for (let at = 0; plainColors && at < plainColors.length; at += 4) {
    plainColors.set(linearColor([...plainColors.subarray(at, at + 4)] as Rgba), at);
  }
  const atRest = normals && morphs.length > 0 ? recomputeNormals(mesh, positions) : undefined;
  const normalOffsets = (offsets: Float32Array): Float32Array =>
    recomputeNormals(mesh, positions.map((value, i) => value + offsets[i])).map((value, i) => value - atRest![i]);
  return {
    positions: pickRows(positions, sources, 3),
    triangles: indices,
    normals: normals && unitNormals(pickRows(normals.values, normalRows, 3)),
    uvSets: uvSetsOf(mesh).map((set) => pickRows(set.values, rowsOf(set), 2)),
    tangents: tangents && unitTangents(pickRows(tangents, sources, 4)),
    colors: plainColors,
    influences: influences && jointCount !== undefined ? influenceSets(influences, sources, jointCount) : [],
    groups: mesh.groups?.filter(({ count }) => count > 0) ?? [{ start: 0, count: triangles.length / 3, material: 0 }],
    targets: morphs.map((target) => ({
      name: target.name,
      positions: pickRows(target.positions, sources, 3),
      normals: normals && pickRows(target.normals ?? normalOffsets(target.positions), normalRows, 3),
      tangents: tangents && target.tangents && pickRows(target.tangents, sources, 3),
    })),
  };
}

/** Instances share the result. */
export const sharedSingleIndexMesh: (mesh: Mesh) => TrsMesh = cached((mesh: Mesh) => singleIndexMesh(mesh));
