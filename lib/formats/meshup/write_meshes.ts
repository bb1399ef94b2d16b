// A MeshUp visual is one rigid mesh of one colour, so others are cut into such pieces.
import { inverse, type Mat4, multiply } from "../../math/matrix.ts";
import { posedMesh, transformedMesh } from "../../mesh/posed_meshes.ts";
import { subMesh } from "../../mesh/sub_mesh.ts";
import type { Rgba } from "../../model/color.ts";
import type { Mesh } from "../../model/geometry.ts";
import { type Instant, materialsAt, meshAt } from "../../pose/instant.ts";
import type { Skeleton } from "../shared/skeleton.ts";
import { vertexInfluences } from "../shared/trs_scene/meshes.ts";

export interface RigidPiece {
  node: number;
  color: Rgba;
  mesh: Mesh;
}

/** The frame that carries each triangle: its visual's or, under a skin, the joint that weighs most on it. */
function carrierOf(rest: Instant, visual: number): (triangle: number) => number {
  const { node, skin } = rest.model.visuals[visual];
  const { triangles, influences } = meshAt(rest, visual);
  if (!skin || !influences) return () => node;
  return (triangle) => {
    const sums = new Map<number, number>();
    for (const vertex of triangles.subarray(triangle * 3, triangle * 3 + 3)) {
      for (const [joint, weight] of vertexInfluences(influences, vertex, -1)) {
        sums.set(joint, (sums.get(joint) ?? 0) + weight);
      }
    }
    return skin.joints[[...sums].sort((a, b) => b[1] - a[1])[0][0]] ?? node;
  };
}

/** `toMeshAxes` takes a frame's coordinates to front, up and right, in which MeshUp expects a mesh. */
export function piecesOf(
  rest: Instant,
  visual: number,
  frames: { skeleton: Skeleton; toMeshAxes: Mat4 },
): RigidPiece[] {
  const { skeleton, toMeshAxes } = frames;
  const mesh = posedMesh(rest, visual, skeleton.options.turn);
  const materials = materialsAt(rest, visual);
  const carrier = carrierOf(rest, visual);
  const total = mesh.triangles.length / 3;
  const triangles = (mesh.groups ?? [{ start: 0, count: total, material: 0 }]).flatMap(({ start, count, material }) =>
    Array.from({ length: count }, (_, i) => ({ start: start + i, count: 1, material, node: carrier(start + i) }))
  );
  return [...Map.groupBy(triangles, ({ material, node }) => `${material} ${node}`).values()].map((ranges) => {
    const [{ node, material }] = ranges;
    const part = ranges.length === total ? mesh : subMesh({ ...mesh, groups: undefined }, ranges);
    const toFrame = multiply(toMeshAxes, inverse(skeleton.reference.worlds[node])!);
    return { node, color: materials[material].color, mesh: transformedMesh(part, toFrame) };
  });
}
