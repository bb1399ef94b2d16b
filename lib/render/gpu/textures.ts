// Decodes a model's textures, and sends them to the GPU with their mipmaps.
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import { decodeImage, type Image } from "../../codecs/image/image.ts";
import { type GltfMaterialRecord, type Texture, texturesOf } from "../../model/material.ts";
import type { Model } from "../../model/model.ts";
import { mipLevelsOf } from "./mip_levels.ts";

const WRAPS = { repeat: "repeat", clamp: "clamp-to-edge", mirror: "mirror-repeat" } as const;
const WHITE: Image = { width: 1, height: 1, data: new Uint8Array(4).fill(255) };
/** A normal map that changes nothing. */
const FLAT: Image = { width: 1, height: 1, data: Uint8Array.of(128, 128, 255, 255) };
/**
 * Keeps a sampler to the first mip level. It is above 0 because the GPU clamps the level before it chooses between the
 * filters for large and for small texels.
 */
const FIRST_LEVEL_ONLY = 0.25;

/** Stands in for a texture that a material does not have. */
export const BLANK: Texture = { bytes: new Uint8Array(), mimeType: "" };

/** The image for each texture file's bytes. */
const decoded = new WeakMap<Uint8Array, Image>();

/** The materials whose extensions have been warned of. */
const warnedOf = new WeakSet<GltfMaterialRecord>();

function warnOfExtensions({ visuals }: Model, warn: Warn): void {
  const names = new Set<string>();
  for (const { materials } of visuals) {
    for (const { gltf } of materials) {
      if (!gltf || warnedOf.has(gltf)) continue;
      warnedOf.add(gltf);
      for (const name of gltf.otherExtensions) names.add(quote(name));
    }
  }
  if (names.size > 0) warn(`materials are drawn without the effects of ${[...names].join(", ")}.`);
}

/** Decodes the textures that are new. One that cannot be read is a warning, and changes nothing in the picture. */
export async function decodeTextures(model: Model, warn: Warn): Promise<void> {
  warnOfExtensions(model, warn);
  for (const { materials } of model.visuals) {
    for (const material of materials) {
      if (!material.texture && !material.pbr) continue;
      for (const texture of texturesOf(material)) {
        if (decoded.has(texture.bytes)) continue;
        const image = await decodeImage(texture).catch((error) => {
          if (!(error instanceof ArcstackError)) throw error;
          const owner = material.name ? `material ${quote(material.name)}` : "a material";
          warn(`the texture of ${owner} is not drawn: ${error.message}`);
          return texture === material.pbr?.maps.normal ? FLAT : WHITE;
        });
        decoded.set(texture.bytes, image);
      }
    }
  }
}

/** What `decodeTextures` made of a texture file. */
export function decodedImage(bytes: Uint8Array): Image {
  return decoded.get(bytes) ?? WHITE;
}

export function uploadImage(device: GPUDevice, image: Image, format: "rgba8unorm" | "rgba8unorm-srgb"): GPUTexture {
  const levels = mipLevelsOf(image, device.limits.maxTextureDimension2D, format === "rgba8unorm-srgb");
  const texture = device.createTexture({
    size: [levels[0].width, levels[0].height],
    mipLevelCount: levels.length,
    format,
    usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
  });
  for (const [mipLevel, { width, height, data }] of levels.entries()) {
    const texels = data as Uint8Array<ArrayBuffer>;
    device.queue.writeTexture({ texture, mipLevel }, texels, { bytesPerRow: width * 4 }, [width, height]);
  }
  return texture;
}

/** Samplers by their settings. A device may have as few as 1,024, and a scene may have more materials than that. */
const samplers = new WeakMap<GPUDevice, Map<string, GPUSampler>>();

export function samplerFor(device: GPUDevice, texture: Texture): GPUSampler {
  const { wrap = ["repeat", "repeat"], magFilter = "linear", minFilter = "linear", mipmapFilter = "linear" } = texture;
  const settings: GPUSamplerDescriptor = {
    addressModeU: WRAPS[wrap[0]],
    addressModeV: WRAPS[wrap[1]],
    magFilter,
    minFilter,
    ...mipmapFilter === "none" ? { mipmapFilter: "nearest", lodMaxClamp: FIRST_LEVEL_ONLY } : { mipmapFilter },
  };
  if (!samplers.has(device)) samplers.set(device, new Map());
  const made = samplers.get(device)!;
  const key = JSON.stringify(settings);
  if (!made.has(key)) made.set(key, device.createSampler(settings));
  return made.get(key)!;
}

function withoutAlpha(image: Image): Image {
  const data = image.data.slice();
  for (let at = 3; at < data.length; at += 4) data[at] = 255;
  return { ...image, data };
}

/** The texture of a plain material on the GPU, with its sampler. */
export class GpuTexture {
  readonly group: GPUBindGroup;
  readonly #texture: GPUTexture;

  constructor(device: GPUDevice, layout: GPUBindGroupLayout, source: Texture) {
    // Some tools leave an unused alpha channel at zero, which would cut the whole mesh away.
    const image = decodedImage(source.bytes);
    const cutsHoles = !source.opaque && image.data.some((value, i) => i % 4 === 3 && value >= 128);
    this.#texture = uploadImage(device, cutsHoles ? image : withoutAlpha(image), "rgba8unorm");
    const resources = [this.#texture.createView(), samplerFor(device, source)];
    const entries = resources.map((resource, binding) => ({ binding, resource }));
    this.group = device.createBindGroup({ layout, entries });
  }

  destroy(): void {
    this.#texture.destroy();
  }
}
