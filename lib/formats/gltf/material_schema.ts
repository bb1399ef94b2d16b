// The materials of a glTF document and their textures. Keys that are not named here are kept, to be written again.
import { z } from "../../deps/zod.ts";
import { clampToUnit } from "../../math/clamp.ts";

/** For how things look: a fault there should not keep a motion from being read. */
export const lenient = <T extends z.ZodType>(item: T) => item.optional().catch(undefined);

const index = z.number().int().min(0);
const share = z.number().transform(clampToUnit);
const pair = z.tuple([z.number(), z.number()]);
const rgba = z.array(share).length(4);
const name = lenient(z.string());
const anyExtensions = lenient(z.record(z.string(), z.looseObject({})));

const textureInfo = z.looseObject({
  index,
  texCoord: index.optional(),
  extensions: z.looseObject({
    KHR_texture_transform: z.looseObject({
      offset: pair.optional(),
      rotation: z.number().optional(),
      scale: pair.optional(),
      texCoord: index.optional(),
    }).optional(),
  }).optional(),
});

export const materialSchema = z.looseObject({
  name,
  alphaMode: lenient(z.enum(["OPAQUE", "MASK", "BLEND"])),
  alphaCutoff: lenient(z.number().min(0)),
  doubleSided: lenient(z.boolean()),
  emissiveFactor: lenient(z.tuple([share, share, share])),
  emissiveTexture: lenient(textureInfo),
  normalTexture: lenient(textureInfo.extend({ scale: lenient(z.number()) })),
  occlusionTexture: lenient(textureInfo.extend({ strength: lenient(share) })),
  pbrMetallicRoughness: z.looseObject({
    baseColorFactor: rgba.optional(),
    baseColorTexture: textureInfo.optional(),
    metallicFactor: lenient(share),
    roughnessFactor: lenient(share),
    metallicRoughnessTexture: lenient(textureInfo),
  }).optional(),
  extensions: z.looseObject({
    KHR_materials_emissive_strength: lenient(z.looseObject({ emissiveStrength: lenient(z.number().min(0)) })),
    KHR_materials_pbrSpecularGlossiness: z.looseObject({
      diffuseFactor: rgba.optional(),
      diffuseTexture: textureInfo.optional(),
      glossinessFactor: lenient(share),
    }).optional(),
  }).optional(),
});

/** OpenGL's numbers, which glTF uses. */
export const WRAP_CODES = { repeat: 10497, clamp: 33071, mirror: 33648 } as const;
/** By the filter within a mip level, and then by that between levels. */
export const FILTER_CODES = {
  nearest: { none: 9728, nearest: 9984, linear: 9986 },
  linear: { none: 9729, nearest: 9985, linear: 9987 },
} as const;

const wrap = lenient(z.literal(Object.values(WRAP_CODES)));

export const samplerSchema = z.looseObject({
  name,
  wrapS: wrap,
  wrapT: wrap,
  magFilter: lenient(z.literal([FILTER_CODES.nearest.none, FILTER_CODES.linear.none])),
  minFilter: lenient(z.literal(Object.values(FILTER_CODES).flatMap((codes) => Object.values(codes)))),
});

export const textureSchema = z.looseObject({
  name,
  source: index.optional(),
  sampler: index.optional(),
  extensions: anyExtensions,
});

export const imageSchema = z.looseObject({
  name,
  uri: z.string().optional(),
  bufferView: index.optional(),
  mimeType: lenient(z.string()),
});

export type MaterialJson = z.infer<typeof materialSchema>;
export type SamplerJson = z.infer<typeof samplerSchema>;
export type TextureInfo = z.infer<typeof textureInfo>;
