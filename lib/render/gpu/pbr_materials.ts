// The textures, samplers and factors of metallic-roughness materials on the GPU.
import type { Shading } from "../drawing/shading.ts";
import { bufferOf } from "./device.ts";
import { ResourceCache } from "./resource_cache.ts";
import { BLANK, decodedImage, samplerFor, uploadImage } from "./textures.ts";

/** For each of a shading's textures, whether it holds sRGB colours. */
export const HOLDS_COLOR = [true, false, false, false, true];

interface GpuMaterial {
  group: GPUBindGroup;
  destroy(): void;
}

export class PbrMaterials {
  /** By a picture file's bytes, so that materials share them. */
  readonly #colorMaps: ResourceCache<Uint8Array, GPUTexture>;
  readonly #dataMaps: ResourceCache<Uint8Array, GPUTexture>;
  readonly #materials: ResourceCache<Shading, GpuMaterial>;

  constructor(readonly device: GPUDevice, readonly layout: GPUBindGroupLayout) {
    this.#colorMaps = new ResourceCache((bytes) => uploadImage(device, decodedImage(bytes), "rgba8unorm-srgb"));
    this.#dataMaps = new ResourceCache((bytes) => uploadImage(device, decodedImage(bytes), "rgba8unorm"));
    this.#materials = new ResourceCache((shading) => this.#make(shading));
  }

  bindGroup(shading: Shading): GPUBindGroup {
    // Asking for the textures keeps them for as long as the bind group is kept.
    this.#texturesOf(shading);
    return this.#materials.get(shading).group;
  }

  #texturesOf({ textures }: Shading): GPUTexture[] {
    return HOLDS_COLOR.map((isColor, slot) => {
      const maps = isColor ? this.#colorMaps : this.#dataMaps;
      return maps.get((textures[slot] ?? BLANK).bytes);
    });
  }

  #make(shading: Shading): GpuMaterial {
    const { device, layout } = this;
    const { emissive, alphaCutoff, metallic, roughness, normalScale, occlusionStrength } = shading;
    const factors = Float32Array.of(...emissive, alphaCutoff, metallic, roughness, normalScale, occlusionStrength);
    const buffer = bufferOf(device, factors, GPUBufferUsage.UNIFORM);
    const pairs = this.#texturesOf(shading).flatMap((texture, slot) => [
      texture.createView(),
      samplerFor(device, shading.textures[slot] ?? BLANK),
    ]);
    const entries = [...pairs, { buffer }].map((resource, binding) => ({ binding, resource }));
    return { group: device.createBindGroup({ layout, entries }), destroy: () => buffer.destroy() };
  }

  evictUnused(): void {
    for (const cache of [this.#materials, this.#colorMaps, this.#dataMaps]) cache.evictUnused();
  }

  destroy(): void {
    for (const cache of [this.#materials, this.#colorMaps, this.#dataMaps]) cache.destroy();
  }
}
