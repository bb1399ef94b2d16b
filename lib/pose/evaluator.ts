import { copyMatrix, multiplyInto } from "../math/matrix.ts";
import { Cursor } from "../model/keys.ts";
import { type Model, playingClips } from "../model/model.ts";
import { operandAt, type Operation, replacesStack } from "../model/operation.ts";
import { applyMotion, applyOperation, type PackedMotion, packMotion, type Stacks } from "./arcs.ts";
import { ForwardPass } from "./kernel/forward_pass.ts";
import { runsInKernel } from "./kernel/motions.ts";

/** Where a node's arc comes from, besides its rest matrix: the kernel, or the general code that runs before it. */
const JOINT = 1, PREPARED = 2;

/** A model packed for playing: it turns a time into matrices without allocating. */
export class PoseEvaluator {
  /** Flags the nodes whose stack was replaced in the latest evaluation. */
  readonly rerooted: Uint8Array;
  readonly #stacks: Stacks;
  readonly #cursors: Cursor[];
  readonly #scripts: { cursor: Cursor; operations: Operation[][] }[];
  readonly #operations: Operation[];
  readonly #rest: Float64Array;
  readonly #sources: Uint8Array;
  readonly #forwardPass: ForwardPass;
  /** The nodes whose arcs are worked out in the general way before the sweep, and their motions. */
  readonly #prepared: Int32Array;
  readonly #preparedMotions: PackedMotion[];
  /** The motions that the sweep does itself. */
  readonly #jointMotions: PackedMotion[];

  constructor(model: Model) {
    const { tree } = model, clips = playingClips(model), cursors = new Map<Float64Array, Cursor>();
    const cursorFor = (times: Float64Array): Cursor => {
      if (!cursors.has(times)) cursors.set(times, new Cursor(times).seek(0));
      return cursors.get(times)!;
    };
    const motions = clips.flatMap((clip) => clip.motions).map((motion) => packMotion(motion, cursorFor));
    this.#scripts = clips.flatMap((clip) => clip.scripts).map(({ times, operations }) => ({
      cursor: cursorFor(times),
      operations,
    }));
    this.#cursors = [...cursors.values()].filter(({ times }) => times.length > 1);
    this.#operations = model.operations;

    const sources = this.#sources = new Uint8Array(tree.size);
    const operations = [...new Set([...this.#scripts.flatMap((script) => script.operations), model.operations])].flat();
    for (const motion of motions) {
      sources[motion.node] = !sources[motion.node] && runsInKernel(motion) ? JOINT : PREPARED;
    }
    for (const { nodes } of operations) for (let i = 0; i < nodes.length; i++) sources[nodes[i]] = PREPARED;
    this.#rest = tree.arcs.subarray(0, tree.size * 16);
    this.rerooted = new Uint8Array(tree.size);
    const matrices = new Float64Array(operations.some(replacesStack) ? this.#rest.length : 0);
    this.#stacks = { replaced: this.rerooted, matrices };
    this.#prepared = Int32Array.from(sources.keys()).filter((node) => sources[node] === PREPARED);
    this.#preparedMotions = motions.filter(({ node }) => sources[node] === PREPARED);
    this.#jointMotions = motions.filter(({ node }) => sources[node] === JOINT);
    this.#forwardPass = new ForwardPass(tree, this.#jointMotions);
  }

  /** Every node's arc after the clips and operations. For a `rerooted` node, its world matrix is not parent * arc. */
  arcsInto(out: Float64Array, time: number): void {
    this.#prepare(out, time);
    for (let node = 0; node < this.#sources.length; node++) {
      if (this.#sources[node] !== PREPARED) copyMatrix(out, node * 16, this.#rest, node * 16);
    }
    for (let i = 0; i < this.#jointMotions.length; i++) applyMotion(out, this.#jointMotions[i]);
  }

  /** Every node's world matrix. */
  worldInto(out: Float64Array, time: number): void {
    this.#prepare(out, time);
    for (let i = 0; i < this.#prepared.length; i++) {
      const node = this.#prepared[i], at = node * 16;
      if (this.rerooted[node]) multiplyInto(out, at, this.#stacks.matrices, at, out, at);
    }
    this.#forwardPass.run(out, this.#prepared, this.rerooted);
  }

  #prepare(out: Float64Array, time: number): void {
    const prepared = this.#prepared, scripts = this.#scripts;
    for (let i = 0; i < this.#cursors.length; i++) this.#cursors[i].seek(time);
    if (prepared.length === 0) return;
    for (let i = 0; i < prepared.length; i++) {
      copyMatrix(out, prepared[i] * 16, this.#rest, prepared[i] * 16);
      this.rerooted[prepared[i]] = 0;
    }
    for (let i = 0; i < this.#preparedMotions.length; i++) applyMotion(out, this.#preparedMotions[i]);
    for (let i = 0; i <= scripts.length; i++) {
      const operations = i < scripts.length ? scripts[i].operations[scripts[i].cursor.held] : this.#operations;
      for (let j = 0; j < operations.length; j++) {
        applyOperation(out, this.#stacks, operations[j], operandAt(operations[j].matrix, time));
      }
    }
  }
}
