import { checkLimit, limitError, limits } from "../../base/limits.ts";
import type { Container } from "./container.ts";

type Numbers = Float32Array | Float64Array | Uint32Array;
type NumbersType<T extends Numbers> = new (length: number) => T;

export const WIDTHS = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 };

/** For each component type: its array, and the value that stands for 1 when it is normalised. */
const COMPONENTS = {
  5120: { type: Int8Array, one: 127 },
  5121: { type: Uint8Array, one: 255 },
  5122: { type: Int16Array, one: 32767 },
  5123: { type: Uint16Array, one: 65535 },
  5124: { type: Int32Array, one: 2 ** 31 - 1 },
  5125: { type: Uint32Array, one: 2 ** 32 - 1 },
  5126: { type: Float32Array, one: 1 },
} as const;

/** How many times its size a buffer may take once it is decoded, before the rest counts against the limit. */
const EXPANSION = 16;

interface Layout {
  bufferView: number;
  byteOffset: number;
  componentType: number;
  count: number;
}

/** Reads accessors: interleaved, sparse and quantised ones too. */
export class Accessors {
  /** Values that a compressed primitive supplies in place of a buffer view. */
  readonly decoded = new Map<number, ArrayLike<number>>();
  /** Those of tangents and further texture coordinates that are damaged, and that meshes do without. */
  readonly leftOut = new Set<number>();
  readonly #results = new Map<string, Numbers>();
  #bytes = 0;

  constructor(readonly container: Container) {}

  widthOf(index: number): number {
    return WIDTHS[this.container.get("accessors", index).type];
  }

  /** An accessor's values, which must be `width` to an element. The result is shared: do not change it. */
  read<T extends Numbers>(index: number, type: NumbersType<T>, width: number): T {
    if (this.widthOf(index) !== width) {
      throw this.container.error(`/accessors/${index} has ${this.widthOf(index)} numbers a value; expected ${width}.`);
    }
    const key = `${index} ${type.name}`;
    if (!this.#results.has(key)) this.#results.set(key, this.#read(index, type, width));
    return this.#results.get(key) as T;
  }

  /** Counts memory, which a file can ask for without holding it: by sparse accessors, or by using one many times. */
  spend(bytes: number): void {
    const beyondHeld = (this.#bytes += bytes) - EXPANSION * this.container.heldBytes;
    if (beyondHeld <= limits.fileBytes) return;
    throw this.container.error(`unpacked, the file takes ${limitError("fileBytes").message}`);
  }

  #read<T extends Numbers>(index: number, type: NumbersType<T>, width: number): T {
    const accessor = this.container.get("accessors", index);
    const { bufferView, count, sparse } = accessor;
    checkLimit("vertices", count, { file: this.container.file.name });
    const dense = this.decoded.get(index) ??
      (bufferView === undefined ? undefined : this.#components(index, { ...accessor, bufferView }, width));
    if (dense && dense.length !== count * width) {
      throw this.container.error(`/accessors/${index} has ${dense.length / width} values; expected ${count}.`);
    }
    this.spend(count * width * 4);
    const out = new type(count * width);
    if (dense) out.set(dense);
    if (sparse) {
      const rows = this.#components(index, { ...sparse.indices, count: sparse.count }, 1);
      const values = this.#components(index, { ...accessor, ...sparse.values, count: sparse.count }, width);
      for (let i = 0; i < sparse.count; i++) {
        if (!(rows[i] >= 0 && rows[i] < count)) {
          throw this.container.error(`/accessors/${index} replaces value ${rows[i]}, but has only ${count}.`);
        }
        for (let j = 0; j < width; j++) out[rows[i] * width + j] = values[i * width + j];
      }
    }
    if (accessor.normalized && !(out instanceof Uint32Array)) {
      const { one } = this.componentOf(index, accessor.componentType);
      for (let i = 0; one > 1 && i < out.length; i++) out[i] = Math.max(-1, out[i] / one);
    }
    return out;
  }

  componentOf(index: number, componentType: number): typeof COMPONENTS[keyof typeof COMPONENTS] {
    if (componentType in COMPONENTS) return COMPONENTS[componentType as keyof typeof COMPONENTS];
    throw this.container.error(`/accessors/${index} has the unknown component type ${componentType}.`);
  }

  #components(index: number, { bufferView, byteOffset, componentType, count }: Layout, width: number) {
    const { type } = this.componentOf(index, componentType);
    const size = width * type.BYTES_PER_ELEMENT;
    const bytes = this.container.view(bufferView);
    const stride = this.container.get("bufferViews", bufferView).byteStride || size;
    const end = count === 0 ? 0 : byteOffset + (count - 1) * stride + size;
    if (stride < size) throw this.container.error(`/bufferViews/${bufferView} has a stride shorter than its values.`);
    if (end > bytes.length) {
      throw this.container.error(`/accessors/${index} needs ${end} bytes, but its buffer view has ${bytes.length}.`);
    }
    const packed = new Uint8Array(count * size);
    if (stride === size) packed.set(bytes.subarray(byteOffset, end));
    else {
      for (let row = 0, from = byteOffset, to = 0; row < count; row++, from += stride) {
        for (let i = 0; i < size; i++) packed[to++] = bytes[from + i];
      }
    }
    return new type(packed.buffer);
  }
}
