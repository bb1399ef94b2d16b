// Written by tools/build_option_types.ts from options.ts. Change that file, and run ./dev generate.
import type { ClothLog } from "./run.ts";

/** Settings for `Scene.simulate`. */
export interface SimulateOptions {
  /** The row of the friction table for the models that are dressed. Default: 0. */
  material?: number;
  /** How far from those models the cloth comes to rest. Default: 0.01. */
  tolerance?: number;
  /** Paths of the frames that touch cloth, with all below them. Default: all frames. */
  parts?: string[];
  /** Writes `out_000000.obj`... there as they are made, and plays them from there, in place of memory. */
  folder?: string | URL;
  /** Goes on from the last file in the folder. */
  resume?: boolean;
  /** Stops the run after the current step. */
  signal?: AbortSignal;
  /** Shows no progress bar. */
  quiet?: boolean;
  /** Receives what the cloth scene's `log` asks for, after each step. */
  onLog?: (log: ClothLog) => void;
  /** Receives each warning. By default they are printed to standard error. */
  onWarning?: (message: string) => void;
}
