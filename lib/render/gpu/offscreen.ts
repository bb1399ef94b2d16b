// Draws pictures without a window, and reads their pixels back from the GPU.
import type { Image } from "../../codecs/image/image.ts";
import { printWarning } from "../../io/messages.ts";
import type { Model } from "../../model/model.ts";
import { buildDrawing, type Drawing, type PictureRequest } from "../drawing/drawing.ts";
import { checkDevice, gpuDevice, readBuffer } from "./device.ts";
import { checkTextureSize, Renderer } from "./renderer.ts";
import { ResourceCache } from "./resource_cache.ts";
import { decodeTextures } from "./textures.ts";

/** One picture is being drawn while two are on their way back. */
const BUFFERS = 3;
/** Pixels above which the renderer's buffers are too big to keep for the next call. */
const LARGE_PICTURE = 2 ** 22;

/** A row that is copied from a texture to a buffer must take a multiple of this many bytes. */
const ROW_ALIGNMENT = 256;

/** Divides each colour by its alpha. The GPU blends with premultiplied alpha, and image files do not use it. */
function unpremultiply(data: Uint8Array): void {
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3];
    if (alpha === 0 || alpha === 255) continue;
    for (let i = at; i < at + 3; i++) data[i] = Math.min(255, data[i] * 255 / alpha + 0.5);
  }
}

/** A texture to draw on, and the buffers that take turns to bring it back. */
class OffscreenTarget {
  readonly #texture: GPUTexture;
  readonly #buffers: GPUBuffer[] = [];
  readonly #bytesPerRow: number;
  #submitted = 0;

  constructor(readonly device: GPUDevice, readonly width: number, readonly height: number) {
    checkTextureSize(device, this);
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    this.#texture = device.createTexture({ size: [width, height], format: "rgba8unorm", usage });
    this.#bytesPerRow = Math.ceil(width * 4 / ROW_ALIGNMENT) * ROW_ALIGNMENT;
  }

  /** Submits a drawing. Calling the result starts to read it back. */
  submit(renderer: Renderer, drawing: Drawing): () => Promise<Image> {
    const texture = this.#texture;
    const buffer = this.#nextBuffer();
    renderer.submit(drawing, texture.createView(), (encoder) => {
      encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow: this.#bytesPerRow }, [this.width, this.height]);
    });
    const transparent = drawing.background[3] < 1;
    return () => readBuffer(this.device, buffer, (rows) => this.#imageOf(rows, transparent));
  }

  #nextBuffer(): GPUBuffer {
    const turn = this.#submitted % BUFFERS;
    this.#submitted++;
    this.#buffers[turn] ??= this.device.createBuffer({
      size: this.#bytesPerRow * this.height,
      usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
    });
    return this.#buffers[turn];
  }

  /** Copies the pixels out, without the padding after each row. */
  #imageOf(rows: ArrayBuffer, transparent: boolean): Image {
    const { width, height } = this;
    const data = new Uint8Array(width * height * 4);
    for (let y = 0; y < height; y++) data.set(new Uint8Array(rows, y * this.#bytesPerRow, width * 4), y * width * 4);
    if (transparent) unpremultiply(data);
    return { width, height, data };
  }

  destroy(): void {
    for (const resource of [this.#texture, ...this.#buffers]) resource.destroy();
  }
}

const renderers = new WeakMap<GPUDevice, Renderer>();

function rendererFor(device: GPUDevice): Renderer {
  if (!renderers.has(device)) renderers.set(device, new Renderer(device));
  return renderers.get(device)!;
}

/** A target for each size of picture. The key is "WIDTHxHEIGHT". */
function targetCache(device: GPUDevice): ResourceCache<string, OffscreenTarget> {
  return new ResourceCache((size) => {
    const [width, height] = size.split("x").map(Number);
    return new OffscreenTarget(device, width, height);
  });
}

/**
 * Draws each drawing, in memory that does not depend on their number. While the GPU is on one, the next is being posed
 * and the one before last is with the caller. If `drawings` throws, the pictures before that still come out first.
 */
export async function* renderDrawings(drawings: Iterable<Drawing> | AsyncIterable<Drawing>): AsyncGenerator<Image> {
  let device: GPUDevice | undefined;
  let targets: ResourceCache<string, OffscreenTarget> | undefined;
  let mostPixels = 0;
  /** Starts to read back the picture that was submitted last. */
  let readLatest: (() => Promise<Image>) | undefined;
  /** The pictures on their way back, oldest first. */
  const reading: Promise<Image>[] = [];

  // Deno's mapAsync first blocks until the GPU is idle and then sleeps, so it is called before the next submit and
  // awaited a picture later.
  const startReading = (): void => {
    if (readLatest) reading.push(readLatest());
    readLatest = undefined;
    // A failure is thrown when its picture is awaited. Until then it must not count as unhandled.
    reading.at(-1)?.catch(() => {});
  };
  async function* remaining(): AsyncGenerator<Image> {
    startReading();
    while (reading.length > 0) yield await reading.shift()!;
  }
  try {
    try {
      for await (const drawing of drawings) {
        // The device is opened only when there is something to draw.
        device ??= await gpuDevice();
        checkDevice(device);
        const renderer = rendererFor(device);
        targets ??= targetCache(device);

        // Start to read the previous picture, submit this one, and hand over the one before both.
        startReading();
        readLatest = targets.get(`${drawing.width}x${drawing.height}`).submit(renderer, drawing);
        targets.evictUnused();
        mostPixels = Math.max(mostPixels, drawing.width * drawing.height);
        if (reading.length === BUFFERS - 1) yield await reading.shift()!;
      }
    } catch (error) {
      yield* remaining();
      throw error;
    }
    yield* remaining();
  } finally {
    await Promise.allSettled(reading);
    targets?.destroy();
    if (device && mostPixels > LARGE_PICTURE) renderers.get(device)?.dropAttachments();
  }
}

/** A drawing for each picture. A model's textures are decoded before its first one. */
async function* drawingsOf(
  pictures: Iterable<PictureRequest> | AsyncIterable<PictureRequest>,
): AsyncGenerator<Drawing> {
  let decodedModel: Model | undefined;
  for await (const picture of pictures) {
    const { model } = picture.instant;
    if (model !== decodedModel) {
      await decodeTextures(model, printWarning);
      decodedModel = model;
    }
    yield buildDrawing(picture);
  }
}

/** Draws each picture. They are taken from `pictures` only as they are needed. */
export function renderPictures(
  pictures: Iterable<PictureRequest> | AsyncIterable<PictureRequest>,
): AsyncGenerator<Image> {
  return renderDrawings(drawingsOf(pictures));
}
