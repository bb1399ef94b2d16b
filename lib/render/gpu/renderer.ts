import { ArcstackError, type Warn } from "../../base/errors.ts";
import type { Size } from "../../codecs/image/image.ts";
import { printWarning } from "../../io/messages.ts";
import { toLinear } from "../../math/srgb.ts";
import type { Camera } from "../../model/camera.ts";
import type { Mesh, Texture } from "../../model/geometry.ts";
import type { Model } from "../../model/model.ts";
import type { Instant } from "../../pose/instant.ts";
import type { Deformation } from "../drawing/deformation.ts";
import type { Display } from "../drawing/display.ts";
import { buildDrawing, type Drawing } from "../drawing/drawing.ts";
import { SHADOW_TEXELS } from "../drawing/lighting.ts";
import { type Batch, INSTANCE_FLOATS, type RenderLayer } from "../drawing/parts.ts";
import { STROKE_FLOATS } from "../drawing/strokes.ts";
import { Deformer } from "./deformer.ts";
import { GpuMesh } from "./gpu_mesh.ts";
import { DEPTH_FORMAT, Pipelines, sampleCount, type TechniqueName } from "./pipelines.ts";
import { DynamicBuffer, ResourceCache } from "./resource_cache.ts";
import { BLANK, decodeTextures, GpuTexture } from "./textures.ts";

/** A batch with its buffers found. */
interface Call extends Batch {
  surface: GPUBuffer;
  /** The index of its first instance. */
  first: number;
}

/** The steps that draw each layer, in order. Ghosts lay down their depth first, so that only their outside shows. */
const STEPS: [RenderLayer, TechniqueName[]][] = [
  ["solid", ["solid"]],
  ["arrow", ["faint"]],
  ["arrow", ["solid"]],
  ["glass", ["glassBack", "glassFront"]],
  ["ghost", ["ghostDepth"]],
  ["ghost", ["ghost"]],
  ["front", ["front"]],
];

/** Draws models into textures of one format, and keeps on the GPU what recent pictures used. */
export class Renderer implements Disposable {
  readonly #format: GPUTextureFormat;
  readonly #warn: Warn;
  readonly #pipelines: Pipelines;
  readonly #meshes: ResourceCache<Mesh, GpuMesh>;
  readonly #textures: ResourceCache<Texture, GpuTexture>;
  readonly #buffers: Record<"uniforms" | "instances" | "strokes", DynamicBuffer>;
  readonly #shadowMap: GPUTexture;
  readonly #shadowGroup: GPUBindGroup;
  #attachments?: { key: string; depth: GPUTexture; samples?: GPUTexture };
  #deformer?: Deformer;

  constructor(readonly device: GPUDevice, options: { format?: GPUTextureFormat; warn?: Warn } = {}) {
    this.#format = options.format ?? "rgba8unorm";
    this.#warn = options.warn ?? printWarning;
    const { layouts } = this.#pipelines = new Pipelines(device, this.#format);
    this.#meshes = new ResourceCache((mesh) => new GpuMesh(device, mesh));
    this.#textures = new ResourceCache((texture) => new GpuTexture(device, layouts.texture, texture));
    this.#buffers = {
      uniforms: new DynamicBuffer(device, GPUBufferUsage.UNIFORM),
      instances: new DynamicBuffer(device, GPUBufferUsage.VERTEX),
      strokes: new DynamicBuffer(device, GPUBufferUsage.VERTEX),
    };
    this.#shadowMap = device.createTexture({
      size: [SHADOW_TEXELS, SHADOW_TEXELS],
      format: DEPTH_FORMAT,
      usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING,
    });
    const sampler = device.createSampler({ compare: "less-equal", magFilter: "linear", minFilter: "linear" });
    const entries = [this.#shadowMap.createView(), sampler].map((resource, binding) => ({ binding, resource }));
    this.#shadowGroup = device.createBindGroup({ layout: layouts.shadow, entries });
  }

  /** Decodes a model's textures. Await it before the model is first drawn. */
  load(model: Model): Promise<void> {
    return decodeTextures(model, this.#warn);
  }

  /** Clears the target, draws on it with premultiplied alpha, and submits the work. */
  draw(target: Size & { view: GPUTextureView }, instant: Instant, camera: Camera, display?: Display): void {
    this.submit(buildDrawing({ instant, camera, width: target.width, height: target.height, display }), target.view);
  }

  /** The second half of `draw`. `finish` may record more commands. */
  submit(drawing: Drawing, view: GPUTextureView, finish?: (encoder: GPUCommandEncoder) => void): void {
    const { device } = this, encoder = device.createCommandEncoder();
    const { calls, instances } = this.#prepare(encoder, drawing);
    const frameGroup = device.createBindGroup({
      layout: this.#pipelines.layouts.frame,
      entries: [{ binding: 0, resource: { buffer: this.#buffers.uniforms.fill(drawing.uniforms) } }],
    });
    const surfaces = calls.filter(({ mesh }) => mesh.triangles.length > 0);

    if (drawing.shadow) {
      const pass = encoder.beginRenderPass({
        colorAttachments: [],
        depthStencilAttachment: {
          view: this.#shadowMap.createView(),
          depthClearValue: 1,
          depthLoadOp: "clear",
          depthStoreOp: "store",
        },
      });
      pass.setBindGroup(0, frameGroup);
      pass.setVertexBuffer(0, instances);
      for (const call of surfaces) if (castsShadow(call)) this.#drawSurface(pass, drawing, call, "caster");
      pass.end();
    }

    const pass = this.#beginPicture(encoder, drawing, view);
    const drawSquares = (name: TechniqueName, count = 1): void => {
      pass.setPipeline(this.#pipelines.get(name, drawing));
      pass.draw(4, count);
    };
    pass.setBindGroup(0, frameGroup);
    pass.setBindGroup(1, this.#shadowGroup);
    // The ground comes first and leaves no depth, so it never hides a foot that dips below it.
    if (drawing.grid) drawSquares("grid");
    if (drawing.groundShadow) drawSquares("groundShadow");
    for (const { mesh, surface, colored, first, instances: { length } } of calls) {
      if (mesh.triangles.length > 0) continue;
      pass.setVertexBuffer(1, surface);
      pass.setVertexBuffer(2, this.#meshes.get(mesh).buffer(colored ? "uvsAndColors" : "uvs"));
      for (let at = first * INSTANCE_FLOATS; at < first * INSTANCE_FLOATS + length; at += INSTANCE_FLOATS) {
        pass.setVertexBuffer(0, instances, at * 4);
        drawSquares("cloud", mesh.positions.length / 3);
      }
    }
    pass.setVertexBuffer(0, instances);
    for (const [layer, names] of STEPS) {
      const inLayer = surfaces.filter((call) => call.layer === layer);
      for (const call of inLayer) for (const name of names) this.#drawSurface(pass, drawing, call, name);
      if (!drawing.wireframe || layer !== "solid" && layer !== "glass") continue;
      for (const call of inLayer) this.#drawSurface(pass, drawing, call, "wire");
    }
    if (drawing.strokes.length > 0) {
      pass.setVertexBuffer(0, this.#buffers.strokes.fill(drawing.strokes));
      for (const name of ["hiddenStroke", "stroke"] as const) drawSquares(name, drawing.strokes.length / STROKE_FLOATS);
    }
    pass.end();
    finish?.(encoder);
    device.queue.submit([encoder.finish()]);
    for (const store of [this.#meshes, this.#textures, this.#deformer]) store?.evictUnused();
  }

  /** Records the deformations, and packs every batch's instances in one buffer. */
  #prepare(encoder: GPUCommandEncoder, { batches }: Drawing): { calls: Call[]; instances: GPUBuffer } {
    const jobs = new Map<Deformation, Mesh>();
    for (const { deformation, mesh } of batches) if (deformation) jobs.set(deformation, mesh);
    const deformed = jobs.size > 0 ? (this.#deformer ??= new Deformer(this.device)).run(encoder, jobs) : undefined;
    const values = new Float32Array(batches.reduce((sum, { instances }) => sum + instances.length, 0));
    let at = 0;
    const calls = batches.map((batch) => {
      const first = at / INSTANCE_FLOATS, { deformation, mesh, instances } = batch;
      values.set(instances, at);
      at += instances.length;
      return {
        ...batch,
        first,
        surface: deformation ? deformed!.get(deformation)! : this.#meshes.get(mesh).buffer("surface"),
      };
    });
    return { calls, instances: this.#buffers.instances.fill(values) };
  }

  #drawSurface(pass: GPURenderPassEncoder, drawing: Drawing, call: Call, name: TechniqueName): void {
    const mesh = this.#meshes.get(call.mesh), corners = name === "wire" ? 6 : 3;
    const painted = name !== "caster" && name !== "wire" && (call.colored || call.texture !== undefined);
    pass.setPipeline(this.#pipelines.get(name === "solid" && call.culled ? "outside" : name, drawing, painted));
    pass.setVertexBuffer(1, call.surface);
    if (painted) {
      pass.setVertexBuffer(2, mesh.buffer(call.colored ? "uvsAndColors" : "uvs"));
      pass.setBindGroup(2, this.#textures.get(call.texture ?? BLANK).group);
    }
    pass.setIndexBuffer(mesh.buffer(name === "wire" ? "edges" : "triangles"), "uint32");
    pass.drawIndexed(
      call.count * corners,
      call.instances.length / INSTANCE_FLOATS,
      call.start * corners,
      0,
      call.first,
    );
  }

  #beginPicture(encoder: GPUCommandEncoder, drawing: Drawing, view: GPUTextureView): GPURenderPassEncoder {
    const { width, height, antialias, background } = drawing, key = `${width} ${height} ${antialias}`;
    if (this.#attachments?.key !== key) {
      checkTextureSize(this.device, drawing);
      this.dropAttachments();
      const make = (format: GPUTextureFormat): GPUTexture =>
        this.device.createTexture({
          size: [width, height],
          format,
          sampleCount: sampleCount(drawing),
          usage: GPUTextureUsage.RENDER_ATTACHMENT,
        });
      this.#attachments = { key, depth: make(DEPTH_FORMAT), samples: antialias ? make(this.#format) : undefined };
    }
    const { depth, samples } = this.#attachments, alpha = background[3], linear = this.#format.endsWith("-srgb");
    const clearValue = background.map((value, i) => i === 3 ? alpha : (linear ? toLinear(value) : value) * alpha);
    return encoder.beginRenderPass({
      colorAttachments: [{
        ...samples ? { view: samples.createView(), resolveTarget: view } : { view },
        clearValue,
        loadOp: "clear",
        storeOp: samples ? "discard" : "store",
      }],
      depthStencilAttachment: {
        view: depth.createView(),
        depthClearValue: 0,
        depthLoadOp: "clear",
        depthStoreOp: "discard",
      },
    });
  }

  /** Frees the depth and multisample buffers until the next picture. */
  dropAttachments(): void {
    this.#attachments?.depth.destroy();
    this.#attachments?.samples?.destroy();
    this.#attachments = undefined;
  }

  [Symbol.dispose](): void {
    this.dropAttachments();
    const stores = [this.#meshes, this.#textures, this.#deformer, this.#shadowMap, ...Object.values(this.#buffers)];
    for (const store of stores) store?.destroy();
  }
}

function castsShadow({ layer, instances }: Batch): boolean {
  const opacity = instances[19];
  return layer === "solid" || layer === "glass" && opacity >= 0.5;
}

export function checkTextureSize(device: GPUDevice, { width, height }: Size): void {
  const most = device.limits.maxTextureDimension2D;
  if (Math.max(width, height) > most) {
    throw new ArcstackError(
      `this GPU draws at most ${most} pixels a side, found ${width}x${height}. Choose a smaller size.`,
    );
  }
}
