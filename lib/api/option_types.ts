// Written by tools/build_option_types.ts from options.ts. Change that file, and run ./dev generate.
import type { KeyInterpolation } from "../formats/rt/tools/channels.ts";
import type { Axis } from "../math/axis.ts";
import type { Vec3 } from "../math/vector.ts";
import type { Color } from "../model/color.ts";
import type { Matrix, MatrixArgument } from "./matrix_argument.ts";
import type { Shape } from "./shape_type.ts";
import type { AnimationClip, Vector3 } from "./three_types.ts";

/** Settings for `Scene.add`. */
export interface AddOptions {
  /** A new frame to hang the other scene under. Without a name or a matrix, its top frames are added as they are. */
  name?: string;
  /** The new frame's arc. */
  matrix?: MatrixArgument;
  /** The path of the frame to attach to. Default: the world. */
  parent?: string;
}

/** Keys for `Scene.keys`: the times, and the coordinates at each. */
export interface CoordinateKeys {
  /** Seconds, increasing. */
  times: ArrayLike<number>;
  /** A list for each named coordinate. Or a row for each time, with a number for each of `Scene.coordinates`. */
  values: Record<string, ArrayLike<number>> | ArrayLike<number>[];
  /** How values are found between keys. `cubic` passes smoothly through them. Default: "linear". */
  interpolation?: "step" | "linear" | "cubic";
  /** The clip to put the keys in. It is made if it is new, and then plays. Default: "keys". */
  clip?: string;
}

/** Settings for `Scene.frame`. */
export interface FrameOptions {
  /** The arc from its parent, before any keys or operations. Default: the identity. */
  matrix?: MatrixArgument;
  /** What to draw on it, besides what it has. `null` removes its visuals. */
  visual?: Shape | Shape[] | null;
  /** Its joint, or several in order, in place of any that it has. They come after `matrix`. `null` removes them. */
  joint?: JointOptions | JointOptions[] | null;
  /** The mass that it carries. */
  mass?: number;
  /** Where that mass is, in the frame's coordinates. Default: its origin. */
  centerOfMass?: Vec3 | Vector3;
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

/** A joint, for `Scene.frame`. */
export interface JointOptions {
  /** The name of the joint, and of its coordinate. Default: the frame's name and the axis, such as `arm.rz`. */
  name?: string;
  /** How it moves. Default: "hinge". */
  type?: "hinge" | "slide" | "ball" | "free";
  /** The axis of a hinge or a slide, in the frame's coordinates. Default: "z". */
  axis?: Axis | Vec3;
  /** The limits of a hinge in radians, or of a slide. */
  range?: [lower: number, upper: number];
  /** The value of a hinge or a slide at rest. Default: 0. */
  default?: number;
  /** Keeps `reach` from moving it. */
  locked?: boolean;
  /** The coordinate that a hinge or a slide follows. */
  follows?: string;
  /** A follower's value is this times its leader's, plus `offset`. Default: 1. */
  multiplier?: number;
  /** A follower's value when its leader's is 0. Default: 0. */
  offset?: number;
  /** A follower's value as a polynomial of its leader's: the coefficients, the constant one first. */
  polynomial?: number[];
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

/** How a label looks. */
export interface LabelOptions {
  /** Its colour. Default: one that shows on the background. */
  color?: Color;
}

/** How a line looks. */
export interface LineOptions {
  /** Its colour. Default: one that shows on the background. */
  color?: Color;
  /** Its width in pixels, in a picture of 720 rows. Default: 2. */
  width?: number;
}

/** Settings for `mergeScripts`. */
export interface MergeOptions {
  /** Script frames a second, for a file of timed view keys. Default: 30. */
  fps?: number;
  /** Receives each warning. By default they are printed to standard error. */
  onWarning?: (message: string) => void;
}

/** How a point looks. */
export interface PointOptions {
  /** Its colour. Default: "crimson". */
  color?: Color;
}

/** Settings for `Pose.world`, `Pose.position`, `Pose.point` and `Pose.centerOfMass`. */
export interface PoseOptions {
  /** A frame or a point to measure from, in that frame's axes. Default: the world. */
  relativeTo?: string;
}

/** Settings for `Scene.reach`. */
export interface ReachOptions {
  /** The top of the chain: the highest frame whose joint may move. Default: the first joint below any floating base. */
  from?: string;
  /** Coordinates, or whole frames, that must not move. A name may have `*`. */
  lock?: string | string[];
}

/** Settings for `Scene.reparent`. */
export interface ReparentOptions {
  /** What stays: the frame's place in the world, or its arc. Default: "world". */
  keep?: "world" | "local";
  /** The time at which its place stays the same, in seconds. Default: 0. */
  time?: number;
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
