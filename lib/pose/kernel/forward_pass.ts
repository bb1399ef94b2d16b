// Lays a tree and its ordinary joints out for lib/kernels/source/pose.ts, which describes the records.
import { sweep } from "../../kernels/pose.wasm";
import { copyMatrix, IDENTITY } from "../../math/matrix.ts";
import type { Cursor } from "../../model/keys.ts";
import { type Tree, WORLD } from "../../model/tree.ts";
import type { PackedMotion } from "../arcs.ts";
import { allocatePoseMemory, arena } from "./arena.ts";
import type { KeyRows } from "./key_rows.ts";
import { type KernelMotion, packForKernel, stillFlags } from "./motions.ts";

/** The sizes of the records, and offsets in a node's, in 64-bit numbers. */
const CLOCK = 12, NODE = 28, FIXED = 4, AXIS = 20;
/** Numbers of keys that one sweep keeps in the kernel's memory. */
const KEY_BUDGET = 1 << 19;

export class ForwardPass {
  readonly #joints: KernelMotion[];
  readonly #clocks: KeyRows[];
  #generation = -1;
  #identity = 0;
  #nodes = 0;
  #world = new Float64Array(0);
  #worldAddress = 0;

  /** Each joint's node has no other motion. Every other node keeps its rest arc, unless `run` is given one for it. */
  constructor(readonly tree: Tree, joints: PackedMotion[]) {
    const clocks = new Map<Cursor, KeyRows>();
    this.#joints = joints.map((motion) => packForKernel(motion, tree, clocks));
    this.#clocks = [...clocks.values()];
  }

  /**
   * Fills `out` with world matrices, once the joints' cursors are at the time. For the `prepared` nodes, `out` holds the
   * arc on entry or, if they are `rerooted`, the world matrix itself.
   */
  run(out: Float64Array, prepared: Int32Array, rerooted: Uint8Array): void {
    if (this.#generation !== arena.generation) this.#layOut();
    for (let i = 0; i < this.#clocks.length; i++) this.#clocks[i].update();
    for (let i = 0; i < prepared.length; i++) {
      const node = prepared[i];
      copyMatrix(arena.numbers, this.#nodes + node * NODE + FIXED, out, node * 16);
      arena.words[(this.#nodes + node * NODE) * 2] = 0;
      this.#setParent(node, rerooted[node] ? WORLD : this.tree.parents[node]);
    }
    sweep((this.#identity + 16) * 8, this.#clocks.length, this.#nodes * 8, out.length >> 4, this.#worldAddress * 8);
    out.set(this.#world);
  }

  #setParent(node: number, parent: number): void {
    arena.words[(this.#nodes + node * NODE) * 2 + 1] =
      (parent === WORLD ? this.#identity : this.#worldAddress + parent * 16) * 8;
  }

  #layOut(): void {
    const { tree } = this, clocks = this.#clocks, width = clocks.reduce((sum, clock) => sum + clock.width, 0);
    const slots = clocks.map((clock) => clock.slotsWithin(KEY_BUDGET * clock.width / width));
    const keys = clocks.reduce((sum, clock, i) => sum + clock.width * slots[i], 0);
    this.#worldAddress = allocatePoseMemory(tree.size * (16 + NODE) + 16 + clocks.length * CLOCK + keys);
    this.#nodes = this.#worldAddress + tree.size * 16;
    this.#identity = this.#nodes + tree.size * NODE;
    this.#generation = arena.generation;
    const { numbers, words } = arena;
    this.#world = numbers.subarray(this.#worldAddress, this.#nodes);
    numbers.set(IDENTITY, this.#identity);
    clocks.reduce((rows, clock, i) => {
      clock.place(this.#identity + 16 + i * CLOCK, rows, slots[i]);
      return rows + clock.width * slots[i];
    }, this.#identity + 16 + clocks.length * CLOCK);
    for (let node = 0; node < tree.size; node++) {
      words[(this.#nodes + node * NODE) * 2] = stillFlags(tree.arcs, node * 16);
      copyMatrix(numbers, this.#nodes + node * NODE + FIXED, tree.arcs, node * 16);
      this.#setParent(node, tree.parents[node]);
    }
    for (const { node, flags, fixed, axis = [], parts } of this.#joints) {
      const at = this.#nodes + node * NODE;
      words[at * 2] = flags;
      parts.forEach((part, i) => part && words.set([part.clock.address * 8, part.offset * 8], at * 2 + 2 + i * 2));
      numbers.set(fixed, at + FIXED);
      numbers.set(axis, at + AXIS);
    }
  }
}
