// The parts of a glTF document that we read. unread.ts lists whatever else it holds.
import { z } from "../../deps/zod.ts";
import { imageSchema, lenient, materialSchema, samplerSchema, textureSchema } from "./material_schema.ts";

const index = z.number().int().min(0);
const offset = index.default(0);
const name = z.string().catch("");
const numbers = (count: number) => z.array(z.number()).length(count);
const list = <T extends z.ZodType>(item: T) => z.array(item).default([]);
const attributes = z.record(z.string(), index);

const meshopt = z.object({
  buffer: index,
  byteOffset: offset,
  byteLength: index,
  byteStride: index,
  count: index,
  mode: z.enum(["ATTRIBUTES", "TRIANGLES", "INDICES"]),
  filter: z.string().optional(),
}).optional();

const bufferView = z.object({
  buffer: index,
  byteOffset: offset,
  byteLength: index,
  byteStride: index.optional(),
  extensions: z.object({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt }).optional(),
});

const accessor = z.object({
  bufferView: index.optional(),
  byteOffset: offset,
  componentType: index,
  normalized: z.boolean().optional(),
  count: index,
  type: z.enum(["SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4"]),
  sparse: z.object({
    count: index,
    indices: z.object({ bufferView: index, byteOffset: offset, componentType: index }),
    values: z.object({ bufferView: index, byteOffset: offset }),
  }).optional(),
});

const primitive = z.object({
  attributes,
  indices: index.optional(),
  material: index.optional(),
  mode: index.max(6).default(4),
  targets: list(attributes),
  extensions: z.object({ KHR_draco_mesh_compression: z.object({ bufferView: index, attributes }).optional() })
    .optional(),
});

const node = z.object({
  name,
  children: list(index),
  matrix: numbers(16).optional(),
  translation: numbers(3).default([0, 0, 0]),
  rotation: numbers(4).default([0, 0, 0, 1]),
  scale: numbers(3).default([1, 1, 1]),
  mesh: index.optional(),
  skin: index.optional(),
  weights: z.array(z.number()).optional(),
  extensions: z.object({
    EXT_mesh_gpu_instancing: z.object({ attributes }).optional(),
    KHR_node_visibility: z.object({ visible: z.boolean().optional() }).optional(),
  }).optional(),
});

const animation = z.object({
  name,
  samplers: list(z.object({
    input: index,
    output: index,
    interpolation: z.enum(["LINEAR", "STEP", "CUBICSPLINE"]).default("LINEAR"),
  })),
  channels: list(z.object({
    sampler: index,
    target: z.object({
      node: index.optional(),
      path: z.string(),
      extensions: z.object({ KHR_animation_pointer: z.object({ pointer: z.string() }).optional() }).optional(),
    }),
  })),
});

export const documentSchema = z.object({
  extensionsRequired: list(z.string()),
  buffers: list(z.object({ uri: z.string().optional(), byteLength: index })),
  bufferViews: list(bufferView),
  accessors: list(accessor),
  images: list(imageSchema),
  samplers: list(samplerSchema),
  textures: list(textureSchema),
  materials: list(materialSchema),
  meshes: list(z.object({
    name,
    primitives: list(primitive),
    weights: z.array(z.number()).optional(),
    extras: lenient(z.object({ targetNames: z.array(z.string()) })),
  })),
  skins: list(z.object({ joints: z.array(index), inverseBindMatrices: index.optional() })),
  nodes: list(node),
  animations: list(animation),
  scenes: list(z.object({ nodes: list(index) })),
  scene: index.optional(),
});

export type Json = z.infer<typeof documentSchema>;
export type GltfPrimitive = z.infer<typeof primitive>;
