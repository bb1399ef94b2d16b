// What Assimp's glTF exporter gets wrong. For one, it copies sRGB colours to where glTF's are linear.
import type { Warn } from "../../base/errors.ts";
import { readPicture } from "../../codecs/image/texture.ts";
import type { InputFile } from "../../io/input.ts";
import { clampToUnit } from "../../math/clamp.ts";
import { toLinear } from "../../math/srgb.ts";
import { isEmissive, type Material, MATTE, texturesOf } from "../../model/material.ts";
import type { Glb, TextureSlots } from "./glb.ts";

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

/** Embeds each picture that the GLB only names. Returns the numbers of those that cannot be had. */
async function embedImages({ json }: Glb, used: Set<number>, file: InputFile, warn: Warn): Promise<Set<number>> {
  const missing = new Set<number>();
  for (const index of used) {
    const image = json.images?.[index];
    if (!image) missing.add(index);
    if (image?.uri === undefined || image.uri.startsWith("data:")) continue;
    const isNamed = image.uri !== "" && !image.uri.startsWith("$texture_dummy");
    const picture = isNamed && await readPicture(file, image.uri, { warn });
    if (picture) image.uri = `data:${picture.mimeType};base64,${picture.bytes.toBase64()}`;
    else missing.add(index);
  }
  return missing;
}

/** A picture takes the place of the diffuse colour, as it does in FBX and Collada. */
export async function mendMaterials(glb: Glb, file: InputFile, warn: Warn): Promise<void> {
  const { materials = [], textures } = glb.json;

  // Remove the references to pictures that are missing.
  const owners: TextureSlots[] = materials.flatMap((material) => [material, material.pbrMetallicRoughness ?? {}]);
  const slots = owners.flatMap((owner) => {
    const names = Object.keys(owner).filter((name): name is keyof TextureSlots => name.endsWith("Texture"));
    return names.map((name) => ({ owner, name, image: textures?.[owner[name]!.index]?.source ?? -1 }));
  });
  const missing = await embedImages(glb, new Set(slots.map(({ image }) => image)), file, warn);
  for (const { owner, name, image } of slots) {
    if (missing.has(image)) delete owner[name];
  }

  for (const material of materials) {
    delete material.extensions;
    const surface = material.pbrMetallicRoughness ?? {};
    const color = surface.baseColorFactor ?? [1, 1, 1, 1];
    surface.baseColorFactor = surface.baseColorTexture ? [1, 1, 1, color[3]] : color.map(toLinear).map(clampToUnit);
    material.emissiveFactor = material.emissiveTexture
      ? [1, 1, 1]
      : material.emissiveFactor?.map(toLinear).map(clampToUnit);
  }
}

/**
 * Assimp works out a roughness from other settings, and gives one side to the materials of formats that have no such
 * notion. So of the GLB's material only the colours, the maps and the blending count.
 */
export function trustedMaterial({ name, color, texture, pbr }: Material): Material {
  const plain = { name, color, texture };
  if (!pbr) return plain;
  const hasMaps = texturesOf({ color, pbr }).length > 0;
  const isPlainTexture = !texture || (texture.opaque && !texture.transform && !texture.uvSet);
  if (!hasMaps && isPlainTexture && !isEmissive(pbr) && pbr.metallic === 0) return plain;
  const isStated = pbr.metallic > 0 || pbr.maps.metallicRoughness !== undefined;
  return { ...plain, pbr: { ...pbr, doubleSided: true, roughness: isStated ? pbr.roughness : MATTE.roughness } };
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
