import { located } from "../../core/errors.ts";
import type { Attribute, Mesh } from "../../core/geometry.ts";
import { checkLimit } from "../../core/limits.ts";
import { agreementOfNormals } from "../../mesh/normals.ts";
import { mendFans } from "../../mesh/polygon.ts";
import { restart } from "./numbering.ts";
import { type AmoFile, type AmoObject, COLUMNS } from "./parse.ts";

const [POSITION, UV, NORMAL, JOINTS, WEIGHTS] = COLUMNS.keys();

/** A mesh, and for each of its vertices the joints that have weight, counted from 0. */
export interface Geometry {
  mesh: Mesh;
  bindings: { joint: number; weight: number }[][];
  /** The file's number for each of the mesh's materials. */
  materials: number[];
}

/** For each triangle corner, a row of the file's column; NaN where the face names none. Undefined if one is wrong. */
function rowsOf(amo: AmoFile, { faces, own }: AmoObject, column: number): number[] | undefined {
  const first = amo.dialect === "counted" ? 0 : 1, { length } = amo.rows[column], rows: number[] = [];
  const written: number[] = [];
  for (const { corners } of faces) {
    for (const corner of corners) if (corner[column] >= first) written.push(corner[column] - first);
  }
  const shift = restart(written, own[column]) - first;
  for (const { at, corners, counts } of faces) {
    for (let i = 0; i < (corners.length - 2) * 3; i++) {
      const index = corners[i % 3 && Math.floor(i / 3) + i % 3][column] ?? NaN;
      const row = index < 0 && first ? counts![column] + index : index < first ? -1 : index + shift;
      if (Number.isNaN(index) || (Number.isInteger(row) && row >= 0 && row < length)) {
        rows.push(row);
        continue;
      }
      const message = `the face names "${COLUMNS[column]}" number ${index}, but the file has ${length}.`;
      if (column !== UV && column !== NORMAL) throw amo.error(message, at);
      // Some versions of the Blender add-on number their normals wrongly.
      amo.warn(
        located(`${message} The ${column === UV ? "UVs are left out" : "normals are recomputed"}.`, amo.place(at)),
      );
      return undefined;
    }
  }
  return rows;
}

function attributeOf(rows: number[] | undefined, valuesOf: (row: number) => number[]): Attribute | undefined {
  if (!rows?.length || rows.includes(NaN)) return undefined;
  const numbers = new Map([...new Set(rows)].sort((a, b) => a - b).map((row, number) => [row, number]));
  return {
    values: Float32Array.from([...numbers.keys()].flatMap(valuesOf)),
    indices: Uint32Array.from(rows, (row) => numbers.get(row)!),
  };
}

/** The runs of triangles that share a material. */
function groupsOf({ faces }: AmoObject): { groups: Mesh["groups"]; materials: number[] } {
  const groups: Mesh["groups"] = [], numbers = new Map<number, number>();
  let start = 0;
  for (const face of faces) {
    if (!numbers.has(face.material)) numbers.set(face.material, numbers.size);
    const material = numbers.get(face.material)!, count = face.corners.length - 2, last = groups.at(-1);
    if (last?.material === material) last.count += count;
    else groups.push({ start, count, material });
    start += count;
  }
  return { groups: numbers.size > 1 ? groups : undefined, materials: [...numbers.keys()] };
}

/**
 * The vertices keep the file's order. Joints and weights belong to corners, so a vertex that faces bind in different
 * ways gets a copy, after all the others, for each further way.
 */
export function geometryOf(amo: AmoFile, object: AmoObject, firstJoint: number): Geometry {
  const [corners, uvs, normals, joints, weights] = COLUMNS.map((_, column) => rowsOf(amo, object, column));
  const { start, end } = object.own[POSITION], own = Array.from({ length: end - start }, (_, i) => start + i);
  const sources = [...new Set([...own, ...corners!])].sort((a, b) => a - b);
  const numbers = new Map(sources.map((row, vertex) => [row, vertex]));
  const bindings: Geometry["bindings"] = [], vertices = new Map<string, number>();
  const triangles = new Uint32Array(corners!.length), latestCorners = new Map<number, number>();
  const vertexOf = (row: number, corner: number): number => {
    const slots = amo.rows[JOINTS][joints![corner]] ?? [], shares = amo.rows[WEIGHTS][weights![corner]] ?? [1];
    const binding = slots.map((joint, slot) => ({ joint: joint - firstJoint, weight: shares[slot] ?? 0 }))
      .filter(({ joint, weight }) => joint >= 0 && weight !== 0);
    const key = `${row} ${binding.map(({ joint, weight }) => [joint, weight])}`;
    if (!vertices.has(key)) {
      const vertex = bindings[numbers.get(row)!] ? sources.push(row) - 1 : numbers.get(row)!;
      bindings[vertex] = binding;
      vertices.set(key, vertex);
    }
    return vertices.get(key)!;
  };
  corners!.forEach((row, corner) => {
    // Most corners of a vertex name the same joints and weights as the one before.
    const latest = latestCorners.get(row) ?? -1;
    const isSame = Object.is(joints![latest], joints![corner]) && Object.is(weights![latest], weights![corner]);
    triangles[corner] = isSame ? triangles[latest] : vertexOf(row, corner);
    if (!isSame) latestCorners.set(row, corner);
  });
  checkLimit("vertices", sources.length, amo);
  const { groups, materials } = groupsOf(object);
  const mesh: Mesh = {
    groups,
    positions: Float32Array.from(sources.flatMap((row) => amo.rows[POSITION][row].slice(0, 3))),
    triangles,
    uvs: attributeOf(uvs, (row) => {
      const [u, v = 0] = amo.rows[UV][row];
      return [u, amo.dialect === "editamo" ? v : 1 - v];
    }),
    normals: attributeOf(normals, (row) => amo.rows[NORMAL][row].slice(0, 3)),
  };
  let next = 0;
  const fans = object.faces.flatMap(({ corners: { length } }) => {
    const first = next;
    next += (length - 2) * 3;
    return length > 3 ? [first, length] : [];
  });
  const lists = [triangles, mesh.uvs?.indices, mesh.normals?.indices].filter((list) => list !== undefined);
  mendFans(mesh.positions, Uint32Array.from(fans), lists);
  // Both exporters have written normals in other axes than the vertices. Sound ones score about 0.9, those under 0.3.
  if (amo.dialect !== "specification" && mesh.normals && agreementOfNormals(mesh, mesh.normals) < 0.5) {
    amo.warn(`${amo.file}: the normals do not fit the faces, so they are recomputed.`);
    mesh.normals = undefined;
  }
  return { mesh, materials, bindings: sources.map((_, vertex) => bindings[vertex] ?? []) };
}
