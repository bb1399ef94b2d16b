// Makes morph targets from whole copies of a mesh in other poses.
import { ArcstackError, type Place, quote } from "../base/errors.ts";
import type { Mesh } from "../model/geometry.ts";

/**
 * Adds whole poses to a mesh as morph targets; one with the name of an earlier target takes its place. Vertices are
 * matched by number. A pose's faces and normals play no part, since exporters split and number them anew for each pose.
 */
export function withMorphTargets(base: Mesh, poses: { name: string; pose: Mesh }[], place?: Place): Mesh {
  const morphs = [...base.morphs ?? []];
  for (const { name, pose } of poses) {
    if (pose.positions.length !== base.positions.length) {
      throw new ArcstackError(
        `the pose ${quote(name)} has ${pose.positions.length / 3} vertices, and the base mesh has ` +
          `${base.positions.length / 3}. Export every pose from the same mesh.`,
        place,
      );
    }
    const offsets = pose.positions.map((value, i) => value - base.positions[i]);
    const target = { name, positions: offsets };
    const earlier = morphs.findIndex((other) => other.name === name);
    if (earlier < 0) morphs.push(target);
    else morphs[earlier] = target;
  }
  const clampWeights = base.morphs?.length ? base.clampWeights : true;
  return { ...base, morphs, clampWeights };
}
