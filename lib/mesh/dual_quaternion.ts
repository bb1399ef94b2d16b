// Dual-quaternion skinning on the CPU, after Kavan and others, "Geometric skinning with approximate dual quaternion
// blending" (2008). Each joint's matrix is split into a stretch and then a rigid motion. The stretches are blended
// linearly, and the rigid motions as dual quaternions. shaders/dual_quaternion.wgsl does the same on the GPU.
import { compose, isAffine, type Mat4, matrixAt, multiply, originOf, transposed } from "../math/matrix.ts";
import { rigidPart, splitShear, toTrs } from "../math/trs.ts";
import { add, cross, dot, scaled, vectorAt } from "../math/vector.ts";
import type { Influences } from "../model/geometry.ts";

/** A joint's numbers: its rotation as x y z w, the dual part as x y z w, and the three columns of its stretch. */
export const DUAL_JOINT_FLOATS = 17;
const DUAL = 4;
const STRETCH = 8;

/** The rotation that is nearest to an affine matrix, as a quaternion. A mirror stays in the stretch. */
function nearestRotation(matrix: Mat4): Float64Array {
  const { outer, inner } = splitShear(matrix);
  return toTrs(multiply(rigidPart(outer), inner)).subarray(3, 7);
}

/** Splits each of some packed matrices. Undefined if one has perspective, which only a linear blend can follow. */
export function dualJointsOf(palette: Float64Array): Float64Array | undefined {
  const count = palette.length / 16;
  const joints = new Float64Array(count * DUAL_JOINT_FLOATS);
  for (let joint = 0; joint < count; joint++) {
    const matrix = matrixAt(palette, joint);
    if (!isAffine(matrix)) return undefined;
    const rotation = nearestRotation(matrix);
    const stretch = multiply(transposed(compose([0, 0, 0], rotation)), matrix);

    // The dual part is half the translation times the rotation.
    const half = scaled(originOf(matrix), 0.5);
    const axis = vectorAt(rotation);
    const dual = [...add(scaled(half, rotation[3]), cross(half, axis)), -dot(half, axis)];
    const columns = [0, 4, 8].flatMap((at) => vectorAt(stretch, at));
    joints.set([...rotation, ...dual, ...columns], joint * DUAL_JOINT_FLOATS);
  }
  return joints;
}

/** The stretch of one of those joints, as a matrix. */
export function stretchOf(joints: Float64Array, joint: number): Mat4 {
  const [x, y, z] = [0, 3, 6].map((at) => vectorAt(joints, joint * DUAL_JOINT_FLOATS + STRETCH + at));
  return Float64Array.of(...x, 0, ...y, 0, ...z, 0, 0, 0, 0, 1);
}

/**
 * Moves linearly skinned vertices towards their dual-quaternion blend, each by its share. `source` has the vertices
 * before skinning.
 */
export function blendDualQuaternions(
  skinned: Float32Array,
  source: Float32Array,
  { perVertex, joints, weights, dualQuaternion }: Influences,
  dualJoints: Float64Array,
): void {
  const sum = new Float64Array(DUAL_JOINT_FLOATS);
  for (let vertex = 0; vertex < dualQuaternion!.length; vertex++) {
    // With fewer than two joints, both blends are the same.
    const share = dualQuaternion![vertex];
    const first = vertex * perVertex;
    if (share === 0 || weights[first + 1] === 0) continue;

    // Sum the joints. q and -q are the same motion, so take the one that is nearer to the heaviest joint's.
    sum.fill(0);
    const heaviest = joints[first] * DUAL_JOINT_FLOATS;
    for (let slot = first; slot < first + perVertex && weights[slot] !== 0; slot++) {
      const at = joints[slot] * DUAL_JOINT_FLOATS;
      let cosine = 0;
      for (let i = 0; i < DUAL; i++) cosine += dualJoints[heaviest + i] * dualJoints[at + i];
      const weight = weights[slot];
      const signed = cosine < 0 ? -weight : weight;
      for (let i = 0; i < STRETCH; i++) sum[i] += signed * dualJoints[at + i];
      for (let i = STRETCH; i < DUAL_JOINT_FLOATS; i++) sum[i] += weight * dualJoints[at + i];
    }

    // Stretch the vertex.
    const at = vertex * 3;
    const x = sum[STRETCH] * source[at] + sum[STRETCH + 3] * source[at + 1] + sum[STRETCH + 6] * source[at + 2];
    const y = sum[STRETCH + 1] * source[at] + sum[STRETCH + 4] * source[at + 1] + sum[STRETCH + 7] * source[at + 2];
    const z = sum[STRETCH + 2] * source[at] + sum[STRETCH + 5] * source[at + 1] + sum[STRETCH + 8] * source[at + 2];

    // With the rotation (r, w) and the dual part (d, e), p moves by 2 (r x u + w d - e r) / |(r, w)|^2,
    // where u = r x p + w p + d.
    const rx = sum[0];
    const ry = sum[1];
    const rz = sum[2];
    const w = sum[3];
    const e = sum[DUAL + 3];
    const factor = 2 / (rx * rx + ry * ry + rz * rz + w * w);
    if (factor === Infinity) continue;
    const ux = ry * z - rz * y + w * x + sum[DUAL];
    const uy = rz * x - rx * z + w * y + sum[DUAL + 1];
    const uz = rx * y - ry * x + w * z + sum[DUAL + 2];
    skinned[at] += share * (x + factor * (ry * uz - rz * uy + w * sum[DUAL] - e * rx) - skinned[at]);
    skinned[at + 1] += share * (y + factor * (rz * ux - rx * uz + w * sum[DUAL + 1] - e * ry) - skinned[at + 1]);
    skinned[at + 2] += share * (z + factor * (rx * uy - ry * ux + w * sum[DUAL + 2] - e * rz) - skinned[at + 2]);
  }
}
