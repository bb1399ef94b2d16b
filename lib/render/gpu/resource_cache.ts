// Keeps GPU resources from one picture to the next.
import { upload } from "./device.ts";

interface Destroyable {
  destroy(): void;
}

/** How many pictures a resource outlives its last use by. */
const KEPT_FOR = 4;

/** GPU resources made from objects, and freed when no recent picture has used them. */
export class ResourceCache<Key, Value extends Destroyable> implements Destroyable {
  readonly #entries = new Map<Key, { value: Value; age: number }>();

  constructor(readonly make: (key: Key) => Value) {}

  get(key: Key): Value {
    let entry = this.#entries.get(key);
    if (!entry) {
      entry = { value: this.make(key), age: 0 };
      this.#entries.set(key, entry);
    }
    entry.age = 0;
    return entry.value;
  }

  /** Call once after each picture. */
  evictUnused(): void {
    for (const [key, entry] of this.#entries) {
      entry.age++;
      if (entry.age <= KEPT_FOR) continue;
      entry.value.destroy();
      this.#entries.delete(key);
    }
  }

  destroy(): void {
    for (const { value } of this.#entries.values()) value.destroy();
    this.#entries.clear();
  }
}

/** A buffer that is filled anew for each picture, and replaced when it is too small. */
export class DynamicBuffer implements Destroyable {
  #buffer?: GPUBuffer;

  constructor(readonly device: GPUDevice, readonly usage: number) {}

  fill(data: Float32Array | Uint32Array): GPUBuffer {
    if (!this.#buffer || this.#buffer.size < data.byteLength) {
      this.destroy();
      // Leave a quarter spare, so that data which grows slowly does not need a new buffer each time.
      const size = Math.ceil(data.length * 1.25 + 4) * 4;
      this.#buffer = this.device.createBuffer({ size, usage: this.usage | GPUBufferUsage.COPY_DST });
    }
    upload(this.device, this.#buffer, data);
    return this.#buffer;
  }

  destroy(): void {
    this.#buffer?.destroy();
  }
}
