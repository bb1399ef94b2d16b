import type { Motion, Operation } from "./clip.ts";
import { Cursor, type Keys, sampleInto, sampleRotationInto } from "./keys.ts";
import { composeInto, IDENTITY, multiplyInto } from "./matrix.ts";
import { type Model, playingClips } from "./model.ts";
import { WORLD } from "./tree.ts";

interface Track {
  keys: Keys;
  cursor: Cursor;
}

interface PackedMotion {
  at: number;
  operator: Motion["operator"];
  axis: Motion["axis"];
  translation?: Track;
  rotation?: Track;
  scale?: Track;
  matrix?: Track;
}

const REST = new Float64Array([0, 0, 0, 0, 0, 0, 1, 1, 1, 1]);
const trs = new Float64Array(10), local = new Float64Array(16), extra = new Float64Array(16);

/** A model packed for playing: it turns a time into matrices without allocating. */
export class Rig {
  readonly #parents: Int32Array;
  readonly #rest: Float64Array;
  readonly #cursors: Cursor[] = [];
  readonly #motions: PackedMotion[];
  readonly #scripts: { cursor: Cursor; operations: Operation[][] }[];
  readonly #operations: Operation[];
  /** Flags the nodes whose stack was replaced in the latest evaluation, by the matrix in `#stacks`. */
  readonly rerooted: Uint8Array;
  #stacks?: Float64Array;

  constructor(model: Model) {
    const { tree } = model, clips = playingClips(model);
    const cursors = new Map<Float64Array, Cursor>();
    const cursorFor = (times: Float64Array): Cursor => {
      if (!cursors.has(times)) cursors.set(times, new Cursor(times));
      return cursors.get(times)!;
    };
    const track = (keys?: Keys): Track | undefined => keys && { keys, cursor: cursorFor(keys.times) };
    this.#parents = tree.parents.subarray(0, tree.size);
    this.#rest = tree.arcs.subarray(0, tree.size * 16);
    this.#motions = clips.flatMap((clip) => clip.motions).map((motion) => ({
      at: motion.node * 16,
      operator: motion.operator,
      axis: motion.axis,
      translation: track(motion.translation),
      rotation: track(motion.rotation),
      scale: track(motion.scale),
      matrix: track(motion.matrix),
    }));
    this.#scripts = clips.flatMap((clip) => clip.scripts).map(({ times, operations }) => ({
      cursor: cursorFor(times),
      operations,
    }));
    this.#cursors = [...cursors.values()];
    this.#operations = model.operations;
    this.rerooted = new Uint8Array(tree.size);
  }

  /** Every node's arc after the clips and operations. For a `rerooted` node, its world matrix is not parent * arc. */
  arcsInto(out: Float64Array, time: number): void {
    out.set(this.#rest);
    if (this.#stacks) this.rerooted.fill(0);
    for (let i = 0; i < this.#cursors.length; i++) this.#cursors[i].seek(time);
    for (let i = 0; i < this.#motions.length; i++) move(out, this.#motions[i]);
    for (let i = 0; i < this.#scripts.length; i++) {
      this.#operate(out, this.#scripts[i].operations[this.#scripts[i].cursor.held], time);
    }
    this.#operate(out, this.#operations, time);
  }

  /** Every node's world matrix. */
  worldInto(out: Float64Array, time: number): void {
    this.arcsInto(out, time);
    const parents = this.#parents;
    for (let node = 0; node < parents.length; node++) {
      if (this.rerooted[node]) multiplyInto(out, node * 16, this.#stacks!, node * 16, out, node * 16);
      else if (parents[node] !== WORLD) multiplyInto(out, node * 16, out, parents[node] * 16, out, node * 16);
    }
  }

  #operate(arcs: Float64Array, operations: Operation[], time: number): void {
    for (let i = 0; i < operations.length; i++) {
      const { operator, nodes, matrix } = operations[i];
      const argument = typeof matrix === "function" ? matrix(time) : matrix;
      for (let j = 0; j < nodes.length; j++) {
        const at = nodes[j] * 16;
        if (operator === "rstack" || operator === "rboth") {
          (this.#stacks ??= new Float64Array(arcs.length)).set(argument, at);
          this.rerooted[nodes[j]] = 1;
          if (operator === "rboth") arcs.set(IDENTITY, at);
        } else {
          changeArc(arcs, at, operator, argument);
        }
      }
    }
  }
}

function changeArc(arcs: Float64Array, at: number, operator: Motion["operator"], matrix: Float64Array): void {
  if (operator === "rmul") multiplyInto(arcs, at, arcs, at, matrix, 0);
  else if (operator === "lmul") multiplyInto(arcs, at, matrix, 0, arcs, at);
  else arcs.set(matrix, at);
}

function move(arcs: Float64Array, { at, operator, axis, translation, rotation, scale, matrix }: PackedMotion): void {
  trs.set(REST);
  if (translation) sampleInto(trs, 0, translation.keys, 3, translation.cursor);
  if (scale) sampleInto(trs, 7, scale.keys, 3, scale.cursor);
  if (rotation && axis) {
    sampleInto(trs, 6, rotation.keys, 1, rotation.cursor);
    for (let i = 0, sine = Math.sin(trs[6] / 2); i < 3; i++) trs[3 + i] = axis[i] * sine;
    trs[6] = Math.cos(trs[6] / 2);
  } else if (rotation) {
    sampleRotationInto(trs, 3, rotation.keys, rotation.cursor);
  }
  composeInto(local, 0, trs);
  if (matrix) {
    sampleInto(extra, 0, matrix.keys, 16, matrix.cursor);
    multiplyInto(local, 0, local, 0, extra, 0);
  }
  changeArc(arcs, at, operator, local);
}
