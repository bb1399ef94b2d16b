// Turns our materials into three's.
import { cached } from "../../base/cached.ts";
import { messageOf } from "../../base/errors.ts";
import type { Image } from "../../codecs/image/image.ts";
import * as three from "../../deps/three.ts";
import { printWarning } from "../../io/messages.ts";
import { scaled } from "../../math/vector.ts";
import { uvMatrixOf } from "../../mesh/texture_coordinates.ts";
import { MATTE, type Texture, withinUvSets } from "../../model/material.ts";
import type { TrsMaterial, TrsMesh } from "../shared/trs_scene/types.ts";

/** The attributes that three reads texture coordinates from, by `Texture.channel`. */
export const UV_ATTRIBUTES = ["uv", "uv1", "uv2", "uv3"];
const WRAP = { repeat: three.RepeatWrapping, clamp: three.ClampToEdgeWrapping, mirror: three.MirroredRepeatWrapping };
/** By the filter within a mip level, and then by that between levels. */
export const THREE_FILTERS = {
  nearest: {
    none: three.NearestFilter,
    nearest: three.NearestMipmapNearestFilter,
    linear: three.NearestMipmapLinearFilter,
  },
  linear: {
    none: three.LinearFilter,
    nearest: three.LinearMipmapNearestFilter,
    linear: three.LinearMipmapLinearFilter,
  },
};

/** Shares textures among the materials that it makes. */
export class ThreeMaterials {
  /** What three's standard material cannot hold. */
  readonly losses = new Set<string>();

  readonly #image = cached(async (bytes: Uint8Array): Promise<Image | undefined> => {
    const { decodeImage } = await import("../../codecs/image/image.ts");
    return await decodeImage({ bytes, mimeType: "image" }).catch((error) => {
      printWarning(`a texture is left blank: ${messageOf(error)}`);
      return undefined;
    });
  });
  readonly #colorMap = cached((source: Texture) => this.#texture(source, three.SRGBColorSpace, [255, 255, 255, 255]));
  readonly #dataMap = cached((source: Texture) => this.#texture(source, three.NoColorSpace, [255, 255, 255, 255]));
  readonly #normalMap = cached((source: Texture) => this.#texture(source, three.NoColorSpace, [128, 128, 255, 255]));

  /** Like three's own loaders, it returns at once. The texture is one `blank` texel until its picture is decoded. */
  #texture(source: Texture, colorSpace: three.ColorSpace, blank: number[]): three.Texture {
    const { wrap = ["repeat", "repeat"], magFilter, minFilter, mipmapFilter, uvSet = 0, transform } = source;
    const texture = new three.DataTexture(Uint8Array.from(blank), 1, 1);
    Object.assign(texture, {
      wrapS: WRAP[wrap[0]],
      wrapT: WRAP[wrap[1]],
      magFilter: THREE_FILTERS[magFilter ?? "linear"].none,
      minFilter: THREE_FILTERS[minFilter ?? "linear"][mipmapFilter ?? "linear"],
      generateMipmaps: mipmapFilter !== "none",
      channel: uvSet,
      colorSpace,
      needsUpdate: true,
    });
    if (transform) {
      texture.offset.fromArray(transform.offset);
      texture.repeat.fromArray(transform.scale);
      texture.rotation = transform.rotation;
      // three would turn first and then scale, so a turned texture keeps the matrix that it is given.
      texture.matrixAutoUpdate = transform.rotation === 0;
      texture.matrix.set(...uvMatrixOf(transform), 0, 0, 1);
    }
    this.#image(source.bytes).then((image) => {
      if (!image) return;
      texture.dispose();
      Object.assign(texture, { image: { ...image }, needsUpdate: true });
    });
    return texture;
  }

  /** The settings that all of three's materials have. */
  #common({ name = "", color: [red, green, blue, opacity], texture, pbr }: TrsMaterial, mesh: TrsMesh) {
    const plainCutoff = texture && !texture.opaque ? 0.5 : 0;
    const pbrCutoff = pbr?.alphaMode === "mask" ? pbr.alphaCutoff : 0;
    return {
      name,
      color: new three.Color(red, green, blue),
      opacity,
      transparent: opacity < 1 || pbr?.alphaMode === "blend",
      vertexColors: mesh.colors !== undefined,
      map: texture ? this.#colorMap(texture) : null,
      alphaTest: opacity * (pbr ? pbrCutoff : plainCutoff),
    };
  }

  points(material: TrsMaterial, mesh: TrsMesh): three.PointsMaterial {
    return new three.PointsMaterial({ ...this.#common(material, mesh), size: 3, sizeAttenuation: false });
  }

  surface(whole: TrsMaterial, mesh: TrsMesh): three.Material {
    const material = withinUvSets(whole, UV_ATTRIBUTES.length);
    if (material !== whole) this.losses.add("textures on a fifth or later set of texture coordinates");
    for (const name of material.gltf?.otherExtensions ?? []) this.losses.add(JSON.stringify(name));

    const { pbr = MATTE } = material;
    const common = { ...this.#common(material, mesh), side: pbr.doubleSided ? three.DoubleSide : three.FrontSide };
    if (pbr.unlit) return new three.MeshBasicMaterial(common);

    const { metallicRoughness, normal, occlusion, emissive } = pbr.maps;
    const emissiveIntensity = Math.max(1, ...pbr.emissive);
    return new three.MeshStandardMaterial({
      ...common,
      metalness: pbr.metallic,
      roughness: pbr.roughness,
      metalnessMap: metallicRoughness ? this.#dataMap(metallicRoughness) : null,
      roughnessMap: metallicRoughness ? this.#dataMap(metallicRoughness) : null,
      normalMap: normal ? this.#normalMap(normal) : null,
      // Without tangents, three takes green to point to where v rises, which is the picture's bottom here.
      normalScale: new three.Vector2(1, normal && !mesh.tangents ? -1 : 1).multiplyScalar(pbr.normalScale),
      aoMap: occlusion ? this.#dataMap(occlusion) : null,
      aoMapIntensity: pbr.occlusionStrength,
      emissive: new three.Color(...scaled(pbr.emissive, 1 / emissiveIntensity)),
      emissiveIntensity,
      emissiveMap: emissive ? this.#colorMap(emissive) : null,
    });
  }
}
