// Turns three's materials into ours.
import { quote } from "../../base/errors.ts";
import { packChannels } from "../../codecs/image/channels.ts";
import { encodePng, type Image } from "../../codecs/image/image.ts";
import * as three from "../../deps/three.ts";
import { clampToUnit } from "../../math/clamp.ts";
import { toSrgb } from "../../math/srgb.ts";
import { scaled, type Vec3 } from "../../math/vector.ts";
import type { Rgba } from "../../model/color.ts";
import { type Material, MATTE, type Pbr, type Texture } from "../../model/material.ts";
import { DEFAULT_COLOR } from "../../model/model.ts";
import { THREE_FILTERS } from "./to_three_material.ts";

/** Any of three's materials. Each has some of the standard material's settings. */
export type ThreeMaterial = three.Material & Partial<three.MeshStandardMaterial>;

const WRAPS: Record<number, "clamp" | "mirror"> = {
  [three.ClampToEdgeWrapping]: "clamp",
  [three.MirroredRepeatWrapping]: "mirror",
};
const MAPS = ["map", "roughnessMap", "metalnessMap", "normalMap", "aoMap", "emissiveMap"] as const;
/** Settings that change how a material looks if they are set and not 0, and that ours cannot hold. */
const OTHER_SETTINGS = [
  ...["alphaMap", "bumpMap", "displacementMap", "envMap", "lightMap", "specularMap", "matcap", "gradientMap"],
  ...["anisotropy", "clearcoat", "dispersion", "iridescence", "sheen", "transmission", "wireframe"],
];
const GREEN = 1;
const BLUE = 2;
const WHITE = 0xffffff;

/** Equal for two textures that are read at the same coordinates. */
export function placementOf(map: three.Texture): string {
  if (map.matrixAutoUpdate) map.updateMatrix();
  return `${map.channel} ${map.flipY} ${map.matrix.elements}`;
}

/** The materials' textures, with the base colours first. */
export function mapsOf(materials: (ThreeMaterial | undefined)[]): three.Texture[] {
  return MAPS.flatMap((name) => materials.flatMap((material) => material?.[name] ?? []));
}

function samplingOf({ wrapS, wrapT, magFilter, minFilter }: three.Texture): Partial<Texture> {
  const { nearest, linear } = THREE_FILTERS;
  const sampling: Partial<Texture> = { wrap: [WRAPS[wrapS] ?? "repeat", WRAPS[wrapT] ?? "repeat"] };
  if (magFilter === nearest.none) sampling.magFilter = "nearest";
  if (Object.values(nearest).some((filter) => filter === minFilter)) sampling.minFilter = "nearest";
  for (const between of ["none", "nearest"] as const) {
    if (minFilter === nearest[between] || minFilter === linear[between]) sampling.mipmapFilter = between;
  }
  return sampling;
}

/** A mesh that is given no material gets a white basic one. That is lit, or only its outline would show. */
function isUnlit(source: ThreeMaterial): boolean {
  if (!Reflect.get(source, "isMeshBasicMaterial")) return false;
  const { name, map, vertexColors, color } = source;
  return Boolean(name || map || vertexColors) || color?.getHex() !== WHITE;
}

function withGreenInverted(image: Image): Image {
  return { ...image, data: image.data.map((value, i) => i % 4 === GREEN ? 255 - value : value) };
}

/** What a material needs to know of its mesh. */
export interface MaterialSetting {
  /** The `placementOf` each set of texture coordinates. */
  placements: string[];
  hasTangents: boolean;
}

/** Converts each shared material and picture once. */
export class MaterialConverter {
  /** What could not be taken, as it is listed in a warning. */
  readonly losses = new Set<string>();
  readonly #materials = new Map<string, Material>();
  readonly #files = new Map<string, Uint8Array>();

  convert(source: ThreeMaterial | undefined, setting: MaterialSetting): Material {
    if (!source) return { color: DEFAULT_COLOR };
    const key = JSON.stringify([source.uuid, setting]);
    if (!this.#materials.has(key)) this.#materials.set(key, this.#material(source, setting));
    return this.#materials.get(key)!;
  }

  #material(source: ThreeMaterial, setting: MaterialSetting): Material {
    const { color, opacity, transparent, alphaTest, emissive, emissiveIntensity = 1, side, name } = source;
    for (const other of OTHER_SETTINGS) {
      if (Reflect.get(source, other)) this.losses.add(`the materials' ${other}`);
    }
    if (side === three.BackSide) this.losses.add("BackSide (both sides are drawn)");

    // three tests the alpha after it has multiplied it by the opacity.
    const isMask = alphaTest > 0;
    const blendMode = transparent ? "blend" : "opaque";
    const texture = source.map ? this.#texture(source.map, setting) : undefined;
    const pbr: Pbr = {
      metallic: clampToUnit(source.metalness ?? MATTE.metallic),
      roughness: clampToUnit(source.roughness ?? MATTE.roughness),
      emissive: emissive ? scaled(emissive.toArray() as Vec3, emissiveIntensity) : MATTE.emissive,
      normalScale: source.normalScale?.x ?? 1,
      occlusionStrength: clampToUnit(source.aoMapIntensity ?? 1),
      maps: {
        metallicRoughness: this.#metallicRoughness(source, setting),
        normal: this.#normalMap(source, setting),
        occlusion: source.aoMap ? this.#texture(source.aoMap, setting) : undefined,
        emissive: source.emissiveMap ? this.#texture(source.emissiveMap, setting) : undefined,
      },
      alphaMode: isMask ? "mask" : blendMode,
      alphaCutoff: isMask ? alphaTest / Math.max(opacity, alphaTest / 2) : MATTE.alphaCutoff,
      doubleSided: side !== three.FrontSide,
      unlit: isUnlit(source),
    };
    return {
      color: [...color?.toArray().map(toSrgb) ?? DEFAULT_COLOR.slice(0, 3), transparent ? opacity : 1] as Rgba,
      texture: texture && { ...texture, opaque: pbr.alphaMode === "opaque" },
      name: name || undefined,
      pbr,
    };
  }

  /** three has a map for each, and glTF one for both. */
  #metallicRoughness({ roughnessMap, metalnessMap }: ThreeMaterial, setting: MaterialSetting): Texture | undefined {
    const map = roughnessMap ?? metalnessMap;
    if (!map) return undefined;
    if (roughnessMap === metalnessMap) return this.#texture(map, setting);
    const fits = !metalnessMap || placementOf(metalnessMap) === placementOf(map);
    if (!fits) this.losses.add("a metalnessMap that lies differently from its roughnessMap");
    const channelOf = (source: three.Texture | null | undefined, channel: number) => {
      const image = source && this.#image(source);
      return image ? { image, channel } : undefined;
    };
    const channels = [undefined, channelOf(roughnessMap, GREEN), fits ? channelOf(metalnessMap, BLUE) : undefined];
    return this.#texture(map, setting, `${roughnessMap?.uuid} ${metalnessMap?.uuid}`, () => packChannels(channels));
  }

  /** Our green points along the tangents' own bitangent or, without tangents, to the picture's top. */
  #normalMap(source: ThreeMaterial, setting: MaterialSetting): Texture | undefined {
    const { normalMap, normalScale, normalMapType } = source;
    if (!normalMap || !normalScale) return undefined;
    if (normalMapType !== three.TangentSpaceNormalMap) {
      this.losses.add("normal maps that are not in tangent space");
      return undefined;
    }
    if (Math.abs(normalScale.x) !== Math.abs(normalScale.y)) this.losses.add("a normalScale's own size along y");
    const pointsDown = !setting.hasTangents && !normalMap.flipY;
    const isNegated = normalScale.x * normalScale.y < 0;
    if (pointsDown === isNegated) return this.#texture(normalMap, setting);
    return this.#texture(normalMap, setting, "inverted", withGreenInverted);
  }

  /** `change` makes another picture from the map's own, and `variant` names that. */
  #texture(
    map: three.Texture,
    { placements }: MaterialSetting,
    variant = "",
    change = (image: Image): Image => image,
  ): Texture | undefined {
    const image = this.#image(map);
    const uvSet = placements.indexOf(placementOf(map));
    if (!image || uvSet < 0) return undefined;
    const key = `${map.source.uuid} ${variant}`;
    if (!this.#files.has(key)) this.#files.set(key, encodePng(change(image)));
    return { bytes: this.#files.get(key)!, mimeType: "image/png", ...samplingOf(map), uvSet: uvSet || undefined };
  }

  /** Takes RGBA bytes, as in a `DataTexture`. */
  #image(map: three.Texture): Image | undefined {
    const { data, width, height } = (map.image ?? {}) as { data?: Uint8Array; width: number; height: number };
    if (data?.BYTES_PER_ELEMENT === 1 && data.length === width * height * 4) return { data, width, height };
    this.losses.add(`the texture ${quote(map.name)} (only RGBA bytes can be taken)`);
  }
}
