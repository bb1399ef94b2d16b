import type { Mesh } from "../core/geometry.ts";
import * as kernel from "../kernels/deform.wasm";
import { allocate, floatsAt, integersAt, resident, store } from "./arena.ts";

/** Floats in a block of 16 vertices. */
const BLOCK = 48, THIRD = BLOCK / 3;

function moves(offsets: Float32Array, block: number): boolean {
  for (let i = block * BLOCK, end = Math.min(offsets.length, i + BLOCK); i < end; i++) {
    if (offsets[i] !== 0) return true;
  }
  return false;
}

/** Block after block, the offsets of just those targets that move it: most targets move a small part of a mesh. */
export const packedMorphs = resident(({ positions, morphs = [] }: Mesh) => {
  const blocks = Math.ceil(positions.length / BLOCK), list: number[] = [];
  for (let block = 0; block < blocks; block++) {
    const head = list.push(0) - 1;
    morphs.forEach((target, i) => moves(target.positions, block) && list.push(i * 4));
    list[head] = list.length - head - 1;
  }
  const base = store(positions, blocks * BLOCK * 4), lists = allocate(list.length * 4);
  const size = (list.length - blocks) * BLOCK, offsets = allocate(size * 4), values = floatsAt(offsets, size).fill(0);
  const stream = size / 3;
  integersAt(lists, list.length).set(list);
  for (let block = 0, entry = 0, to = 0; block < blocks; block++) {
    for (let left = list[entry++]; left > 0; left--, to += THIRD) {
      const source = morphs[list[entry++] / 4].positions, from = block * BLOCK;
      for (let i = 0, end = Math.min(BLOCK, source.length - from); i < end; i++) {
        values[to + (i / THIRD | 0) * stream + i % THIRD] = source[from + i];
      }
    }
  }
  return { blocks, base, lists, offsets, stream, targets: morphs.length };
});

/** The address of the morphed positions. Targets beyond the weights given have none. */
export function morph(packed: ReturnType<typeof packedMorphs>, weights: Float64Array): number {
  const all = new Float32Array(packed.targets).map((_, target) => weights[target] ?? 0);
  const out = allocate(packed.blocks * BLOCK * 4);
  kernel.morph(out, packed.base, packed.blocks, packed.lists, packed.offsets, packed.stream * 4, store(all));
  return out;
}
