import type { Vec3 } from "../../math/vector.ts";

/**
 * A cloth scene in code. It has the keys of a scene file, in which letter case, spaces and hyphens do not count.
 * Units are SI.
 */
export interface ClothScene {
  /** How the run is stepped. */
  parameters: {
    /** Frames to make. Frame k is the state after k × `stepsPerFrame` + 1 steps. */
    frameNumber: number;
    /** Time steps from one frame to the next. */
    stepsPerFrame: number;
    /** Seconds a step. */
    timestep: number;
    /** Solver iterations a step; 20 is usual. */
    localGlobal: number;
    /** The acceleration of free fall. */
    gravity: Vec3;
    /** Whether cloth touches cloth. */
    selfCollision: boolean;
    /** The distance at which it does; needed with `selfCollision`. */
    selfCollisionTolerance?: number;
    /** The force on each free vertex for each unit of its speed. */
    airDamping?: number;
  };
  /** The cloths. */
  meshes: {
    /** The rest shape. */
    objFilename?: string;
    /** The rest shape as numbers, in place of a file. */
    geometry?: { positions: ArrayLike<number>; triangles: ArrayLike<number> };
    /** The starting shape, if it is not the rest shape. */
    currentStateObjFilename?: string;
    /** Kilograms a square metre. */
    areaDensity: number;
    /** The stiffness of each edge. */
    stretching: number;
    /** The stiffness against bending. */
    bending: number;
    /** A row of `frictionCoefficients`. */
    materialIdentifier: number;
    /** The name of its frame in the result; "cloth" by default. */
    name?: string;
    /** A colour name or hex code. */
    color?: string;
    /** Of every vertex. */
    initialVelocity?: Vec3;
    /** Bend toward the rest shape's curvature, not toward flat. */
    restCurvature?: boolean;
    /** Vertices, by index from 0 or inside a box (low and high corner), held in space or on the frame at `path`. */
    pins?: { vertices?: number[]; box?: [Vec3, Vec3]; path?: string }[];
  }[];
  /** Each has the keys of its type; see docs/cloth.md. */
  obstacles?: { type: string; materialIdentifier: number; [key: string]: unknown }[];
  /** A square table: the cloth's material picks the row, what it touches the column. */
  frictionCoefficients: number[][];
  /** Vertices to report after each step, counted through all meshes. */
  log?: { type: "position" | "velocity"; vertices: number[] }[];
}
