// Written by tools/build_option_types.ts from options.ts. Change that file, and run ./dev generate.
import type { Axis } from "../math/axis.ts";
import type { LengthUnit } from "../math/units.ts";
import type { Vec3 } from "../math/vector.ts";

/** Settings for `load`. */
export interface LoadOptions extends ReadOptions {
  /** Which way is up in the models, in place of what their files say. */
  up?: Axis | Vec3;
  /**
   * Gives several models one up axis and one unit. Then it sets them in a row, or tints them in one place. A model with
   * several motions is repeated for each.
   */
  arrange?: "side-by-side" | "overlay";
  /** Converts every model, with its motions, to this unit of length. */
  units?: LengthUnit;
  /** The unit of length of the models whose files state none, such as OBJ and BVH. */
  inputUnits?: LengthUnit;
  /** Receives each warning. By default they are printed to standard error. */
  onWarning?: (message: string) => void;
}

/** Settings for the readers. Each format takes those that concern it. */
export interface ReadOptions {
  /** The top objects to take from a BRL-CAD database. */
  objects?: string[];
  /** Samples a second, for a file that states no rate, such as a point bake or an rt script. */
  fps?: number;
  /** The bind pose of an Animated OBJ that has none. Default: first-key. */
  bindPose?: "first-key" | "identity";
  /**
   * How a URDF or a Lua model turns its mesh files: as RViz or MeshUp does, by the up axis that each file states, or
   * not at all. Default: viewer.
   */
  meshAxes?: "viewer" | "file" | "model";
  /** The time in a table's rows, in seconds, that becomes time 0. */
  timeOrigin?: number;
  /** The folder of each package that a URDF names with `package://`. */
  packages?: Record<string, string>;
}

/** When to sample a motion. By default at its own keys or rows if it has them, else 30 times a second. */
export interface SamplingOptions {
  /** Samples a second, from 0 to the end, in place of the motion's own keys. */
  fps?: number;
  /** Exactly these times, in seconds, in place of a rate. */
  times?: ArrayLike<number>;
}

/** Settings for `Scene.save`. */
export interface SaveOptions extends SamplingOptions {
  /** Turns the saved scene so that Y is up. By default only glTF and BVH are turned. */
  yUp?: boolean;
  /** Writes glTF in the scene's own unit of length. By default it is converted to metres, if the unit is known. */
  keepUnits?: boolean;
  /** Writes only the pose at this time, in seconds. */
  time?: number;
  /** Writes only this clip. By default a format that holds several gets all, with the one that plays first. */
  clip?: string | number;
  /** Receives each warning. By default they are printed to standard error. */
  onWarning?: (message: string) => void;
}
