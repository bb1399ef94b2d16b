// Written by tools/build_option_types.ts from options.ts. Change that file, and run ./dev generate.
import type { SamplingOptions } from "../formats/option_types.ts";
import type { Vec3 } from "../math/vector.ts";
import type { Quantity } from "./quantities.ts";

/** Settings for a trace's plot. */
export interface PlotOptions {
  /** The quantities to plot, each in a panel of its own. Default: ["position","orientation","speed","acceleration"]. */
  plot?: Quantity[];
  /**
   * The name of the model's unit of length, such as m. It only labels the axes. Default: the unit that the file states.
   */
  unit?: string;
}

/** Settings for `Scene.trace`. */
export interface TraceOptions extends SamplingOptions {
  /** A frame or a point to measure from, in that frame's axes. Default: the world. */
  relativeTo?: string;
  /** A place in the frame's own coordinates, to follow instead of its origin. */
  offset?: Vec3;
  /** A vertex of the frame's mesh to follow, counted from 0 in the file's order. */
  vertex?: number;
}

/** What `Scene.trace` follows in place of a path. It may hold the settings too. */
export interface TraceSubject extends TraceOptions {
  /** The names of coordinates. A name may have `*`. */
  coordinates?: string | string[];
  /** The centre of all the scene's masses. */
  centerOfMass?: boolean;
}
