// Written by tools/build_option_types.ts from options.ts. Change that file, and run ./dev generate.
import type { Vec3 } from "../math/vector.ts";
import type { Color } from "../model/color.ts";
import type { ViewName } from "./camera/views.ts";

/** Where a picture is taken from. With none of these set, a motion's own camera is used if it has one. */
export interface CameraOptions {
  /**
   * A side, or azimuth and elevation in radians. Azimuth turns from the model's front towards its left. Default: a view
   * that suits the motion.
   */
  view?: ViewName | [number, number];
  /** The camera's position, in place of a view. */
  eye?: Vec3;
  /** The point in the middle of the picture. */
  target?: Vec3;
  /** A parallel projection, in place of perspective. */
  orthographic?: boolean;
  /** The vertical angle of view, in radians. Default: 30 degrees. */
  fov?: number;
  /** Magnifies the picture. Default: 1. */
  zoom?: number;
  /** A frame or a point. The camera travels with it, and keeps its direction. */
  follow?: string;
  /** What fills the picture: the whole motion, or the pose that is drawn. Default: "motion". */
  fit?: "motion" | "pose";
}

/** How a scene looks, in a picture or in the window. */
export interface PictureOptions extends CameraOptions, Toggles {
  /** Width and height in pixels. Default: "1280x720". */
  size?: [number, number] | string;
  /** The colour behind the scene, such as a name or #rrggbb. Default: "white". */
  background?: Color;
  /** Leaves the background clear, in a PNG, a GIF or a WebM. */
  transparent?: boolean;
}

/** What `render` draws, and how. */
export interface RenderOptions extends PictureOptions {
  /** The time to draw in seconds, or several. Several in one PNG make a contact sheet. */
  time?: number | number[];
  /** Video frames a second. By default an rt script gives its own, and any other motion gets 30. */
  fps?: number;
  /** Seconds to play, in place of the whole motion. */
  duration?: number;
  /** The first and the last video frame to draw, both included. */
  frames?: [number, number];
  /** Part I of N: every Nth picture of a numbered series. Parts count from 1, and 0 stands for N. */
  shard?: [number, number];
  /** Makes a contact sheet of evenly spaced poses: their number, columns and rows, or true for 12. */
  sheet?: boolean | number | [number, number];
  /** Draws every picture of a numbered series again, even one that is up to date. */
  force?: boolean;
  /** Shows no progress and no notes. */
  quiet?: boolean;
}

/** What a picture shows besides the meshes. */
export interface Toggles {
  /** The ground grid. Default: true. */
  grid?: boolean;
  /** Shadows on the model and on the ground. Default: true. */
  shadow?: boolean;
  /** Named points and their lines. Default: true. */
  points?: boolean;
  /** The labels of frames and points. Default: true. */
  labels?: boolean;
  /** A line of text at the top. */
  title?: string;
  /** The time in seconds, in a corner. Default: false. */
  timestamp?: boolean;
  /** Force and torque arrows. Default: true. */
  forces?: boolean;
  /** Smooth edges. Default: true. */
  antialias?: boolean;
  /** Each frame's x, y and z in red, green and blue. Default: false. */
  axes?: boolean;
  /** The edges of the triangles. Default: false. */
  wireframe?: boolean;
  /** A stick for every frame, over the meshes. By default only frames with no visuals get one. */
  skeleton?: boolean;
  /** Paths, or names of points, whose tracks are drawn. Default: []. */
  trails?: string[];
  /** How many earlier poses are drawn faintly. Default: 0. */
  ghosts?: number;
  /** Seconds between those poses. By default they span the motion. */
  ghostStep?: number;
}
