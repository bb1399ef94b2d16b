// Makes the JSON of materials, textures and samplers. glTF-Transform would drop the extensions that it does not know.
import { cached } from "../../base/cached.ts";
import { pictureType } from "../../codecs/image/picture_type.ts";
import { scaled } from "../../math/vector.ts";
import type { Rgba } from "../../model/color.ts";
import {
  type GltfImageRecord,
  type GltfMaterialRecord,
  type GltfTextureRecord,
  isEmissive,
  type JsonObject,
  MATTE,
  type Texture,
} from "../../model/material.ts";
import type { TrsMaterial } from "../shared/trs_scene/types.ts";
import { extensionsIn, mapTextureInfos, texCoordOf } from "./material_json.ts";
import { FILTER_CODES, type MaterialJson, type TextureInfo, WRAP_CODES } from "./material_schema.ts";

/** A list of the document, which has each entry once. */
class JsonList {
  readonly entries: JsonObject[] = [];
  readonly #numbers = new Map<string, number>();

  numberOf(entry: JsonObject): number {
    const text = JSON.stringify(entry);
    if (!this.#numbers.has(text)) this.#numbers.set(text, this.entries.push(JSON.parse(text)) - 1);
    return this.#numbers.get(text)!;
  }
}

function samplerOf({ wrap = ["repeat", "repeat"], magFilter, minFilter, mipmapFilter }: Texture): JsonObject {
  const hasMinFilter = minFilter !== undefined || mipmapFilter !== undefined;
  return {
    wrapS: WRAP_CODES[wrap[0]],
    wrapT: WRAP_CODES[wrap[1]],
    magFilter: magFilter && FILTER_CODES[magFilter].none,
    minFilter: hasMinFilter ? FILTER_CODES[minFilter ?? "linear"][mipmapFilter ?? "linear"] : undefined,
  };
}

function alphaModeOf({ color, texture, pbr }: TrsMaterial): MaterialJson["alphaMode"] {
  if (color[3] < 1 || pbr?.alphaMode === "blend") return "BLEND";
  if (pbr) return pbr.alphaMode === "mask" ? "MASK" : undefined;
  return texture && !texture.opaque && pictureType(texture.bytes) === "png" ? "MASK" : undefined;
}

/** Sets a material's base colour, unless it has that one already. */
function recolor(json: MaterialJson, color: Rgba): void {
  const glossy = json.extensions?.KHR_materials_pbrSpecularGlossiness;
  const own = glossy?.diffuseFactor ?? json.pbrMetallicRoughness?.baseColorFactor ?? [1, 1, 1, 1];
  const blends = json.alphaMode === "BLEND" || color[3] < 1;
  const factor = blends ? color : color.with(3, own[3]);
  if (blends && json.alphaMode !== "BLEND") {
    json.alphaMode = "BLEND";
    json.alphaCutoff = undefined;
  }
  if (factor.every((value, i) => Math.abs(value - own[i]) < 1e-7)) return;
  json.pbrMetallicRoughness = { ...json.pbrMetallicRoughness, baseColorFactor: factor };
  if (glossy) glossy.diffuseFactor = factor;
}

export class MaterialTable {
  /** In the order of their numbers. */
  readonly images: GltfImageRecord[] = [];
  readonly #materials = new JsonList();
  readonly #textures = new JsonList();
  readonly #samplers = new JsonList();
  readonly #imageNumbers = new Map<Uint8Array, number>();
  readonly #required = new Set<string>();

  constructor(readonly losses: Set<string>) {}

  /** Adds a material if it is new. `uvSets` is how many sets of texture coordinates its mesh has. */
  numberOf(material: TrsMaterial, uvSets: number): number {
    const json = material.gltf ? this.#fromRecord(material.gltf, uvSets) : this.#fromFields(material);
    recolor(json, material.color);
    return this.#materials.numberOf({ ...json, name: material.name || undefined });
  }

  /** Whether a material's mesh must have tangents. With a normal map, a viewer makes them itself. */
  needsTangents(number: number): boolean {
    const { normalTexture, extensions = {} } = this.#materials.entries[number] as MaterialJson;
    const coat = extensions.KHR_materials_clearcoat as JsonObject | undefined;
    return !normalTexture && Boolean(coat?.clearcoatNormalTexture ?? extensions.KHR_materials_anisotropy);
  }

  /** Puts the lists into a document that has a blank entry for each material and image. */
  writeInto(document: JsonObject): void {
    const lists = { materials: this.#materials, textures: this.#textures, samplers: this.#samplers };
    for (const [name, { entries }] of Object.entries(lists)) {
      if (entries.length > 0) document[name] = entries;
    }
    this.images.forEach(({ json }, index) => Object.assign((document.images as JsonObject[])[index], json));

    const used = new Set(extensionsIn([document.materials, document.textures, document.samplers, document.images]));
    const required = used.intersection(this.#required);
    if (used.size > 0) document.extensionsUsed = [...used];
    if (required.size > 0) document.extensionsRequired = [...required];
  }

  #fromRecord({ json, textures, required }: GltfMaterialRecord, uvSets: number): MaterialJson {
    for (const name of required) this.#required.add(name);
    return mapTextureInfos(json, (info) => {
      if (texCoordOf(info) >= uvSets) {
        this.losses.add("textures on meshes that have no texture coordinates for them");
        return undefined;
      }
      const index = this.#recordedTexture(textures.get(info.index)!);
      return index < 0 ? undefined : { ...info, index };
    });
  }

  /** The texture's new number, or -1 if none of its images could be read. */
  readonly #recordedTexture = cached(({ json, sampler, images }: GltfTextureRecord): number => {
    if (images.size === 0) return -1;
    const renumbered = (source: unknown): number | undefined => {
      const image = images.get(source as number);
      return image && this.#imageNumber(image);
    };
    const extensions = Object.entries(json.extensions ?? {})
      .filter(([, { source }]) => source === undefined || images.has(source))
      .map(([name, extension]) => [name, { ...extension, source: renumbered(extension.source) }]);
    return this.#textures.numberOf({
      ...json,
      source: renumbered(json.source),
      sampler: sampler && this.#samplers.numberOf(sampler),
      extensions: extensions.length > 0 ? Object.fromEntries(extensions) : undefined,
    });
  });

  #fromFields(material: TrsMaterial): MaterialJson {
    const { texture, pbr = MATTE } = material;
    const alphaMode = alphaModeOf(material);
    const normal = this.#textureInfo(pbr.maps.normal);
    const occlusion = this.#textureInfo(pbr.maps.occlusion);

    // The core of glTF holds an emission of at most 1.
    const emissiveStrength = Math.max(1, ...pbr.emissive);
    const extensions = {
      ...pbr.unlit && { KHR_materials_unlit: {} },
      ...emissiveStrength > 1 && !pbr.unlit && { KHR_materials_emissive_strength: { emissiveStrength } },
    };
    return {
      alphaMode,
      alphaCutoff: alphaMode === "MASK" ? pbr.alphaCutoff : undefined,
      doubleSided: pbr.doubleSided,
      pbrMetallicRoughness: {
        baseColorTexture: this.#textureInfo(texture),
        metallicFactor: pbr.metallic,
        roughnessFactor: pbr.roughness,
        metallicRoughnessTexture: this.#textureInfo(pbr.maps.metallicRoughness),
      },
      normalTexture: normal && { ...normal, scale: pbr.normalScale },
      occlusionTexture: occlusion && { ...occlusion, strength: pbr.occlusionStrength },
      emissiveFactor: isEmissive(pbr) ? scaled(pbr.emissive, 1 / emissiveStrength) : undefined,
      emissiveTexture: this.#textureInfo(pbr.maps.emissive),
      extensions: Object.keys(extensions).length > 0 ? extensions : undefined,
    };
  }

  #textureInfo(texture?: Texture): TextureInfo | undefined {
    if (!texture) return undefined;
    const { bytes, uvSet, transform } = texture;
    const type = pictureType(bytes);
    if (!type) {
      this.losses.add("textures that are neither PNG nor JPEG");
      return undefined;
    }
    const source = this.#imageNumber({ bytes, mimeType: `image/${type}`, json: {} });
    const index = this.#textures.numberOf({ source, sampler: this.#samplers.numberOf(samplerOf(texture)) });
    return { index, texCoord: uvSet, extensions: transform && { KHR_texture_transform: { ...transform } } };
  }

  #imageNumber(image: GltfImageRecord): number {
    if (!this.#imageNumbers.has(image.bytes)) this.#imageNumbers.set(image.bytes, this.images.push(image) - 1);
    return this.#imageNumbers.get(image.bytes)!;
  }
}
