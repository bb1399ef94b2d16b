import { quote } from "../../base/errors.ts";
import { toSrgb } from "../../math/srgb.ts";
import { packInfluences } from "../../mesh/influences.ts";
import type { Influences, Mesh } from "../../model/geometry.ts";
import type { Material } from "../../model/material.ts";
import { DEFAULT_COLOR } from "../../model/model.ts";
import { checkMesh } from "../shared/checks.ts";
import type { Accessors } from "./accessors.ts";
import type { GltfMaterial } from "./materials.ts";
import type { GltfPrimitive, TextureUse } from "./schema.ts";

const POINTS = 0;
const TRIANGLES = 4;
const STRIP = 5;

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

function uvsOf(accessors: Accessors, { attributes }: GltfPrimitive, use: TextureUse): Mesh["uvs"] {
  const transform = use?.extensions?.KHR_texture_transform;
  const index = attributes[`TEXCOORD_${transform?.texCoord ?? use?.texCoord ?? 0}`];
  if (index === undefined) return undefined;
  const values = accessors.read(index, Float32Array, 2);
  if (!transform) return { values };
  accessors.spend(values.byteLength);
  const { offset, rotation, scale } = transform;
  const cosine = Math.cos(rotation);
  const sine = Math.sin(rotation);
  return {
    values: values.map((_, i) => {
      const u = values[i & ~1] * scale[0];
      const v = values[i | 1] * scale[1];
      return offset[i & 1] + (i & 1 ? cosine * v - sine * u : cosine * u + sine * v);
    }),
  };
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
  const { POSITION, NORMAL, COLOR_0 } = first.attributes;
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
  const morphs = first.targets.map((target, i) => ({
    name: names[i] || String(i),
    positions: "POSITION" in target ? vectors(target.POSITION) : still ??= new Float32Array(positions.length),
    normals: "NORMAL" in target && NORMAL !== undefined ? vectors(target.NORMAL) : undefined,
  }));
  const mesh: Mesh = {
    positions,
    triangles,
    normals: NORMAL === undefined ? undefined : { values: vectors(NORMAL) },
    uvs: uvsOf(accessors, first, used.find((material) => material?.use)?.use),
    colors: COLOR_0 === undefined ? undefined : colorsOf(accessors, COLOR_0, used.every((m) => m?.isOpaque ?? true)),
    groups: groups.length > 1 ? groups : undefined,
    morphs: morphs.length > 0 ? morphs : undefined,
    influences: jointCount ? influencesOf(accessors, first, jointCount) : undefined,
  };
  const plain: Material = { color: mesh.colors ? [1, 1, 1, 1] : DEFAULT_COLOR };
  return { mesh, materials: used.map((material) => material?.material ?? plain), materialNumbers };
}

interface Shared {
  materials: GltfMaterial[];
  /** Of the morph targets. */
  names: string[];
  jointCount: number;
}

/** A mesh for each set of vertices, in the file's order. */
export function readParts(
  accessors: Accessors,
  index: number,
  materials: GltfMaterial[],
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
    ({ attributes, targets, material = -1 }) => {
      const use = materials[material]?.use;
      return JSON.stringify([attributes, targets, use?.texCoord ?? 0, use?.extensions?.KHR_texture_transform]);
    },
  );
  return [...sets.values()].map((set) => {
    const part = readPart(accessors, set, { materials, names: extras?.targetNames ?? [], jointCount });
    checkMesh(part.mesh, what, file);
    return part;
  });
}
