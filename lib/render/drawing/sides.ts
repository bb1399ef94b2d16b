// Which side of a mesh's triangles is the front.
import { determinant, type Mat4, matrixAt, multiply } from "../../math/matrix.ts";
import { cacheOf, type Instant, worldOf } from "../../pose/instant.ts";

/** The sign of the bottom-right entry counts too, as points are divided by w. */
function mirrors(matrix: Mat4): boolean {
  return determinant(matrix) * (matrix[15] || 1) < 0;
}

/** Whether a visual's triangles run clockwise in the world, seen from the front. `toWorld` is its placement. */
export function isMirrored(instant: Instant, visual: number, toWorld: Mat4): boolean {
  const { skin } = instant.model.visuals[visual];
  if (!skin || skin.joints.length === 0 || cacheOf(instant.model, visual)) return mirrors(toWorld);

  // A skin takes no notice of the placement, so its first joint decides.
  return mirrors(multiply(worldOf(instant, skin.joints[0]), matrixAt(skin.inverseBinds, 0)));
}
