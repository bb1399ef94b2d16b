// Where on a mesh a texture lies.
import type { Attribute, Mesh } from "../model/geometry.ts";
import type { Texture, UvTransform } from "../model/material.ts";

/** A mesh's sets of texture coordinates: `uvs` is set 0, and `moreUvs` follow. */
export function uvSetsOf({ uvs, moreUvs = [] }: Mesh): Attribute[] {
  return uvs ? [uvs, ...moreUvs.map((values) => ({ values }))] : [];
}

/** The two rows of a transform's matrix, which multiplies the column u, v, 1. */
export function uvMatrixOf({ offset, rotation, scale }: UvTransform): [number, number, number, number, number, number] {
  const cosine = Math.cos(rotation);
  const sine = Math.sin(rotation);
  return [cosine * scale[0], sine * scale[1], offset[0], -sine * scale[0], cosine * scale[1], offset[1]];
}

/** Where a texture is read for each vertex: its own set, transformed. Undefined if the mesh has no such set. */
export function uvsFor(mesh: Mesh, texture?: Texture): Attribute | undefined {
  const set = uvSetsOf(mesh).at(texture?.uvSet ?? 0);
  if (!set || !texture?.transform) return set;
  const matrix = uvMatrixOf(texture.transform);
  const values = new Float32Array(set.values.length);
  for (let at = 0; at < values.length; at += 2) {
    const u = set.values[at];
    const v = set.values[at + 1];
    values[at] = matrix[0] * u + matrix[1] * v + matrix[2];
    values[at + 1] = matrix[3] * u + matrix[4] * v + matrix[5];
  }
  return { ...set, values };
}

/** Equal for two textures that are read at the same coordinates. */
export function uvKeyOf(texture?: Texture): string {
  return JSON.stringify([texture?.uvSet ?? 0, texture?.transform]);
}
