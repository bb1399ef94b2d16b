// What Assimp's glTF exporter gets wrong. For one, it copies sRGB colours to where glTF's are linear.
import type { Warn } from "../../base/errors.ts";
import { readPicture } from "../../codecs/image/texture.ts";
import type { InputFile } from "../../io/input.ts";
import { toLinear } from "../../math/srgb.ts";
import type { Glb } from "./glb.ts";

const KEY_LISTS: Record<string, string> = { translation: "position", rotation: "rotation", scale: "scaling" };

export function mendMeshes(glb: Glb): void {
  const colors = new Set<number>();
  for (const primitive of glb.json.meshes?.flatMap(({ primitives }) => primitives) ?? []) {
    const { attributes } = primitive;
    const material = glb.json.materials?.[primitive.material ?? -1];
    // A triangle of no area gets a normal of NaN.
    if ("NORMAL" in attributes && !glb.floats(attributes.NORMAL).every(Number.isFinite)) delete attributes.NORMAL;
    if ("COLOR_0" in attributes) colors.add(attributes.COLOR_0);
    const isInvented = material?.name === "DefaultMaterial" && !material.pbrMetallicRoughness?.baseColorTexture;
    if (isInvented) delete primitive.material;
  }
  for (const accessor of colors) glb.floats(accessor).set(glb.floats(accessor).map(toLinear));
}

/** A picture takes the place of the diffuse colour, as it does in FBX and Collada. */
export async function mendMaterials({ json }: Glb, file: InputFile, warn: Warn): Promise<void> {
  const missing = new Set<object>();
  for (const material of json.materials ?? []) {
    delete material.extensions;
    const surface = material.pbrMetallicRoughness ?? {};
    const color = surface.baseColorFactor ?? [1, 1, 1, 1];
    const image = json.images?.[json.textures?.[surface.baseColorTexture?.index ?? -1]?.source ?? -1];
    if (image?.uri !== undefined && !image.uri.startsWith("data:") && !missing.has(image)) {
      const isNamed = image.uri !== "" && !image.uri.startsWith("$texture_dummy");
      const picture = isNamed && await readPicture(file, image.uri, { warn });
      if (picture) image.uri = `data:${picture.mimeType};base64,${picture.bytes.toBase64()}`;
      else missing.add(image);
    }
    if (!image || missing.has(image)) delete surface.baseColorTexture;
    surface.baseColorFactor = surface.baseColorTexture ? [1, 1, 1, color[3]] : color.map(toLinear);
  }
}

/** Where a file states no rate, Assimp divides its frame numbers by 0. */
export function lacksTimes(glb: Glb): boolean {
  const samplers = glb.json.animations?.flatMap(({ samplers }) => samplers) ?? [];
  return samplers.some(({ input }) => !glb.floats(input).every(Number.isFinite));
}

/** Takes the frame numbers from Assimp's own JSON dump, which lists the same keys in the same order. */
export function mendTimes(glb: Glb, dump: string, fps: number): void {
  // The dump does not escape names properly, so only its lists of keys are parsed.
  const lists = [...dump.matchAll(/"(position|rotation|scaling)keys":([^"}]*\])/g)]
    .map(([, kind, keys]) => ({ kind, keys: JSON.parse(keys) as [frame: number][] })).values();
  for (const { channels, samplers } of glb.json.animations ?? []) {
    for (const { sampler, target } of channels) {
      const times = glb.floats(samplers[sampler].input);
      const list = lists.next().value;
      if (list?.kind !== KEY_LISTS[target.path] || list.keys.length !== times.length) return;
      if (!times.every(Number.isFinite)) times.set(list.keys.map(([frame]) => frame / fps));
    }
  }
}
