// What the GPU needs to deform one visual at one instant.
import { cached } from "../../base/cached.ts";
import { IDENTITY, type Mat4, matrixAt, multiply, originOf, translation } from "../../math/matrix.ts";
import { scaled } from "../../math/vector.ts";
import { DUAL_JOINT_FLOATS, dualJointsOf } from "../../mesh/dual_quaternion.ts";
import { cornersOf, meshCorners, pushTransformed } from "../../mesh/hull.ts";
import { paletteAt } from "../../mesh/skin.ts";
import { verticesAt } from "../../mesh/vertices.ts";
import type { Mesh } from "../../model/geometry.ts";
import { Cursor } from "../../model/keys.ts";
import { cacheOf, type Instant, placementAt, weightsAt, worldOf } from "../../pose/instant.ts";
import { dualQuaternionReaches } from "./dual_quaternion_reach.ts";

/** The order of its keys is fingerprinted: see `Drawing`. */
export interface Deformation {
  /**
   * Two samples of a vertex cache, each with xyz for every vertex. Or else 16 floats for each joint's matrix, and then
   * an index and a weight for each active morph target.
   */
  inputs: Float32Array;
  /** How far from the first of those samples to the second, from 0 to 1; undefined without a cache. */
  blend?: number;
  /** The number of joint matrices. The last is the visual's own placement, for vertices that have no weights. */
  joints: number;
  /** The number of morph targets whose weight is not zero. */
  targets: number;
  /** From the deformed vertices to the world. */
  matrix: Mat4;
  /** The eight corners of a box that holds the deformed vertices, before `matrix`. */
  extremes: number[];
  /**
   * Present only for a dual-quaternion skin. `joints` is then 0, and this many joints follow the morph targets in
   * `inputs`, as shaders/dual_quaternion.wgsl reads them.
   */
  dualJoints?: number;
}

/** What every adapter lets a shader read from one buffer. Morph targets beyond that are blended on the CPU. */
const STORAGE_BYTES = 2 ** 27;

/** Stands for the joint of vertices that have no weights. */
const NO_JOINT = -1;

/** For each morph target, the furthest that it moves a vertex along any axis. */
const morphReaches = cached(({ morphs = [] }: Mesh) =>
  morphs.map(({ positions }) => positions.reduce((reach, offset) => Math.max(reach, Math.abs(offset)), 0))
);

/** For each joint, the lowest and the highest corner of the box around the vertices that it moves, at rest. */
const jointBoxes = cached(({ positions, influences }: Mesh) => {
  const { perVertex, joints, weights } = influences!;
  const boxes = new Map<number, number[]>();
  const include = (joint: number, at: number): void => {
    let box = boxes.get(joint);
    if (!box) {
      const position = positions.subarray(at, at + 3);
      box = [...position, ...position];
      boxes.set(joint, box);
    }
    for (let i = 0; i < 3; i++) {
      box[i] = Math.min(box[i], positions[at + i]);
      box[i + 3] = Math.max(box[i + 3], positions[at + i]);
    }
  };
  for (let vertex = 0; vertex * 3 < positions.length; vertex++) {
    let isWeighted = false;
    for (let at = vertex * perVertex; at < (vertex + 1) * perVertex; at++) {
      if (weights[at] === 0) continue;
      include(joints[at], vertex * 3);
      isWeighted = true;
    }
    if (!isWeighted) include(NO_JOINT, vertex * 3);
  }
  return boxes;
});

/** A deformation that only interpolates between two sets of finished positions. */
function blendOf(from: Float32Array, to: Float32Array, blend: number, matrix: Mat4): Deformation {
  const inputs = new Float32Array(from.length * 2);
  inputs.set(from);
  inputs.set(to, from.length);
  return { inputs, blend, joints: 0, targets: 0, matrix, extremes: cornersOf(inputs) };
}

/** Writes a skin's joint matrices at the start of `inputs`. `margin` is how far morph targets may move a vertex. */
function writeJoints(
  inputs: Float32Array,
  instant: Instant,
  visual: number,
  mesh: Mesh,
  margin: number,
): Pick<Deformation, "matrix" | "extremes"> {
  const { joints, inverseBinds } = instant.model.visuals[visual].skin!;

  // Measure from the first joint, so that 32 bits are enough however far the figure is from the world's origin.
  const origin = originOf(worldOf(instant, joints[0]));
  const fromOrigin = translation(scaled(origin, -1));

  const corners: number[] = [];
  for (let joint = 0; joint <= joints.length; joint++) {
    // Write the matrix, scaled so that its bottom-right entry is 1.
    const isExtra = joint === joints.length;
    const matrix = isExtra
      ? multiply(fromOrigin, placementAt(instant, visual))
      : multiply(fromOrigin, worldOf(instant, joints[joint]), matrixAt(inverseBinds, joint));
    inputs.set(matrix.map((value) => value / (matrix[15] || 1)), joint * 16);

    // A skinned vertex lies between the places that its joints give it, so the joints' boxes together bound it.
    const box = jointBoxes(mesh).get(isExtra ? NO_JOINT : joint) ?? [];
    pushTransformed(corners, cornersOf(box, margin), matrix);
  }
  return { matrix: translation(origin), extremes: cornersOf(corners) };
}

/**
 * A dual-quaternion skin after some morph targets, each of which is an index and a weight. Undefined under perspective,
 * which only a linear skin can follow.
 */
function dualQuaternionDeformation(
  instant: Instant,
  visual: number,
  mesh: Mesh,
  active: number[][],
  margin: number,
): Deformation | undefined {
  // Measure from the first joint, as for a linear skin. The visual's own placement comes first in the palette.
  const origin = originOf(worldOf(instant, instant.model.visuals[visual].skin!.joints[0]));
  const fromOrigin = translation(scaled(origin, -1));
  const palette = paletteAt(instant, visual);
  const count = palette.length / 16;
  for (let slot = 0; slot < count; slot++) palette.set(multiply(fromOrigin, matrixAt(palette, slot)), slot * 16);
  const dualJoints = dualJointsOf(palette);
  if (!dualJoints) return undefined;

  const stride = 16 + DUAL_JOINT_FLOATS;
  const inputs = new Float32Array(active.length * 2 + count * stride);
  inputs.set(active.flat());
  const reaches = dualQuaternionReaches(mesh, palette.subarray(16), dualJoints.subarray(DUAL_JOINT_FLOATS), margin);
  const corners: number[] = [];
  for (let slot = 0; slot < count; slot++) {
    const at = active.length * 2 + slot * stride;
    inputs.set(matrixAt(palette, slot), at);
    inputs.set(dualJoints.subarray(slot * DUAL_JOINT_FLOATS, (slot + 1) * DUAL_JOINT_FLOATS), at + 16);

    // Grow each joint's box by as much as the blend can move a vertex out of it.
    const placed: number[] = [];
    const box = jointBoxes(mesh).get(slot === 0 ? NO_JOINT : slot - 1) ?? [];
    pushTransformed(placed, cornersOf(box, margin), matrixAt(palette, slot));
    corners.push(...cornersOf(placed, reaches[slot - 1] ?? 0));
  }
  const matrix = translation(origin);
  return { inputs, joints: 0, targets: active.length, matrix, extremes: cornersOf(corners), dualJoints: count };
}

export function deformationAt(instant: Instant, visual: number, mesh: Mesh): Deformation {
  // A vertex cache takes the place of morph targets and skin.
  const cache = cacheOf(instant.model, visual);
  if (cache) {
    const { before, after, fraction } = new Cursor(cache.times).seek(instant.time);
    return blendOf(cache.frame(before), cache.frame(after), fraction, placementAt(instant, visual));
  }

  // Deform on the CPU if the morph targets, with their normals, might not fit in one buffer.
  const morphBytes = (mesh.morphs?.length ?? 0) * mesh.positions.byteLength * 2;
  if (morphBytes > STORAGE_BYTES) {
    const vertices = verticesAt(instant, visual);
    return blendOf(vertices, vertices, 0, IDENTITY);
  }

  // The bounding box grows by as much as the active morph targets can move a vertex.
  const active = [...weightsAt(instant, visual).entries()].filter(([, weight]) => weight !== 0);
  const margin = active.reduce((sum, [target, weight]) => sum + Math.abs(weight) * morphReaches(mesh)[target], 0);
  const skin = mesh.influences && instant.model.visuals[visual].skin;
  const dual = skin && mesh.influences!.dualQuaternion &&
    dualQuaternionDeformation(instant, visual, mesh, active, margin);
  if (dual) return dual;

  // Write those targets, after the room for the joints.
  const targets = active.length;
  const joints = skin ? skin.joints.length + 1 : 0;
  const inputs = new Float32Array(joints * 16 + targets * 2);
  inputs.set(active.flat(), joints * 16);
  const { matrix, extremes } = skin
    ? writeJoints(inputs, instant, visual, mesh, margin)
    : { matrix: placementAt(instant, visual), extremes: cornersOf(meshCorners(mesh), margin) };
  return { inputs, joints, targets, matrix, extremes };
}
