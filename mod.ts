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
// Scenes and poses
export { load } from "./lib/api/load.ts";
export { Scene } from "./lib/api/scene.ts";
export type { Jacobian, Pose } from "./lib/api/pose.ts";
export type { Viewer } from "./lib/api/view.ts";
export type { Weights } from "./lib/api/edits/morph.ts";
export type { Bounds } from "./lib/mesh/bounds.ts";
export type { Camera } from "./lib/model/camera.ts";
export type { Color } from "./lib/model/color.ts";
export type { ViewName } from "./lib/render/camera/views.ts";

// Joints
export type { Coordinate } from "./lib/api/coordinate_list.ts";
export type { Target } from "./lib/api/edits/reach.ts";
export type { CoordinateValues } from "./lib/api/edits/set.ts";

// Shapes and matrices
export { box, capsule, cylinder, mesh, sphere } from "./lib/api/shapes.ts";
export type { Shape } from "./lib/api/shape_type.ts";
export { deg, rotate, rotateX, rotateY, rotateZ, scale, translate } from "./lib/api/transforms.ts";
export type { Matrix, MatrixArgument } from "./lib/api/matrix_argument.ts";
export type { AnimationClip, Matrix4, Object3D, Vector3 } from "./lib/api/three_types.ts";
export type { Axis } from "./lib/math/axis.ts";
export type { LengthUnit } from "./lib/math/units.ts";
export type { Vec3 } from "./lib/math/vector.ts";

// Measuring
export { diff } from "./lib/api/diff.ts";
export type { Deviation, Difference } from "./lib/measure/compare.ts";
export type { CoordinateTrace, Trace } from "./lib/measure/trace_types.ts";
export type { Quantity } from "./lib/measure/quantities.ts";

// Cloth
export type { ClothLog } from "./lib/cloth/run.ts";
export type { ClothScene } from "./lib/cloth/scene/types.ts";

// rt's tools
export { fillTemplate, interpolateKeys, type KeyInterpolation, mergeScripts } from "./lib/api/rt_tools.ts";

// Help, errors and limits
export { help } from "./lib/api/help.ts";
export { ArcstackError } from "./lib/base/errors.ts";
export { type Limits, limits } from "./lib/base/limits.ts";

// Options
export type {
  AddOptions,
  CoordinateKeys,
  FrameOptions,
  FromThreeOptions,
  InterpolateOptions,
  JointOptions,
  Keyframes,
  LabelOptions,
  LineOptions,
  MergeOptions,
  PointOptions,
  PoseOptions,
  ReachOptions,
  ReparentOptions,
  SceneOptions,
  ShapeOptions,
} from "./lib/api/option_types.ts";
export type { SimulateOptions } from "./lib/cloth/option_types.ts";
export type { LoadOptions, ReadOptions, SamplingOptions, SaveOptions } from "./lib/formats/option_types.ts";
export type { PlotOptions, TraceOptions, TraceSubject } from "./lib/measure/option_types.ts";
export type { CameraOptions, PictureOptions, RenderOptions, Toggles } from "./lib/render/option_types.ts";
export type { ViewOptions } from "./lib/viewer/option_types.ts";
