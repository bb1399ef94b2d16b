// Any node's arc at a time, whatever moves it: the general case, which `Rig` keeps for the nodes that need it.
import { composeInto, copyMatrix, IDENTITY, multiplyInto } from "../math/matrix.ts";
import type { Motion } from "../model/clip.ts";
import { type Cursor, type Keys, sampleInto, sampleRotationInto } from "../model/keys.ts";
import type { Operation } from "../model/operation.ts";

export interface Track {
  keys: Keys;
  cursor: Cursor;
}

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

const trs = new Float64Array(10), local = new Float64Array(16), extra = new Float64Array(16);

function changeArc(arcs: Float64Array, at: number, operator: Motion["operator"], matrix: Float64Array): void {
  if (operator === "rmul") multiplyInto(arcs, at, arcs, at, matrix, 0);
  else if (operator === "lmul") multiplyInto(arcs, at, matrix, 0, arcs, at);
  else copyMatrix(arcs, at, matrix, 0);
}

/** Applies a motion to its arc. Its cursors must have been moved to the time. */
export function applyMotion(arcs: Float64Array, motion: PackedMotion): void {
  const { axis, translation, rotation, scale, matrix } = motion;
  for (let i = 0; i < 10; i++) trs[i] = i < 6 ? 0 : 1;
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
  changeArc(arcs, motion.node * 16, motion.operator, local);
}

/** For each node, the matrix that stands in for its parent's after `rstack` or `rboth`. */
export interface Stacks {
  replaced: Uint8Array;
  matrices: Float64Array;
}

export function applyOperation(arcs: Float64Array, stacks: Stacks, operation: Operation, argument: Float64Array): void {
  const { operator, nodes } = operation;
  for (let i = 0; i < nodes.length; i++) {
    const at = nodes[i] * 16;
    if (operator === "rstack" || operator === "rboth") {
      copyMatrix(stacks.matrices, at, argument, 0);
      stacks.replaced[nodes[i]] = 1;
      if (operator === "rboth") copyMatrix(arcs, at, IDENTITY, 0);
    } else {
      changeArc(arcs, at, operator, argument);
    }
  }
}
