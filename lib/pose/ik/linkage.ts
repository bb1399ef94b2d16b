// The part of a tree that inverse kinematics works on. It is posed from coordinates, apart from the rest of the model.
import { rotationOfHinges, turnHingesTo } from "../../model/euler_joints.ts";
import { copyMatrix, IDENTITY, identity, inverseAffineInto, type Mat4, multiplyInto } from "../../math/matrix.ts";
import { applyJoint } from "../../model/joint_arcs.ts";
import { COORDINATE_COUNTS, type Joint } from "../../model/joints.ts";
import type { Model } from "../../model/model.ts";
import type { Operation } from "../../model/operation.ts";
import { WORLD } from "../../model/tree.ts";
import { JointBase } from "../joint_base.ts";
import { addJointTwists } from "../twists.ts";
import type { ReachPlan } from "./chain.ts";

/** One node. Its arc is a prefix, times its joints, times a suffix. */
interface Link {
  node: number;
  parent?: Link;
  base: JointBase;
  /** None, if the node is not moved. */
  joints: Joint[];
  /** Whether the model does not state its joint. That then turns about the node's origin, in its parent's axes. */
  isAssumed: boolean;
  /** Where its matrices start in the linkage's memory. */
  at: number;
}

// The places of a link's matrices. From `FRAMES` on, each joint has the world matrix before it moves.
const PREFIX = 0;
const SUFFIX = 16;
const WORLD_MATRIX = 32;
const FRAMES = 48;

const scratch = identity();
const inverted = identity();

export class Linkage {
  /** The model's coordinates, and then those of the assumed joints. */
  readonly coordinateCount: number;
  /** The joints that the model does not state. */
  readonly assumedJoints: Joint[] = [];
  /** Each of these balls stands for three hinges, and turns them further from where they start. */
  readonly #eulerBalls: { ball: Joint; hinges: Joint[] }[] = [];
  /** Parents first. */
  readonly #links: Link[] = [];
  readonly #linkOf = new Map<number, Link>();
  /** The matrices of all links. One array is much quicker to make than many. */
  readonly #memory: Float64Array;

  /** `nodes` must have the ancestors of each, and come parents first. `operations` are those that come before a reach. */
  constructor(readonly model: Model, nodes: number[], plan: ReachPlan, operations: Operation[]) {
    let coordinateCount = model.joints.coordinates.length;
    let size = 0;
    for (const node of nodes) {
      let joints = plan.moved.has(node) ? model.joints.movingAt(node) : [];
      const hinges = plan.eulerHinges.get(node);
      const type = hinges ? "ball" : plan.assumed.get(node);
      if (type) {
        const assumed: Joint = { type, axis: [1, 0, 0], coordinate: coordinateCount };
        joints = [...joints.slice(0, -3), assumed];
        this.assumedJoints.push(assumed);
        if (hinges) this.#eulerBalls.push({ ball: assumed, hinges });
        coordinateCount += COORDINATE_COUNTS[type];
      }
      const link: Link = {
        node,
        parent: this.#linkOf.get(model.tree.parents[node]),
        base: new JointBase(model, node, operations),
        joints,
        isAssumed: plan.assumed.has(node),
        at: size,
      };
      size += FRAMES + joints.length * 16;
      this.#links.push(link);
      this.#linkOf.set(node, link);
    }
    this.coordinateCount = coordinateCount;
    this.#memory = new Float64Array(size);
  }

  /** Takes the pose to start from: every node's arc, and the coordinates that go with them. */
  start(arcs: Float64Array, q: Float64Array, time: number): void {
    const memory = this.#memory;
    for (const { node, base, joints, isAssumed, at } of this.#links) {
      const arc = node * 16;
      base.update(time);
      if (joints.length === 0) {
        copyMatrix(memory, at + PREFIX, arcs, arc);
        continue;
      }
      if (isAssumed) {
        copyMatrix(memory, at + PREFIX, IDENTITY, 0);
        for (let i = 12; i < 15; i++) memory[at + PREFIX + i] = arcs[arc + i] / arcs[arc + 15] || 0;
      } else {
        multiplyInto(memory, at + PREFIX, base.left, 0, this.model.joints.byNode.get(node)!.before, 0);
      }

      // The suffix is whatever else the arc has, such as a scale. So with nothing moved, the arc is just what it was.
      copyMatrix(scratch, 0, memory, at + PREFIX);
      for (const joint of joints) applyJoint(scratch, 0, joint, q);
      if (inverseAffineInto(inverted, scratch)) multiplyInto(memory, at + SUFFIX, inverted, 0, arcs, arc);
      else copyMatrix(memory, at + SUFFIX, IDENTITY, 0);
    }
  }

  /** Forward kinematics. */
  pose(q: Float64Array): void {
    const memory = this.#memory;
    for (let i = 0; i < this.#links.length; i++) {
      const { parent, base, joints, at } = this.#links[i];
      const world = at + WORLD_MATRIX;
      if (parent && !base.isRerooted) {
        multiplyInto(memory, world, memory, parent.at + WORLD_MATRIX, memory, at + PREFIX);
      } else multiplyInto(memory, world, base.isRerooted ? base.stack : IDENTITY, 0, memory, at + PREFIX);
      if (joints.length === 0) continue;
      for (let j = 0; j < joints.length; j++) {
        copyMatrix(memory, at + FRAMES + j * 16, memory, world);
        applyJoint(memory, world, joints[j], q);
      }
      multiplyInto(memory, world, memory, world, memory, at + SUFFIX);
    }
  }

  /** A view of a node's world matrix, which each new pose fills. */
  worldOf(node: number): Mat4 {
    if (node === WORLD) return IDENTITY;
    const start = this.#linkOf.get(node)!.at + WORLD_MATRIX;
    return this.#memory.subarray(start, start + 16);
  }

  /** Adds the columns of the joints from a node up to, but not including, `space`. The place moves with the node. */
  addTwists(columns: Float64Array, node: number, space: number, place: Float64Array, q: Float64Array): void {
    for (let link = this.#linkOf.get(node); link && link.node !== space; link = link.parent) {
      const { joints, at } = link;
      for (let j = 0; j < joints.length; j++) {
        addJointTwists(columns, joints[j], q, this.#memory, at + FRAMES + j * 16, place);
      }
      if (link.base.isRerooted) return;
    }
  }

  /** Gives the hinges that a ball stood for their new angles. */
  writeEulerAngles(q: Float64Array): void {
    for (const { ball, hinges } of this.#eulerBalls) {
      turnHingesTo(q, hinges, rotationOfHinges([ball, ...hinges], q), q);
    }
  }

  /** Writes the arc of each node that is moved. */
  writeArcs(arcs: Float64Array, q: Float64Array): void {
    for (const { node, joints, at } of this.#links) {
      if (joints.length === 0) continue;
      const arc = node * 16;
      copyMatrix(arcs, arc, this.#memory, at + PREFIX);
      for (const joint of joints) applyJoint(arcs, arc, joint, q);
      multiplyInto(arcs, arc, arcs, arc, this.#memory, at + SUFFIX);
    }
  }
}
