// Blends morph targets on the CPU, in the deformation kernel.
import * as kernel from "../kernels/deform.wasm";
import type { Mesh } from "../model/geometry.ts";
import { allocateDeformMemory, floatsAt, integersAt, resident, store } from "./arena.ts";

/** Floats in a block of 16 vertices. */
const BLOCK = 48;
/** The kernel reads a block's offsets from three streams at once, a third from each. */
const STREAMS = 3;
/** Floats that one stream holds of one block. */
const PIECE = BLOCK / STREAMS;

/** A mesh's morph targets in the kernel's memory. */
interface PackedMorphs {
  /** The number of blocks. */
  blocks: number;
  /** The number of morph targets. */
  targets: number;
  /** The address of the rest positions, padded to whole blocks. */
  base: number;
  /** The address of a list for each block: the number of its targets, then the byte offset of each one's weight. */
  lists: number;
  /** The address of the streams of offsets, one after another. */
  offsets: number;
  /** Floats in each stream. */
  streamLength: number;
}

function movesBlock(offsets: Float32Array, block: number): boolean {
  const end = Math.min(offsets.length, (block + 1) * BLOCK);
  for (let i = block * BLOCK; i < end; i++) {
    if (offsets[i] !== 0) return true;
  }
  return false;
}

/** Block after block, the offsets of just those targets that move it: most targets move a small part of a mesh. */
export const packedMorphs = resident(({ positions, morphs = [] }: Mesh): PackedMorphs => {
  const blocks = Math.ceil(positions.length / BLOCK);
  const base = store(positions, blocks * BLOCK * 4);

  // List the targets that move each block.
  const allTargets = [...morphs.keys()];
  const targetsOf = (block: number): number[] => allTargets.filter((i) => movesBlock(morphs[i].positions, block));
  const blockTargets = Array.from({ length: blocks }, (_, block) => targetsOf(block));
  const list = blockTargets.flatMap((targets) => [targets.length, ...targets.map((target) => target * 4)]);
  const lists = allocateDeformMemory(list.length * 4);
  integersAt(lists, list.length).set(list);

  // Copy the offsets of those targets, a piece to each stream.
  const streamLength = (list.length - blocks) * PIECE;
  const offsets = allocateDeformMemory(streamLength * STREAMS * 4);
  const values = floatsAt(offsets, streamLength * STREAMS).fill(0);
  let to = 0;
  for (let block = 0; block < blocks; block++) {
    const from = block * BLOCK;
    for (const target of blockTargets[block]) {
      const source = morphs[target].positions;
      const count = Math.min(BLOCK, source.length - from);
      for (let i = 0; i < count; i++) {
        const stream = Math.floor(i / PIECE);
        values[stream * streamLength + to + i % PIECE] = source[from + i];
      }
      to += PIECE;
    }
  }
  return { blocks, targets: morphs.length, base, lists, offsets, streamLength };
});

/** The address of the morphed positions. Targets beyond the weights given have none. */
export function morph(packed: PackedMorphs, weights: Float64Array): number {
  const { blocks, targets, base, lists, offsets, streamLength } = packed;
  const allWeights = new Float32Array(targets).map((_, target) => weights[target] ?? 0);
  const out = allocateDeformMemory(blocks * BLOCK * 4);
  kernel.morph(out, base, blocks, lists, offsets, streamLength * 4, store(allWeights));
  return out;
}
