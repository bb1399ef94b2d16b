import type { Vec3 } from "../math/vector.ts";

/** A view, fully resolved. */
export interface Camera {
  /** Where the camera is. */
  eye: Vec3;
  /** The point in the middle of the picture. */
  target: Vec3;
  /** The direction that points up in the picture. */
  up: Vec3;
  /** Whether far things look smaller. */
  projection: "perspective" | "orthographic";
  /** How much is seen: a full angle in radians for perspective, a length for orthographic. */
  extent: number;
  /** The side of the picture that `extent` spans. */
  across: "height" | "width";
  /** Width over height of what is seen, if that differs from the picture's pixels. */
  aspect?: number;
  /** Swaps left and right. */
  mirrored?: boolean;
}

export interface CameraTrack {
  /** The node whose coordinates the camera is given in, or `WORLD`. */
  node: number;
  /** The times of its keys. */
  times: Float64Array;
  at(time: number): Camera;
}
