// How far a dual-quaternion blend can take a vertex from where its heaviest joint alone would put it. Unlike a linear
// blend, it may leave the hull of the places that the joints give.
import { cached } from "../../base/cached.ts";
import { type Mat4, matrixAt, transformPoint } from "../../math/matrix.ts";
import { length, subtract, vectorAt } from "../../math/vector.ts";
import { stretchOf } from "../../mesh/dual_quaternion.ts";
import { cornersOf } from "../../mesh/hull.ts";
import type { Mesh } from "../../model/geometry.ts";

/** The vertices that have one joint as their heaviest, and also follow one other. */
interface JointPair {
  heaviest: number;
  other: number;
  /** The corners of their box, at rest. */
  corners: number[];
  /** The largest ratio, among them, of all the other weights to the heaviest. */
  ratio: number;
}

const jointPairs = cached(({ positions, influences }: Mesh): JointPair[] => {
  const { perVertex, joints, weights } = influences!;
  const pairs = new Map<string, JointPair>();
  for (let vertex = 0; vertex * 3 < positions.length; vertex++) {
    const first = vertex * perVertex;
    for (let slot = first + 1; slot < first + perVertex && weights[slot] !== 0; slot++) {
      const key = `${joints[first]} ${joints[slot]}`;
      if (!pairs.has(key)) pairs.set(key, { heaviest: joints[first], other: joints[slot], corners: [], ratio: 0 });
      const pair = pairs.get(key)!;
      pair.corners.push(...vectorAt(positions, vertex * 3));
      pair.ratio = Math.max(pair.ratio, (1 - weights[first]) / weights[first]);
    }
  }
  return [...pairs.values()].map((pair) => ({ ...pair, corners: cornersOf(pair.corners) }));
});

/** The furthest that two matrices take any of some points apart. */
function separation(a: Mat4, b: Mat4, points: number[]): number {
  let most = 0;
  for (let at = 0; at < points.length; at += 3) {
    const point = vectorAt(points, at);
    most = Math.max(most, length(subtract(transformPoint(a, point), transformPoint(b, point))));
  }
  return most;
}

/** For each joint, a bound on that distance. `margin` is how far morph targets may move a vertex. */
export function dualQuaternionReaches(
  mesh: Mesh,
  matrices: Float64Array,
  dualJoints: Float64Array,
  margin: number,
): Float64Array {
  const count = matrices.length / 16;
  const [moves, stretches, ratios] = [0, 1, 2].map(() => new Float64Array(count));
  for (const { heaviest, other, corners, ratio } of jointPairs(mesh)) {
    const points = cornersOf(corners, margin);
    const moved = separation(matrixAt(matrices, heaviest), matrixAt(matrices, other), points);
    const stretched = separation(stretchOf(dualJoints, heaviest), stretchOf(dualJoints, other), points);
    moves[heaviest] = Math.max(moves[heaviest], moved);
    stretches[heaviest] = Math.max(stretches[heaviest], stretched);
    ratios[heaviest] = Math.max(ratios[heaviest], ratio);
  }

  // The blend moves a vertex by the weighted sum of the other joints' separations, divided by the length of the summed
  // rotation, which is at least the heaviest weight. The blended stretch differs from the heaviest joint's by at most
  // one separation of stretches, and from another joint's by two.
  return moves.map((moved, joint) => ratios[joint] * (moved + 3 * stretches[joint]) + stretches[joint]);
}
