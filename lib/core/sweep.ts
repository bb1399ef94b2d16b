// Lays a tree and its ordinary joints out for lib/kernels/source/pose.ts, which describes the records.
import { memory, sweep } from "../kernels/pose.wasm";
import type { PackedMotion, Track } from "./arcs.ts";
import { Cursor, keyWidth } from "./keys.ts";
import { copyMatrix, IDENTITY } from "./matrix.ts";
import { type Tree, WORLD } from "./tree.ts";

// Addresses here count 64-bit numbers; the kernel's count bytes.
const CLOCK = 12, NODE = 24, FIXED = 4, AXIS = 20;
const JOINT = 1, TRANSLATES = 2, HINGE = 4, SCALES = 8, AFTER_FIXED = 16;
/** Below this lie the kernel's own tables. */
const FIRST_ADDRESS = 1024;
/** Numbers of keys that one sweep keeps in the kernel's memory, and that all together do. */
const KEY_BUDGET = 1 << 19, SHARED_BUDGET = 1 << 21;

/**
 * The kernel's memory cannot be freed, so it serves as a cache: when it is full it is handed out anew, and each sweep
 * that is still in use lays itself out again.
 */
const arena = { generation: 0, top: FIRST_ADDRESS, numbers: new Float64Array(0), words: new Uint32Array(0) };

function allocate(size: number): number {
  if (arena.top + size > arena.numbers.length) {
    const wanted = FIRST_ADDRESS + Math.max(SHARED_BUDGET, 2 * size), wasm = memory as WebAssembly.Memory;
    if (wanted > arena.numbers.length) wasm.grow(Math.ceil((wanted * 8 - wasm.buffer.byteLength) / 65536));
    const { buffer } = wasm;
    Object.assign(arena, { top: FIRST_ADDRESS, numbers: new Float64Array(buffer), words: new Uint32Array(buffer) });
    arena.generation++;
  }
  return (arena.top += size + (-size & 7)) - size - (-size & 7);
}

/** The tracks that share key times. Their keys are copied into rows as they are first needed, a row for each time. */
class Clock {
  readonly #tracks: { values: Float64Array; width: number; offset: number }[] = [];
  width = 0;
  /** The key whose row each slot holds. A key's slot is its low bits. */
  #held = new Int32Array(0);
  #rows = 0;
  address = 0;

  constructor(readonly cursor: Cursor) {}

  /** Returns the track's offset in a row. */
  add(values: Float64Array, width: number): number {
    this.#tracks.push({ values, width, offset: this.width });
    return (this.width += width) - width;
  }

  slotsWithin(budget: number): number {
    const needed = Math.ceil(Math.log2(this.cursor.times.length)), allowed = Math.floor(Math.log2(budget / this.width));
    return 2 ** Math.max(1, Math.min(needed, allowed));
  }

  place(address: number, rows: number, slots: number): void {
    [this.address, this.#rows, this.#held] = [address, rows, new Int32Array(slots).fill(-1)];
  }

  wind(): void {
    const { before, after, fraction } = this.cursor;
    arena.words[this.address * 2] = this.#row(before) * 8;
    arena.words[this.address * 2 + 1] = this.#row(after) * 8;
    arena.numbers[this.address + 1] = fraction;
  }

  #row(key: number): number {
    const slot = key & (this.#held.length - 1), row = this.#rows + slot * this.width;
    if (this.#held[slot] === key) return row;
    this.#held[slot] = key;
    for (let track = 0; track < this.#tracks.length; track++) {
      const { values, width, offset } = this.#tracks[track];
      for (let i = 0; i < width; i++) arena.numbers[row + offset + i] = values[key * width + i];
    }
    return row;
  }
}

const STILL = new Cursor(new Float64Array(1)).seek(0);
const NO_TURN: Track = {
  keys: { times: STILL.times, values: new Float64Array([0, 0, 0, 1]), interpolation: "step" },
  cursor: STILL,
};

function isConstant({ keys }: Track): boolean {
  return keys.times.length === 1 && keys.interpolation !== "cubic";
}

/** Whether the kernel can do this motion by itself. */
export function isJoint({ operator, translation, rotation, scale, matrix }: PackedMotion): boolean {
  const isLinear = (track?: Track): boolean => !track || isConstant(track) || track.keys.interpolation === "linear";
  return operator !== "lmul" && !matrix && [translation, rotation, scale].every(isLinear);
}

interface Joint {
  node: number;
  flags: number;
  /** What comes before the joint's own movement. */
  fixed: Float64Array;
  axis: PackedMotion["axis"];
  /** Translation, rotation and scale. */
  parts: ({ clock: Clock; offset: number } | undefined)[];
}

function packJoint(
  { node, operator, translation, rotation, scale, axis }: PackedMotion,
  tree: Tree,
  clocks: Map<Cursor, Clock>,
): Joint {
  const fixed = (operator === "rmul" ? tree.arc(node) : IDENTITY).slice();
  const onlyShifts = fixed.every((value, i) => (i >= 12 && i < 15) || value === IDENTITY[i]);
  if (onlyShifts && translation && isConstant(translation)) {
    translation.keys.values.forEach((value, i) => fixed[12 + i] += value);
    translation = undefined;
  }
  if (scale && isConstant(scale) && scale.keys.values.every((value) => value === 1)) scale = undefined;
  const parts = [translation, rotation ?? NO_TURN, scale].map((track) => {
    if (!track) return undefined;
    const cursor = isConstant(track) ? STILL : track.cursor, clock = clocks.get(cursor) ?? new Clock(cursor);
    clocks.set(cursor, clock);
    return { clock, offset: clock.add(track.keys.values, keyWidth(track.keys)) };
  });
  const flags = JOINT | (translation ? TRANSLATES : 0) | (rotation && axis ? HINGE : 0) | (scale ? SCALES : 0);
  return { node, flags: flags | (onlyShifts ? 0 : AFTER_FIXED), fixed, axis, parts };
}

export class Sweep {
  readonly #joints: Joint[];
  readonly #clocks: Clock[];
  #generation = -1;
  #identity = 0;
  #nodes = 0;
  #world = new Float64Array(0);
  #worldAddress = 0;

  /** Each joint's node has no other motion. Every other node keeps its rest arc, unless `run` is given one for it. */
  constructor(readonly tree: Tree, joints: PackedMotion[]) {
    const clocks = new Map<Cursor, Clock>();
    this.#joints = joints.map((motion) => packJoint(motion, tree, clocks));
    this.#clocks = [...clocks.values()];
  }

  /**
   * Fills `out` with world matrices, once the joints' cursors are at the time. For the `prepared` nodes, `out` holds the
   * arc on entry or, if they are `rerooted`, the world matrix itself.
   */
  run(out: Float64Array, prepared: Int32Array, rerooted: Uint8Array): void {
    if (this.#generation !== arena.generation) this.#layOut();
    for (let i = 0; i < this.#clocks.length; i++) this.#clocks[i].wind();
    for (let i = 0; i < prepared.length; i++) {
      const node = prepared[i];
      copyMatrix(arena.numbers, this.#nodes + node * NODE + FIXED, out, node * 16);
      this.#hang(node, rerooted[node] ? WORLD : this.tree.parents[node]);
    }
    sweep((this.#identity + 16) * 8, this.#clocks.length, this.#nodes * 8, out.length >> 4, this.#worldAddress * 8);
    out.set(this.#world);
  }

  #hang(node: number, parent: number): void {
    arena.words[(this.#nodes + node * NODE) * 2 + 1] =
      (parent === WORLD ? this.#identity : this.#worldAddress + parent * 16) * 8;
  }

  #layOut(): void {
    const { tree } = this, clocks = this.#clocks, width = clocks.reduce((sum, clock) => sum + clock.width, 0);
    const slots = clocks.map((clock) => clock.slotsWithin(KEY_BUDGET * clock.width / width));
    const keys = clocks.reduce((sum, clock, i) => sum + clock.width * slots[i], 0);
    this.#worldAddress = allocate(tree.size * (16 + NODE) + 16 + clocks.length * CLOCK + keys);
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
      words[(this.#nodes + node * NODE) * 2] = 0;
      copyMatrix(numbers, this.#nodes + node * NODE + FIXED, tree.arcs, node * 16);
      this.#hang(node, tree.parents[node]);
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
