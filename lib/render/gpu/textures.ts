// Decodes a model's textures, and sends them to the GPU with their mipmaps.
import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import { decodeImage, type Image } from "../../codecs/image/image.ts";
import type { Texture } from "../../model/material.ts";
import type { Model } from "../../model/model.ts";

const WRAPS = { repeat: "repeat", clamp: "clamp-to-edge", mirror: "mirror-repeat" } as const;
const WHITE: Image = { width: 1, height: 1, data: new Uint8Array(4).fill(255) };

/** Stands in for a texture on a mesh that has only vertex colours. */
export const BLANK: Texture = { bytes: new Uint8Array(), mimeType: "" };

/** The image for each texture file's bytes. */
const decoded = new WeakMap<Uint8Array, Image>();

function withoutAlpha(image: Image): Image {
  const data = image.data.slice();
  for (let at = 3; at < data.length; at += 4) data[at] = 255;
  return { ...image, data };
}

/** Decodes the textures that are new. One that cannot be read is a warning, and is drawn white. */
export async function decodeTextures(model: Model, warn: Warn): Promise<void> {
  for (const { materials } of model.visuals) {
    for (const { texture, name } of materials) {
      if (!texture || decoded.has(texture.bytes)) continue;
      const image = await decodeImage(texture).catch((error) => {
        if (!(error instanceof ArcstackError)) throw error;
        const material = name ? `material ${quote(name)}` : "a material";
        warn(`the texture of ${material} is not drawn: ${error.message}`);
        return WHITE;
      });
      // Some tools leave an unused alpha channel at zero, which would cut the whole mesh away.
      const hasVisibleTexel = image.data.some((value, i) => i % 4 === 3 && value >= 128);
      decoded.set(texture.bytes, hasVisibleTexel ? image : withoutAlpha(image));
    }
  }
}

/** The next mip level: each texel is the rounded mean of a block of two by two. */
function halved({ width, height, data }: Image): Image {
  const half = { width: Math.max(1, width >> 1), height: Math.max(1, height >> 1) };
  const out = new Uint8Array(half.width * half.height * 4);
  // Bytes to the next texel, and to the next row. A side of one texel is read twice.
  const right = width > 1 ? 4 : 0;
  const down = height > 1 ? width * 4 : 0;
  let to = 0;
  for (let y = 0; y < half.height; y++) {
    for (let x = 0; x < half.width; x++) {
      const block = 2 * (y * down + x * right);
      for (let at = block; at < block + 4; at++) {
        const sum = data[at] + data[at + right] + data[at + down] + data[at + down + right];
        out[to] = (sum + 2) >> 2;
        to++;
      }
    }
  }
  return { ...half, data: out };
}

/** An image and its halvings down to one texel, without those that have a side longer than `largestSide`. */
function mipLevelsOf(image: Image, largestSide: number): Image[] {
  const levels = [image];
  while (levels.at(-1)!.data.length > 4) levels.push(halved(levels.at(-1)!));
  return levels.filter(({ width, height }) => Math.max(width, height) <= largestSide);
}

/** A texture on the GPU, with its mip levels and its sampler. */
export class GpuTexture {
  readonly group: GPUBindGroup;
  readonly #texture: GPUTexture;

  constructor(device: GPUDevice, layout: GPUBindGroupLayout, { bytes, wrap = ["repeat", "repeat"], opaque }: Texture) {
    const image = decoded.get(bytes) ?? WHITE;
    const levels = mipLevelsOf(opaque ? withoutAlpha(image) : image, device.limits.maxTextureDimension2D);
    const texture = device.createTexture({
      size: [levels[0].width, levels[0].height],
      mipLevelCount: levels.length,
      format: "rgba8unorm",
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    this.#texture = texture;
    for (const [mipLevel, { width, height, data }] of levels.entries()) {
      const texels = data as Uint8Array<ArrayBuffer>;
      device.queue.writeTexture({ texture, mipLevel }, texels, { bytesPerRow: width * 4 }, [width, height]);
    }

    const sampler = device.createSampler({
      addressModeU: WRAPS[wrap[0]],
      addressModeV: WRAPS[wrap[1]],
      magFilter: "linear",
      minFilter: "linear",
      mipmapFilter: "linear",
    });
    const entries = [texture.createView(), sampler].map((resource, binding) => ({ binding, resource }));
    this.group = device.createBindGroup({ layout, entries });
  }

  destroy(): void {
    this.#texture.destroy();
  }
}
