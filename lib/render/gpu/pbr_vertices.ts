// The vertex attributes that shaders/pbr.wgsl reads besides position and normal.
import { cached } from "../../base/cached.ts";
import { toLinear } from "../../math/srgb.ts";
import { uvKeyOf, uvsFor } from "../../mesh/texture_coordinates.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { Shading } from "../drawing/shading.ts";
import { gather, vertexLayoutOf } from "./vertex_layout.ts";

/** Where the colour and the tangent lie among a drawn vertex's floats. Before them is a uv for each of five textures. */
const COLOR_AT = 10;
const TANGENT_AT = 14;
export const PBR_FLOATS = 18;

/** Equal for two materials that can share a mesh's attributes. */
export const pbrVerticesKey: (shading: Shading) => string = cached(({ textures }: Shading) =>
  textures.map(uvKeyOf).join()
);

/** `PbrAttributes` in the shader. The colour is white unless `colored` is set. */
export function pbrVerticesOf(mesh: Mesh, { textures }: Shading, colored: boolean): Float32Array {
  const { positionOf, uvOf } = vertexLayoutOf(mesh);
  const out = new Float32Array(positionOf.length * PBR_FLOATS).fill(1);
  for (let slot = 0; slot * 2 < COLOR_AT; slot++) {
    const uvs = uvsFor(mesh, textures[slot]);
    if (uvs) gather(out.subarray(slot * 2), PBR_FLOATS, uvs.values, uvs.indices ? uvOf : positionOf, 2);
  }
  if (mesh.colors && colored) gather(out.subarray(COLOR_AT), PBR_FLOATS, mesh.colors.map(toLinear), positionOf, 4);
  if (mesh.tangents) gather(out.subarray(TANGENT_AT), PBR_FLOATS, mesh.tangents, positionOf, 4);
  return out;
}
