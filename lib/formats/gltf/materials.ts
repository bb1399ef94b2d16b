import { readPicture } from "../../codecs/image/texture.ts";
import { toSrgb } from "../../math/srgb.ts";
import type { Rgba } from "../../model/color.ts";
import type { Material, Texture } from "../../model/material.ts";
import type { Container } from "./container.ts";
import type { TextureUse } from "./schema.ts";

const WRAPS: Record<number, "clamp" | "mirror"> = { 33071: "clamp", 33648: "mirror" };

export interface GltfMaterial {
  material: Material;
  /** Which texture coordinates the picture uses, and how they are moved. */
  use: TextureUse;
  isOpaque: boolean;
}

async function readImage(container: Container, index: number): Promise<Texture | undefined> {
  const { uri = "", bufferView } = container.get("images", index);
  const { file, warn } = container;
  if (bufferView === undefined && !/^data:/i.test(uri)) return readPicture(file, uri, { warn });
  const content = bufferView === undefined ? await container.resource(uri) : container.view(bufferView).slice();
  return readPicture(file, `/images/${index}`, { content, warn });
}

/** Each material's base colour and its picture. */
export async function readGltfMaterials(container: Container): Promise<GltfMaterial[]> {
  const images = new Map<number, Texture | undefined>();
  const textures = new Map<string, Texture | undefined>();
  const readTextureAt = async (index: number, opaque: boolean): Promise<Texture | undefined> => {
    const { source, sampler } = container.get("textures", index);
    if (source === undefined) {
      container.warn(`${container.file.name}: /textures/${index} is left out: it has no PNG or JPEG picture.`);
      return undefined;
    }
    if (!images.has(source)) images.set(source, await readImage(container, source));
    const image = images.get(source);
    const { wrapS = 0, wrapT = 0 } = sampler === undefined ? {} : container.get("samplers", sampler);
    return image && { ...image, opaque, wrap: [WRAPS[wrapS] ?? "repeat", WRAPS[wrapT] ?? "repeat"] };
  };

  const materials: GltfMaterial[] = [];
  for (const { name, alphaMode, pbrMetallicRoughness: metal, extensions } of container.json.materials) {
    const glossy = extensions?.KHR_materials_pbrSpecularGlossiness;
    const isOpaque = alphaMode !== "BLEND";
    const color = (glossy?.diffuseFactor ?? metal?.baseColorFactor ?? [1, 1, 1, 1]).map(toSrgb) as Rgba;
    const use = glossy?.diffuseTexture ?? metal?.baseColorTexture;
    if (isOpaque) color[3] = 1;
    const fillsAll = isOpaque && alphaMode !== "MASK";
    const key = `${use?.index} ${fillsAll}`;
    if (use && !textures.has(key)) textures.set(key, await readTextureAt(use.index, fillsAll));
    materials.push({
      material: { name: name || undefined, color, texture: textures.get(key) },
      use,
      isOpaque,
    });
  }
  return materials;
}
