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
export type { Axis } from "./lib/math/axis.ts";
export { diff } from "./lib/api/diff.ts";
export type { AddOptions, FrameOptions } from "./lib/api/edits/edits.ts";
export { help } from "./lib/api/help.ts";
export type { Keyframes } from "./lib/api/edits/keyframes.ts";
export { load } from "./lib/api/load.ts";
export type { LoadOptions } from "./lib/formats/shared/reading.ts";
export type { Matrix, MatrixArgument } from "./lib/api/matrix_argument.ts";
export type { Weights } from "./lib/api/edits/morph.ts";
export type { Pose } from "./lib/api/pose.ts";
export {
  fillTemplate,
  interpolateKeys,
  type InterpolateOptions,
  type KeyInterpolation,
  type MergeOptions,
  mergeScripts,
} from "./lib/api/rt_tools.ts";
export { Scene, type SceneOptions } from "./lib/api/scene.ts";
export { box, capsule, cylinder, mesh, type Shape, type ShapeOptions, sphere } from "./lib/api/shapes.ts";
export type { ClothScene, SimulateOptions } from "./lib/cloth/simulate.ts";
export type { AnimationClip, Matrix4, Object3D, Vector3 } from "./lib/api/three_types.ts";
export { deg, rotate, rotateX, rotateY, rotateZ, scale, translate } from "./lib/api/transforms.ts";
export type { Viewer, ViewOptions } from "./lib/api/view.ts";
export type { ClothLog } from "./lib/cloth/run.ts";
export type { Camera } from "./lib/model/camera.ts";
export type { Color } from "./lib/model/color.ts";
export { ArcstackError } from "./lib/base/errors.ts";
export { type Limits, limits } from "./lib/base/limits.ts";
export type { Vec3 } from "./lib/math/vector.ts";
export type { SaveOptions } from "./lib/formats/save.ts";
export type { SamplingOptions } from "./lib/model/sample_times.ts";
export type { ReadOptions } from "./lib/formats/shared/reading.ts";
export type { Deviation, Difference } from "./lib/measure/compare.ts";
export type { TraceOptions } from "./lib/measure/trace.ts";
export type { Trace } from "./lib/measure/trace_types.ts";
export type { PlotOptions, Quantity } from "./lib/measure/trace_types.ts";
export type { Bounds } from "./lib/mesh/bounds.ts";
export type { Toggles } from "./lib/render/drawing/display.ts";
export type { CameraOptions, ViewName } from "./lib/render/camera/framing.ts";
export type { PictureOptions, RenderOptions } from "./lib/render/options.ts";
