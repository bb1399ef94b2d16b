// How a surface looks.
import type { Vec3 } from "../math/vector.ts";
import type { Rgba } from "./color.ts";

export type Wrap = "repeat" | "clamp" | "mirror";

/** Texture coordinates are scaled, then turned, then moved, as by glTF's `KHR_texture_transform`. */
export interface UvTransform {
  offset: [number, number];
  /** Radians, counter-clockwise as the picture is seen. */
  rotation: number;
  scale: [number, number];
}

/** A picture as its file has it, and how it is laid on a mesh. Only drawing decodes it. */
export interface Texture {
  bytes: Uint8Array;
  mimeType: string;
  /** Along u and v; repeat by default. */
  wrap?: [Wrap, Wrap];
  /** Whether the picture's alpha means nothing. Otherwise it cuts holes below one half, or does as `Pbr` says. */
  opaque?: boolean;
  /** For a texel that is larger than a pixel; linear by default. */
  magFilter?: "nearest";
  /** For a texel that is smaller than a pixel; linear by default. */
  minFilter?: "nearest";
  /** Between mip levels; linear by default. With "none", only the whole picture is read. */
  mipmapFilter?: "nearest" | "none";
  /** Which of the mesh's texture coordinates it uses: see `uvSetsOf`. Only in a material with `pbr`; 0 by default. */
  uvSet?: number;
  /** Only in a material with `pbr`. */
  transform?: UvTransform;
}

/** A material's pictures besides its base colour. Each multiplies the factor of the same name. */
export interface PbrMaps {
  /** Roughness in green and metal in blue. */
  metallicRoughness?: Texture;
  /** In tangent space: red to the picture's right, green to its top. */
  normal?: Texture;
  /** In red. */
  occlusion?: Texture;
  /** In sRGB. */
  emissive?: Texture;
}

/** The metallic-roughness model of glTF 2. */
export interface Pbr {
  /** From 0 to 1. */
  metallic: number;
  /** From 0 to 1. */
  roughness: number;
  /** Linear red, green and blue. They may exceed 1. */
  emissive: Vec3;
  normalScale: number;
  /** From 0 to 1. */
  occlusionStrength: number;
  maps: PbrMaps;
  /** What the texture's alpha times the vertices' alpha does. The opacity of the material's colour always blends. */
  alphaMode: "opaque" | "mask" | "blend";
  /** A mask has a hole where that product is less. */
  alphaCutoff: number;
  doubleSided: boolean;
  /** Whether the base colour is shown as it is, with no light. */
  unlit: boolean;
}

export type JsonObject = { [key: string]: unknown };

/** An entry of a glTF file's `images`, with the file's content in place of its address. */
export interface GltfImageRecord {
  bytes: Uint8Array;
  mimeType: string;
  /** Its name and extras. */
  json: JsonObject;
}

/** An entry of a glTF file's `textures`, with what it refers to. */
export interface GltfTextureRecord {
  json: JsonObject;
  sampler?: JsonObject;
  /** By the file's own numbers. An image that could not be read is absent. */
  images: Map<number, GltfImageRecord>;
}

/** A material as its glTF file has it, with the extensions and extras that nothing here understands. */
export interface GltfMaterialRecord {
  json: JsonObject;
  /** By the file's own numbers. */
  textures: Map<number, GltfTextureRecord>;
  /** The file's `extensionsRequired`. */
  required: string[];
  /** The extensions of the material that `Pbr` does not express. */
  otherExtensions: string[];
}

export interface Material {
  color: Rgba;
  texture?: Texture;
  name?: string;
  /** Without it the surface is like `MATTE`, but its texture may cut holes and its vertices' alpha blends. */
  pbr?: Pbr;
  /** What the glTF writer writes, with `color` in it. Whatever changes `texture` or `pbr` must remove this. */
  gltf?: GltfMaterialRecord;
  /** The settings that its file gave it and that are not kept. Only writers warn of them. */
  unread?: string[];
}

/** Stands for a material that states only a colour. */
export const MATTE: Pbr = {
  metallic: 0,
  roughness: 0.8,
  emissive: [0, 0, 0],
  normalScale: 1,
  occlusionStrength: 1,
  maps: {},
  alphaMode: "opaque",
  alphaCutoff: 0.5,
  doubleSided: true,
  unlit: false,
};

export function isEmissive({ emissive }: Pbr): boolean {
  return emissive.some((value) => value > 0);
}

/** All the pictures of a material. */
export function texturesOf({ texture, pbr }: Material): Texture[] {
  return [texture, ...Object.values(pbr?.maps ?? {})].filter((one) => one !== undefined);
}

/** The material without the pictures whose texture coordinates a mesh with `uvSets` sets does not have. */
export function withinUvSets(material: Material, uvSets: number): Material {
  const fits = (texture?: Texture): boolean => (texture?.uvSet ?? 0) < uvSets;
  if (texturesOf(material).every(fits)) return material;
  const { texture, pbr } = material;
  const maps = Object.fromEntries(Object.entries(pbr?.maps ?? {}).filter(([, map]) => fits(map)));
  return { ...material, texture: fits(texture) ? texture : undefined, pbr: pbr && { ...pbr, maps } };
}
