// Display settings: what a picture shows besides the meshes, its background and its size.
import { checkLimit } from "../../base/limits.ts";
import { pickOptions, withDefaults } from "../../base/options.ts";
import type { Size } from "../../codecs/image/image.ts";
import { parseColor, type Rgba } from "../../model/color.ts";
import type { SceneExtent } from "../camera/extent.ts";
import { sidesOf } from "../option_rules.ts";
import type { PictureOptions, Toggles } from "../option_types.ts";
import { BACKGROUND_OPTIONS, SIZE_OPTIONS, TOGGLES } from "../options.ts";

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
  ...withDefaults(TOGGLES, {} as Toggles),
  background: parseColor(BACKGROUND_OPTIONS.all.background.default),
  pixelOffset: [0, 0] as [number, number],
} satisfies Display;

/** The meshes and nothing else. */
export const MESHES_ONLY: Display = { grid: false, shadow: false, points: false, forces: false, skeleton: false };

/** A display with its defaults filled in. */
export type FullDisplay = Display & typeof DISPLAY_DEFAULTS & { sceneExtent: SceneExtent };

export function displayOf(options: PictureOptions): Display {
  const color = parseColor(withDefaults(BACKGROUND_OPTIONS, options).background);
  const background = options.transparent ? color.with(3, 0) as Rgba : color;
  return { ...pickOptions<Toggles>(TOGGLES, options), background };
}

export function sizeOf(options: PictureOptions): Size {
  const [width, height] = sidesOf(withDefaults(SIZE_OPTIONS, options).size);
  checkLimit("imageSide", Math.max(width, height));
  return { width, height };
}

export function luminance([red, green, blue]: Rgba): number {
  return 0.3 * red + 0.59 * green + 0.11 * blue;
}

/** A colour for lines that shows against the background. */
export function contrastColor(background: Rgba): Rgba {
  return luminance(background) > 0.45 ? [0.22, 0.22, 0.22, 1] : [0.87, 0.87, 0.87, 1];
}
