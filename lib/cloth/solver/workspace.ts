import { memory } from "../../kernels/cloth.wasm";

const PAGE = 65536;
const ALIGNMENT = 64;
const kernelMemory = memory as WebAssembly.Memory;
let resident: symbol | undefined;

/** Bytes for the kernel, seen both ways. */
export interface Area {
  at: number;
  numbers: Float64Array;
  integers: Int32Array;
}

/** Sizes in bytes, or what they become, by name. */
type Named<Name extends string, Value> = Record<Name, Value>;

function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

function totalOf(sizes: Named<string, number>): number {
  return Object.values(sizes).reduce((sum, bytes) => sum + aligned(bytes), 0);
}

function layOut<Name extends string>(
  sizes: Named<Name, number>,
  buffer: ArrayBufferLike,
  at: number,
): Named<Name, Area> {
  const areas = {} as Named<Name, Area>;
  for (const name in sizes) {
    const bytes = sizes[name];
    areas[name] = {
      at,
      numbers: new Float64Array(buffer, at, bytes >>> 3),
      integers: new Int32Array(buffer, at, bytes >>> 2),
    };
    at += aligned(bytes);
  }
  return areas;
}

/**
 * Arrays for the kernel. An imported module has one memory, so each solver keeps an image of its constant arrays, which
 * is copied in when it takes over from another. Any number of solvers can then take turns, and none has to be closed.
 */
export class Workspace<Name extends string> {
  /** To be filled before the first `enter`. */
  readonly constants: Named<Name, Area>;
  /** Where the areas of `enter` start. */
  readonly end: number;
  readonly #image: ArrayBuffer;
  readonly #id = Symbol();

  constructor(sizes: Named<Name, number>) {
    this.#image = new ArrayBuffer(this.end = totalOf(sizes));
    this.constants = layOut(sizes, this.#image, 0);
  }

  /** Takes over the kernel's memory, and adds areas of zeros that last until the next `enter` of any workspace. */
  enter<Scratch extends string>(sizes: Named<Scratch, number>): Named<Scratch, Area> {
    const needed = this.end + totalOf(sizes);
    const missing = needed - kernelMemory.buffer.byteLength;
    if (missing > 0) kernelMemory.grow(Math.ceil(missing / PAGE) + 16);
    const bytes = new Uint8Array(kernelMemory.buffer).fill(0, this.end, needed);
    if (resident !== this.#id) bytes.set(new Uint8Array(this.#image));
    resident = this.#id;
    return layOut(sizes, kernelMemory.buffer, this.end);
  }
}
