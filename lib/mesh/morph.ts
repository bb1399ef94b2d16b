import * as kernel from "../kernels/deform.wasm";
import type { Mesh } from "../model/geometry.ts";
import { allocateDeformMemory, floatsAt, integersAt, resident, store } from "./arena.ts";

/** Floats in a block of 16 vertices. */
const BLOCK = 48;
/** The kernel reads a block's offsets from three streams at once, a third from each. */
const STREAMS = 3, PIECE = BLOCK / STREAMS;

function moves(offsets: Float32Array, block: number): boolean {
  for (let i = block * BLOCK, end = Math.min(offsets.length, i + BLOCK); i < end; i++) {
    if (offsets[i] !== 0) return true;
  }
  return false;
}

/** Block after block, the offsets of just those targets that move it: most targets move a small part of a mesh. */
export const packedMorphs = resident(({ positions, morphs = [] }: Mesh) => {
  const blocks = Math.ceil(positions.length / BLOCK), all = [...morphs.keys()];
  const movers = Array.from({ length: blocks }, (_, block) => all.filter((i) => moves(morphs[i].positions, block)));
  // For each block, the number of its targets and then the byte offset of each one's weight.
  const list = movers.flatMap((targets) => [targets.length, ...targets.map((target) => target * 4)]);
  const base = store(positions, blocks * BLOCK * 4), lists = allocateDeformMemory(list.length * 4);
  integersAt(lists, list.length).set(list);

  const stream = (list.length - blocks) * PIECE, offsets = allocateDeformMemory(stream * STREAMS * 4);
  const values = floatsAt(offsets, stream * STREAMS).fill(0);
  let to = 0;
  movers.forEach((targets, block) => {
    for (const target of targets) {
      const source = morphs[target].positions, from = block * BLOCK;
      for (let i = 0, end = Math.min(BLOCK, source.length - from); i < end; i++) {
        values[Math.floor(i / PIECE) * stream + to + i % PIECE] = source[from + i];
      }
      to += PIECE;
    }
  });
  return { blocks, base, lists, offsets, stream, targets: morphs.length };
});

/** The address of the morphed positions. Targets beyond the weights given have none. */
export function morph(packed: ReturnType<typeof packedMorphs>, weights: Float64Array): number {
  const all = new Float32Array(packed.targets).map((_, target) => weights[target] ?? 0);
  const out = allocateDeformMemory(packed.blocks * BLOCK * 4);
  kernel.morph(out, packed.base, packed.blocks, packed.lists, packed.offsets, packed.stream * 4, store(all));
  return out;
}
