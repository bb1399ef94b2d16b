// The render pipelines: one for each technique of drawing. Each is compiled when a picture first needs it.
import common from "../../../shaders/common.wgsl" with { type: "text" };
import ground from "../../../shaders/ground.wgsl" with { type: "text" };
import strokes from "../../../shaders/strokes.wgsl" with { type: "text" };
import surface from "../../../shaders/surface.wgsl" with { type: "text" };
import { INSTANCE_FLOATS } from "../drawing/batches.ts";
import { STROKE_FLOATS } from "../drawing/strokes.ts";
import { SURFACE_FLOATS, UV_COLOR_FLOATS } from "./vertex_layout.ts";

export const SHADER_SOURCE = [common, surface, ground, strokes].join("\n");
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
  /** The fragment shader's entry point. The shadow map has none. */
  fragment?: string;
  buffers?: GPUVertexBufferLayout[];
  topology?: GPUPrimitiveTopology;
  cull?: GPUCullMode;
  /** The depth test. Nearer is greater, except in the shadow map. */
  compare?: GPUCompareFunction;
  /** Only blended colour, or only depth. By default both colour and depth are written. */
  writes?: "blended" | "depth";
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
  transparentBack: (painted) => lit(painted, { writes: "blended", cull: "front" }),
  transparentFront: (painted) => lit(painted, { writes: "blended", cull: "back" }),
  ghostDepth: (painted) => lit(painted, { writes: "depth" }),
  ghost: (painted) => lit(painted, { writes: "blended", compare: "equal" }),
  overlay: () => lit(false, { vertex: "front_vertex", fragment: "front_fragment" }),
  hiddenArrow: () => lit(false, { fragment: "faint_fragment", writes: "blended", compare: "less", cull: "back" }),
  wireframe: () =>
    lit(false, { vertex: "wire_vertex", fragment: "wire_fragment", topology: "line-list", writes: "blended" }),
  shadowMap: () => ({ vertex: "caster_vertex", buffers: PLAIN, compare: "less" }),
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

/** What a whole picture's pipelines have in common. */
export interface Quality {
  antialias: boolean;
  shadow: boolean;
}

export function sampleCount({ antialias }: Quality): number {
  return antialias ? 4 : 1;
}

export class Pipelines {
  /** The bind groups, in order. */
  readonly layouts: Record<"uniforms" | "shadow" | "texture", GPUBindGroupLayout>;
  readonly #module: GPUShaderModule;
  readonly #made = new Map<string, GPURenderPipeline>();

  constructor(readonly device: GPUDevice, readonly format: GPUTextureFormat) {
    const { VERTEX, FRAGMENT } = GPUShaderStage;
    const layout = (visibility: number, ...entries: Partial<GPUBindGroupLayoutEntry>[]): GPUBindGroupLayout =>
      device.createBindGroupLayout({ entries: entries.map((entry, binding) => ({ ...entry, binding, visibility })) });
    this.layouts = {
      uniforms: layout(VERTEX | FRAGMENT, { buffer: {} }),
      shadow: layout(FRAGMENT, { texture: { sampleType: "depth" } }, { sampler: { type: "comparison" } }),
      texture: layout(FRAGMENT, { texture: {} }, { sampler: {} }),
    };
    this.#module = device.createShaderModule({ code: SHADER_SOURCE });
  }

  get(name: TechniqueName, quality: Quality, painted = false): GPURenderPipeline {
    const key = `${name} ${painted} ${quality.antialias} ${quality.shadow}`;
    if (!this.#made.has(key)) this.#made.set(key, this.#make(TECHNIQUES[name](painted), quality));
    return this.#made.get(key)!;
  }

  /** The bind groups that a technique's shaders read. */
  #layoutsFor({ fragment, buffers }: Technique): GPUBindGroupLayout[] {
    const { uniforms, shadow, texture } = this.layouts;
    if (!fragment) return [uniforms];
    return buffers === PAINTED ? [uniforms, shadow, texture] : [uniforms, shadow];
  }

  #make(technique: Technique, quality: Quality): GPURenderPipeline {
    const { vertex, fragment, buffers, topology, cull, compare, writes } = technique;
    const { device, format } = this;
    const module = this.#module;
    // The shaders give premultiplied alpha.
    const over: GPUBlendComponent = { srcFactor: "one", dstFactor: "one-minus-src-alpha" };
    const target = {
      format,
      blend: writes === "blended" ? { color: over, alpha: over } : undefined,
      writeMask: writes === "depth" ? 0 : GPUColorWrite.ALL,
    };
    const constants = { SHADOWS: Number(quality.shadow), LINEAR_TARGET: Number(format.endsWith("-srgb")) };
    const bindGroupLayouts = this.#layoutsFor(technique);
    return device.createRenderPipeline({
      layout: device.createPipelineLayout({ bindGroupLayouts }),
      vertex: { module, entryPoint: vertex, buffers, constants },
      fragment: fragment ? { module, entryPoint: fragment, targets: [target], constants } : undefined,
      primitive: { topology, cullMode: cull },
      depthStencil: {
        format: DEPTH_FORMAT,
        depthWriteEnabled: writes !== "blended",
        depthCompare: compare ?? "greater-equal",
      },
      multisample: { count: fragment ? sampleCount(quality) : 1 },
    });
  }
}
