/**
 * arcstack: see, edit, measure and convert articulated and deforming 3D motion.
 *
 * @example
 * ```ts
 * import { deg, load, rotateX } from "./mod.ts";
 *
 * const walk = await load("examples/walker.lua", "examples/walk.csv");
 * walk.lmul("thigh_r", rotateX(deg(10))).color("shank_*", "red");
 * console.log(walk.at(0.5).position("foot_r"));
 * ```
 *
 * @module
 */
export type { Axis } from "./lib/api/axis.ts";
export type { AddOptions, FrameOptions } from "./lib/api/edits.ts";
export type { Keyframes } from "./lib/api/keyframes.ts";
export { load } from "./lib/api/load.ts";
export type { LoadOptions } from "./lib/api/load_model.ts";
export type { Matrix, MatrixArgument } from "./lib/api/matrix_argument.ts";
export type { Weights } from "./lib/api/morph.ts";
export type { Pose } from "./lib/api/pose.ts";
export { Scene, type SceneOptions } from "./lib/api/scene.ts";
export { box, capsule, cylinder, mesh, type Shape, type ShapeOptions, sphere } from "./lib/api/shapes.ts";
export { deg, rotate, rotateX, rotateY, rotateZ, scale, translate } from "./lib/api/transforms.ts";
export type { Color } from "./lib/core/color.ts";
export { ArcstackError } from "./lib/core/errors.ts";
export { type Limits, limits } from "./lib/core/limits.ts";
export type { Vec3 } from "./lib/core/vector.ts";
export type { Bounds } from "./lib/mesh/bounds.ts";
