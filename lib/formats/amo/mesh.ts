import { located, quote } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { scaledColors } from "../../codecs/wavefront/parser.ts";
import { agreementOfNormals } from "../../mesh/normals.ts";
import { triangulateConcave } from "../../mesh/polygon.ts";
import type { Attribute, Mesh } from "../../model/geometry.ts";
import { restart } from "./numbering.ts";
import { type AmoFile, type AmoObject, COLUMNS, JOINTS, NORMAL, POSITION, UV, WEIGHTS } from "./records.ts";

type Binding = { joint: number; weight: number }[];

/** A mesh, and for each of its vertices the joints that have weight, counted from 0. */
export interface AmoGeometry {
  mesh: Mesh;
  bindings: Binding[];
  /** The file's number for each of the mesh's materials. */
  materials: number[];
}

/** For each triangle corner, a row of the file's column; NaN where the face names none. Undefined if one is wrong. */
function rowsOf(amo: AmoFile, { faces, own }: AmoObject, column: number): number[] | undefined {
  const first = amo.dialect === "counted" ? 0 : 1;
  const { length } = amo.rows[column];
  const rows: number[] = [];
  const written: number[] = [];
  for (const { corners } of faces) {
    for (const corner of corners) if (corner[column] >= first) written.push(corner[column] - first);
  }
  const shift = restart(written, own[column]) - first;
  for (const { at, corners, counts } of faces) {
    for (let i = 0; i < (corners.length - 2) * 3; i++) {
      const cornerOfFan = i % 3 === 0 ? 0 : Math.floor(i / 3) + i % 3;
      const index = corners[cornerOfFan][column] ?? NaN;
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
  const groups: Mesh["groups"] = [];
  const numbers = new Map<number, number>();
  let start = 0;
  for (const face of faces) {
    if (!numbers.has(face.material)) numbers.set(face.material, numbers.size);
    const material = numbers.get(face.material)!;
    const count = face.corners.length - 2;
    const last = groups.at(-1);
    if (last?.material === material) last.count += count;
    else groups.push({ start, count, material });
    start += count;
  }
  return { groups: numbers.size > 1 ? groups : undefined, materials: [...numbers.keys()] };
}

/** The first corner and the number of corners of each polygon that is more than a triangle. */
function fansOf({ faces }: AmoObject): Uint32Array {
  const fans: number[] = [];
  let first = 0;
  for (const { corners } of faces) {
    if (corners.length > 3) fans.push(first, corners.length);
    first += (corners.length - 2) * 3;
  }
  return Uint32Array.from(fans);
}

/** As in OBJ, three or four numbers after a position are its colour. */
function colorsOf(rows: number[][]): Float32Array | undefined {
  if (!rows.some((row) => row.length >= 6)) return undefined;
  const channelsOf = (row: number[]): number[] => [3, 4, 5, 6].map((i) => row.length >= 6 ? row[i] ?? NaN : NaN);
  return scaledColors(Float32Array.from(rows.flatMap(channelsOf)));
}

/** Gives the binding of each triangle corner, and warns once of each way in which the file loses a joint. */
function bindingReader(amo: AmoFile, object: AmoObject, firstJoint: number) {
  const joints = rowsOf(amo, object, JOINTS)!;
  const weights = rowsOf(amo, object, WEIGHTS)!;
  const told = new Set<string>();
  const warn = (message: string): void => {
    if (!told.has(message)) amo.warn(`${amo.file}: ${object.name && `in ${quote(object.name)}, `}${message}`);
    told.add(message);
  };
  const { start, end } = object.own[JOINTS];
  if (end > start && joints.length > 0 && joints.every(Number.isNaN)) {
    warn('no face names a "vj" line, so the joints do not move the mesh. Write corners as v/vt/vn/vj/vw.');
  }
  const bindingAt = (corner: number): Binding => {
    const slots = amo.rows[JOINTS][joints[corner]] ?? [];
    const shares = amo.rows[WEIGHTS][weights[corner]];
    const named = slots.map((joint, slot) => ({ joint: joint - firstJoint, weight: shares?.[slot] ?? 0 }));
    const used = named.filter(({ joint }) => joint >= 0);
    if (!shares) {
      if (used.length > 1) warn('a face names no "vw" line, so its corners follow their first joint alone.');
      return used.slice(0, 1).map(({ joint }) => ({ joint, weight: 1 }));
    }
    if (named.some(({ joint, weight }) => joint < 0 && weight !== 0)) {
      warn(`a weight is left out because its "vj" slot names no joint. They count from ${firstJoint}.`);
    }
    return used.filter(({ weight }) => weight !== 0);
  };
  const areAlike = (a: number, b: number): boolean =>
    Object.is(joints[a], joints[b]) && Object.is(weights[a], weights[b]);
  return { bindingAt, areAlike };
}

/**
 * The vertices keep the file's order. Joints and weights belong to corners, so a vertex that faces bind in different
 * ways gets a copy, after all the others, for each further way. `rows` holds the `v` row of each vertex.
 */
function verticesOf(amo: AmoFile, object: AmoObject, firstJoint: number) {
  const corners = rowsOf(amo, object, POSITION)!;
  const { bindingAt, areAlike } = bindingReader(amo, object, firstJoint);
  const { start, end } = object.own[POSITION];
  const own = Array.from({ length: end - start }, (_, i) => start + i);
  const rows = [...new Set([...own, ...corners])].sort((a, b) => a - b);
  const originals = new Map(rows.map((row, vertex) => [row, vertex]));
  const bindings: Binding[] = [];
  const vertices = new Map<string, number>();
  const vertexAt = (corner: number): number => {
    const row = corners[corner];
    const binding = bindingAt(corner);
    const key = `${row} ${binding.map(({ joint, weight }) => [joint, weight])}`;
    if (!vertices.has(key)) {
      const original = originals.get(row)!;
      const vertex = bindings[original] ? rows.push(row) - 1 : original;
      bindings[vertex] = binding;
      vertices.set(key, vertex);
    }
    return vertices.get(key)!;
  };
  const triangles = new Uint32Array(corners.length);
  const latestCorners = new Map<number, number>();
  corners.forEach((row, corner) => {
    // Most corners of a vertex name the same joints and weights as the one before.
    const latest = latestCorners.get(row);
    triangles[corner] = latest !== undefined && areAlike(latest, corner) ? triangles[latest] : vertexAt(corner);
    latestCorners.set(row, corner);
  });
  checkLimit("vertices", rows.length, amo);
  return { rows, triangles, bindings: rows.map((_, vertex) => bindings[vertex] ?? []) };
}

export function geometryOf(amo: AmoFile, object: AmoObject, firstJoint: number): AmoGeometry {
  const { rows, triangles, bindings } = verticesOf(amo, object, firstJoint);
  const { groups, materials } = groupsOf(object);
  const vertices = rows.map((row) => amo.rows[POSITION][row]);
  const mesh: Mesh = {
    groups,
    positions: Float32Array.from(vertices.flatMap((values) => values.slice(0, 3))),
    triangles,
    uvs: attributeOf(rowsOf(amo, object, UV), (row) => {
      const [u, v = 0] = amo.rows[UV][row];
      return [u, amo.dialect === "editamo" ? v : 1 - v];
    }),
    normals: attributeOf(rowsOf(amo, object, NORMAL), (row) => amo.rows[NORMAL][row].slice(0, 3)),
    colors: colorsOf(vertices),
  };
  triangulateConcave(mesh, fansOf(object), amo.file);
  // Both exporters have written normals in other axes than the vertices. Sound ones score about 0.9, those under 0.3.
  if (amo.dialect !== "specification" && mesh.normals && agreementOfNormals(mesh, mesh.normals) < 0.5) {
    amo.warn(`${amo.file}: the normals do not fit the faces, so they are recomputed.`);
    mesh.normals = undefined;
  }
  return { mesh, materials, bindings };
}
