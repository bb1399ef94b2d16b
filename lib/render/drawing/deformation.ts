// What the GPU needs to deform one visual at one instant.
import { cached } from "../../base/cached.ts";
import { IDENTITY, type Mat4, matrixAt, multiply, originOf, translation } from "../../math/matrix.ts";
import { scaled } from "../../math/vector.ts";
import { cornersOf, meshCorners, pushTransformed } from "../../mesh/hull.ts";
import { verticesAt } from "../../mesh/vertices.ts";
import type { Mesh } from "../../model/geometry.ts";
import { Cursor } from "../../model/keys.ts";
import { cacheOf, type Instant, placementAt, weightsAt, worldOf } from "../../pose/instant.ts";

export interface Deformation {
  /** Two frames of a vertex cache or, one after the other, joint matrices and pairs of a morph target and its weight. */
  inputs: Float32Array;
  /** How far from the first of those frames to the second; undefined without a cache. */
  blend?: number;
  /** The last joint is the visual's own place, for vertices that have no weights. */
  joints: number;
  targets: number;
  /** From the deformed vertices to the world. */
  matrix: Mat4;
  /** Points whose box holds the deformed vertices. */
  extremes: number[];
}

/** What every adapter lets a shader read from one buffer. Morph targets beyond that are blended on the CPU. */
const STORAGE_BYTES = 2 ** 27;

const morphReaches = cached(({ morphs = [] }: Mesh) =>
  morphs.map(({ positions }) => positions.reduce((reach, offset) => Math.max(reach, Math.abs(offset)), 0))
);

/** For each joint, the lowest and highest corner of the vertices that it moves; under -1, those that none moves. */
const jointBoxes = cached(({ positions, influences }: Mesh) => {
  const { perVertex, joints, weights } = influences!, boxes = new Map<number, number[]>();
  const include = (joint: number, at: number): void => {
    let box = boxes.get(joint);
    if (!box) boxes.set(joint, box = [...positions.subarray(at, at + 3), ...positions.subarray(at, at + 3)]);
    for (let i = 0; i < 3; i++) {
      box[i] = Math.min(box[i], positions[at + i]);
      box[i + 3] = Math.max(box[i + 3], positions[at + i]);
    }
  };
  for (let vertex = 0; vertex * 3 < positions.length; vertex++) {
    let free = true;
    for (let at = vertex * perVertex; at < (vertex + 1) * perVertex; at++) {
      if (weights[at] === 0) continue;
      include(joints[at], vertex * 3);
      free = false;
    }
    if (free) include(-1, vertex * 3);
  }
  return boxes;
});

/** Finished positions, as a cache of two frames. */
function blendOf(from: Float32Array, to: Float32Array, blend: number, matrix: Mat4): Deformation {
  const inputs = new Float32Array(from.length * 2);
  inputs.set(from);
  inputs.set(to, from.length);
  return { inputs, blend, joints: 0, targets: 0, matrix, extremes: cornersOf(inputs) };
}

export function deformationAt(instant: Instant, visual: number, mesh: Mesh): Deformation {
  const cache = cacheOf(instant.model, visual), placement = placementAt(instant, visual);
  if (cache) {
    const { before, after, fraction } = new Cursor(cache.times).seek(instant.time);
    return blendOf(cache.frame(before), cache.frame(after), fraction, placement);
  }
  if ((mesh.morphs?.length ?? 0) * mesh.positions.byteLength * 2 > STORAGE_BYTES) {
    const vertices = verticesAt(instant, visual);
    return blendOf(vertices, vertices, 0, IDENTITY);
  }
  const active = [...weightsAt(instant, visual).entries()].filter(([, weight]) => weight !== 0);
  const margin = active.reduce((sum, [target, weight]) => sum + Math.abs(weight) * morphReaches(mesh)[target], 0);
  const skin = mesh.influences && instant.model.visuals[visual].skin, joints = skin ? skin.joints.length + 1 : 0;
  const inputs = new Float32Array(joints * 16 + active.length * 2), common = { inputs, joints, targets: active.length };
  inputs.set(active.flat(), joints * 16);
  if (!skin) return { ...common, matrix: placement, extremes: cornersOf(meshCorners(mesh), margin) };

  // Measured from a joint, so that 32 bits are enough however far the figure is from the origin.
  const origin = originOf(worldOf(instant, skin.joints[0])), fromOrigin = translation(scaled(origin, -1));
  const extremes: number[] = [];
  for (let joint = 0; joint < joints; joint++) {
    const own = joint === joints - 1;
    const matrix = own
      ? multiply(fromOrigin, placement)
      : multiply(fromOrigin, worldOf(instant, skin.joints[joint]), matrixAt(skin.inverseBinds, joint));
    inputs.set(matrix.map((value) => value / (matrix[15] || 1)), joint * 16);
    pushTransformed(extremes, cornersOf(jointBoxes(mesh).get(own ? -1 : joint) ?? [], margin), matrix);
  }
  return { ...common, matrix: translation(origin), extremes: cornersOf(extremes) };
}
