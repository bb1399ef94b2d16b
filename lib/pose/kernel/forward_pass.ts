// Lays a tree and its usual motions out for lib/kernels/source/pose.ts, which describes the records.
import { forwardPass } from "../../kernels/pose.wasm";
import { copyMatrix, IDENTITY } from "../../math/matrix.ts";
import type { Cursor } from "../../model/keys.ts";
import { type Tree, WORLD } from "../../model/tree.ts";
import type { PackedMotion } from "../arcs.ts";
import { allocatePoseMemory, arena } from "./arena.ts";
import type { KeyRows } from "./key_rows.ts";
import { type KernelMotion, packForKernel, stillFlags } from "./motions.ts";

// The sizes of the records, in 64-bit numbers.
const ROWS_RECORD = 12;
const NODE_RECORD = 28;
// Offsets in a node's record, in 64-bit numbers.
const FIXED = 4;
const AXIS = 20;
// Offsets in a node's record, in 32-bit words.
const FLAGS = 0;
const PARENT = 1;
const PARTS = 2;

/** Numbers of keys that one forward pass keeps in the kernel's memory. */
const KEY_BUDGET = 1 << 19;

/** Goes down a tree once, parents first, and makes each world matrix from the parent's and the arc. */
export class ForwardPass {
  readonly #motions: KernelMotion[];
  readonly #keyRows: KeyRows[];
  /** The generation of the kernel's memory that the addresses below belong to. */
  #generation = -1;
  #worldAddress = 0;
  #nodesAddress = 0;
  /** Of the identity, which stands for the world's matrix. The records of the key rows follow it. */
  #identityAddress = 0;
  /** A view of the kernel's result. */
  #world = new Float64Array(0);

  /** Each motion's node has no other. Every other node keeps its rest arc, unless `run` is given one for it. */
  constructor(readonly tree: Tree, motions: PackedMotion[]) {
    const rowsByCursor = new Map<Cursor, KeyRows>();
    this.#motions = motions.map((motion) => packForKernel(motion, tree, rowsByCursor));
    this.#keyRows = [...rowsByCursor.values()];
  }

  /**
   * Fills `out` with world matrices, once the motions' cursors are at the time. For the `given` nodes, `out` holds the
   * arc on entry or, if they are `rerooted`, the world matrix itself.
   */
  run(out: Float64Array, given: Int32Array, rerooted: Uint8Array): void {
    if (this.#generation !== arena.generation) this.#layOut();

    // Hand the kernel this time's keys, and the arcs that were found outside it.
    for (let i = 0; i < this.#keyRows.length; i++) this.#keyRows[i].update();
    for (let i = 0; i < given.length; i++) {
      const node = given[i];
      const record = this.#recordOf(node);
      copyMatrix(arena.numbers, record + FIXED, out, node * 16);
      arena.words[record * 2 + FLAGS] = 0;
      this.#setParent(node, rerooted[node] ? WORLD : this.tree.parents[node]);
    }

    // The kernel takes addresses in bytes.
    const rowsRecords = this.#identityAddress + 16;
    forwardPass(rowsRecords * 8, this.#keyRows.length, this.#nodesAddress * 8, out.length >> 4, this.#worldAddress * 8);
    out.set(this.#world);
  }

  #recordOf(node: number): number {
    return this.#nodesAddress + node * NODE_RECORD;
  }

  #setParent(node: number, parent: number): void {
    const parentMatrix = parent === WORLD ? this.#identityAddress : this.#worldAddress + parent * 16;
    arena.words[this.#recordOf(node) * 2 + PARENT] = parentMatrix * 8;
  }

  /** The memory holds, in order: world matrices, node records, the identity, the key rows' records, and the rows. */
  #layOut(): void {
    const { size } = this.tree;
    const keyRows = this.#keyRows;

    // Share the budget for keys out by the width of the rows.
    const totalWidth = keyRows.reduce((sum, rows) => sum + rows.width, 0);
    const slots = keyRows.map((rows) => rows.slotsWithin(KEY_BUDGET * rows.width / totalWidth));
    const keyNumbers = keyRows.reduce((sum, rows, i) => sum + rows.width * slots[i], 0);

    // Take one block, and divide it.
    this.#worldAddress = allocatePoseMemory(size * (16 + NODE_RECORD) + 16 + keyRows.length * ROWS_RECORD + keyNumbers);
    this.#nodesAddress = this.#worldAddress + size * 16;
    this.#identityAddress = this.#nodesAddress + size * NODE_RECORD;
    this.#generation = arena.generation;
    this.#world = arena.numbers.subarray(this.#worldAddress, this.#nodesAddress);
    arena.numbers.set(IDENTITY, this.#identityAddress);
    const rowsRecords = this.#identityAddress + 16;
    let rowsAddress = rowsRecords + keyRows.length * ROWS_RECORD;
    for (const [i, rows] of keyRows.entries()) {
      rows.place(rowsRecords + i * ROWS_RECORD, rowsAddress, slots[i]);
      rowsAddress += rows.width * slots[i];
    }

    // Write every node at rest, and then those that move.
    for (let node = 0; node < size; node++) this.#writeRest(node);
    for (const motion of this.#motions) this.#writeMotion(motion);
  }

  #writeRest(node: number): void {
    const { arcs, parents } = this.tree;
    const record = this.#recordOf(node);
    arena.words[record * 2 + FLAGS] = stillFlags(arcs, node * 16);
    copyMatrix(arena.numbers, record + FIXED, arcs, node * 16);
    this.#setParent(node, parents[node]);
  }

  #writeMotion({ node, flags, fixed, axis = [0, 0, 0], parts }: KernelMotion): void {
    const record = this.#recordOf(node);
    arena.words[record * 2 + FLAGS] = flags;
    for (const [i, part] of parts.entries()) {
      if (part) arena.words.set([part.rows.address * 8, part.offset * 8], record * 2 + PARTS + i * 2);
    }
    arena.numbers.set(fixed, record + FIXED);
    arena.numbers.set(axis, record + AXIS);
  }
}
