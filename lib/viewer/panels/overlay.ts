import code from "../../../shaders/overlay.wgsl" with { type: "text" };
import type { Image } from "../../codecs/image/image.ts";
import type { Rgba } from "../../model/color.ts";
import { SHAPE_SIZE, type ShapeList } from "./shape_list.ts";

export interface OverlayTarget {
  view: GPUTextureView;
  width: number;
  height: number;
}

const OVER: GPUBlendComponent = { srcFactor: "one", dstFactor: "one-minus-src-alpha" };
const ATTRIBUTES: GPUVertexFormat[] = ["float32x4", "float32x4", "float32x4", "float32x2"];

/** Draws shapes over what a target already holds. */
export class Overlay implements Disposable {
  readonly #device: GPUDevice;
  readonly #pipeline: GPURenderPipeline;
  readonly #screen: GPUBuffer;
  readonly #atlas: GPUTexture;
  readonly #bindings: GPUBindGroup;
  #shapes?: GPUBuffer;

  constructor(device: GPUDevice, format: GPUTextureFormat, { width, height, data }: Image) {
    this.#device = device;
    const module = device.createShaderModule({ code });
    const attributes = ATTRIBUTES.map((format, index) => ({ format, offset: index * 16, shaderLocation: index }));
    this.#pipeline = device.createRenderPipeline({
      layout: "auto",
      vertex: { module, buffers: [{ arrayStride: SHAPE_SIZE * 4, stepMode: "instance", attributes }] },
      fragment: { module, targets: [{ format, blend: { color: OVER, alpha: OVER } }] },
      primitive: { topology: "triangle-strip" },
    });
    this.#screen = device.createBuffer({ size: 16, usage: GPUBufferUsage.UNIFORM | GPUBufferUsage.COPY_DST });
    this.#atlas = device.createTexture({
      size: [width, height],
      format: "rgba8unorm",
      usage: GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST,
    });
    const pixels = data as Uint8Array<ArrayBuffer>;
    device.queue.writeTexture({ texture: this.#atlas }, pixels, { bytesPerRow: width * 4 }, [width, height]);
    const sampler = device.createSampler({ magFilter: "linear", minFilter: "linear" });
    this.#bindings = device.createBindGroup({
      layout: this.#pipeline.getBindGroupLayout(0),
      entries: [{ buffer: this.#screen }, this.#atlas.createView(), sampler]
        .map((resource, binding) => ({ binding, resource })),
    });
  }

  /** With a `background`, the target is first cleared to it. */
  draw(target: OverlayTarget, shapes: ShapeList, background?: Rgba): void {
    const device = this.#device;
    const numbers = new Float32Array(shapes.numbers);
    if (!this.#shapes || this.#shapes.size < numbers.byteLength) {
      this.#shapes?.destroy();
      const usage = GPUBufferUsage.VERTEX | GPUBufferUsage.COPY_DST;
      this.#shapes = device.createBuffer({ size: numbers.byteLength * 2 + 4096, usage });
    }
    device.queue.writeBuffer(this.#shapes, 0, numbers);
    device.queue.writeBuffer(this.#screen, 0, Float32Array.of(target.width, target.height));
    const encoder = device.createCommandEncoder();
    const loadOp = background ? "clear" : "load";
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: target.view, loadOp, clearValue: background, storeOp: "store" }],
    });
    pass.setPipeline(this.#pipeline);
    pass.setBindGroup(0, this.#bindings);
    pass.setVertexBuffer(0, this.#shapes);
    pass.draw(4, numbers.length / SHAPE_SIZE);
    pass.end();
    device.queue.submit([encoder.finish()]);
  }

  [Symbol.dispose](): void {
    for (const resource of [this.#screen, this.#atlas, this.#shapes]) resource?.destroy();
  }
}
