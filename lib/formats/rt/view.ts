// rt's camera, and its way to and from ours.
import { fromColumns, transposed } from "../../math/matrix.ts";
import { quaternionFromAxes } from "../../math/quaternion.ts";
import { DEGREE } from "../../math/units.ts";
import { add, cross, dot, length, normalize, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import type { Camera } from "../../model/camera.ts";
import { anglesMatrix, matrixText, numberText, rowsOf } from "./matrices.ts";
import type { RtSettings } from "./settings.ts";

/** The directions in the model of the screen's right, up and back: the rows of the view rotation. */
export type ViewAxes = [right: Vec3, up: Vec3, back: Vec3];

export interface View {
  /** The full width of an orthographic view. */
  size: number;
  eye: Vec3;
  axes: ViewAxes;
}

export type Lens = Pick<RtSettings, "perspective" | "aspect">;

/** Positive for a rotation, negative for one that mirrors, near 0 for axes that span no space. */
export function handedness([right, up, back]: ViewAxes): number {
  return dot(cross(normalize(right), normalize(up)), normalize(back));
}

export function axesFromAngles(azimuth: number, elevation: number): ViewAxes {
  return rowsOf(anglesMatrix([270 + elevation, 0, 270 - azimuth]));
}

/** As `lookat_pt` has it: the model's X, not the horizon, lies across the screen. */
export function axesToward(eye: Vec3, target: Vec3, flip: boolean): ViewAxes {
  const back = normalize(subtract(eye, target));
  if (length(back) === 0) return axesFromAngles(0, 0);
  const across: Vec3 = Math.hypot(back[1], back[2]) < 1e-9 ? [0, 0, 1] : [1, 0, 0];
  const up = normalize(cross(back, across));
  const right = cross(up, back);
  return [right, flip && up[2] < 0 ? scaled(up, -1) : up, back];
}

export function cameraOf({ size, eye, axes }: View, { perspective, aspect }: Lens): Camera {
  return {
    eye,
    target: add(eye, scaled(normalize(axes[2]), -size / 2)),
    up: normalize(axes[1]),
    projection: perspective > 0 ? "perspective" : "orthographic",
    extent: perspective > 0 ? perspective * DEGREE : size,
    // With no aspect rt's view is square, and a wide picture should hold all of it.
    across: aspect === undefined ? "height" : "width",
    aspect,
    mirrored: handedness(axes) < 0,
  };
}

export function viewOf({ eye, target, up, projection, extent, across, aspect, mirrored }: Camera): View & Lens {
  const back = normalize(subtract(eye, target));
  const right = normalize(cross(up, back));
  const axes: ViewAxes = [scaled(right, mirrored ? -1 : 1), cross(back, right), back];
  const widening = across === "height" ? aspect ?? 1 : 1;
  if (projection === "orthographic") return { size: extent * widening, eye, axes, perspective: 0, aspect };
  const perspective = Math.min(179, 2 * Math.atan(Math.tan(extent / 2) * widening) / DEGREE);
  return { size: 2 * length(subtract(eye, target)), eye, axes, perspective, aspect };
}

/** The commands that set a view, a line each. */
export function viewCommands({ size, eye, axes }: View): string[] {
  const list = (values: number[]): string => values.map((value) => numberText(value)).join(" ");
  const rotation = handedness(axes) < 0
    ? `viewrot\n${matrixText(transposed(fromColumns(...axes)))};`
    : `orientation ${list(quaternionFromAxes(...axes))};`;
  return [`viewsize ${numberText(size)};`, `eye_pt ${list(eye)};`, rotation];
}
