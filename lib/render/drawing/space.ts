// Drawing space: the world, moved and scaled to where the GPU's 32-bit numbers are most precise.
import type { Vec3 } from "../../math/vector.ts";

export interface DrawingSpace {
  /** The point of the world that becomes the origin: the camera's target. */
  origin: Vec3;
  /** The length in the world that becomes 1: the size of a typical pose. */
  unit: number;
}

export function toDrawingSpace(point: Vec3, { origin, unit }: DrawingSpace): Vec3 {
  return [(point[0] - origin[0]) / unit, (point[1] - origin[1]) / unit, (point[2] - origin[2]) / unit];
}
