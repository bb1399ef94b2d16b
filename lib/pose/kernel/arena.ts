// The pose kernel's memory. Addresses here count 64-bit numbers; the kernel's count bytes.
import { memory } from "../../kernels/pose.wasm";

/** Below this lie the kernel's own tables. */
const FIRST_ADDRESS = 1024;
/** Numbers that all sweeps share, unless one needs more. */
const SHARED_BUDGET = 1 << 21;
const CACHE_LINE = 8, PAGE_BYTES = 65536;

/**
 * The kernel's memory cannot be freed, so it serves as a cache: when it is full it is handed out anew, and each sweep
 * that is still in use lays itself out again.
 */
export const arena = { generation: 0, top: FIRST_ADDRESS, numbers: new Float64Array(0), words: new Uint32Array(0) };

export function allocatePoseMemory(size: number): number {
  if (arena.top + size > arena.numbers.length) {
    const wanted = FIRST_ADDRESS + Math.max(SHARED_BUDGET, 2 * size), wasm = memory as WebAssembly.Memory;
    if (wanted > arena.numbers.length) wasm.grow(Math.ceil((wanted * 8 - wasm.buffer.byteLength) / PAGE_BYTES));
    const { buffer } = wasm;
    Object.assign(arena, { top: FIRST_ADDRESS, numbers: new Float64Array(buffer), words: new Uint32Array(buffer) });
    arena.generation++;
  }
  const address = arena.top;
  arena.top += Math.ceil(size / CACHE_LINE) * CACHE_LINE;
  return address;
}
