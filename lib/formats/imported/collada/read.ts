import { cached } from "../../../core/cached.ts";
import { ArcstackError, quote } from "../../../core/errors.ts";
import type { Material } from "../../../core/geometry.ts";
import { checkLimit } from "../../../core/limits.ts";
import { addClip, createModel, createVisual, DEFAULT_COLOR, type Model } from "../../../core/model.ts";
import { WORLD } from "../../../core/tree.ts";
import type { ModelReader } from "../../../io/reading.ts";
import { parseNumber } from "../../../io/scanner.ts";
import { decodeText } from "../../../io/text.ts";
import { uniqueNames } from "../../../io/unique_names.ts";
import { parseXml, type XmlElement } from "../../../io/xml.ts";
import { readPicture } from "../pictures.ts";
import { type Placed, readClips } from "./animation.ts";
import { shapeReader } from "./controllers.ts";
import { childOf, childrenOf, Collada, descendants } from "./document.ts";
import { type PictureReader, readMaterials } from "./materials.ts";
import { arcOf } from "./transforms.ts";

function emptyModel({ root }: Collada): Model {
  const up = childOf(root, "asset", "up_axis")?.text.trim().toUpperCase();
  const meters = parseNumber(childOf(root, "asset", "unit")?.attributes.meter?.trim().replace(",", ".") ?? "");
  const model = up === "Z_UP" ? createModel([0, 0, 1], [0, -1, 0]) : createModel(up === "X_UP" ? [1, 0, 0] : [0, 1, 0]);
  return { ...model, metersPerUnit: meters > 0 && meters < Infinity ? meters : 1 };
}

/** Adds a node for each path through the scene, after counting them. Returns the element of each. */
function placeNodes(collada: Collada, scene: XmlElement, { tree }: Model): XmlElement[] {
  const below = cached((element: XmlElement) =>
    element.children.flatMap((child) =>
      child.name === "node"
        ? [child]
        : child.name === "instance_node"
        ? [collada.follow(child, "node", "visual_scene")]
        : []
    )
  );
  const open = new Set<XmlElement>(), nodes: XmlElement[] = [];
  const sizeOf = cached((element: XmlElement): number => {
    if (open.has(element)) throw collada.error("this node is an instance inside itself. Break the cycle.", element);
    checkLimit("nesting", open.add(element).size, { file: collada.file, line: element.line });
    const size = below(element).reduce((sum, child) => sum + sizeOf(child), 1);
    open.delete(element);
    return size;
  });
  checkLimit("nodes", sizeOf(scene) - 1, collada);
  const arcs = cached((element: XmlElement) => arcOf(collada, element));
  const place = (element: XmlElement, parent: number): void => {
    const { name, id, sid } = element.attributes, node = tree.add(name || id || sid || "", parent, arcs(element));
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

function placeVisuals(collada: Collada, model: Model, placed: Placed, all: Map<XmlElement, Material>): void {
  const shapeOf = shapeReader(collada), jointsOf = jointFinder(collada, placed.nodes);
  const visualOf = cached((instance: XmlElement) => {
    const { mesh, symbols, skin, morph } = shapeOf(collada.follow(instance, instance.name.slice("instance_".length)));
    const bound = childrenOf(childOf(instance, "bind_material", "technique_common"), "instance_material");
    const materials = (symbols.length > 0 ? symbols : [""]).map((symbol): Material => {
      // Faces that name no symbol take the first material.
      const target = bound.find(({ attributes }) => !symbol || attributes.symbol === symbol)?.attributes.target ??
        symbol;
      return all.get(collada.find(target, "material")!) ?? { color: mesh.colors ? [1, 1, 1, 1] : DEFAULT_COLOR };
    });
    const parts = {
      materials,
      weights: morph?.weights,
      skin: skin && { joints: jointsOf(instance, skin.names), inverseBinds: skin.inverseBinds },
    };
    return { mesh, parts, morph };
  });
  placed.nodes.forEach(({ children }, node) => {
    for (const instance of children.filter(({ name }) => /^instance_(geometry|controller)$/.test(name))) {
      const { mesh, parts, morph } = visualOf(instance);
      if (mesh.positions.length === 0) continue;
      checkLimit("nodes", model.visuals.push(createVisual(node, mesh, parts)), collada);
      if (morph) placed.morphs.push({ visual: model.visuals.length - 1, morph });
    }
  });
}

export const readCollada: ModelReader = async (file, { warn }) => {
  const content = await file.bytes(), isZip = content[0] === 0x50 && content[1] === 0x4b;
  const archive = isZip ? (await import("./archive.ts")).openArchive(content, file.name) : undefined;
  const pictureOf: PictureReader = (name) => readPicture(file, name, { content: archive?.entry(name), warn });
  const collada = new Collada(parseXml(decodeText(archive?.bytes ?? content, file.name), file.name), file.name, warn),
    { root } = collada;
  if (root.name !== "COLLADA") throw collada.error(`expected <COLLADA>, found <${root.name}>.`, root);
  const chosen = childOf(root, "scene", "instance_visual_scene");
  const scene = collada.find(chosen?.attributes.url, "visual_scene") ??
    childOf(root, "library_visual_scenes", "visual_scene");
  if (!scene) {
    throw new ArcstackError("there is no <visual_scene>, so nothing is placed. Export a whole scene.", collada);
  }
  const model = emptyModel(collada), placed: Placed = { nodes: placeNodes(collada, scene, model), morphs: [] };
  placeVisuals(collada, model, placed, await readMaterials(collada, pictureOf));
  for (const clip of uniqueNames(readClips(collada, placed, file.stem))) addClip(model, clip);
  return model;
};
