// Meshes as they lie at one time, for formats that have no frames to put them on.
import {
  determinant,
  IDENTITY,
  inverse,
  type Mat4,
  multiply,
  transformDirection,
  transformPoint,
  transposed,
} from "../math/matrix.ts";
import { affine } from "../math/trs.ts";
import { normalize, type Vec3, vectorAt } from "../math/vector.ts";
import type { Attribute, Mesh } from "../model/geometry.ts";
import { cacheOf, type Instant, isShown, meshAt, placementAt } from "../pose/instant.ts";
import { normalsOf, recomputeNormals } from "./normals.ts";
import { verticesAt } from "./vertices.ts";

function mapTriples(values: Float32Array, map: (triple: Vec3) => Vec3): Float32Array {
  const out = new Float32Array(values.length);
  for (let at = 0; at < values.length; at += 3) out.set(map(vectorAt(values, at)), at);
  return out;
}

export function transformedPoints(positions: Float32Array, matrix: Mat4): Float32Array {
  return matrix === IDENTITY ? positions : mapTriples(positions, (point) => transformPoint(matrix, point));
}

/**
 * A visual's vertices in the world, always as many as `mesh` has: one that has since been remade keeps that shape, and
 * one that is hidden shrinks to the origin.
 */
export function shownVertices(instant: Instant, visual: number, mesh: Mesh): Float32Array {
  if (!isShown(instant, instant.model.visuals[visual].node)) return new Float32Array(mesh.positions.length);
  return meshAt(instant, visual) === mesh
    ? verticesAt(instant, visual)
    : transformedPoints(mesh.positions, placementAt(instant, visual));
}

/** Swaps the second and third corner of each triangle. */
function reversed(corners: Uint32Array): Uint32Array {
  const steps = [0, 1, -1];
  return corners.map((_, i) => corners[i + steps[i % 3]]);
}

function reversedAttribute(attribute?: Attribute): Attribute | undefined {
  if (!attribute?.indices) return attribute;
  return { ...attribute, indices: reversed(attribute.indices) };
}

/** The same faces, seen from the other side. */
function insideOut(mesh: Mesh): Mesh {
  const normals = reversedAttribute(mesh.normals);
  const uvs = reversedAttribute(mesh.uvs);
  return { ...mesh, triangles: reversed(mesh.triangles), normals, uvs };
}

/** A mesh's own shape under a matrix, with normals, and with its faces still outward if that mirrors. */
export function transformedMesh(mesh: Mesh, matrix: Mat4): Mesh {
  let normals: Attribute | undefined;
  if (mesh.triangles.length > 0) {
    // Normals go through the inverse transpose, which keeps them at right angles to the surface.
    const normalMatrix = transposed(inverse(affine(matrix)) ?? IDENTITY);
    const atRest = normalsOf(mesh);
    const values = mapTriples(atRest.values, (normal) => normalize(transformDirection(normalMatrix, normal)));
    normals = { ...atRest, values };
  }
  const moved = { ...mesh, morphs: undefined, positions: transformedPoints(mesh.positions, matrix), normals };
  return determinant(affine(matrix)) < 0 ? insideOut(moved) : moved;
}

export function isDeforming(instant: Instant, visual: number): boolean {
  const { model } = instant;
  return Boolean(model.visuals[visual].skin || meshAt(instant, visual).morphs?.length || cacheOf(model, visual));
}

/** A visual as it is drawn, in the world and then under `after`. */
export function posedMesh(instant: Instant, visual: number, after: Mat4): Mesh {
  const mesh = meshAt(instant, visual);
  const placement = placementAt(instant, visual);
  if (!isDeforming(instant, visual)) return transformedMesh(mesh, multiply(after, placement));

  // A placement that mirrors turns the faces inwards, so their normals and their winding are turned back.
  const positions = verticesAt(instant, visual);
  const sign = determinant(affine(placement)) < 0 ? -1 : 1;
  const normals = { ...normalsOf(mesh), values: recomputeNormals(mesh, positions).map((value) => sign * value) };
  const posed = { ...mesh, positions, normals };
  return transformedMesh(sign < 0 ? insideOut(posed) : posed, after);
}
