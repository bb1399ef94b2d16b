// The pose kernel's memory. Addresses here count 64-bit numbers; the kernel's count bytes.
import { memory } from "../../kernels/pose.wasm";

/** Below this lie the kernel's own tables. */
const FIRST_ADDRESS = 1024;
/** Numbers that all forward passes share, unless one needs more. */
const SHARED_BUDGET = 1 << 21;
/** In numbers. */
const CACHE_LINE = 8;
const PAGE_BYTES = 65536;

/**
 * The kernel's memory cannot be freed, so it serves as a cache: when it is full it is handed out anew, and each forward
 * pass that is still in use lays itself out again.
 */
export const arena = {
  /** Goes up each time that the memory is handed out anew. */
  generation: 0,
  /** The first free address. */
  top: FIRST_ADDRESS,
  /** The whole memory, as 64-bit numbers and as 32-bit words. */
  numbers: new Float64Array(0),
  words: new Uint32Array(0),
};

/** Drops all that the memory holds, and grows it if `size` numbers would take more than half. */
function startAgain(size: number): void {
  const wasm = memory as WebAssembly.Memory;
  const wanted = FIRST_ADDRESS + Math.max(SHARED_BUDGET, 2 * size);
  if (wanted > arena.numbers.length) wasm.grow(Math.ceil((wanted * 8 - wasm.buffer.byteLength) / PAGE_BYTES));
  arena.numbers = new Float64Array(wasm.buffer as ArrayBuffer);
  arena.words = new Uint32Array(wasm.buffer as ArrayBuffer);
  arena.top = FIRST_ADDRESS;
  arena.generation++;
}

/** The address of `size` free numbers. */
export function allocatePoseMemory(size: number): number {
  if (arena.top + size > arena.numbers.length) startAgain(size);
  const address = arena.top;
  arena.top += Math.ceil(size / CACHE_LINE) * CACHE_LINE;
  return address;
}
