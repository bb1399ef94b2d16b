// What a glTF file's materials mean.
import { quote } from "../../base/errors.ts";
import { toSrgb } from "../../math/srgb.ts";
import { scaled } from "../../math/vector.ts";
import type { Rgba } from "../../model/color.ts";
import {
  type GltfMaterialRecord,
  type Material,
  MATTE,
  type Pbr,
  type Texture,
  type UvTransform,
  type Wrap,
} from "../../model/material.ts";
import type { Container } from "./container.ts";
import { texCoordOf } from "./material_json.ts";
import { MaterialRecords } from "./material_records.ts";
import { FILTER_CODES, type MaterialJson, type SamplerJson, type TextureInfo, WRAP_CODES } from "./material_schema.ts";

const ALPHA_MODES = { OPAQUE: "opaque", MASK: "mask", BLEND: "blend" } as const;
/** No alpha reaches this cutoff. */
const CUTS_ALL = 2;

function wrapOf(code?: number): Wrap {
  if (code === WRAP_CODES.clamp) return "clamp";
  return code === WRAP_CODES.mirror ? "mirror" : "repeat";
}

function samplingOf({ wrapS, wrapT, magFilter, minFilter }: SamplerJson): Partial<Texture> {
  const { nearest, linear } = FILTER_CODES;
  const sampling: Partial<Texture> = { wrap: [wrapOf(wrapS), wrapOf(wrapT)] };
  if (magFilter === nearest.none) sampling.magFilter = "nearest";
  if (Object.values(nearest).some((code) => code === minFilter)) sampling.minFilter = "nearest";
  for (const between of ["none", "nearest"] as const) {
    if (minFilter === nearest[between] || minFilter === linear[between]) sampling.mipmapFilter = between;
  }
  return sampling;
}

/** Undefined if it changes nothing. */
function transformOf({ extensions }: TextureInfo): UvTransform | undefined {
  const { offset = [0, 0], rotation = 0, scale = [1, 1] } = extensions?.KHR_texture_transform ?? {};
  const isIdentity = rotation === 0 && offset.every((value) => value === 0) && scale.every((value) => value === 1);
  return isIdentity ? undefined : { offset, rotation, scale };
}

/** `shared` holds the file's textures so far, so that materials which use one alike share it on the GPU. */
function materialOf(record: GltfMaterialRecord, shared: Map<string, Texture>): Material {
  const textureOf = (info: TextureInfo | undefined, opaque: boolean): Texture | undefined => {
    const source = info && record.textures.get(info.index);
    const image = source?.images.get(source.json.source as number);
    if (!info || !source || !image) return undefined;
    const uvSet = texCoordOf(info) || undefined;
    const transform = transformOf(info);
    const key = JSON.stringify([info.index, opaque, uvSet, transform]);
    if (!shared.has(key)) {
      const { bytes, mimeType } = image;
      shared.set(key, { bytes, mimeType, opaque, ...samplingOf(source.sampler ?? {}), uvSet, transform });
    }
    return shared.get(key);
  };

  const json = record.json as MaterialJson;
  const { pbrMetallicRoughness: metal = {}, extensions = {} } = json;
  const glossy = extensions.KHR_materials_pbrSpecularGlossiness;
  const alphaMode = ALPHA_MODES[json.alphaMode ?? "OPAQUE"];
  const color = (glossy?.diffuseFactor ?? metal.baseColorFactor ?? [1, 1, 1, 1]).map(toSrgb) as Rgba;
  const texture = textureOf(glossy?.diffuseTexture ?? metal.baseColorTexture, alphaMode === "opaque");

  // The opacity of our colour always blends, so that of a mask goes into its cutoff.
  const cutoff = json.alphaCutoff ?? 0.5;
  const alphaCutoff = cutoff === 0 ? 0 : Math.min(CUTS_ALL, cutoff / color[3]);
  if (alphaMode !== "blend") color[3] = 1;

  const pbr: Pbr = {
    metallic: metal.metallicFactor ?? 1,
    roughness: metal.roughnessFactor ?? 1,
    emissive: scaled(
      json.emissiveFactor ?? [0, 0, 0],
      extensions.KHR_materials_emissive_strength?.emissiveStrength ?? 1,
    ),
    normalScale: json.normalTexture?.scale ?? 1,
    occlusionStrength: json.occlusionTexture?.strength ?? 1,
    maps: {
      metallicRoughness: glossy ? undefined : textureOf(metal.metallicRoughnessTexture, true),
      normal: textureOf(json.normalTexture, true),
      occlusion: textureOf(json.occlusionTexture, true),
      emissive: textureOf(json.emissiveTexture, true),
    },
    alphaMode,
    alphaCutoff,
    doubleSided: json.doubleSided ?? false,
    unlit: "KHR_materials_unlit" in extensions,
  };

  // The older model of specular colour and glossiness is shown as a surface that is not metal.
  if (glossy) {
    pbr.metallic = 0;
    pbr.roughness = glossy.specularGlossinessTexture ? MATTE.roughness : 1 - (glossy.glossinessFactor ?? 1);
  }
  return { name: json.name || undefined, color, texture, pbr, gltf: record };
}

/** The file's materials in its order, and a list of what they had that is not kept. */
export async function readGltfMaterials(container: Container): Promise<{ materials: Material[]; dropped: string[] }> {
  const records = new MaterialRecords(container);
  const shared = new Map<string, Texture>();
  const materials: Material[] = [];
  for (const index of container.json.materials.keys()) materials.push(materialOf(await records.read(index), shared));

  const [fault, ...others] = records.faults;
  if (fault) {
    const more = others.length > 0 ? ` and ${others.length} more` : "";
    container.warn(
      `${container.file.name}: glTF does not allow the value at ${quote(fault)}${more}. ` +
        "The nearest allowed value or the default is used.",
    );
  }
  return { materials, dropped: [...records.dropped] };
}
