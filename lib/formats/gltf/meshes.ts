import { quote } from "../../base/errors.ts";
import { toSrgb } from "../../math/srgb.ts";
import { packInfluences } from "../../mesh/influences.ts";
import { uvKeyOf } from "../../mesh/texture_coordinates.ts";
import type { Influences, Mesh } from "../../model/geometry.ts";
import type { Material } from "../../model/material.ts";
import { DEFAULT_COLOR } from "../../model/model.ts";
import { checkMesh } from "../shared/checks.ts";
import type { Accessors } from "./accessors.ts";
import type { GltfPrimitive } from "./schema.ts";

const POINTS = 0;
const TRIANGLES = 4;
const STRIP = 5;
/** `TEXCOORD_0` to `TEXCOORD_9`. */
const MOST_UV_SETS = 10;

/** Primitives that share their vertices. */
export interface PrimitiveGroup {
  mesh: Mesh;
  materials: Material[];
  /** The file's number for each material. */
  materialNumbers: (number | undefined)[];
}

function trianglesOf(accessors: Accessors, { indices, mode }: GltfPrimitive, count: number): Uint32Array {
  if (mode < TRIANGLES) return new Uint32Array();
  const list = indices === undefined ? new Uint32Array(count) : accessors.read(indices, Uint32Array, 1);
  accessors.spend(list.byteLength * (mode === TRIANGLES ? 2 : 6));
  for (let i = 0; indices === undefined && i < count; i++) list[i] = i;
  if (mode === TRIANGLES) return list;
  const triangles = new Uint32Array(Math.max(0, list.length - 2) * 3);
  for (let i = 0; i + 2 < list.length; i++) {
    const corners = mode === STRIP ? [i, i + 1 + i % 2, i + 2 - i % 2] : [i + 1, i + 2, 0];
    triangles.set(corners.map((corner) => list[corner]), i * 3);
  }
  return triangles;
}

/** Whether an accessor has `width` finite numbers for each of `count` vertices. */
function isWhole(accessors: Accessors, index: number, width: number, count: number): boolean {
  if (accessors.widthOf(index) !== width || accessors.container.get("accessors", index).count !== count) return false;
  return accessors.read(index, Float32Array, width).every(Number.isFinite);
}

/** An attribute that only changes how a surface looks. If it is damaged, it is left out with a warning. */
function optionalAttribute(
  accessors: Accessors,
  index: number | undefined,
  width: number,
  count: number,
): Float32Array | undefined {
  if (index === undefined) return undefined;
  if (isWhole(accessors, index, width, count)) return accessors.read(index, Float32Array, width);
  accessors.leftOut.add(index);
}

/** The sets of texture coordinates, up to the last that is there. One that is missing before it is all zeros. */
function readUvSets(accessors: Accessors, { attributes }: GltfPrimitive, count: number): Float32Array[] {
  const sets = Array.from({ length: MOST_UV_SETS }, (_, set) => {
    const index = attributes[`TEXCOORD_${set}`];
    if (set === 0 && index !== undefined) return accessors.read(index, Float32Array, 2);
    return optionalAttribute(accessors, index, 2, count);
  });
  return sets.slice(0, sets.findLastIndex(Boolean) + 1).map((values) => {
    if (!values) accessors.spend(count * 8);
    return values ?? new Float32Array(count * 2);
  });
}

function colorsOf(accessors: Accessors, index: number, isOpaque: boolean): Float32Array {
  const width = accessors.widthOf(index) === 3 ? 3 : 4;
  const values = accessors.read(index, Float32Array, width);
  accessors.spend(values.byteLength);
  return new Float32Array(values.length / width * 4).map((_, i) =>
    i % 4 === 3 && (isOpaque || width === 3) ? 1 : toSrgb(values[(i >> 2) * width + i % 4], i)
  );
}

function influencesOf(accessors: Accessors, { attributes }: GltfPrimitive, jointCount: number): Influences | undefined {
  let sets = 0;
  while (`JOINTS_${sets}` in attributes && `WEIGHTS_${sets}` in attributes) sets++;
  if (sets === 0) return undefined;
  const { container } = accessors;
  const { count } = container.get("accessors", attributes.POSITION);
  const [joints, weights] = ["JOINTS", "WEIGHTS"].map((name) => {
    accessors.spend(count * sets * 32);
    const rows = new Float32Array(count * sets * 4);
    for (let set = 0; set < sets; set++) {
      const values = accessors.read(attributes[`${name}_${set}`], Float32Array, 4);
      if (values.length !== count * 4) {
        throw container.error(`a mesh has ${count} vertices, but ${name}_${set} for ${values.length / 4}.`);
      }
      for (let i = 0; i < values.length; i++) rows[((i >> 2) * sets + set) * 4 + i % 4] = values[i];
    }
    return rows;
  });
  return packInfluences({ width: sets * 4, joints, weights, jointCount }, {
    file: container.file.name,
    warn: container.warn,
  });
}

function readPart(
  accessors: Accessors,
  primitives: GltfPrimitive[],
  { materials, names, jointCount }: Shared,
): PrimitiveGroup {
  const [first] = primitives;
  const { POSITION, NORMAL, TANGENT, COLOR_0 } = first.attributes;
  const vectors = (index: number): Float32Array => accessors.read(index, Float32Array, 3);
  const positions = vectors(POSITION);
  const materialNumbers = primitives.map(({ material }) => material);
  const used = materialNumbers.map((number) => {
    if (number !== undefined) accessors.container.get("materials", number);
    return number === undefined ? undefined : materials[number];
  });
  const runs = primitives.map((primitive) => trianglesOf(accessors, primitive, positions.length / 3));
  const triangles = new Uint32Array(runs.reduce((sum, run) => sum + run.length, 0));
  let corners = 0;
  let still: Float32Array | undefined;
  const groups = runs.map((run, material) => {
    if (run.length % 3) throw accessors.container.error(`${run.length} corners are not whole triangles.`);
    triangles.set(run, corners);
    const start = corners / 3;
    corners += run.length;
    return { start, count: run.length / 3, material };
  });

  // glTF says to ignore the tangents of a mesh that has no normals.
  const count = positions.length / 3;
  const tangents = NORMAL === undefined ? undefined : optionalAttribute(accessors, TANGENT, 4, count);
  const [uvs, ...moreUvs] = readUvSets(accessors, first, count);
  const isOpaque = used.every((material) => !material || material.pbr?.alphaMode === "opaque");
  const morphs = first.targets.map((target, i) => ({
    name: names[i] || String(i),
    positions: "POSITION" in target ? vectors(target.POSITION) : still ??= new Float32Array(positions.length),
    normals: "NORMAL" in target && NORMAL !== undefined ? vectors(target.NORMAL) : undefined,
    tangents: tangents && optionalAttribute(accessors, target.TANGENT, 3, count),
  }));
  const mesh: Mesh = {
    positions,
    triangles,
    normals: NORMAL === undefined ? undefined : { values: vectors(NORMAL) },
    uvs: uvs && { values: uvs },
    moreUvs: moreUvs.length > 0 ? moreUvs : undefined,
    tangents,
    colors: COLOR_0 === undefined ? undefined : colorsOf(accessors, COLOR_0, isOpaque),
    groups: groups.length > 1 ? groups : undefined,
    morphs: morphs.length > 0 ? morphs : undefined,
    influences: jointCount ? influencesOf(accessors, first, jointCount) : undefined,
  };
  const plain: Material = { color: mesh.colors ? [1, 1, 1, 1] : DEFAULT_COLOR };
  return { mesh, materials: used.map((material) => material ?? plain), materialNumbers };
}

interface Shared {
  materials: Material[];
  /** Of the morph targets. */
  names: string[];
  jointCount: number;
}

/** A mesh for each set of vertices, in the file's order. */
export function readParts(
  accessors: Accessors,
  index: number,
  materials: Material[],
  jointCount: number,
): PrimitiveGroup[] {
  const { container } = accessors;
  const { name, primitives, extras } = container.get("meshes", index);
  const what = `the mesh ${name ? quote(name) : index}`;
  const file = container.file.name;
  if (primitives.some(({ mode }) => mode > POINTS && mode < TRIANGLES)) {
    container.warn(`${file}: ${what} has lines, which are shown as their points.`);
  }
  const sets = Map.groupBy(
    primitives.filter(({ attributes }) => "POSITION" in attributes),
    ({ attributes, targets, material = -1 }) =>
      JSON.stringify([attributes, targets, uvKeyOf(materials[material]?.texture)]),
  );
  return [...sets.values()].map((set) => {
    const part = readPart(accessors, set, { materials, names: extras?.targetNames ?? [], jointCount });
    checkMesh(part.mesh, what, file);
    return part;
  });
}
