// Axis-aligned bounding boxes of points, visuals and whole scenes.
import { originOf } from "../math/matrix.ts";
import type { Vec3 } from "../math/vector.ts";
import { type Instant, isShown, meshAt, pointAt, worldOf } from "../pose/instant.ts";
import { drawnPositions } from "./drawn_vertices.ts";
import { verticesAt } from "./vertices.ts";

/** An axis-aligned box. */
export interface Bounds {
  /** The lowest corner. */
  min: Vec3;
  /** The highest corner. */
  max: Vec3;
}

/** The box around xyz triples, or undefined if there are none. */
export function boundsOf(positions: ArrayLike<number>): Bounds | undefined {
  if (positions.length === 0) return undefined;
  const min: Vec3 = [Infinity, Infinity, Infinity];
  const max: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < positions.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[i + axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return { min, max };
}

/** The box around all the given boxes, or undefined if there are none. */
export function unionOfBounds(boxes: (Bounds | undefined)[]): Bounds | undefined {
  return boundsOf(boxes.flatMap((box) => box ? [...box.min, ...box.max] : []));
}

/** Each visual's exact box in the world; undefined for one that is hidden or empty. */
export function visualBounds(instant: Instant): (Bounds | undefined)[] {
  return instant.model.visuals.map(({ node }, visual) => {
    if (!isShown(instant, node)) return undefined;
    return boundsOf(drawnPositions(meshAt(instant, visual), verticesAt(instant, visual)));
  });
}

/** The exact box around the shown visuals or, if there are none, around the frames' origins and the points. */
export function sceneBounds(instant: Instant, visuals = visualBounds(instant)): Bounds | undefined {
  const aroundVisuals = unionOfBounds(visuals);
  if (aroundVisuals) return aroundVisuals;

  const { tree, points } = instant.model;
  const positions: number[] = [];
  for (const node of tree.names.keys()) {
    if (isShown(instant, node)) positions.push(...originOf(worldOf(instant, node)));
  }
  for (const [point, { node }] of points.entries()) {
    if (isShown(instant, node)) positions.push(...pointAt(instant, point));
  }
  return boundsOf(positions);
}
