import { cached } from "../../base/cached.ts";
import { ArcstackError, quote } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { parseNumber } from "../../base/parse_number.ts";
import { uniqueNames } from "../../base/unique_names.ts";
import { readPicture } from "../../codecs/image/texture.ts";
import { parseXml, type XmlElement } from "../../codecs/xml/parse.ts";
import { decodeText } from "../../io/text.ts";
import { IDENTITY } from "../../math/matrix.ts";
import type { Skin } from "../../model/geometry.ts";
import type { Material } from "../../model/material.ts";
import { addClip, createModel, createVisual, DEFAULT_COLOR, type Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import type { ModelReader } from "../shared/reading.ts";
import { type ColladaTargets, readClips } from "./animation.ts";
import { shapeReader } from "./controllers.ts";
import { childOf, childrenOf, Collada, descendants } from "./document.ts";
import { type PictureReader, readColladaMaterials } from "./materials.ts";
import { colladaArcOf } from "./transforms.ts";

function emptyModel({ root }: Collada): Model {
  const up = childOf(root, "asset", "up_axis")?.text.trim().toUpperCase();
  const meters = parseNumber(childOf(root, "asset", "unit")?.attributes.meter?.trim().replace(",", ".") ?? "");
  const model = up === "Z_UP" ? createModel([0, 0, 1], [0, -1, 0]) : createModel(up === "X_UP" ? [1, 0, 0] : [0, 1, 0]);
  return { ...model, metersPerUnit: meters > 0 && meters < Infinity ? meters : 1 };
}

/** Adds a node for each path through the scene, after counting them. Returns the element of each. */
function placeNodes(collada: Collada, scene: XmlElement, { tree }: Model): XmlElement[] {
  const below = cached((element: XmlElement) =>
    element.children.filter(({ name }) => name === "node" || name === "instance_node")
      .map((child) => child.name === "node" ? child : collada.follow(child, "node", "visual_scene"))
  );
  const open = new Set<XmlElement>();
  const nodes: XmlElement[] = [];
  const sizeOf = cached((element: XmlElement): number => {
    if (open.has(element)) throw collada.error("this node is an instance inside itself. Break the cycle.", element);
    checkLimit("nesting", open.add(element).size, { file: collada.file, line: element.line });
    const size = below(element).reduce((sum, child) => sum + sizeOf(child), 1);
    open.delete(element);
    return size;
  });
  checkLimit("nodes", sizeOf(scene) - 1, collada);
  const arcs = cached((element: XmlElement) => colladaArcOf(collada, element));
  const place = (element: XmlElement, parent: number): void => {
    const { name, id, sid } = element.attributes;
    const node = tree.add(name || id || sid || "", parent, arcs(element));
    nodes.push(element);
    for (const child of below(element)) place(child, node);
  };
  for (const top of below(scene)) place(top, WORLD);
  return nodes;
}

/** Finds joints by sid below an instance's skeletons, and failing that by sid, id or name anywhere. */
function jointFinder(collada: Collada, nodes: XmlElement[]): (instance: XmlElement, names: string[]) => Int32Array {
  const numbers = new Map(nodes.map((element, node) => [element, node]));
  const index = (elements: XmlElement[], keys: string[]) =>
    new Map(keys.flatMap((key) => elements.toReversed().map((it) => [it.attributes[key], numbers.get(it)] as const)));
  const anywhere = index(nodes, ["name", "id", "sid"]);
  return (instance, names) => {
    const roots = childrenOf(instance, "skeleton").flatMap(({ text }) => collada.find(text, "node") ?? []);
    const near = index(roots.flatMap((root) => [...descendants(root)]).filter((it) => numbers.has(it)), ["sid"]);
    return Int32Array.from(names, (name) => {
      const node = near.get(name) ?? anywhere.get(name);
      if (node === undefined) throw collada.error(`the skin's joint ${quote(name)} is not in the scene.`, instance);
      return node;
    });
  };
}

function placeVisuals(collada: Collada, model: Model, placed: ColladaTargets, all: Map<XmlElement, Material>): void {
  const shapeOf = shapeReader(collada);
  const jointsOf = jointFinder(collada, placed.nodes);
  const visualOf = cached((instance: XmlElement) => {
    const { mesh, symbols, skin, morph } = shapeOf(collada.follow(instance, instance.name.slice("instance_".length)));
    const bound = childrenOf(childOf(instance, "bind_material", "technique_common"), "instance_material");
    const materials = (symbols.length > 0 ? symbols : [""]).map((symbol): Material => {
      // Faces that name no symbol take the first material.
      const target = bound.find(({ attributes }) => !symbol || attributes.symbol === symbol)?.attributes.target ??
        symbol;
      return all.get(collada.find(target, "material")!) ?? { color: mesh.colors ? [1, 1, 1, 1] : DEFAULT_COLOR };
    });
    const joints = skin && jointsOf(instance, skin.names);
    const skinAt = (node: number): Skin | undefined => {
      if (!skin || !joints) return undefined;
      const { inverseBinds } = skin;
      const followsNode = inverseBinds.length > joints.length * 16;
      return { joints: followsNode ? Int32Array.from([...joints, node]) : joints, inverseBinds };
    };
    return { mesh, materials, morph, skinAt };
  });
  placed.nodes.forEach(({ children }, node) => {
    for (const instance of children.filter(({ name }) => /^instance_(geometry|controller)$/.test(name))) {
      const { mesh, materials, morph, skinAt } = visualOf(instance);
      if (mesh.positions.length === 0) continue;
      model.visuals.push(createVisual(node, mesh, { materials, weights: morph?.weights, skin: skinAt(node) }));
      checkLimit("nodes", model.visuals.length, collada);
      if (morph) placed.morphs.push({ visual: model.visuals.length - 1, morph });
    }
  });
}

/** Blender writes a skin's joints in the world but its bind shape in the mesh's parent, and the two may differ. */
function warnOfBlenderSkins({ root, file, warn }: Collada, { tree, visuals }: Model): void {
  const tool = childOf(root, "asset", "contributor", "authoring_tool")?.text ?? "";
  if (!/^\s*Blender (2\.[89]|[3-9])/.test(tool)) return;
  for (const { node } of visuals.filter(({ skin }) => skin)) {
    for (let above = tree.parents[node]; above !== WORLD; above = tree.parents[above]) {
      if (tree.arc(above).every((value, i) => Math.abs(value - IDENTITY[i]) < 1e-5)) continue;
      return warn(
        `${file}: Blender leaves the transform of ${quote(tree.names[above])} out of a skin, so the mesh may not ` +
          "fit its joints. Apply that transform before exporting, or export glTF or FBX.",
      );
    }
  }
}

/** The cameras and lights, of which the model keeps only the frames: see `Model.unread`. */
function camerasAndLights(nodes: XmlElement[]): string[] {
  const parts: string[] = [];
  if (nodes.some((node) => childOf(node, "instance_camera"))) parts.push("cameras");
  if (nodes.some((node) => childOf(node, "instance_light"))) parts.push("lights");
  return parts;
}

export const readCollada: ModelReader = async (file, { warn }) => {
  const content = await file.bytes();
  const isZip = content[0] === 0x50 && content[1] === 0x4b;
  const archive = isZip ? (await import("./archive.ts")).openArchive(content, file.name) : undefined;
  const pictureOf: PictureReader = (name) => readPicture(file, name, { content: archive?.entry(name), warn });
  const collada = new Collada(parseXml(decodeText(archive?.bytes ?? content, file.name), file.name), file.name, warn);
  const { root } = collada;
  if (root.name !== "COLLADA") throw collada.error(`expected <COLLADA>, found <${root.name}>.`, root);
  const chosen = childOf(root, "scene", "instance_visual_scene");
  const scene = collada.find(chosen?.attributes.url, "visual_scene") ??
    childOf(root, "library_visual_scenes", "visual_scene");
  if (!scene) {
    throw new ArcstackError("there is no <visual_scene>, so nothing is placed. Export a whole scene.", collada);
  }
  const model = emptyModel(collada);
  const placed: ColladaTargets = { nodes: placeNodes(collada, scene, model), morphs: [] };
  placeVisuals(collada, model, placed, await readColladaMaterials(collada, pictureOf));
  warnOfBlenderSkins(collada, model);
  model.unread = camerasAndLights(placed.nodes);
  for (const clip of uniqueNames(readClips(collada, placed, file.stem))) addClip(model, clip);
  return model;
};
