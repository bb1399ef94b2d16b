// The render pipelines: one for each technique of drawing. Each is compiled when a picture first needs it.
import common from "../../../shaders/common.wgsl" with { type: "text" };
import ground from "../../../shaders/ground.wgsl" with { type: "text" };
import pbr from "../../../shaders/pbr.wgsl" with { type: "text" };
import strokes from "../../../shaders/strokes.wgsl" with { type: "text" };
import surface from "../../../shaders/surface.wgsl" with { type: "text" };
import { type Batch, INSTANCE_FLOATS } from "../drawing/batches.ts";
import { STROKE_FLOATS } from "../drawing/strokes.ts";
import { HOLDS_COLOR } from "./pbr_materials.ts";
import { PBR_FLOATS } from "./pbr_vertices.ts";
import { SURFACE_FLOATS, UV_COLOR_FLOATS } from "./vertex_layout.ts";

export const SHADER_SOURCE = [common, surface, ground, strokes].join("\n");
/** Only compiled, and only fingerprinted, for a picture that has a metallic-roughness material. */
export const PBR_SOURCE = [common, surface, pbr].join("\n");
export const DEPTH_FORMAT = "depth32float";

/** A buffer of floats whose attributes have the given widths, from shader location `first` on. */
function floats(first: number, widths: number[], stepMode: GPUVertexStepMode, stride: number): GPUVertexBufferLayout {
  const attributes: GPUVertexAttribute[] = [];
  let offset = 0;
  for (const [i, width] of widths.entries()) {
    const format = (width === 1 ? "float32" : `float32x${width}`) as GPUVertexFormat;
    attributes.push({ shaderLocation: first + i, offset, format });
    offset += width * 4;
  }
  return { arrayStride: stride * 4, stepMode, attributes };
}

/** An instance's attributes: the four columns of its matrix, its colour and its highlight. */
const INSTANCE_WIDTHS = [4, 4, 4, 4, 4, 1];

// The vertex buffers of each kind of draw call. As in the shaders, "painted" means with a texture or vertex colours.
const PLAIN = [floats(0, INSTANCE_WIDTHS, "instance", INSTANCE_FLOATS), floats(6, [3, 3], "vertex", SURFACE_FLOATS)];
const PAINTED = [...PLAIN, floats(8, [2, 4], "vertex", UV_COLOR_FLOATS)];
const PBR = [...PLAIN, floats(8, [4, 4, 2, 4, 4], "vertex", PBR_FLOATS)];
/** In a point cloud each vertex is an instance of one square, so the cloud's own matrix and colour must not step. */
const CLOUD = [
  floats(0, INSTANCE_WIDTHS, "instance", 0),
  floats(6, [3, 3], "instance", SURFACE_FLOATS),
  floats(8, [2, 4], "instance", UV_COLOR_FLOATS),
];
const STROKE = [floats(0, [3, 3, 2, 4, 1], "instance", STROKE_FLOATS)];

interface Technique {
  /** The vertex shader's entry point. */
  vertex: string;
  /** The fragment shader's entry point. The shadow map needs one only to cut holes. */
  fragment?: string;
  buffers?: GPUVertexBufferLayout[];
  topology?: GPUPrimitiveTopology;
  cull?: GPUCullMode;
  /** The depth test. Nearer is greater, except in the shadow map. */
  compare?: GPUCompareFunction;
  /** Only blended colour, or only depth. By default both colour and depth are written. */
  writes?: "blended" | "depth";
  /** Whether it draws the shadow map, which has no colours. */
  isShadow?: boolean;
}

/** A lit mesh, with some settings changed. */
function lit(painted: boolean, changes: Partial<Technique> = {}): Technique {
  if (painted) return { vertex: "painted_vertex", fragment: "painted_fragment", buffers: PAINTED, ...changes };
  return { vertex: "plain_vertex", fragment: "plain_fragment", buffers: PLAIN, ...changes };
}

/** Unlit quads that blend over the picture. */
function quads(vertex: string, fragment: string, changes: Partial<Technique>): Technique {
  return { vertex, fragment, topology: "triangle-strip", writes: "blended", ...changes };
}

const TECHNIQUES = {
  opaque: (painted) => lit(painted),
  opaqueCulled: (painted) => lit(painted, { cull: "back" }),
  transparent: (painted) => lit(painted, { writes: "blended" }),
  transparentDepth: (painted) => lit(painted, { writes: "depth" }),
  transparentBack: (painted) => lit(painted, { writes: "blended", cull: "front" }),
  transparentFront: (painted) => lit(painted, { writes: "blended", cull: "back" }),
  ghostDepth: (painted) => lit(painted, { writes: "depth" }),
  ghost: (painted) => lit(painted, { writes: "blended", compare: "equal" }),
  overlay: () => lit(false, { vertex: "front_vertex", fragment: "front_fragment" }),
  hiddenArrow: () => lit(false, { fragment: "faint_fragment", writes: "blended", compare: "less", cull: "back" }),
  wireframe: () =>
    lit(false, { vertex: "wire_vertex", fragment: "wire_fragment", topology: "line-list", writes: "blended" }),
  shadowMap: () => ({ vertex: "caster_vertex", buffers: PLAIN, compare: "less", isShadow: true }),
  pointCloud: () => ({
    vertex: "cloud_vertex",
    fragment: "cloud_fragment",
    buffers: CLOUD,
    topology: "triangle-strip",
  }),
  grid: () => quads("grid_vertex", "grid_fragment", { compare: "always" }),
  groundShadow: () => quads("shade_vertex", "shade_fragment", { compare: "always" }),
  stroke: () => quads("stroke_vertex", "stroke_fragment", { buffers: STROKE }),
  hiddenStroke: () => quads("stroke_vertex", "hidden_fragment", { buffers: STROKE, compare: "less" }),
} satisfies Record<string, (painted: boolean) => Technique>;

export type TechniqueName = keyof typeof TECHNIQUES;

/** A technique for lit meshes, with the shaders of metallic-roughness materials. */
function pbrTechnique(name: TechniqueName): Technique {
  const technique = { ...TECHNIQUES[name](false), buffers: PBR };
  if (name === "shadowMap") return { ...technique, vertex: "pbr_caster_vertex", fragment: "pbr_caster_fragment" };
  const fragment = name === "transparentDepth" ? "pbr_solid_part_fragment" : "pbr_fragment";
  return { ...technique, vertex: "pbr_vertex", fragment };
}

/** The overrides of shaders/pbr.wgsl for a batch that has a shading. */
function pbrConstants({ shading, mesh, deformation }: Batch): Record<string, number> {
  const { textures: [base, metal, normal, occlusion, emissive], alphaMode, unlit } = shading!;
  const flags = {
    HAS_BASE_MAP: base,
    HAS_METAL_MAP: metal,
    HAS_NORMAL_MAP: normal,
    HAS_OCCLUSION_MAP: occlusion,
    HAS_EMISSIVE_MAP: emissive,
    // The deformer does not turn tangents, so the shader finds them from the texture coordinates.
    HAS_TANGENTS: normal && mesh.tangents && !deformation,
    MASKS: alphaMode === "mask",
    BLENDS: alphaMode === "blend",
    UNLIT: unlit,
  };
  return Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, flag ? 1 : 0]));
}

/** What a whole picture's pipelines have in common. */
export interface Quality {
  antialias: boolean;
  shadow: boolean;
}

export function sampleCount({ antialias }: Quality): number {
  return antialias ? 4 : 1;
}

export class Pipelines {
  /** The layouts of the bind groups. The shadow map cannot be read while it is drawn, so "noShadow" is empty. */
  readonly layouts: Record<"uniforms" | "shadow" | "noShadow" | "texture" | "pbr", GPUBindGroupLayout>;
  readonly #module: GPUShaderModule;
  #pbrModule?: GPUShaderModule;
  readonly #made = new Map<string, GPURenderPipeline>();

  constructor(readonly device: GPUDevice, readonly format: GPUTextureFormat) {
    const { VERTEX, FRAGMENT } = GPUShaderStage;
    const layout = (visibility: number, ...entries: Partial<GPUBindGroupLayoutEntry>[]): GPUBindGroupLayout =>
      device.createBindGroupLayout({ entries: entries.map((entry, binding) => ({ ...entry, binding, visibility })) });
    this.layouts = {
      uniforms: layout(VERTEX | FRAGMENT, { buffer: {} }),
      shadow: layout(FRAGMENT, { texture: { sampleType: "depth" } }, { sampler: { type: "comparison" } }),
      noShadow: layout(FRAGMENT),
      texture: layout(FRAGMENT, { texture: {} }, { sampler: {} }),
      pbr: layout(FRAGMENT, ...HOLDS_COLOR.flatMap(() => [{ texture: {} }, { sampler: {} }]), { buffer: {} }),
    };
    this.#module = device.createShaderModule({ code: SHADER_SOURCE });
  }

  /** `cull` replaces the technique's own choice. */
  get(name: TechniqueName, quality: Quality, painted = false, cull?: GPUCullMode): GPURenderPipeline {
    const key = `${name} ${painted} ${quality.antialias} ${quality.shadow} ${cull}`;
    if (!this.#made.has(key)) {
      const technique = { ...TECHNIQUES[name](painted), ...cull && { cull } };
      this.#made.set(key, this.#make(technique, quality, this.#module));
    }
    return this.#made.get(key)!;
  }

  /** The same for a batch that has a shading. */
  getPbr(name: TechniqueName, quality: Quality, batch: Batch, cull?: GPUCullMode): GPURenderPipeline {
    const constants = pbrConstants(batch);
    const key = `${name} ${Object.values(constants)} ${quality.antialias} ${quality.shadow} ${cull}`;
    if (!this.#made.has(key)) {
      this.#pbrModule ??= this.device.createShaderModule({ code: PBR_SOURCE });
      const technique = { ...pbrTechnique(name), ...cull && { cull } };
      this.#made.set(key, this.#make(technique, quality, this.#pbrModule, constants));
    }
    return this.#made.get(key)!;
  }

  /** The bind groups that a technique's shaders read. */
  #layoutsFor({ fragment, buffers, isShadow }: Technique): GPUBindGroupLayout[] {
    const { uniforms, shadow, noShadow, texture, pbr } = this.layouts;
    if (!fragment) return [uniforms];
    if (buffers === PBR) return [uniforms, isShadow ? noShadow : shadow, pbr];
    return buffers === PAINTED ? [uniforms, shadow, texture] : [uniforms, shadow];
  }

  #make(
    technique: Technique,
    quality: Quality,
    module: GPUShaderModule,
    overrides: Record<string, number> = {},
  ): GPURenderPipeline {
    const { vertex, fragment, buffers, topology, cull, compare, writes, isShadow } = technique;
    const { device, format } = this;
    // The shaders give premultiplied alpha.
    const over: GPUBlendComponent = { srcFactor: "one", dstFactor: "one-minus-src-alpha" };
    const target = {
      format,
      blend: writes === "blended" ? { color: over, alpha: over } : undefined,
      writeMask: writes === "depth" ? 0 : GPUColorWrite.ALL,
    };
    const constants = {
      SHADOWS: Number(quality.shadow),
      LINEAR_TARGET: Number(format.endsWith("-srgb")),
      ...overrides,
    };
    const bindGroupLayouts = this.#layoutsFor(technique);
    return device.createRenderPipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts }),
      vertex: { module, entryPoint: vertex, buffers, constants },
      fragment: fragment ? { module, entryPoint: fragment, targets: isShadow ? [] : [target], constants } : undefined,
      primitive: { topology, cullMode: cull },
      depthStencil: {
        format: DEPTH_FORMAT,
        depthWriteEnabled: writes !== "blended",
        depthCompare: compare ?? "greater-equal",
      },
      multisample: { count: isShadow ? 1 : sampleCount(quality) },
    });
  }
}
