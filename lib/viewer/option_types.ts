// Written by tools/build_option_types.ts from options.ts. Change that file, and run ./dev generate.
import type { Color } from "../model/color.ts";
import type { CameraOptions, Toggles } from "../render/option_types.ts";

/** How a window starts. */
export interface ViewOptions extends CameraOptions, Toggles {
  /** Width and height in pixels. Default: "1280x720". */
  size?: [number, number] | string;
  /** The time to show, in seconds. Default: 0. */
  time?: number;
  /** Starts playing at once. By default the window opens paused. */
  play?: boolean;
  /** Seconds of motion to a second. Default: 1. */
  speed?: number;
  /** Starts again at the end. Default: true. */
  loop?: boolean;
  /** The colour behind the scene, such as a name or #rrggbb. Default: "white". */
  background?: Color;
}
