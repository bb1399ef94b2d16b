// From a time to every node's world matrix.
import { besideJoints } from "../model/clip.ts";
import { posedNodes } from "../model/coordinate_sources.ts";
import { jointedArcInto } from "../model/joint_arcs.ts";
import type { JointedArc } from "../model/joints.ts";
import { CoordinateSampler } from "./coordinates.ts";
import { ReachSolver } from "./ik/reach_solver.ts";
import { copyMatrix, multiplyInto } from "../math/matrix.ts";
import { Cursor } from "../model/keys.ts";
import { type Model, playingClips } from "../model/model.ts";
import { operandAt, type Operation, replacesStack } from "../model/operation.ts";
import { applyMotion, applyOperation, type PackedMotion, packMotion, type Stacks } from "./arcs.ts";
import { ForwardPass } from "./kernel/forward_pass.ts";
import { runsInKernel } from "./kernel/motions.ts";

/** How a node's arc is found. */
const AT_REST = 0;
/** By the WebAssembly kernel: the node has one motion, with linear keys, and no operation. */
const IN_KERNEL = 1;
/** By arcs.ts, before the kernel runs. */
const GENERAL = 2;

/** Finds out how each node's arc is found. */
function classifyNodes(count: number, motions: PackedMotion[], operations: Operation[]): Uint8Array {
  const kinds = new Uint8Array(count).fill(AT_REST);
  for (const motion of motions) {
    const isOnlyMotion = kinds[motion.node] === AT_REST;
    kinds[motion.node] = isOnlyMotion && runsInKernel(motion) ? IN_KERNEL : GENERAL;
  }
  for (const { nodes } of operations) {
    for (let i = 0; i < nodes.length; i++) kinds[nodes[i]] = GENERAL;
  }
  return kinds;
}

/** Forward kinematics for one model: it turns a time into matrices without allocating. */
export class PoseEvaluator {
  /** Flags the nodes whose stack was replaced in the latest evaluation. */
  readonly rerooted: Uint8Array;
  /** Every coordinate in the latest evaluation. Undefined if the pose does not need them, and they are not computed. */
  readonly coordinates?: Float64Array;
  readonly #sampler?: CoordinateSampler;
  /** The nodes whose arcs come from the coordinates. */
  readonly #posed: { node: number; arc: JointedArc }[];
  readonly #reachSolver?: ReachSolver;
  readonly #stacks: Stacks;
  /** One for each array of key times that has more than one key. */
  readonly #cursors: Cursor[];
  readonly #scripts: { cursor: Cursor; operations: Operation[][] }[];
  /** Those that come before any reach. */
  readonly #userOperations: Operation[];
  /** The rest arcs: 16 numbers for each node. */
  readonly #rest: Float64Array;
  /** `AT_REST`, `IN_KERNEL` or `GENERAL` for each node. */
  readonly #kinds: Uint8Array;
  readonly #generalNodes: Int32Array;
  readonly #generalMotions: PackedMotion[];
  readonly #kernelMotions: PackedMotion[];
  readonly #forwardPass: ForwardPass;

  constructor(model: Model) {
    const { tree } = model;
    const clips = playingClips(model);
    this.#rest = tree.arcs.subarray(0, tree.size * 16);

    // Coordinates are sampled only if some arc is found from them.
    const posed = posedNodes(model);
    this.#posed = [...posed.keys()].map((node) => ({ node, arc: model.joints.byNode.get(node)! }));
    if (posed.size > 0 || model.reaches.length > 0) {
      this.coordinates = new Float64Array(model.joints.coordinates.length);
      this.#sampler = new CoordinateSampler(model);
    }
    if (model.reaches.length > 0) {
      this.#reachSolver = new ReachSolver(model, this.coordinates!, (out, time) => this.#startingArcsInto(out, time));
    }
    this.#userOperations = this.#reachSolver?.earlierOperations ?? model.operations;

    // Give every track a cursor. Tracks with the same key times share one, so that one search serves them all.
    const cursors = new Map<Float64Array, Cursor>();
    const cursorFor = (times: Float64Array): Cursor => {
      if (!cursors.has(times)) cursors.set(times, new Cursor(times).seek(0));
      return cursors.get(times)!;
    };
    const motions = clips.flatMap((clip) => clip.motions)
      .flatMap((motion) => posed.has(motion.node) ? besideJoints(motion) : motion)
      .map((motion) => packMotion(motion, cursorFor));
    const scripts = clips.flatMap((clip) => clip.scripts);
    this.#scripts = scripts.map(({ times, operations }) => ({ cursor: cursorFor(times), operations }));
    this.#cursors = [...cursors.values()].filter(({ times }) => times.length > 1);

    // Gather every operation that may ever apply. A script often repeats one list for many of its frames.
    const lists = new Set([...scripts.flatMap((script) => script.operations), model.operations]);
    const operations = [...lists].flat();
    this.rerooted = new Uint8Array(tree.size);
    const stackNumbers = operations.some(replacesStack) ? this.#rest.length : 0;
    this.#stacks = { replaced: this.rerooted, matrices: new Float64Array(stackNumbers) };

    // Share the nodes out between the kernel and the general code.
    const kinds = classifyNodes(tree.size, motions, operations);
    for (const node of [...posed.keys(), ...this.#reachSolver?.nodes ?? []]) kinds[node] = GENERAL;
    this.#kinds = kinds;
    this.#generalNodes = new Int32Array(tree.size).map((_, node) => node).filter((node) => kinds[node] === GENERAL);
    this.#generalMotions = motions.filter(({ node }) => kinds[node] === GENERAL);
    this.#kernelMotions = motions.filter(({ node }) => kinds[node] === IN_KERNEL);
    this.#forwardPass = new ForwardPass(tree, this.#kernelMotions);
  }

  /** Every node's arc after the clips and operations. For a `rerooted` node, its world matrix is not parent * arc. */
  arcsInto(out: Float64Array, time: number, given?: Float64Array): void {
    this.#generalArcsInto(out, time, given);
    for (let node = 0; node < this.#kinds.length; node++) {
      if (this.#kinds[node] !== GENERAL) copyMatrix(out, node * 16, this.#rest, node * 16);
    }
    for (let i = 0; i < this.#kernelMotions.length; i++) applyMotion(out, this.#kernelMotions[i]);
  }

  /** Every node's world matrix: 16 numbers each, column by column. `given` stands in for the sampled coordinates. */
  worldInto(out: Float64Array, time: number, given?: Float64Array): void {
    this.#generalArcsInto(out, time, given);

    // A node whose stack was replaced has its world matrix at once.
    for (let i = 0; i < this.#generalNodes.length; i++) {
      const node = this.#generalNodes[i];
      const at = node * 16;
      if (this.rerooted[node]) multiplyInto(out, at, this.#stacks.matrices, at, out, at);
    }

    // The kernel finds the other arcs, and multiplies down the tree.
    this.#forwardPass.run(out, this.#generalNodes, this.rerooted);
  }

  /** Moves all cursors to the time, and writes the arcs of the `GENERAL` nodes. */
  #generalArcsInto(out: Float64Array, time: number, given?: Float64Array): void {
    if (!this.#reachSolver) return this.#startingArcsInto(out, time, given);
    this.#reachSolver.solveInto(out, time);
    this.#applyAll(out, this.#reachSolver.laterOperations, time);
  }

  /** The same, without reaches and the operations that come after them. */
  #startingArcsInto(out: Float64Array, time: number, given?: Float64Array): void {
    const nodes = this.#generalNodes;
    for (let i = 0; i < this.#cursors.length; i++) this.#cursors[i].seek(time);
    if (!given) this.#sampler?.sampleInto(this.coordinates!, time);
    if (nodes.length === 0) return;

    // Start each arc at its rest matrix.
    for (let i = 0; i < nodes.length; i++) {
      copyMatrix(out, nodes[i] * 16, this.#rest, nodes[i] * 16);
      this.rerooted[nodes[i]] = 0;
    }

    // Where coordinates give the pose, they take the place of that.
    for (let i = 0; i < this.#posed.length; i++) {
      jointedArcInto(out, this.#posed[i].node * 16, this.#posed[i].arc, given ?? this.coordinates!);
    }

    // Apply the clips' motions, then their scripts, then the user's operations.
    for (let i = 0; i < this.#generalMotions.length; i++) applyMotion(out, this.#generalMotions[i]);
    for (let i = 0; i < this.#scripts.length; i++) {
      const { operations, cursor } = this.#scripts[i];
      this.#applyAll(out, operations[cursor.held], time);
    }
    this.#applyAll(out, this.#userOperations, time);
  }

  #applyAll(out: Float64Array, operations: Operation[], time: number): void {
    for (let i = 0; i < operations.length; i++) {
      applyOperation(out, this.#stacks, operations[i], operandAt(operations[i].matrix, time));
    }
  }
}
