import { ArcstackError, located, type Warn } from "../base/errors.ts";
import type { Influences } from "../model/geometry.ts";

const MOST = 8;

/** Joints and weights as a file has them: `width` of each for every vertex, in any scale. */
export interface RawInfluences {
  width: number;
  joints: ArrayLike<number>;
  weights: ArrayLike<number>;
  jointCount: number;
}

/** Drops slots of no weight, keeps the eight heaviest, and makes each vertex's weights sum to 1. */
export function packInfluences(raw: RawInfluences, { file, warn }: { file?: string; warn?: Warn } = {}): Influences {
  const count = raw.weights.length / raw.width;
  const usedSlots = (vertex: number): number[] => {
    const slots = [];
    for (let at = vertex * raw.width; at < (vertex + 1) * raw.width; at++) if (raw.weights[at] !== 0) slots.push(at);
    return slots;
  };
  let widest = 0;
  for (let vertex = 0; raw.width > 4 && vertex < count; vertex++) widest = Math.max(widest, usedSlots(vertex).length);
  if (widest > MOST) warn?.(located(`some vertices have more than ${MOST} joints; the heaviest are kept.`, { file }));

  const perVertex = widest > 4 ? MOST : 4;
  const joints = new Uint32Array(count * perVertex), weights = new Float32Array(count * perVertex);
  for (let vertex = 0; vertex < count; vertex++) {
    const slots = usedSlots(vertex);
    if (slots.length > MOST) slots.sort((a, b) => raw.weights[b] - raw.weights[a]).length = MOST;
    const sum = slots.reduce((total, at) => total + raw.weights[at], 0);
    slots.forEach((at, i) => {
      const joint = raw.joints[at];
      if (!(Number.isInteger(joint) && joint >= 0 && joint < raw.jointCount)) {
        throw new ArcstackError(`vertex ${vertex} follows joint ${joint}, but the skin has ${raw.jointCount}.`, {
          file,
        });
      }
      if (!(sum > 0 && sum < Infinity)) {
        throw new ArcstackError(`the weights of vertex ${vertex} sum to ${sum}; expected more than 0.`, { file });
      }
      joints[vertex * perVertex + i] = joint;
      weights[vertex * perVertex + i] = raw.weights[at] / sum;
    });
  }
  return { perVertex, joints, weights };
}
