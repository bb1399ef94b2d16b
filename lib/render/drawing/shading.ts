// Decides which materials need the shader for glTF's metallic-roughness model, and what that shader is told.
import { cached } from "../../base/cached.ts";
import type { Vec3 } from "../../math/vector.ts";
import { hasTransparentVertices } from "../../mesh/vertex_colors.ts";
import type { Mesh } from "../../model/geometry.ts";
import { isEmissive, type Material, type Pbr, type Texture, texturesOf, withinUvSets } from "../../model/material.ts";

/** From this roughness on, a surface that is not metal has only a faint highlight, like that of the plain shader. */
const LEAST_PLAIN_ROUGHNESS = 0.5;

/** A material as shaders/pbr.wgsl draws it. The order of its keys is fingerprinted: see `Drawing`. */
export interface Shading extends Omit<Pbr, "maps" | "doubleSided" | "emissive"> {
  /** Linear. */
  emissive: Vec3;
  /** In the order of the shader's bindings. */
  textures: [base?: Texture, metallicRoughness?: Texture, normal?: Texture, occlusion?: Texture, emissive?: Texture];
}

/** Whether the plain shader, which is faster, can show all that a material has. */
function isPlain({ color, texture, pbr }: Material & { pbr: Pbr }): boolean {
  const isMatte = pbr.metallic === 0 && pbr.roughness >= LEAST_PLAIN_ROUGHNESS && !pbr.unlit && !isEmissive(pbr);
  if (!isMatte || texturesOf({ color, pbr }).length > 0 || pbr.alphaMode === "mask") return false;
  return !texture || (pbr.alphaMode === "opaque" && texture.opaque === true && !texture.uvSet && !texture.transform);
}

function makeShading(material: Material & { pbr: Pbr }, hasVertexAlpha: boolean): Shading | undefined {
  // The plain shader always blends by the vertices' alpha.
  const ignoresVertexAlpha = hasVertexAlpha && material.pbr.alphaMode === "opaque";
  if (isPlain(material) && !ignoresVertexAlpha) return undefined;
  const { metallic, roughness, emissive, normalScale, occlusionStrength, alphaMode, alphaCutoff, unlit, maps } =
    material.pbr;
  const textures: Shading["textures"] = unlit
    ? [material.texture]
    : [material.texture, maps.metallicRoughness, maps.normal, maps.occlusion, maps.emissive];
  return { metallic, roughness, emissive, normalScale, occlusionStrength, alphaMode, alphaCutoff, unlit, textures };
}

/** By base texture, then by the kind of mesh. A clip copies materials, but not their parts. */
const shadingsOf = cached((_: Pbr) => new Map<Texture | undefined, Map<number, Shading | undefined>>());

/** Undefined for a material that the plain shader draws. The same material on a like mesh gives the same object. */
export function shadingOf(material: Material, mesh: Mesh): Shading | undefined {
  const { pbr, texture } = material;
  if (!pbr || mesh.triangles.length === 0) return undefined;
  const byTexture = shadingsOf(pbr);
  if (!byTexture.has(texture)) byTexture.set(texture, new Map());
  const byMeshKind = byTexture.get(texture)!;
  const uvSets = mesh.uvs ? 1 + (mesh.moreUvs?.length ?? 0) : 0;
  const hasVertexAlpha = hasTransparentVertices(mesh);
  const kind = uvSets * 2 + Number(hasVertexAlpha);
  if (!byMeshKind.has(kind)) {
    byMeshKind.set(kind, makeShading(withinUvSets(material, uvSets) as Material & { pbr: Pbr }, hasVertexAlpha));
  }
  return byMeshKind.get(kind);
}
