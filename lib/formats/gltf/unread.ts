// Lists what a glTF file has that the model does not keep. It changes no pose, so only the writer warns of it.
import { quote } from "../../base/errors.ts";
import type { JsonObject } from "../../model/material.ts";
import type { Container } from "./container.ts";
import { isJsonObject } from "./material_json.ts";

/** Extensions whose meaning the model keeps, though they are not written again. */
const READ_EXTENSION =
  /^(KHR_(draco_mesh_compression|animation_pointer|node_visibility)|(EXT|KHR)_meshopt_compression|EXT_mesh_gpu_instancing)$/;
const EXTENSION_NAMES = new Map([["KHR_lights_punctual", "lights"], ["KHR_materials_variants", "material variants"]]);
/** The lists that the materials' records keep. */
const MATERIAL_LISTS = new Set(["materials", "textures", "samplers", "images"]);
const READ_ATTRIBUTE = /^(POSITION|NORMAL|TANGENT|COLOR_0|TEXCOORD_\d|(JOINTS|WEIGHTS)_\d+)$/;
const READ_TARGET = /^(POSITION|NORMAL|TANGENT)$/;

function hasExtras(extras: unknown, list: string): boolean {
  if (!isJsonObject(extras)) return extras !== null;
  return Object.keys(extras).some((key) => list !== "meshes" || key !== "targetNames");
}

/** The extensions and extras anywhere outside the materials. */
function* additionsIn(document: JsonObject): Iterable<string> {
  const pending: [value: object, list: string][] = [[document, "the file"]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [value, list] = next;
    for (const [key, item] of Object.entries(value)) {
      if (key === "extras") {
        if (hasExtras(item, list)) yield `the extras of ${list}`;
      } else if (key === "extensions" && isJsonObject(item)) {
        const unread = Object.keys(item).filter((name) => !READ_EXTENSION.test(name));
        yield* unread.map((name) => EXTENSION_NAMES.get(name) ?? `the extension ${quote(name)}`);
      } else if (typeof item === "object" && item !== null) {
        if (value !== document) pending.push([item, list]);
        else if (!MATERIAL_LISTS.has(key)) pending.push([item, Array.isArray(item) && /^\w+$/.test(key) ? key : list]);
      }
    }
  }
}

/** `placed` has the numbers of the nodes that are in the model. */
export function unreadParts({ json, raw }: Container, placed: number[]): string[] {
  const parts = new Set<string>();
  const nodes = placed.map((node) => json.nodes[node]);
  const meshes = new Set(nodes.flatMap(({ mesh }) => mesh === undefined ? [] : [json.meshes[mesh]]));
  const primitives = [...meshes].flatMap((mesh) => mesh.primitives);
  const materials = new Set(primitives.flatMap(({ material }) => material ?? []));

  if (Array.isArray(raw.cameras) && raw.cameras.length > 0) parts.add("cameras");
  if ((raw.asset as JsonObject).copyright) parts.add("the copyright notice");
  if (nodes.length < json.nodes.length) parts.add("nodes outside the scene");
  if (meshes.size < json.meshes.length) parts.add("meshes that the scene does not use");
  if (materials.size < json.materials.length) parts.add("materials that the scene does not use");
  if (nodes.some(({ extensions }) => extensions?.KHR_node_visibility?.visible === false)) parts.add("hidden meshes");
  for (const { attributes, targets, mode } of primitives) {
    if (mode > 0 && mode < 4) parts.add("lines (their points are kept)");
    for (const name of Object.keys(attributes)) {
      if (!READ_ATTRIBUTE.test(name)) parts.add(`the vertex attribute ${quote(name)}`);
    }
    for (const name of targets.flatMap(Object.keys)) {
      if (!READ_TARGET.test(name)) parts.add(`morph targets of ${quote(name)}`);
    }
  }
  return [...new Set([...parts, ...additionsIn(raw)])];
}
