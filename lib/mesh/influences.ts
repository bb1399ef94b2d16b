// Turns a file's skin weights into the model's: four or eight joints for each vertex, with weights that sum to 1.
import { ArcstackError, located, type Warn } from "../base/errors.ts";
import type { Influences } from "../model/geometry.ts";

/** Slots for each vertex. A mesh gets the wide layout only if one of its vertices needs it. */
const NARROW = 4;
const WIDE = 8;

/** Joints and weights as a file has them: `width` of each for every vertex, in any scale. */
export interface RawInfluences {
  width: number;
  joints: ArrayLike<number>;
  weights: ArrayLike<number>;
  jointCount: number;
}

/** Where a vertex's weights that are not zero lie in `weights`. */
function usedSlots({ width, weights }: RawInfluences, vertex: number): number[] {
  const slots = [];
  for (let at = vertex * width; at < (vertex + 1) * width; at++) {
    if (weights[at] !== 0) slots.push(at);
  }
  return slots;
}

/** Drops slots of no weight, keeps the eight heaviest, and makes each vertex's weights sum to 1. */
export function packInfluences(raw: RawInfluences, { file, warn }: { file?: string; warn?: Warn } = {}): Influences {
  const count = raw.weights.length / raw.width;

  // Choose the layout.
  let mostUsed = 0;
  if (raw.width > NARROW) {
    for (let vertex = 0; vertex < count; vertex++) mostUsed = Math.max(mostUsed, usedSlots(raw, vertex).length);
  }
  if (mostUsed > WIDE) warn?.(located(`some vertices have more than ${WIDE} joints; the heaviest are kept.`, { file }));
  const perVertex = mostUsed > NARROW ? WIDE : NARROW;

  const joints = new Uint32Array(count * perVertex);
  const weights = new Float32Array(count * perVertex);
  for (let vertex = 0; vertex < count; vertex++) {
    // Keep the heaviest slots.
    const slots = usedSlots(raw, vertex);
    if (slots.length > WIDE) {
      slots.sort((a, b) => raw.weights[b] - raw.weights[a]);
      slots.length = WIDE;
    }

    // Check them, and copy them with their weights normalized.
    const sum = slots.reduce((total, at) => total + raw.weights[at], 0);
    for (let i = 0; i < slots.length; i++) {
      const at = slots[i];
      const joint = raw.joints[at];
      if (!(Number.isInteger(joint) && joint >= 0 && joint < raw.jointCount)) {
        const message = `vertex ${vertex} follows joint ${joint}, but the skin has ${raw.jointCount}.`;
        throw new ArcstackError(message, { file });
      }
      if (!(sum > 0 && sum < Infinity)) {
        throw new ArcstackError(`the weights of vertex ${vertex} sum to ${sum}; expected more than 0.`, { file });
      }
      joints[vertex * perVertex + i] = joint;
      weights[vertex * perVertex + i] = raw.weights[at] / sum;
    }
  }
  return { perVertex, joints, weights };
}
