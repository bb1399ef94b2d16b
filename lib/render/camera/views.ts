// The named sides that a camera can look from.
import { DEGREE } from "../../math/units.ts";

/** A side to look from. */
export type ViewName = "default" | "front" | "back" | "left" | "right" | "top" | "bottom";

export const VIEWS: Record<ViewName, [azimuth: number, elevation: number]> = {
  default: [35 * DEGREE, 18 * DEGREE],
  front: [0, 0],
  back: [Math.PI, 0],
  left: [Math.PI / 2, 0],
  right: [-Math.PI / 2, 0],
  top: [0, Math.PI / 2],
  bottom: [0, -Math.PI / 2],
};
