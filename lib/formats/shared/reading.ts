// What every reader is given, and what it returns.
import type { Warn } from "../../base/errors.ts";
import type { InputFile } from "../../io/input.ts";
import type { Axis } from "../../math/axis.ts";
import type { Vec3 } from "../../math/vector.ts";
import type { Clip } from "../../model/clip.ts";
import type { Model } from "../../model/model.ts";

/** Settings for the readers. Each format takes those that concern it. */
export interface ReadOptions {
  /** The top objects to take from a BRL-CAD database. */
  objects?: string[];
  /** Frames a second, for files that count frames but state no rate: point bakes and rt scripts. */
  fps?: number;
  /** For an Animated OBJ that has none: whether its first keys are the bind pose (the default), or the identity is. */
  bindPose?: "first-key" | "identity";
  /** The folder of each package that a URDF names with `package://`. */
  packages?: Record<string, string>;
}

export interface ReadContext extends ReadOptions {
  warn: Warn;
  /** Reads a model of any format, for one that refers to another. */
  readModel(file: InputFile): Promise<Model>;
}

export type ModelReader = (file: InputFile, context: ReadContext) => Promise<Model>;

/** Returns a clip for `model`, which it may still add to. If no model came first, that is an empty one. */
export type MotionReader = (file: InputFile, model: Model, context: ReadContext) => Promise<Clip>;

/** Settings for `load`. */
export interface LoadOptions extends ReadOptions {
  /** Which way is up in the models, in place of what their files say or imply. */
  up?: Axis | Vec3;
  /**
   * Turns several models to one up axis, and sets them in a row or tints them to be told apart in one place. A model
   * with several motions is repeated for each.
   */
  arrange?: "side-by-side" | "overlay";
  /** Receives each warning. By default they are printed to standard error. */
  onWarning?: (message: string) => void;
}
