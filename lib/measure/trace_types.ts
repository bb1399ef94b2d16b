// What a trace gives its caller.
import type { Vec3 } from "../math/vector.ts";
import type { PlotOptions } from "./option_types.ts";

/**
 * The motion of a frame, a point or a vertex. Lengths are in the model's units, times in seconds, angles in radians.
 * Each array has one entry for each time.
 *
 * @example
 * ```ts
 * import { load } from "../../mod.ts";
 * const foot = (await load("examples/walker.lua", "examples/walk.csv")).trace("foot_r");
 * console.log(Math.max(...foot.speed), foot.position[0]);
 * ```
 */
export interface Trace {
  /** The full path of the frame, or the name of the point. */
  name: string;
  /** What it was measured from; undefined for the world. */
  relativeTo?: string;
  /** The unit of length, such as `"m"`, if the model's file states one. */
  unit?: string;
  /** Seconds. */
  times: number[];
  /** x, y and z. */
  position: Vec3[];
  /** Quaternions as x, y, z, w. Their sign does not jump from one to the next. */
  orientation: [number, number, number, number][];
  /** The rate of `position`. */
  velocity: Vec3[];
  /** The length of `velocity`. */
  speed: number[];
  /** The rate of `velocity`. */
  acceleration: Vec3[];
  /** Radians a second about each axis of the world, or of `relativeTo`. */
  angularVelocity: Vec3[];
  /** A table with a header and a row for each time. */
  toCsv(): string;
  /** A plot against time. */
  toSvg(options?: PlotOptions): string;
  /** Writes a `.csv` table or an `.svg` plot. */
  save(path: string | URL, options?: PlotOptions): Promise<void>;
}

/**
 * Coordinates over time. Angles are in radians, and lengths in the model's units. Each list has one entry for each time.
 *
 * @example
 * ```ts
 * import { load } from "../../mod.ts";
 * const knees = (await load("examples/walker.lua", "examples/walk.csv")).trace({ coordinates: "shank_*" });
 * console.log(Math.max(...knees.values["shank_r.ry"]));
 * ```
 */
export interface CoordinateTrace {
  /** The names of the coordinates. */
  names: string[];
  /** The kind of each of those. */
  kinds: ("angle" | "length" | "quaternion")[];
  /** The unit of length, such as `"m"`, if the model's file states one. */
  unit?: string;
  /** Seconds. */
  times: number[];
  /** By name. */
  values: Record<string, number[]>;
  /** The rates of `values`. */
  velocity: Record<string, number[]>;
  /** The rates of `velocity`. */
  acceleration: Record<string, number[]>;
  /** A table with a header and a row for each time. Its angles are in degrees. */
  toCsv(): string;
  /** A plot against time. */
  toSvg(options?: PlotOptions): string;
  /** Writes a `.csv` table or an `.svg` plot. */
  save(path: string | URL, options?: PlotOptions): Promise<void>;
}
