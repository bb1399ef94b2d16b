// Turns a `Drawing` into draw calls: it deforms meshes, draws the shadow map, and then draws the picture.
import { ArcstackError, type Warn } from "../../base/errors.ts";
import type { Size } from "../../codecs/image/image.ts";
import { printWarning } from "../../io/messages.ts";
import { toLinear } from "../../math/srgb.ts";
import type { Camera } from "../../model/camera.ts";
import type { Rgba } from "../../model/color.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { Texture } from "../../model/material.ts";
import type { Model } from "../../model/model.ts";
import type { Instant } from "../../pose/instant.ts";
import { type Batch, INSTANCE_FLOATS } from "../drawing/batches.ts";
import type { Deformation } from "../drawing/deformation.ts";
import type { Display } from "../drawing/display.ts";
import { buildDrawing, type Drawing } from "../drawing/drawing.ts";
import { SHADOW_TEXELS } from "../drawing/lighting.ts";
import { STROKE_FLOATS } from "../drawing/strokes.ts";
import { Deformer } from "./deformer.ts";
import { GpuMesh } from "./gpu_mesh.ts";
import { PbrMaterials } from "./pbr_materials.ts";
import { DEPTH_FORMAT, Pipelines, sampleCount, type TechniqueName } from "./pipelines.ts";
import { DynamicBuffer, ResourceCache } from "./resource_cache.ts";
import { castsShadow, needsStep, STEPS } from "./steps.ts";
import { BLANK, decodeTextures, GpuTexture } from "./textures.ts";
import { sortTriangles } from "./triangle_order.ts";

/** A batch with its buffers found. */
interface DrawCall extends Batch {
  /** The position and normal of each drawn vertex, after any deformation. */
  surface: GPUBuffer;
  /** The index of its first instance in the picture's instance buffer. */
  firstInstance: number;
  /** If the batch has a `sortAxis`: where its triangles start in the picture's sorted indices. */
  firstSortedIndex?: number;
}

/** What the passes of one picture draw. */
interface PreparedDrawing {
  drawing: Drawing;
  /** The calls whose meshes have triangles. */
  surfaces: DrawCall[];
  /** The calls whose meshes have only vertices. */
  pointClouds: DrawCall[];
  /** The instances of all the calls. */
  instances: GPUBuffer;
  uniforms: GPUBindGroup;
}

/** The textures that a picture is drawn with, besides its target. */
interface Attachments {
  /** Names the size and the antialiasing that they were made for. */
  key: string;
  depth: GPUTexture;
  /** The multisampled colours, if the picture is antialiased. */
  samples?: GPUTexture;
}

/** The slots of the vertex buffers, as in the layouts of pipelines.ts. */
const INSTANCE_SLOT = 0;
const SURFACE_SLOT = 1;
const UV_COLOR_SLOT = 2;

/** In a picture with more transparent triangles than this, they keep the order of their files. */
const MOST_SORTED_TRIANGLES = 2 ** 21;

/** The indices of the bind groups, as in the shaders. */
const UNIFORM_GROUP = 0;
const SHADOW_GROUP = 1;
const TEXTURE_GROUP = 2;

/** Draws models into textures of one format, and keeps on the GPU what recent pictures used. */
export class Renderer implements Disposable {
  readonly #format: GPUTextureFormat;
  readonly #warn: Warn;
  readonly #pipelines: Pipelines;
  readonly #meshes: ResourceCache<Mesh, GpuMesh>;
  readonly #textures: ResourceCache<Texture, GpuTexture>;
  readonly #buffers: Record<"uniforms" | "instances" | "strokes" | "sortedIndices", DynamicBuffer>;
  readonly #shadowMap: GPUTexture;
  readonly #shadowGroup: GPUBindGroup;
  readonly #noShadowGroup: GPUBindGroup;
  readonly #pbrMaterials: PbrMaterials;
  #sortedIndices?: GPUBuffer;
  #attachments?: Attachments;
  #deformer?: Deformer;

  constructor(readonly device: GPUDevice, options: { format?: GPUTextureFormat; warn?: Warn } = {}) {
    this.#format = options.format ?? "rgba8unorm";
    this.#warn = options.warn ?? printWarning;
    this.#pipelines = new Pipelines(device, this.#format);
    const { layouts } = this.#pipelines;
    this.#meshes = new ResourceCache((mesh) => new GpuMesh(device, mesh));
    this.#textures = new ResourceCache((texture) => new GpuTexture(device, layouts.texture, texture));
    this.#buffers = {
      uniforms: new DynamicBuffer(device, GPUBufferUsage.UNIFORM),
      instances: new DynamicBuffer(device, GPUBufferUsage.VERTEX),
      strokes: new DynamicBuffer(device, GPUBufferUsage.VERTEX),
      sortedIndices: new DynamicBuffer(device, GPUBufferUsage.INDEX),
    };
    this.#shadowMap = device.createTexture({
      size: [SHADOW_TEXELS, SHADOW_TEXELS],
      format: DEPTH_FORMAT,
      usage: GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.TEXTURE_BINDING,
    });
    const sampler = device.createSampler({ compare: "less-equal", magFilter: "linear", minFilter: "linear" });
    const entries = [this.#shadowMap.createView(), sampler].map((resource, binding) => ({ binding, resource }));
    this.#shadowGroup = device.createBindGroup({ layout: layouts.shadow, entries });
    this.#noShadowGroup = device.createBindGroup({ layout: layouts.noShadow, entries: [] });
    this.#pbrMaterials = new PbrMaterials(device, layouts.pbr);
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
    const encoder = this.device.createCommandEncoder();
    const prepared = this.#prepare(encoder, drawing);
    if (drawing.shadow) this.#drawShadowMap(encoder, prepared);
    this.#drawPicture(encoder, prepared, view);
    finish?.(encoder);
    this.device.queue.submit([encoder.finish()]);

    this.#meshes.evictUnused();
    this.#textures.evictUnused();
    this.#pbrMaterials.evictUnused();
    this.#deformer?.evictUnused();
  }

  /** Records the deformations, and sends the instances and the uniforms to the GPU. */
  #prepare(encoder: GPUCommandEncoder, drawing: Drawing): PreparedDrawing {
    const { batches } = drawing;
    const deformed = this.#deform(encoder, batches);

    // Make a draw call for each batch, and pack all their instances in one array.
    const values = new Float32Array(batches.reduce((sum, { instances }) => sum + instances.length, 0));
    const surfaces: DrawCall[] = [];
    const pointClouds: DrawCall[] = [];
    let at = 0;
    for (const batch of batches) {
      const { deformation, mesh, instances } = batch;
      const surface = deformation ? deformed!.get(deformation)! : this.#meshes.get(mesh).buffer("surface");
      const call = { ...batch, firstInstance: at / INSTANCE_FLOATS, surface };
      if (mesh.triangles.length > 0) surfaces.push(call);
      else pointClouds.push(call);
      values.set(instances, at);
      at += instances.length;
    }

    this.#sortTriangles(surfaces.filter((call) => call.sortAxis));

    const instances = this.#buffers.instances.fill(values);
    const uniforms = this.device.createBindGroup({
      layout: this.#pipelines.layouts.uniforms,
      entries: [{ binding: 0, resource: { buffer: this.#buffers.uniforms.fill(drawing.uniforms) } }],
    });
    return { drawing, surfaces, pointClouds, instances, uniforms };
  }

  /** Sends the calls' triangles to the GPU, those of each call from back to front. */
  #sortTriangles(calls: DrawCall[]): void {
    const total = calls.reduce((sum, { count }) => sum + count, 0);
    if (total === 0 || total > MOST_SORTED_TRIANGLES) return;
    const indices = new Uint32Array(total * 3);
    let at = 0;
    for (const call of calls) {
      sortTriangles(indices.subarray(at), call, call.sortAxis!);
      call.firstSortedIndex = at;
      at += call.count * 3;
    }
    this.#sortedIndices = this.#buffers.sortedIndices.fill(indices);
  }

  /** Records the compute pass, if any batch deforms, and returns the vertex buffer that each deformation will fill. */
  #deform(encoder: GPUCommandEncoder, batches: Batch[]): Map<Deformation, GPUBuffer> | undefined {
    const jobs = new Map<Deformation, Mesh>();
    for (const { deformation, mesh } of batches) {
      if (deformation) jobs.set(deformation, mesh);
    }
    if (jobs.size === 0) return undefined;
    this.#deformer ??= new Deformer(this.device);
    return this.#deformer.run(encoder, jobs);
  }

  /** Draws the depth of the meshes as the key light sees them. */
  #drawShadowMap(encoder: GPUCommandEncoder, { drawing, surfaces, instances, uniforms }: PreparedDrawing): void {
    const pass = encoder.beginRenderPass({
      colorAttachments: [],
      depthStencilAttachment: {
        view: this.#shadowMap.createView(),
        depthClearValue: 1,
        depthLoadOp: "clear",
        depthStoreOp: "store",
      },
    });
    pass.setBindGroup(UNIFORM_GROUP, uniforms);
    pass.setBindGroup(SHADOW_GROUP, this.#noShadowGroup);
    pass.setVertexBuffer(INSTANCE_SLOT, instances);
    for (const call of surfaces) {
      if (castsShadow(call)) this.#drawSurface(pass, drawing, call, "shadowMap");
    }
    pass.end();
  }

  #drawPicture(encoder: GPUCommandEncoder, prepared: PreparedDrawing, view: GPUTextureView): void {
    const { drawing } = prepared;
    const pass = this.#beginPicture(encoder, drawing, view);
    pass.setBindGroup(UNIFORM_GROUP, prepared.uniforms);
    pass.setBindGroup(SHADOW_GROUP, this.#shadowGroup);

    // The ground comes first and leaves no depth, so it never hides a foot that dips below it.
    if (drawing.grid) this.#drawQuads(pass, drawing, "grid", 1);
    if (drawing.groundShadow) this.#drawQuads(pass, drawing, "groundShadow", 1);

    this.#drawPointClouds(pass, prepared);
    this.#drawLayers(pass, prepared);

    // Lines and dots are drawn twice: faintly where a mesh hides them, and in full where none does.
    if (drawing.strokes.length > 0) {
      const count = drawing.strokes.length / STROKE_FLOATS;
      pass.setVertexBuffer(INSTANCE_SLOT, this.#buffers.strokes.fill(drawing.strokes));
      this.#drawQuads(pass, drawing, "hiddenStroke", count);
      this.#drawQuads(pass, drawing, "stroke", count);
    }
    pass.end();
  }

  /** Draws a quad at each vertex. Those are the draw call's instances, so each copy of a cloud needs its own call. */
  #drawPointClouds(pass: GPURenderPassEncoder, { drawing, pointClouds, instances }: PreparedDrawing): void {
    for (const call of pointClouds) {
      pass.setVertexBuffer(SURFACE_SLOT, call.surface);
      pass.setVertexBuffer(UV_COLOR_SLOT, this.#meshes.get(call.mesh).buffer(call.colored ? "uvsAndColors" : "uvs"));
      for (let i = 0; i < instanceCount(call); i++) {
        const byteOffset = (call.firstInstance + i) * INSTANCE_FLOATS * 4;
        pass.setVertexBuffer(INSTANCE_SLOT, instances, byteOffset);
        this.#drawQuads(pass, drawing, "pointCloud", call.mesh.positions.length / 3);
      }
    }
  }

  /** Draws the meshes that have triangles, one layer after another. */
  #drawLayers(pass: GPURenderPassEncoder, { drawing, surfaces, instances }: PreparedDrawing): void {
    pass.setVertexBuffer(INSTANCE_SLOT, instances);
    for (const [layer, techniques] of STEPS) {
      const calls = surfaces.filter((call) => call.layer === layer);
      for (const call of calls) {
        const isSorted = call.firstSortedIndex !== undefined;
        for (const technique of techniques) {
          if (needsStep(call, technique, isSorted)) this.#drawSurface(pass, drawing, call, technique);
        }
      }
      if (drawing.wireframe && (layer === "solid" || techniques.includes("transparent"))) {
        for (const call of calls) this.#drawSurface(pass, drawing, call, "wireframe");
      }
    }
  }

  #drawQuads(pass: GPURenderPassEncoder, drawing: Drawing, technique: TechniqueName, count: number): void {
    pass.setPipeline(this.#pipelines.get(technique, drawing));
    pass.draw(4, count);
  }

  /** One draw call: all the instances of a batch. */
  #drawSurface(pass: GPURenderPassEncoder, drawing: Drawing, call: DrawCall, technique: TechniqueName): void {
    const isWireframe = technique === "wireframe";
    const isShadow = technique === "shadowMap";
    const variant = technique === "opaque" && call.culled ? "opaqueCulled" : technique;
    const cull = isWireframe || isShadow ? undefined : call.hiddenSide;
    const mesh = this.#meshes.get(call.mesh);
    pass.setVertexBuffer(SURFACE_SLOT, call.surface);

    // Choose the pipeline, and bind the material. A shadow needs that only if it may have holes.
    const { shading } = call;
    if (shading && !isWireframe && !(isShadow && shading.alphaMode === "opaque")) {
      pass.setPipeline(this.#pipelines.getPbr(variant, drawing, call, cull));
      pass.setVertexBuffer(UV_COLOR_SLOT, mesh.pbrBuffer(shading, call.colored));
      pass.setBindGroup(TEXTURE_GROUP, this.#pbrMaterials.bindGroup(shading));
    } else {
      const painted = !isShadow && !isWireframe && (call.colored || call.texture !== undefined);
      pass.setPipeline(this.#pipelines.get(variant, drawing, painted, cull));
      if (painted) {
        pass.setVertexBuffer(UV_COLOR_SLOT, mesh.buffer(call.colored ? "uvsAndColors" : "uvs"));
        pass.setBindGroup(TEXTURE_GROUP, this.#textures.get(call.texture ?? BLANK).group);
      }
    }

    // A triangle takes three indices, or six as three edges.
    const perTriangle = isWireframe ? 6 : 3;
    const isSorted = technique === "transparent" && call.firstSortedIndex !== undefined;
    const firstIndex = isSorted ? call.firstSortedIndex : call.start * perTriangle;
    pass.setIndexBuffer(isSorted ? this.#sortedIndices! : mesh.buffer(isWireframe ? "edges" : "triangles"), "uint32");
    pass.drawIndexed(call.count * perTriangle, instanceCount(call), firstIndex, 0, call.firstInstance);
  }

  /** Begins the pass that draws on `view`, cleared to the background. */
  #beginPicture(encoder: GPUCommandEncoder, drawing: Drawing, view: GPUTextureView): GPURenderPassEncoder {
    const { depth, samples } = this.#attachmentsFor(drawing);
    const clearValue = clearColor(drawing.background, this.#format);
    // An antialiased picture is drawn with several samples for each pixel, which are then averaged into the target.
    const color: GPURenderPassColorAttachment = samples
      ? { view: samples.createView(), resolveTarget: view, clearValue, loadOp: "clear", storeOp: "discard" }
      : { view, clearValue, loadOp: "clear", storeOp: "store" };
    return encoder.beginRenderPass({
      colorAttachments: [color],
      depthStencilAttachment: {
        view: depth.createView(),
        depthClearValue: 0,
        depthLoadOp: "clear",
        depthStoreOp: "discard",
      },
    });
  }

  /** The last picture's attachments if they fit, or else new ones. */
  #attachmentsFor(drawing: Drawing): Attachments {
    const { width, height, antialias } = drawing;
    const key = `${width} ${height} ${antialias}`;
    if (this.#attachments?.key === key) return this.#attachments;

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
    return this.#attachments;
  }

  /** Frees the depth and multisample buffers until the next picture. */
  dropAttachments(): void {
    this.#attachments?.depth.destroy();
    this.#attachments?.samples?.destroy();
    this.#attachments = undefined;
  }

  [Symbol.dispose](): void {
    this.dropAttachments();
    const stores = [
      this.#meshes,
      this.#textures,
      this.#pbrMaterials,
      this.#deformer,
      this.#shadowMap,
      ...Object.values(this.#buffers),
    ];
    for (const store of stores) store?.destroy();
  }
}

function instanceCount({ instances }: Batch): number {
  return instances.length / INSTANCE_FLOATS;
}

/** An sRGB colour as a target takes it: premultiplied, and linear if the target itself encodes to sRGB. */
function clearColor([red, green, blue, alpha]: Rgba, format: GPUTextureFormat): number[] {
  const isLinear = format.endsWith("-srgb");
  const channels = [red, green, blue].map((value) => isLinear ? toLinear(value) : value);
  return [...channels.map((value) => value * alpha), alpha];
}

export function checkTextureSize(device: GPUDevice, { width, height }: Size): void {
  const most = device.limits.maxTextureDimension2D;
  if (Math.max(width, height) > most) {
    throw new ArcstackError(
      `this GPU draws at most ${most} pixels a side, found ${width}x${height}. Choose a smaller size.`,
    );
  }
}
