import type { Rgba } from "../../model/geometry.ts";
import type { SceneExtent } from "../camera/extent.ts";

/** What a picture shows besides the meshes. */
export interface Toggles {
  /** The ground grid. On by default. */
  grid?: boolean;
  /** Shadows, on the model and on the ground. On by default. */
  shadow?: boolean;
  /** Named points and their lines. On by default. */
  points?: boolean;
  /** Force and torque arrows. On by default. */
  forces?: boolean;
  /** Smooth edges. On by default. */
  antialias?: boolean;
  /** Each frame's x, y and z in red, green and blue. */
  axes?: boolean;
  /** The edges of the triangles. */
  wireframe?: boolean;
  /** True draws a stick for every frame, over the meshes; false draws none. By default, frames with no visuals get one. */
  skeleton?: boolean;
  /** Paths or names of points whose tracks are drawn. */
  trails?: string[];
  /** How many earlier poses are drawn faintly. */
  ghosts?: number;
  /** Seconds between those poses. By default they span the motion. */
  ghostStep?: number;
}

export interface Display extends Toggles {
  background?: Rgba;
  /** Nodes to mark as selected. */
  highlight?: Iterable<number>;
  /** Where each pixel samples the scene, in pixels right of and below its centre. */
  pixelOffset?: [number, number];
  /** Sets the ground and the scale of markers; the model's own by default. */
  sceneExtent?: SceneExtent;
}

export const DISPLAY_DEFAULTS = {
  background: [1, 1, 1, 1] as Rgba,
  grid: true,
  shadow: true,
  points: true,
  forces: true,
  antialias: true,
  axes: false,
  wireframe: false,
  trails: [] as string[],
  ghosts: 0,
  pixelOffset: [0, 0] as [number, number],
} satisfies Display;

/** The meshes and nothing else. */
export const BARE: Display = { grid: false, shadow: false, points: false, forces: false, skeleton: false };

export type FullDisplay = Display & Required<Pick<Display, keyof typeof DISPLAY_DEFAULTS | "sceneExtent">>;

export function luminance([red, green, blue]: Rgba): number {
  return 0.3 * red + 0.59 * green + 0.11 * blue;
}

/** A colour for lines that shows against the background. */
export function inkOn(background: Rgba): Rgba {
  return luminance(background) > 0.45 ? [0.22, 0.22, 0.22, 1] : [0.87, 0.87, 0.87, 1];
}
