// What every reader is given, and what it returns.
import type { LengthUnit } from "../../math/units.ts";
import type { Warn } from "../../base/errors.ts";
import type { InputFile } from "../../io/input.ts";
import type { Clip } from "../../model/clip.ts";
import type { Model } from "../../model/model.ts";
import type { ReadOptions } from "../option_types.ts";

export interface ReadContext extends ReadOptions {
  warn: Warn;
  /** The unit of length of a model that states none. */
  inputUnits?: LengthUnit;
  /** Reads a model of any format, for one that refers to another. */
  readModel(file: InputFile): Promise<Model>;
}

export type ModelReader = (file: InputFile, context: ReadContext) => Promise<Model>;

/** Returns a clip for `model`, which it may still add to. If no model came first, that is an empty one. */
export type MotionReader = (file: InputFile, model: Model, context: ReadContext) => Promise<Clip>;
