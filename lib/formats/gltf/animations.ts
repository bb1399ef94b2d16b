import { quote } from "../../base/errors.ts";
import { decompose } from "../../math/quaternion.ts";
import { toSrgb } from "../../math/srgb.ts";
import { type Clip, createClip, type Motion } from "../../model/clip.ts";
import type { Mesh } from "../../model/geometry.ts";
import { constantKeys, type Keys } from "../../model/keys.ts";
import type { Model } from "../../model/model.ts";
import { checkKeys, unitRotations } from "../shared/checks.ts";
import type { Accessors } from "./accessors.ts";
import type { Json } from "./schema.ts";

const INTERPOLATIONS = { LINEAR: "linear", STEP: "step", CUBICSPLINE: "cubic" } as const;

/** Where the file's nodes and materials went in the model. */
export interface GltfTargets {
  model: Model;
  nodes: Map<number, number>;
  visualsOfNode: Map<number, number[]>;
  /** Only visuals that have this one material. */
  visualsOfMaterial: Map<number, number[]>;
}

/** What an animated node keeps of its own transform. */
function restMotion(node: number, source: Json["nodes"][number]): Motion {
  const { translation, rotation, scale } = source.matrix ? decompose(Float64Array.from(source.matrix)) : source;
  return {
    node,
    operator: "rarc",
    translation: constantKeys(translation),
    rotation: unitRotations(constantKeys(rotation)),
    scale: scale.every((factor) => factor === 1) ? undefined : constantKeys(scale),
  };
}

export function readGltfAnimation(accessors: Accessors, index: number, placed: GltfTargets): Clip {
  const { container } = accessors;
  const { name, samplers, channels } = container.get("animations", index);
  const motions = new Map<number, Motion>();
  const weights: Clip["weights"] = [];
  const colors: Clip["colors"] = [];
  const file = container.file.name;
  const skipped = new Set<string>();
  for (const { sampler, target } of channels) {
    const pointer = target.extensions?.KHR_animation_pointer?.pointer ?? `/nodes/${target.node}/${target.path}`;
    const what = `the animation of ${quote(pointer)}`;
    const keysOf = (width: number, elementWidth = width): Keys => {
      if (sampler >= samplers.length) throw container.error(`${what} uses sampler ${sampler} of ${samplers.length}.`);
      const { input, output, interpolation } = samplers[sampler];
      const times = accessors.read(input, Float64Array, 1);
      const values = accessors.read(output, Float64Array, elementWidth);
      return checkKeys({ times, values, interpolation: INTERPOLATIONS[interpolation] }, width, what, file);
    };
    const [, number, path] = /^\/nodes\/(\d+)\/(translation|rotation|scale|weights)$/.exec(pointer) ?? [];
    const [, material] = /^\/materials\/(\d+)\/pbrMetallicRoughness\/baseColorFactor$/.exec(pointer) ?? [];
    if (path === "weights") {
      for (const visual of placed.visualsOfNode.get(Number(number)) ?? []) {
        const { morphs } = placed.model.visuals[visual].mesh as Mesh;
        if (morphs) weights.push({ visual, keys: keysOf(morphs.length, 1) });
      }
    } else if (path) {
      const source = container.get("nodes", Number(number));
      const node = placed.nodes.get(Number(number));
      if (node === undefined) continue;
      if (!motions.has(node)) motions.set(node, restMotion(node, source));
      const keys = path === "rotation" ? unitRotations(keysOf(4)) : keysOf(3);
      motions.get(node)![path as "translation" | "rotation" | "scale"] = keys;
    } else if (placed.visualsOfMaterial.has(Number(material))) {
      const linear = keysOf(4);
      const isCubic = linear.interpolation === "cubic";
      // Tangents do not survive the change of colour space, so a cubic curve keeps only its values.
      const isValue = (i: number): boolean => !isCubic || (i % 12 >= 4 && i % 12 < 8);
      const values = linear.values.filter((_, i) => isValue(i)).map(toSrgb);
      const keys: Keys = { ...linear, values, interpolation: isCubic ? "linear" : linear.interpolation };
      for (const visual of placed.visualsOfMaterial.get(Number(material))!) colors.push({ visual, keys });
    } else skipped.add(pointer);
  }
  if (skipped.size > 0) {
    container.warn(`${file}: ${skipped.size} animated properties are left out, such as ${quote([...skipped][0])}.`);
  }
  return createClip(name || `clip${index}`, { motions: [...motions.values()], weights, colors });
}
