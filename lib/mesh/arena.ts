// The deformation kernel's memory. Packed meshes stay in it between poses; when it is full they are all dropped and
// packed again on demand, so nothing has to be freed by hand.
import { memory } from "../kernels/deform.wasm";

/** Bytes in a page of WebAssembly memory. */
const PAGE = 65536;
/** Every address is a multiple of this many bytes. */
const ALIGNMENT = 64;
/** Bytes after each allocation that a SIMD load or store may touch. */
const PADDING = 16;
/** Starting again is considered once this many bytes are in use. */
const BUDGET = 256 * 2 ** 20;

const kernelMemory = memory as WebAssembly.Memory;
/** Bytes at the start of the memory that hold packed meshes. Scratch space follows them. */
let kept = 0;
/** Bytes among those whose owner has been garbage collected. */
let dead = 0;
/** The address of the first free byte. */
let top = 0;
/** Counts the times that all packed meshes were dropped. */
let generation = 0;

const owners = new FinalizationRegistry<{ bytes: number; generation: number }>((block) => {
  if (block.generation === generation) dead += block.bytes;
});

/** Starts a deformation: all earlier scratch space is free again. */
export function begin(): void {
  if (kept > BUDGET && (dead > kept / 2 || kept > 8 * BUDGET)) {
    kept = 0;
    dead = 0;
    generation++;
  }
  top = kept;
}

/** The address of space that lasts until the next `begin`, with room after it for a wide load or store. */
export function allocateDeformMemory(bytes: number): number {
  const address = top;
  top += Math.ceil((bytes + PADDING) / ALIGNMENT) * ALIGNMENT;
  const missing = top - kernelMemory.buffer.byteLength;
  if (missing > 0) kernelMemory.grow(Math.ceil(missing / PAGE));
  return address;
}

/** Keeps what `pack` allocates for an object. Call the result after `begin` and before asking for scratch space. */
export function resident<Key extends object, Packed>(pack: (key: Key) => Packed): (key: Key) => Packed {
  const entries = new WeakMap<Key, { packed: Packed; generation: number }>();
  return (key) => {
    let entry = entries.get(key);
    if (entry?.generation !== generation) {
      entry = { packed: pack(key), generation };
      entries.set(key, entry);
      owners.register(key, { bytes: top - kept, generation });
      kept = top;
    }
    return entry.packed;
  };
}

/** A view that is valid until the next allocation. */
export function floatsAt(address: number, count: number): Float32Array {
  return new Float32Array(kernelMemory.buffer, address, count);
}

export function integersAt(address: number, count: number): Uint32Array {
  return new Uint32Array(kernelMemory.buffer, address, count);
}

/** Copies numbers in as 32-bit floats, into a space of at least `bytes`. */
export function store(values: ArrayLike<number>, bytes = values.length * 4): number {
  const address = allocateDeformMemory(bytes);
  floatsAt(address, values.length).set(values);
  return address;
}
