// The part of a tree that inverse kinematics works on. It is posed from coordinates, apart from the rest of the model.
import { copyMatrix, IDENTITY, identity, inverseAffineInto, type Mat4, multiplyInto } from "../../math/matrix.ts";
import { applyJoint } from "../../model/joint_arcs.ts";
import { COORDINATE_COUNTS, type Joint } from "../../model/joints.ts";
import type { Model } from "../../model/model.ts";
import type { Operation } from "../../model/operation.ts";
import { WORLD } from "../../model/tree.ts";
import { JointBase } from "../joint_base.ts";
import { addJointTwists } from "../twists.ts";
import type { ReachPlan } from "./chain.ts";

/** One node. Its arc is `prefix`, times its joints, times `suffix`. */
interface Link {
  node: number;
  parent?: Link;
  base: JointBase;
  /** None, if the node is not moved. */
  joints: Joint[];
  /** Whether the model does not state its joint. That then turns about the node's origin, in its parent's axes. */
  isAssumed: boolean;
  prefix: Mat4;
  suffix: Mat4;
  /** For each joint, the world matrix before it moves. */
  frames: Float64Array;
  world: Mat4;
}

const scratch = identity();

export class Linkage {
  /** The model's coordinates, and then those of the assumed joints. */
  readonly coordinateCount: number;
  /** The joints that the model does not state. */
  readonly assumedJoints: Joint[] = [];
  /** Parents first. */
  readonly #links: Link[] = [];
  readonly #linkOf = new Map<number, Link>();

  /** `nodes` must have the ancestors of each, and come parents first. `operations` are those that come before a reach. */
  constructor(readonly model: Model, nodes: number[], plan: ReachPlan, operations: Operation[]) {
    let coordinateCount = model.joints.coordinates.length;
    for (const node of nodes) {
      let joints = plan.moved.has(node) ? model.joints.movingAt(node) : [];
      const type = plan.assumed.get(node);
      if (type) {
        joints = [{ type, axis: [1, 0, 0], coordinate: coordinateCount }];
        this.assumedJoints.push(joints[0]);
        coordinateCount += COORDINATE_COUNTS[type];
      }
      const link: Link = {
        node,
        parent: this.#linkOf.get(model.tree.parents[node]),
        base: new JointBase(model, node, operations),
        joints,
        isAssumed: type !== undefined,
        prefix: IDENTITY.slice(),
        suffix: IDENTITY.slice(),
        frames: new Float64Array(joints.length * 16),
        world: IDENTITY.slice(),
      };
      this.#links.push(link);
      this.#linkOf.set(node, link);
    }
    this.coordinateCount = coordinateCount;
  }

  /** Takes the pose to start from: every node's arc, and the coordinates that go with them. */
  start(arcs: Float64Array, q: Float64Array, time: number): void {
    for (const link of this.#links) {
      const { node, joints, prefix, suffix } = link;
      const at = node * 16;
      link.base.update(time);
      if (joints.length === 0) {
        copyMatrix(prefix, 0, arcs, at);
        continue;
      }
      if (link.isAssumed) {
        for (let i = 12; i < 15; i++) prefix[i] = arcs[at + i] / arcs[at + 15] || 0;
      } else {
        multiplyInto(prefix, 0, link.base.left, 0, this.model.joints.byNode.get(node)!.before, 0);
      }

      // The suffix is whatever else the arc has, such as a scale. So with nothing moved, the arc is just what it was.
      copyMatrix(scratch, 0, prefix, 0);
      for (const joint of joints) applyJoint(scratch, 0, joint, q);
      if (inverseAffineInto(suffix, scratch)) multiplyInto(suffix, 0, suffix, 0, arcs, at);
      else copyMatrix(suffix, 0, IDENTITY, 0);
    }
  }

  /** Forward kinematics. */
  pose(q: Float64Array): void {
    for (let i = 0; i < this.#links.length; i++) {
      const { parent, base, joints, prefix, suffix, frames, world } = this.#links[i];
      const stack = base.isRerooted ? base.stack : parent?.world ?? IDENTITY;
      multiplyInto(world, 0, stack, 0, prefix, 0);
      if (joints.length === 0) continue;
      for (let j = 0; j < joints.length; j++) {
        copyMatrix(frames, j * 16, world, 0);
        applyJoint(world, 0, joints[j], q);
      }
      multiplyInto(world, 0, world, 0, suffix, 0);
    }
  }

  /** A node's world matrix in the latest pose. */
  worldOf(node: number): Mat4 {
    return node === WORLD ? IDENTITY : this.#linkOf.get(node)!.world;
  }

  /** Adds the columns of the joints from a node up to, but not including, `space`. The place moves with the node. */
  addTwists(columns: Float64Array, node: number, space: number, place: Float64Array, q: Float64Array): void {
    for (let link = this.#linkOf.get(node); link && link.node !== space; link = link.parent) {
      const { joints, frames } = link;
      for (let j = 0; j < joints.length; j++) addJointTwists(columns, joints[j], q, frames, j * 16, place);
      if (link.base.isRerooted) return;
    }
  }

  /** Writes the arc of each node that is moved. */
  writeArcs(arcs: Float64Array, q: Float64Array): void {
    for (const { node, joints, prefix, suffix } of this.#links) {
      if (joints.length === 0) continue;
      const at = node * 16;
      copyMatrix(arcs, at, prefix, 0);
      for (const joint of joints) applyJoint(arcs, at, joint, q);
      multiplyInto(arcs, at, arcs, at, suffix, 0);
    }
  }
}
