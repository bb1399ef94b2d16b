import { quote, type Warn } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import * as three from "../../deps/three.ts";
import { toSrgb } from "../../math/srgb.ts";
import { packInfluences } from "../../mesh/influences.ts";
import type { Mesh, MorphTarget } from "../../model/geometry.ts";
import type { Material } from "../../model/material.ts";
import { DEFAULT_COLOR } from "../../model/model.ts";
import { checkMesh } from "../shared/checks.ts";
import { mapsOf, MaterialConverter, placementOf, type ThreeMaterial } from "./from_three_material.ts";

type ThreeAttribute = three.BufferAttribute | three.InterleavedBufferAttribute;

/** `width` decoded numbers for each vertex, with 1 for those that the attribute lacks. */
function numbersOf(attribute: ThreeAttribute, width: number): Float32Array {
  const { array, count, itemSize } = attribute;
  if (array instanceof Float32Array && itemSize === width && array.length === count * width) return array.slice();
  const out = new Float32Array(Math.floor(count) * width).fill(1);
  const getters = [attribute.getX, attribute.getY, attribute.getZ, attribute.getW].slice(0, Math.min(width, itemSize));
  getters.forEach((get, i) => {
    for (let vertex = 0; vertex < count; vertex++) out[vertex * width + i] = get.call(attribute, vertex);
  });
  return out;
}

function morphsOf({ geometry, morphTargetDictionary }: three.Mesh, base: Mesh): MorphTarget[] | undefined {
  const { position, normal } = geometry.morphAttributes;
  const names = new Map(Object.entries(morphTargetDictionary ?? {}).map(([name, index]) => [index, name]));
  const offsets = (attribute: ThreeAttribute, from: Float32Array): Float32Array =>
    numbersOf(attribute, 3).map((value, i) => geometry.morphTargetsRelative ? value : value - from[i]);
  return position?.map((attribute, i) => ({
    name: names.get(i) ?? (attribute.name || String(i)),
    positions: offsets(attribute, base.positions),
    normals: normal?.[i] && base.normals && offsets(normal[i], base.normals.values),
  }));
}

/** With the texture's own offset, repeat and turn worked in, and counted from the top of the picture. */
function uvsOf(geometry: three.BufferGeometry, map?: three.Texture): Float32Array | undefined {
  const attribute = geometry.attributes[map?.channel ? `uv${map.channel}` : "uv"];
  if (attribute?.count !== geometry.attributes.position.count) return undefined;
  const values = numbersOf(attribute, 2);
  const point = new three.Vector2();
  if (map?.matrixAutoUpdate) map.updateMatrix();
  for (let at = 0; at < values.length; at += 2) {
    if (map) point.fromArray(values, at).applyMatrix3(map.matrix).toArray(values, at);
    if (map?.flipY ?? true) values[at + 1] = 1 - values[at + 1];
  }
  return values;
}

/** One texture for each way in which the materials lay theirs on the geometry. Each gets a set of coordinates. */
function placedMaps({ attributes }: three.BufferGeometry, materials: (ThreeMaterial | undefined)[]): three.Texture[] {
  const hasUvs = ({ channel }: three.Texture): boolean =>
    attributes[channel ? `uv${channel}` : "uv"]?.count === attributes.position.count;
  return [...Map.groupBy(mapsOf(materials).filter(hasUvs), placementOf).values()].map(([map]) => map);
}

/** The triangles that three would draw, and their runs by material. */
function facesOf(object: three.Mesh): Pick<Mesh, "triangles" | "groups"> {
  if (!object.isMesh) return { triangles: new Uint32Array() };
  const { index, attributes, drawRange, groups } = object.geometry;
  const all = index ? Uint32Array.from(index.array) : new Uint32Array(attributes.position.count).map((_, i) => i);
  const slice = (start: number, count: number): Uint32Array =>
    all.subarray(Math.max(start, drawRange.start), Math.min(start + count, drawRange.start + drawRange.count));
  const { material } = object;
  if (!Array.isArray(material) || groups.length === 0) return { triangles: slice(0, Infinity) };
  const runs = groups.map(({ start, count }) => slice(start, count));
  const triangles = new Uint32Array(runs.reduce((sum, run) => sum + run.length, 0));
  let corners = 0;
  return {
    triangles,
    groups: runs.map((run, i) => {
      const start = corners / 3;
      const wanted = groups[i].materialIndex ?? 0;
      triangles.set(run, corners);
      corners += run.length;
      return { start, count: run.length / 3, material: material[wanted] ? wanted : 0 };
    }),
  };
}

/** Turns three's geometries and materials into ours, each shared one once. */
export class MeshConverter {
  readonly #meshes = new Map<string, Mesh>();

  readonly materials = new MaterialConverter();

  constructor(readonly warn: Warn) {}

  convert(object: three.Mesh, jointCount?: number): { mesh: Mesh; materials: Material[] } {
    const sources = [object.material].flat() as (ThreeMaterial | undefined)[];
    const maps = placedMaps(object.geometry, sources);
    const placements = maps.map(placementOf);
    const colored = sources.some((source) => source?.vertexColors);
    const key = [object.geometry.id, object.type, placements, colored, sources.length, jointCount].join();
    if (!this.#meshes.has(key)) this.#meshes.set(key, this.#mesh(object, { maps, colored, jointCount }));
    const mesh = this.#meshes.get(key)!;
    const setting = { placements, hasTangents: mesh.tangents !== undefined };
    const materials = sources.map((source) => this.materials.convert(source, setting));
    return { mesh, materials: materials.length > 0 ? materials : [{ color: DEFAULT_COLOR }] };
  }

  #mesh(object: three.Mesh, use: { maps: three.Texture[]; colored: boolean; jointCount?: number }): Mesh {
    const { position, normal, tangent, color, skinIndex, skinWeight } = object.geometry.attributes;
    const { jointCount } = use;
    checkLimit("vertices", position.count);
    const uvs = uvsOf(object.geometry, use.maps[0]);
    const moreUvs = use.maps.slice(1).map((map) => uvsOf(object.geometry, map)!);
    const hasNormals = normal?.count === position.count;
    const mesh: Mesh = {
      positions: numbersOf(position, 3),
      ...facesOf(object),
      normals: hasNormals ? { values: numbersOf(normal, 3) } : undefined,
      uvs: uvs && { values: uvs },
      moreUvs: moreUvs.length > 0 ? moreUvs : undefined,
      tangents: hasNormals && tangent?.count === position.count ? numbersOf(tangent, 4) : undefined,
      colors: use.colored && color ? numbersOf(color, 4).map(toSrgb) : undefined,
    };
    mesh.morphs = morphsOf(object, mesh);
    if (jointCount && skinIndex && skinWeight) {
      const raw = { width: 4, joints: numbersOf(skinIndex, 4), weights: numbersOf(skinWeight, 4), jointCount };
      mesh.influences = packInfluences(raw, this);
    }
    return checkMesh(mesh, `the mesh ${quote(object.name)}`);
  }
}
