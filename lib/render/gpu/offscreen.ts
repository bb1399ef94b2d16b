// Pictures without a window.
import type { Image } from "../../codecs/image/image.ts";
import { printWarning } from "../../io/messages.ts";
import { buildDrawing, type Drawing, type PictureRequest } from "../drawing/drawing.ts";
import { checkDevice, gpuDevice, readBuffer } from "./device.ts";
import { checkTextureSize, Renderer } from "./renderer.ts";
import { ResourceCache } from "./resource_cache.ts";
import { decodeTextures } from "./textures.ts";

export type { PictureRequest as Shot };

/** One picture is being drawn while two are on their way back. */
const BUFFERS = 3;
/** Pixels above which the renderer's buffers are too big to keep for the next call. */
const LARGE_PICTURE = 2 ** 22;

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
  #taken = 0;

  constructor(readonly device: GPUDevice, readonly width: number, readonly height: number) {
    checkTextureSize(device, this);
    const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
    this.#texture = device.createTexture({ size: [width, height], format: "rgba8unorm", usage });
    this.#bytesPerRow = Math.ceil(width / 64) * 256;
  }

  /** Submits a drawing. The result starts to read it back. */
  submit(renderer: Renderer, drawing: Drawing): () => Promise<Image> {
    const { device, width, height } = this, texture = this.#texture, bytesPerRow = this.#bytesPerRow;
    const buffer = this.#buffers[this.#taken++ % BUFFERS] ??= device.createBuffer({
      size: bytesPerRow * height,
      usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
    });
    renderer.submit(drawing, texture.createView(), (encoder) => {
      encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
    });
    const seeThrough = drawing.background[3] < 1;
    return () =>
      readBuffer(device, buffer, (rows) => {
        const data = new Uint8Array(width * height * 4);
        for (let y = 0; y < height; y++) data.set(new Uint8Array(rows, y * bytesPerRow, width * 4), y * width * 4);
        if (seeThrough) unpremultiply(data);
        return { width, height, data };
      });
  }

  destroy(): void {
    for (const resource of [this.#texture, ...this.#buffers]) resource.destroy();
  }
}

const renderers = new WeakMap<GPUDevice, Renderer>();

/**
 * Draws each drawing, in memory that does not depend on their number. While the GPU is on one, the next is being posed
 * and the one before last is with the caller. If `drawings` throws, the pictures before that still come out first.
 */
export async function* renderDrawings(drawings: Iterable<Drawing> | AsyncIterable<Drawing>): AsyncGenerator<Image> {
  let targets: ResourceCache<string, OffscreenTarget> | undefined, device: GPUDevice | undefined;
  let drawn: (() => Promise<Image>) | undefined, largest = 0;
  const reading: Promise<Image>[] = [];
  // Deno's mapAsync first blocks until the GPU is idle and then sleeps, so it is called before the next submit and
  // awaited a picture later.
  const startReading = (): void => {
    if (drawn) reading.push(drawn());
    reading.at(-1)?.catch(() => {});
    drawn = undefined;
  };
  async function* remaining(): AsyncGenerator<Image> {
    startReading();
    while (reading.length > 0) yield await reading.shift()!;
  }
  try {
    try {
      for await (const drawing of drawings) {
        device ??= await gpuDevice();
        checkDevice(device);
        if (!renderers.has(device)) renderers.set(device, new Renderer(device));
        targets ??= new ResourceCache((size) => new OffscreenTarget(device!, ...JSON.parse(size) as [number, number]));
        startReading();
        drawn = targets.get(`[${drawing.width}, ${drawing.height}]`).submit(renderers.get(device)!, drawing);
        targets.evictUnused();
        largest = Math.max(largest, drawing.width * drawing.height);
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
    if (device && largest > LARGE_PICTURE) renderers.get(device)?.dropAttachments();
  }
}

/** Draws each request. They are taken from `requests` only as they are needed. */
export function renderRequests(
  requests: Iterable<PictureRequest> | AsyncIterable<PictureRequest>,
): AsyncGenerator<Image> {
  return renderDrawings(async function* () {
    let loaded;
    for await (const request of requests) {
      if (request.instant.model !== loaded) await decodeTextures(loaded = request.instant.model, printWarning);
      yield buildDrawing(request);
    }
  }());
}
