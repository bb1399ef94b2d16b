// Finds the place in the world where a node's joints start, once clips and operations have moved it.
import { copyMatrix, IDENTITY, type Mat4, multiplyInto } from "../math/matrix.ts";
import { Cursor } from "../model/keys.ts";
import { type Model, playingClips } from "../model/model.ts";
import { actsOn, operandAt, type Operation, replacesArc, replacesStack } from "../model/operation.ts";
import { applyMotion, type PackedMotion, packMotion } from "./arcs.ts";

/** What stands to the left of one node's joints in its world matrix: `stack * left * joints * ...`. */
export class JointBase {
  /** The product of all that multiplies the arc on the left. */
  readonly left: Mat4 = IDENTITY;
  /** It stands in for the parent's world matrix if `isRerooted`. */
  readonly stack: Mat4 = IDENTITY;
  isRerooted = false;
  /** Whether an operation replaced the arc, so that the joints move nothing. */
  isReplaced = false;
  readonly #motions: PackedMotion[];
  readonly #scripts: { cursor: Cursor; operations: Operation[][] }[];
  readonly #operations: Operation[];
  readonly #cursors: Cursor[] = [];

  /** Of the user's operations, only those in `operations` count. */
  constructor(model: Model, readonly node: number, operations: Operation[]) {
    const cursorFor = (times: Float64Array): Cursor => {
      this.#cursors.push(new Cursor(times));
      return this.#cursors[this.#cursors.length - 1];
    };
    const clips = playingClips(model);
    const onLeft = clips.flatMap((clip) => clip.motions.filter((one) => one.node === node && one.operator === "lmul"));
    this.#motions = onLeft.map((motion) => packMotion({ ...motion, node: 0 }, cursorFor));
    const scripts = clips.flatMap((clip) => clip.scripts);
    this.#scripts = scripts.map(({ times, operations }) => ({ cursor: cursorFor(times), operations }));
    this.#operations = operations.filter((operation) => this.#isChangedBy(operation));

    // Most nodes have none of these, and need no matrices of their own.
    if (this.#motions.length + this.#scripts.length + this.#operations.length === 0) return;
    this.left = IDENTITY.slice();
    this.stack = IDENTITY.slice();
  }

  /** Moves to a time in seconds. */
  update(time: number): this {
    if (this.left === IDENTITY) return this;
    copyMatrix(this.left, 0, IDENTITY, 0);
    this.isRerooted = false;
    this.isReplaced = false;
    for (const cursor of this.#cursors) cursor.seek(time);
    for (const motion of this.#motions) applyMotion(this.left, motion);
    for (const { cursor, operations } of this.#scripts) {
      for (const operation of operations[cursor.held]) {
        if (this.#isChangedBy(operation)) this.#apply(operation, time);
      }
    }
    for (const operation of this.#operations) this.#apply(operation, time);
    return this;
  }

  #isChangedBy(operation: Operation): boolean {
    return operation.operator !== "rmul" && actsOn(operation, this.node);
  }

  #apply(operation: Operation, time: number): void {
    const { operator, matrix } = operation;
    if (operator === "lmul") multiplyInto(this.left, 0, operandAt(matrix, time), 0, this.left, 0);
    if (replacesArc(operation)) this.isReplaced = true;
    if (replacesStack(operation)) {
      this.stack.set(operandAt(matrix, time));
      this.isRerooted = true;
    }
  }
}
