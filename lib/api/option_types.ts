// Written by tools/build_option_types.ts from options.ts. Change that file, and run ./dev generate.
import type { KeyInterpolation } from "../formats/rt/tools/channels.ts";
import type { Axis } from "../math/axis.ts";
import type { Vec3 } from "../math/vector.ts";
import type { Color } from "../model/color.ts";
import type { Matrix, MatrixArgument } from "./matrix_argument.ts";
import type { Shape } from "./shape_type.ts";
import type { AnimationClip } from "./three_types.ts";

/** Settings for `Scene.add`. */
export interface AddOptions {
  /** A new frame to hang the other scene under. Without a name or a matrix, its top frames are added as they are. */
  name?: string;
  /** The new frame's arc. */
  matrix?: MatrixArgument;
  /** The path of the frame to attach to. Default: the world. */
  parent?: string;
}

/** Settings for `Scene.frame`. */
export interface FrameOptions {
  /** The arc from its parent, before any keys or operations. Default: the identity. */
  matrix?: MatrixArgument;
  /** What to draw on it. */
  visual?: Shape | Shape[];
}

/** Settings for `Scene.fromThree`. */
export interface FromThreeOptions {
  /** The clips to take. By default they are the object's `animations`. */
  clips?: AnimationClip[];
}

/** Settings for `interpolateKeys`. */
export interface InterpolateOptions {
  /** How values are found between keys. Default: "spline". */
  kind?: KeyInterpolation;
  /** The time of the first row. Default: that of the first key. */
  from?: number;
  /** The time that the last row reaches. Default: that of the last key. */
  to?: number;
  /** Rows a second. Default: 30. */
  fps?: number;
  /** Receives each warning. By default they are printed to standard error. */
  onWarning?: (message: string) => void;
}

/** Keys for `Scene.animate`: the times, and one value for each time in any of the other lists. */
export interface Keyframes {
  /** Seconds, increasing. */
  times: ArrayLike<number>;
  /** Moves the frame along its own axes. */
  translation?: Vec3[];
  /** Turns it about its origin, the short way between keys: rotation matrices, or quaternions as x, y, z, w. */
  rotation?: Matrix[];
  /** Turns it about `axis`, in place of `rotation`. Angles may be any number of turns apart. */
  angle?: number[];
  /** The axis of `angle`. Default: "z". */
  axis?: Axis | Vec3;
  /** Scales it by one factor, or by one for each axis. */
  scale?: (number | Vec3)[];
  /** Colours its visuals. */
  color?: Color[];
  /** Morph weights by target name. */
  weights?: Record<string, number[]>;
  /** How values are found between keys. `cubic` passes smoothly through them. Default: "linear". */
  interpolation?: "step" | "linear" | "cubic";
  /** The clip to put the keys in. It is made if it is new. Default: the clip that plays. */
  clip?: string;
}

/** Settings for `mergeScripts`. */
export interface MergeOptions {
  /** Script frames a second, for a file of timed view keys. Default: 30. */
  fps?: number;
  /** Receives each warning. By default they are printed to standard error. */
  onWarning?: (message: string) => void;
}

/** Settings for `Pose.world`, `Pose.position` and `Pose.point`. */
export interface PoseOptions {
  /** A frame or a point to measure from, in that frame's axes. Default: the world. */
  relativeTo?: string;
}

/** Settings for a new `Scene`. */
export interface SceneOptions {
  /** Which way is up, for cameras and writers. Default: "z". */
  up?: Axis | Vec3;
}

/** How a shape looks and where it sits. */
export interface ShapeOptions {
  /** Its colour. Default: light grey. */
  color?: Color;
  /** Places it in its frame. By default it is centred on the origin. */
  matrix?: Matrix;
}
