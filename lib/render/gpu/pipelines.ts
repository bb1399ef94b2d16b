// Every way of drawing. A pipeline is compiled when a picture first needs it.
import common from "../../../shaders/common.wgsl" with { type: "text" };
import ground from "../../../shaders/ground.wgsl" with { type: "text" };
import strokes from "../../../shaders/strokes.wgsl" with { type: "text" };
import surface from "../../../shaders/surface.wgsl" with { type: "text" };
import { INSTANCE_FLOATS } from "../drawing/parts.ts";
import { STROKE_FLOATS } from "../drawing/strokes.ts";

export const SHADER_SOURCE = [common, surface, ground, strokes].join("\n");
export const DEPTH_FORMAT = "depth32float";

/** A buffer of floats whose attributes have the given widths, from shader location `first` on. */
function floats(first: number, widths: number[], stepMode: GPUVertexStepMode, stride: number): GPUVertexBufferLayout {
  let offset = 0;
  const attributes = widths.map((width, i) => ({
    shaderLocation: first + i,
    offset: ((offset += width) - width) * 4,
    format: (width === 1 ? "float32" : `float32x${width}`) as GPUVertexFormat,
  }));
  return { arrayStride: stride * 4, stepMode, attributes };
}

const instance = (stride: number): GPUVertexBufferLayout => floats(0, [4, 4, 4, 4, 4, 1], "instance", stride);
const PLAIN = [instance(INSTANCE_FLOATS), floats(6, [3, 3], "vertex", 6)];
const PAINTED = [...PLAIN, floats(8, [2, 4], "vertex", 6)];
/** Each vertex of the mesh is an instance of one square, so the part's own values must not step. */
const CLOUD = [instance(0), floats(6, [3, 3], "instance", 6), floats(8, [2, 4], "instance", 6)];
const STROKE = [floats(0, [3, 3, 2, 4, 1], "instance", STROKE_FLOATS)];

interface Technique {
  vertex: string;
  /** None for the shadow map. */
  fragment?: string;
  buffers?: GPUVertexBufferLayout[];
  topology?: GPUPrimitiveTopology;
  cull?: GPUCullMode;
  /** Nearer is greater, except in the shadow map. */
  compare?: GPUCompareFunction;
  /** What is written: both colour and depth by default. */
  writes?: "blended" | "depth";
}

const lit = (painted: boolean, rest: Partial<Technique> = {}): Technique => ({
  ...painted
    ? { vertex: "painted_vertex", fragment: "painted_fragment", buffers: PAINTED }
    : { vertex: "plain_vertex", fragment: "plain_fragment", buffers: PLAIN },
  ...rest,
});
const flat = { topology: "triangle-strip", writes: "blended" } as const;

const TECHNIQUES = {
  solid: (painted) => lit(painted),
  outside: (painted) => lit(painted, { cull: "back" }),
  glassBack: (painted) => lit(painted, { writes: "blended", cull: "front" }),
  glassFront: (painted) => lit(painted, { writes: "blended", cull: "back" }),
  ghostDepth: (painted) => lit(painted, { writes: "depth" }),
  ghost: (painted) => lit(painted, { writes: "blended", compare: "equal" }),
  front: () => lit(false, { vertex: "front_vertex", fragment: "front_fragment" }),
  faint: () => lit(false, { fragment: "faint_fragment", writes: "blended", compare: "less", cull: "back" }),
  wire: () =>
    lit(false, { vertex: "wire_vertex", fragment: "wire_fragment", topology: "line-list", writes: "blended" }),
  caster: () => ({ vertex: "caster_vertex", buffers: PLAIN, compare: "less" }),
  cloud: () => ({ vertex: "cloud_vertex", fragment: "cloud_fragment", buffers: CLOUD, topology: "triangle-strip" }),
  grid: () => ({ vertex: "grid_vertex", fragment: "grid_fragment", ...flat, compare: "always" }),
  groundShadow: () => ({ vertex: "shade_vertex", fragment: "shade_fragment", ...flat, compare: "always" }),
  stroke: () => ({ vertex: "stroke_vertex", fragment: "stroke_fragment", buffers: STROKE, ...flat }),
  hiddenStroke: () => ({
    vertex: "stroke_vertex",
    fragment: "hidden_fragment",
    buffers: STROKE,
    ...flat,
    compare: "less",
  }),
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
  readonly layouts: Record<"frame" | "shadow" | "texture", GPUBindGroupLayout>;
  readonly #module: GPUShaderModule;
  readonly #made = new Map<string, GPURenderPipeline>();

  constructor(readonly device: GPUDevice, readonly format: GPUTextureFormat) {
    const { VERTEX, FRAGMENT } = GPUShaderStage;
    const layout = (visibility: number, ...entries: Partial<GPUBindGroupLayoutEntry>[]): GPUBindGroupLayout =>
      device.createBindGroupLayout({ entries: entries.map((entry, binding) => ({ ...entry, binding, visibility })) });
    this.layouts = {
      frame: layout(VERTEX | FRAGMENT, { buffer: {} }),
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

  #make(
    { vertex, fragment, buffers, topology, cull, compare, writes }: Technique,
    quality: Quality,
  ): GPURenderPipeline {
    const { device, format } = this, module = this.#module;
    const over: GPUBlendComponent = { srcFactor: "one", dstFactor: "one-minus-src-alpha" };
    const target = {
      format,
      blend: writes === "blended" ? { color: over, alpha: over } : undefined,
      writeMask: writes === "depth" ? 0 : GPUColorWrite.ALL,
    };
    const constants = { SHADOWS: +quality.shadow, LINEAR_TARGET: +format.endsWith("-srgb") };
    const bindGroupLayouts = Object.values(this.layouts).slice(0, !fragment ? 1 : buffers === PAINTED ? 3 : 2);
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
