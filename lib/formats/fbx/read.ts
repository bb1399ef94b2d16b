import { ArcstackError, quote } from "../../base/errors.ts";
import { uniqueNames } from "../../base/unique_names.ts";
import type { Vec3 } from "../../math/vector.ts";
import { addClip, createModel, createVisual, DEFAULT_COLOR, type Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import { checkFinite } from "../shared/checks.ts";
import type { ModelReader } from "../shared/reading.ts";
import { type FbxTargets, readClip } from "./animation.ts";
import { type FbxGeometry, readFbxGeometry, skinOf } from "./geometry.ts";
import { readFbxMaterials } from "./materials.ts";
import { documentOf, type FbxDocument, type FbxObject } from "./objects.ts";
import { parseRecords } from "./records.ts";
import { geometricOf, inheritsScaleUnturned, restArc } from "./transform.ts";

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

function placeNodes({ objects, file, warn }: FbxDocument, { tree }: Model): FbxTargets["nodes"] {
  const all = objects.filter(({ kind }) => kind === "Model");
  const below = new Set(all.flatMap((object) => object.linked("Model")));
  const pending: [FbxObject, FbxObject?][] = all.filter((object) => !below.has(object)).reverse().map((top) => [top]);
  const nodes: FbxTargets["nodes"] = new Map();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [object, parent] = next;
    if (nodes.has(object)) continue;
    if (parent && inheritsScaleUnturned(object, parent)) {
      warn(`${file.name}: ${quote(object.name)} is sheared by its parent's scale. Freeze that scale before exporting.`);
    }
    const arc = checkFinite(restArc(object, parent), `the transform of ${quote(object.name)}`, file.name);
    nodes.set(object, { node: tree.add(object.name, parent ? nodes.get(parent)!.node : WORLD, arc), parent });
    for (const child of object.linked("Model").reverse()) pending.push([child, object]);
  }
  const stray = all.find((object) => !nodes.has(object));
  if (stray) throw new ArcstackError(`the parents of ${quote(stray.name)} form a cycle. Break it.`, stray);
  return nodes;
}

export const readFbx: ModelReader = async (file, { warn }) => {
  const document = documentOf(parseRecords(await file.bytes(), file.name), file, warn);
  const model = emptyModel(document);
  const placed: FbxTargets = { nodes: placeNodes(document, model), channels: new Map() };
  const allMaterials = await readFbxMaterials(document);
  const geometries = new Map<FbxObject, FbxGeometry[]>();
  for (const [object, { node }] of placed.nodes) {
    const materials = object.linked("Material").map((material) =>
      allMaterials.get(material) ?? { color: DEFAULT_COLOR }
    );
    if (materials.length === 0) materials.push({ color: DEFAULT_COLOR });
    for (const source of object.linked("Geometry")) {
      if (source.variety !== "Mesh") {
        warn(`${file.name}: ${quote(object.name)} is left out: it is a ${source.variety}, not a mesh.`);
        continue;
      }
      // Instances share a mesh if they have as many materials.
      if (!geometries.has(source)) geometries.set(source, []);
      const { mesh, channels, clusters } = geometries.get(source)![materials.length] ??= readFbxGeometry(
        source,
        materials.length,
        document,
      );
      if (mesh.positions.length === 0) continue;
      const matrix = geometricOf(object);
      const weights = channels.map((channel) => channel.number("DeformPercent") / 100);
      const skin = mesh.influences && skinOf(clusters, matrix, (joint) => placed.nodes.get(joint)?.node ?? node);
      placed.channels.set(
        model.visuals.push(createVisual(node, mesh, { matrix, materials, skin, weights })) - 1,
        channels,
      );
    }
  }
  const clips = document.objects.filter(({ kind }) => kind === "AnimationStack").map((stack) =>
    readClip(stack, placed, document)
  );
  for (const clip of uniqueNames(clips.filter(({ motions, weights }) => motions.length + weights.length > 0))) {
    addClip(model, clip);
  }
  return model;
};
