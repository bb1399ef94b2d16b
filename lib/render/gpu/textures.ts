import { ArcstackError, quote, type Warn } from "../../base/errors.ts";
import { decodeImage, type Image } from "../../codecs/image/image.ts";
import type { Texture } from "../../model/geometry.ts";
import type { Model } from "../../model/model.ts";

const WRAPS = { repeat: "repeat", clamp: "clamp-to-edge", mirror: "mirror-repeat" } as const;
const WHITE: Image = { width: 1, height: 1, data: new Uint8Array(4).fill(255) };

/** Stands in for a texture on a mesh that has only vertex colours. */
export const BLANK: Texture = { bytes: new Uint8Array(), mimeType: "" };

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
        warn(`the texture of ${name ? `material ${quote(name)}` : "a material"} is not drawn: ${error.message}`);
        return WHITE;
      });
      // Some tools leave an unused alpha channel at zero, which would cut the whole mesh away.
      const shows = image.data.some((value, i) => i % 4 === 3 && value >= 128);
      decoded.set(texture.bytes, shows ? image : withoutAlpha(image));
    }
  }
}

function halved({ width, height, data }: Image): Image {
  const half = { width: Math.max(1, width >> 1), height: Math.max(1, height >> 1) };
  const out = new Uint8Array(half.width * half.height * 4);
  const right = width > 1 ? 4 : 0;
  const down = height > 1 ? width * 4 : 0;
  for (let y = 0, to = 0; y < half.height; y++) {
    for (let x = 0; x < half.width; x++) {
      for (let at = 2 * (y * down + x * right), end = at + 4; at < end; at++) {
        out[to++] = data[at] + data[at + right] + data[at + down] + data[at + down + right] + 2 >> 2;
      }
    }
  }
  return { ...half, data: out };
}

/** A texture on the GPU, with its smaller copies and its sampler. */
export class GpuTexture {
  readonly group: GPUBindGroup;
  readonly #texture: GPUTexture;

  constructor(device: GPUDevice, layout: GPUBindGroupLayout, { bytes, wrap = ["repeat", "repeat"], opaque }: Texture) {
    const image = decoded.get(bytes) ?? WHITE, all = [opaque ? withoutAlpha(image) : image];
    while (all.at(-1)!.data.length > 4) all.push(halved(all.at(-1)!));
    const levels = all.filter(({ width, height }) => Math.max(width, height) <= device.limits.maxTextureDimension2D);
    const texture = this.#texture = device.createTexture({
      size: [levels[0].width, levels[0].height],
      mipLevelCount: levels.length,
      format: "rgba8unorm",
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    levels.forEach(({ width, height, data }, mipLevel) => {
      device.queue.writeTexture({ texture, mipLevel }, data as Uint8Array<ArrayBuffer>, { bytesPerRow: width * 4 }, [
        width,
        height,
      ]);
    });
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
