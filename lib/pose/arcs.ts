// A node's arc at a time, whatever moves it. kernel/ does the usual motions faster, and this does all the others.
import { composeInto, copyMatrix, IDENTITY, type Mat4, multiplyInto } from "../math/matrix.ts";
import type { Motion } from "../model/clip.ts";
import { type Cursor, type Keys, sampleInto, sampleRotationInto } from "../model/keys.ts";
import type { Operation } from "../model/operation.ts";

/** Keys, and the cursor that all tracks with the same times share. */
export interface Track {
  keys: Keys;
  cursor: Cursor;
}

/** A `Motion` with a cursor for each of its parts. */
export interface PackedMotion {
  node: number;
  operator: Motion["operator"];
  axis: Motion["axis"];
  translation?: Track;
  rotation?: Track;
  scale?: Track;
  matrix?: Track;
}

export function packMotion(motion: Motion, cursorFor: (times: Float64Array) => Cursor): PackedMotion {
  const track = (keys?: Keys): Track | undefined => keys && { keys, cursor: cursorFor(keys.times) };
  return {
    node: motion.node,
    operator: motion.operator,
    axis: motion.axis,
    translation: track(motion.translation),
    rotation: track(motion.rotation),
    scale: track(motion.scale),
    matrix: track(motion.matrix),
  };
}

/** Where the parts lie in the ten numbers that `composeInto` takes. */
const TRANSLATION = 0;
const ROTATION = 3;
const ROTATION_W = 6;
const SCALE = 7;

// Scratch space, so that posing allocates nothing.
const trs = new Float64Array(10);
const motionMatrix = new Float64Array(16);
const keyedMatrix = new Float64Array(16);

/** Changes the arc that starts at index `at` of `arcs`. */
function changeArc(arcs: Float64Array, at: number, operator: Motion["operator"], matrix: Float64Array): void {
  if (operator === "rmul") multiplyInto(arcs, at, arcs, at, matrix, 0);
  else if (operator === "lmul") multiplyInto(arcs, at, matrix, 0, arcs, at);
  else copyMatrix(arcs, at, matrix, 0);
}

/** Applies a motion to its arc. Its cursors must have been moved to the time. `arcs` has 16 numbers for each node. */
export function applyMotion(arcs: Float64Array, motion: PackedMotion): void {
  const { axis, translation, rotation, scale, matrix } = motion;

  // Start from the identity, and sample the parts that have keys.
  for (let i = 0; i < 10; i++) trs[i] = i < ROTATION_W ? 0 : 1;
  if (translation) sampleInto(trs, TRANSLATION, translation.keys, 3, translation.cursor);
  if (scale) sampleInto(trs, SCALE, scale.keys, 3, scale.cursor);
  if (rotation && axis) {
    // A hinge has keys for its angle, which become a quaternion here.
    sampleInto(trs, ROTATION_W, rotation.keys, 1, rotation.cursor);
    const halfAngle = trs[ROTATION_W] / 2;
    const sine = Math.sin(halfAngle);
    for (let i = 0; i < 3; i++) trs[ROTATION + i] = axis[i] * sine;
    trs[ROTATION_W] = Math.cos(halfAngle);
  } else if (rotation) {
    sampleRotationInto(trs, ROTATION, rotation.keys, rotation.cursor);
  }

  // The motion's matrix is T * R * S * M.
  composeInto(motionMatrix, 0, trs);
  if (matrix) {
    sampleInto(keyedMatrix, 0, matrix.keys, 16, matrix.cursor);
    multiplyInto(motionMatrix, 0, motionMatrix, 0, keyedMatrix, 0);
  }
  changeArc(arcs, motion.node * 16, motion.operator, motionMatrix);
}

/** The matrices that stand in for the parents' world matrices after `rstack` or `rboth`. */
export interface Stacks {
  /** A flag for each node. */
  replaced: Uint8Array;
  /** 16 numbers for each node. Only those of flagged nodes count. */
  matrices: Float64Array;
}

/** Applies one of the five operations to each of its nodes. `operand` is its matrix at the time. */
export function applyOperation(arcs: Float64Array, stacks: Stacks, operation: Operation, operand: Mat4): void {
  const { operator, nodes } = operation;
  for (let i = 0; i < nodes.length; i++) {
    const at = nodes[i] * 16;
    if (operator === "rstack" || operator === "rboth") {
      copyMatrix(stacks.matrices, at, operand, 0);
      stacks.replaced[nodes[i]] = 1;
      if (operator === "rboth") copyMatrix(arcs, at, IDENTITY, 0);
    } else {
      changeArc(arcs, at, operator, operand);
    }
  }
}
