import { checkLimit } from "../../base/limits.ts";
import { uniqueNames } from "../../base/unique_names.ts";
import { compose, IDENTITY, type Mat4 } from "../../math/matrix.ts";
import { normalizeInPlace } from "../../math/quaternion.ts";
import type { Skin } from "../../model/geometry.ts";
import type { JsonObject, Material } from "../../model/material.ts";
import { addClip, createModel, createVisual, type Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import { checkFinite } from "../shared/checks.ts";
import type { ModelReader } from "../shared/reading.ts";
import { Accessors } from "./accessors.ts";
import { type GltfTargets, readGltfAnimation } from "./animations.ts";
import { Container } from "./container.ts";
import { unitOfGenerator } from "./generator.ts";
import { readGltfMaterials } from "./materials.ts";
import { type PrimitiveGroup, readParts } from "./meshes.ts";
import type { Json } from "./schema.ts";
import { unreadParts } from "./unread.ts";

function matrixOf(translation: Iterable<number>, rotation: Iterable<number>, scale: Iterable<number>): Mat4 {
  const unit = Float64Array.from(rotation);
  normalizeInPlace(unit, 0);
  return compose(translation, unit, scale);
}

/** The topmost node above each node. Refuses nodes that do not form trees. */
function rootsOf(container: Container): Int32Array {
  const { nodes } = container.json;
  const parents = new Int32Array(nodes.length).fill(WORLD);
  checkLimit("nodes", nodes.length, { file: container.file.name });
  nodes.forEach(({ children }, parent) => {
    for (const child of children) {
      container.get("nodes", child);
      if (parents[child] !== WORLD) throw container.error(`/nodes/${child} has two parents; glTF allows one.`);
      parents[child] = parent;
    }
  });
  const roots = parents.map((parent, node) => parent === WORLD ? node : -1);
  const reached = [...roots].filter((node) => node >= 0);
  for (const node of reached) {
    for (const child of nodes[node].children) {
      roots[child] = roots[node];
      reached.push(child);
    }
  }
  if (roots.includes(-1)) throw container.error(`the parents of /nodes/${roots.indexOf(-1)} form a cycle. Break it.`);
  return roots;
}

/** Adds the default scene's nodes, and any skeleton outside it that its skins use. */
function placeNodes(container: Container, model: Model): Map<number, number> {
  const { json } = container;
  const roots = rootsOf(container);
  const placed = new Map<number, number>();
  const rootOf = (node: number): number => {
    container.get("nodes", node); // Refuses a node that is not there.
    return roots[node];
  };
  const tops = new Set(json.scenes.length > 0 ? container.get("scenes", json.scene ?? 0).nodes.map(rootOf) : roots);
  if (json.scenes.length > 1) {
    container.warn(`${container.file.name}: of ${json.scenes.length} scenes, the default one is read.`);
  }
  const skins = new Set<number>();
  for (const top of tops) {
    const pending = [[top, WORLD]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [index, parent] = next;
      const { name, matrix, translation, rotation, scale, children, skin, extensions } = json.nodes[index];
      const node = model.tree.add(name || `node${index}`, parent, matrix ?? matrixOf(translation, rotation, scale));
      placed.set(index, node);
      if (extensions?.KHR_node_visibility?.visible === false) model.hidden.add(node);
      for (const child of children.toReversed()) pending.push([child, node]);
      if (skin === undefined || skins.has(skin)) continue;
      skins.add(skin);
      for (const joint of container.get("skins", skin).joints) tops.add(rootOf(joint));
    }
  }
  return placed;
}

function readSkin(accessors: Accessors, index: number, nodes: Map<number, number>): Skin {
  const { container } = accessors;
  const { joints, inverseBindMatrices } = container.get("skins", index);
  const inverseBinds = inverseBindMatrices === undefined
    ? new Float64Array(joints.length * 16).map((_, i) => IDENTITY[i % 16])
    : accessors.read(inverseBindMatrices, Float64Array, 16).slice(0, joints.length * 16);
  if (inverseBinds.length < joints.length * 16) {
    throw container.error(`/skins/${index} has ${joints.length} joints, but ${inverseBinds.length / 16} matrices.`);
  }
  checkFinite(inverseBinds, `/skins/${index}`, container.file.name);
  return { joints: Int32Array.from(joints, (joint) => nodes.get(joint)!), inverseBinds };
}

/** Where a node draws its mesh: once, unless it has instances. */
function instancesOf(accessors: Accessors, { extensions }: Json["nodes"][number]): Mat4[] {
  const attributes = extensions?.EXT_mesh_gpu_instancing?.attributes;
  const { container } = accessors;
  if (!attributes) return [IDENTITY];
  const counts = new Set(Object.values(attributes).map((index) => container.get("accessors", index).count));
  if (counts.size !== 1) throw container.error("the attributes of a node's instances differ in their counts.");
  const [count] = counts;
  const file = container.file.name;
  checkLimit("nodes", count, { file });
  const part = (name: string, i: number, rest: number[]): Iterable<number> => {
    if (!(name in attributes)) return rest;
    return accessors.read(attributes[name], Float64Array, rest.length).subarray(i * rest.length, (i + 1) * rest.length);
  };
  return Array.from({ length: count }, (_, i) => {
    const matrix = matrixOf(
      part("TRANSLATION", i, [0, 0, 0]),
      part("ROTATION", i, [0, 0, 0, 1]),
      part("SCALE", i, [1, 1, 1]),
    );
    return checkFinite(matrix, "a node's instances", file);
  });
}

function placeVisuals(accessors: Accessors, materials: Material[], placed: GltfTargets): void {
  const { container } = accessors;
  const { model, nodes } = placed;
  const skins = new Map<number, Skin>();
  const parts = new Map<string, PrimitiveGroup[]>();
  const note = (lists: Map<number, number[]>, key: number): void => {
    if (!lists.has(key)) lists.set(key, []);
    lists.get(key)!.push(model.visuals.length - 1);
  };
  for (const [index, node] of nodes) {
    const source = container.json.nodes[index];
    if (source.mesh === undefined) continue;
    if (source.skin !== undefined && !skins.has(source.skin)) {
      skins.set(source.skin, readSkin(accessors, source.skin, nodes));
    }
    const skin = skins.get(source.skin ?? -1);
    const jointCount = skin?.joints.length ?? 0;
    const key = `${source.mesh} ${jointCount}`;
    if (!parts.has(key)) parts.set(key, readParts(accessors, source.mesh, materials, jointCount));
    const weights = source.weights ?? container.get("meshes", source.mesh).weights;
    const instances = instancesOf(accessors, source);
    checkLimit("nodes", model.visuals.length + instances.length * parts.get(key)!.length, {
      file: container.file.name,
    });
    for (const matrix of instances) {
      for (const { mesh, materials, materialNumbers: [material, ...others] } of parts.get(key)!) {
        model.visuals.push(createVisual(node, mesh, { matrix, materials, weights, skin: mesh.influences && skin }));
        note(placed.visualsOfNode, index);
        if (material !== undefined && others.length === 0) note(placed.visualsOfMaterial, material);
      }
    }
  }
}

export const readGltf: ModelReader = async (file, { warn }) => {
  const container = await Container.open(file, warn);
  const accessors = new Accessors(container);
  const { json } = container;
  const compressed = json.meshes.flatMap(({ primitives }) => primitives).filter(({ extensions }) =>
    extensions?.KHR_draco_mesh_compression
  );
  if (compressed.length > 0) await (await import("./draco.ts")).decodeDraco(accessors, compressed);
  // A file may be a library of meshes, with no scene to place them in.
  if (json.nodes.length === 0) {
    const rest = { children: [], translation: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] };
    json.nodes = json.meshes.map(({ name }, mesh) => ({ ...rest, name, mesh }));
    if (json.scenes.every(({ nodes }) => nodes.length === 0)) json.scenes = [];
  }
  const model = createModel();
  model.metersPerUnit = unitOfGenerator((container.raw.asset as JsonObject).generator);
  const nodes = placeNodes(container, model);
  const placed = { model, nodes, visualsOfNode: new Map(), visualsOfMaterial: new Map() };
  const { materials, dropped } = await readGltfMaterials(container);
  placeVisuals(accessors, materials, placed);
  if (accessors.leftOut.size > 0) {
    const list = [...accessors.leftOut].slice(0, 5).map((index) => `/accessors/${index}`).join(", ");
    warn(`${file.name}: damaged tangents or texture coordinates are left out, such as ${list}.`);
  }
  model.unread = [...new Set([...unreadParts(container, [...nodes.keys()]), ...dropped])];
  for (const clip of uniqueNames(json.animations.map((_, i) => readGltfAnimation(accessors, i, placed)))) {
    addClip(model, clip);
  }
  return model;
};
