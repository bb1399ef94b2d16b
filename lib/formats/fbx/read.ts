import { ArcstackError, quote } from "../../base/errors.ts";
import { uniqueNames } from "../../base/unique_names.ts";
import { length, subtract, type Vec3, vectorAt } from "../../math/vector.ts";
import { sceneBounds } from "../../mesh/bounds.ts";
import { type Clip, createClip } from "../../model/clip.ts";
import { setMorphWeight, type VertexCache } from "../../model/geometry.ts";
import { addClip, copyModel, createModel, createVisual, DEFAULT_COLOR, type Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import { instantAt, worldOf } from "../../pose/instant.ts";
import { checkFinite } from "../shared/checks.ts";
import type { ModelReader } from "../shared/reading.ts";
import { type FbxTargets, readMotions, readWeights } from "./animation.ts";
import { restPercentOf } from "./blend_shapes.ts";
import { readVertexCache } from "./caches.ts";
import { type FbxGeometry, readFbxGeometry } from "./geometry.ts";
import { readFbxMaterials } from "./materials.ts";
import { documentOf, type FbxDocument, type FbxObject } from "./objects.ts";
import { parseRecords } from "./records.ts";
import { skinOf } from "./skin.ts";
import { FbxTake, restProperty } from "./take.ts";
import { arcAt, arcPartsOf, geometricOf } from "./transform.ts";
import { camerasAndLights, noteUnused } from "./unused.ts";

function emptyModel({ settings }: FbxDocument): Model {
  const axis = (name: string, fallback: number): Vec3 => {
    const index = settings.number(name, fallback);
    const sign = Math.sign(settings.number(`${name}Sign`, 1));
    return [0, 1, 2].map((i) => i === index ? sign : 0) as Vec3;
  };
  const up = axis("UpAxis", 1);
  const front = axis("FrontAxis", 2);
  const isSound = up.filter((value, i) => value || front[i]).length === 2;
  const model = isSound ? createModel(up, front) : createModel();
  return { ...model, metersPerUnit: settings.number("UnitScaleFactor", 1) / 100 };
}

function placeNodes({ objects, file }: FbxDocument, { tree }: Model): FbxTargets["nodes"] {
  const all = objects.filter(({ kind }) => kind === "Model");
  const below = new Set(all.flatMap((object) => object.linked("Model")));
  const pending: [FbxObject, FbxObject?][] = all.filter((object) => !below.has(object)).reverse().map((top) => [top]);
  const nodes: FbxTargets["nodes"] = new Map();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [object, parent] = next;
    if (nodes.has(object)) continue;
    const above = parent && nodes.get(parent);
    const { parts, scales } = arcPartsOf(object, restProperty, above?.scales);
    const arc = checkFinite(arcAt(parts, 0), `the transform of ${quote(object.name)}`, file.name);
    nodes.set(object, { node: tree.add(object.name, above?.node ?? WORLD, arc), parent, scales });
    for (const child of object.linked("Model").reverse()) pending.push([child, object]);
  }
  const stray = all.find((object) => !nodes.has(object));
  if (stray) throw new ArcstackError(`the parents of ${quote(stray.name)} form a cycle. Break it.`, stray);
  return nodes;
}

/** Adds a visual for each mesh of each node. Returns what the takes will deform them with. */
async function addMeshes(
  document: FbxDocument,
  model: Model,
  nodes: FbxTargets["nodes"],
): Promise<Pick<FbxTargets, "channels"> & Pick<Clip, "caches">> {
  const allMaterials = await readFbxMaterials(document);
  const geometries = new Map<FbxObject, FbxGeometry[]>();
  const cacheOf = new Map<FbxObject, VertexCache | undefined>();
  const channelsOf: FbxTargets["channels"] = new Map();
  const caches: Clip["caches"] = [];
  for (const [object, { node }] of nodes) {
    const materials = object.linked("Material").map((it) => allMaterials.get(it) ?? { color: DEFAULT_COLOR });
    if (materials.length === 0) materials.push({ color: DEFAULT_COLOR });
    for (const source of new Set(object.linked("Geometry"))) {
      if (source.variety !== "Mesh") {
        document.omissions.add("surface", object.name);
        continue;
      }

      // Instances share a mesh if they have as many materials.
      if (!geometries.has(source)) geometries.set(source, []);
      const versions = geometries.get(source)!;
      versions[materials.length] ??= readFbxGeometry(source, materials.length, document);
      const { mesh, channels, clusters } = versions[materials.length];
      if (mesh.positions.length === 0) continue;

      const { morphs = [] } = mesh;
      const weights = morphs.map(() => 0);
      channels.forEach((channel, target) => setMorphWeight(weights, morphs, target, restPercentOf(channel) / 100));
      const matrix = geometricOf(object);
      const skin = mesh.influences && skinOf(clusters, matrix, (joint) => nodes.get(joint)?.node ?? node);
      const visual = model.visuals.length;
      model.visuals.push(createVisual(node, mesh, { matrix, materials, skin, weights }));
      channelsOf.set(visual, { mesh, channels });

      if (!cacheOf.has(source)) cacheOf.set(source, await readVertexCache(source, mesh, document));
      const cache = cacheOf.get(source);
      if (cache) caches.push({ visual, cache });
    }
  }
  return { channels: channelsOf, caches };
}

/** For each node, the diagonal of the whole model at rest, in the units of the node's parent. */
function sizesIn(model: Model): number[] {
  // A model that has been posed must not change, so a copy is posed.
  const rest = instantAt(copyModel(model), 0);
  const bounds = sceneBounds(rest);
  const size = bounds ? length(subtract(bounds.max, bounds.min)) : 0;
  return model.tree.names.map((_, node) => {
    const world = worldOf(rest, model.tree.parents[node]);
    const own = size / Math.max(...[0, 4, 8].map((at) => length(vectorAt(world, at))));
    return Number.isFinite(own) ? own : 0;
  });
}

/** A clip for each take that moves something. Every one of them plays the vertex caches. */
function readTakes(document: FbxDocument, targets: FbxTargets, caches: Clip["caches"], played: Set<FbxObject>): Clip[] {
  const { objects, file, ticksPerSecond } = document;
  const stacks = objects.filter(({ kind }) => kind === "AnimationStack");
  if (stacks.length === 0) return caches.length > 0 ? [createClip(file.stem, { caches })] : [];
  return stacks.flatMap((stack) => {
    const take = new FbxTake(stack, document, played);
    const motions = readMotions(take, targets);
    const weights = readWeights(take, targets);
    if (motions.length + weights.length + caches.length === 0) return [];
    const start = take.span.start / ticksPerSecond;
    const shifted = caches.map(({ visual, cache }) => {
      return { visual, cache: { ...cache, times: cache.times.map((time) => time - start) } };
    });
    const clip = createClip(stack.name || file.stem, { motions, weights, caches: shifted });
    return [take.isSpanStated ? { ...clip, duration: take.span.duration } : clip];
  });
}

export const readFbx: ModelReader = async (file, { warn }) => {
  const document = documentOf(parseRecords(await file.bytes(), file.name), file, warn);
  const model = emptyModel(document);
  const nodes = placeNodes(document, model);
  const { channels, caches } = await addMeshes(document, model, nodes);
  const hasCurves = document.objects.some(({ kind }) => kind === "AnimationCurve");
  const targets = { nodes, channels, sizes: hasCurves ? sizesIn(model) : model.tree.names.map(() => 0) };
  const played = new Set<FbxObject>();
  for (const clip of uniqueNames(readTakes(document, targets, caches, played))) addClip(model, clip);
  noteUnused(document, played);
  model.unread = camerasAndLights(document);
  document.omissions.report(file.name, warn);
  return model;
};
