import { memory } from "../../kernels/cloth.wasm";

const PAGE = 65536;
const kernelMemory = memory as WebAssembly.Memory;
let resident: symbol | undefined;

/**
 * Arrays for the kernel. An imported module has one memory, so each solver keeps an image of its own, which is copied
 * in when it takes over from another. Any number of solvers can then take turns, and none has to be closed.
 */
export class Workspace<Name extends string> {
  /** The address of each array. */
  readonly at = {} as Record<Name, number>;
  readonly #bytes: Record<Name, number>;
  readonly #image: ArrayBuffer;
  readonly #id = Symbol();

  constructor(bytes: Record<Name, number>) {
    let size = 0;
    for (const name in bytes) {
      this.at[name] = size;
      size += Math.ceil(bytes[name] / 64) * 64;
    }
    this.#bytes = bytes;
    this.#image = new ArrayBuffer(size);
  }

  /** An array of the image, to be filled before the first `enter`. */
  numbers(name: Name): Float64Array {
    return new Float64Array(this.#image, this.at[name], this.#bytes[name] / 8);
  }

  /** As `numbers`. */
  integers(name: Name): Int32Array {
    return new Int32Array(this.#image, this.at[name], this.#bytes[name] / 4);
  }

  /** Takes over the kernel's memory, and gives access to its arrays until another workspace enters. */
  enter(): (name: Name) => Float64Array {
    if (resident !== this.#id) {
      const missing = this.#image.byteLength - kernelMemory.buffer.byteLength;
      if (missing > 0) kernelMemory.grow(Math.ceil(missing / PAGE));
      new Uint8Array(kernelMemory.buffer).set(new Uint8Array(this.#image));
      resident = this.#id;
    }
    return (name) => new Float64Array(kernelMemory.buffer, this.at[name], this.#bytes[name] / 8);
  }
}
