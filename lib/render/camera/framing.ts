// Chooses the camera for each instant.
import { UsageError } from "../../base/errors.ts";
import { pickOptions, withDefaults } from "../../base/options.ts";
import { DEGREE } from "../../math/units.ts";
import { add, cross, dot, length, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import { boxAlong, spanAlong } from "../../mesh/hull.ts";
import type { Camera } from "../../model/camera.ts";
import { leftOf, type Model } from "../../model/model.ts";
import { type Anchor, findAnchors } from "../../pose/anchor.ts";
import { cameraAt, type Instant, instantAt } from "../../pose/instant.ts";
import type { CameraOptions } from "../option_types.ts";
import { CAMERA_OPTIONS } from "../options.ts";
import { extentOf, modelAxes, outlineAt, type SceneExtent } from "./extent.ts";
import { type CameraAxes, cameraAxes } from "./projection.ts";
import { VIEWS } from "./views.ts";

/** The share of the picture's side that the subject spans. */
const FILL = 0.86;

/** A motion that travels forwards is seen more from the side, going right, and a flat scene more from above. */
function defaultView({ sides: [wide, tall, deep] }: SceneExtent): [number, number] {
  const [azimuth, elevation] = VIEWS.default;
  return [deep > 1.6 * wide ? -58 * DEGREE : azimuth, tall < 0.3 * Math.min(wide, deep) ? 32 * DEGREE : elevation];
}

function viewAxes(model: Model, [azimuth, elevation]: [number, number]): CameraAxes {
  const level = add(scaled(model.front, Math.cos(azimuth)), scaled(leftOf(model), Math.sin(azimuth)));
  const back = add(scaled(level, Math.cos(elevation)), scaled(model.up, Math.sin(elevation)));
  const right = cross(model.up, level);
  return { right, up: cross(back, right), back };
}

/** The nearest camera with the given axes that sees all the points. */
function fitCamera(points: number[], axes: CameraAxes, aspect: number, options: CameraOptions, size: number): Camera {
  const { right, up, back } = axes, { fov } = withDefaults(CAMERA_OPTIONS, options);
  const box = boxAlong(points, [right, up, back]);
  let target = options.target ?? box.centre;
  const slope = options.orthographic ? 0 : Math.tan(fov / 2) * FILL;
  const sides = [{ axis: right, widening: aspect }, { axis: up, widening: 1 }];
  /** How far the points reach past the target on either hand, seen along the edges of the view. */
  const reach = ({ axis, widening }: typeof sides[0]): number[] =>
    [1, -1].map((hand) => {
      const edge = add(scaled(axis, hand), scaled(back, slope * widening));
      return spanAlong(points, edge)[1] - dot(target, edge);
    });
  for (const side of options.target ? [] : sides) {
    const [positive, negative] = reach(side);
    target = add(target, scaled(side.axis, (positive - negative) / 2));
  }
  const half = Math.max(...sides.map((side) => Math.max(...reach(side)) / side.widening)) || size / 2;
  const distance = slope ? half / slope : 2 * (length(box.sides) + length(subtract(target, box.centre)) + size);
  const eye = add(target, scaled(back, distance));
  return slope
    ? { eye, target, up, projection: "perspective", extent: fov, across: "height" }
    : { eye, target, up, projection: "orthographic", extent: 2 * half / FILL, across: "height" };
}

function zoomed(camera: Camera, zoom: number): Camera {
  const { projection, extent } = camera;
  if (zoom === 1) return camera;
  return {
    ...camera,
    extent: projection === "perspective" ? 2 * Math.atan(Math.tan(extent / 2) / zoom) : extent / zoom,
  };
}

function cameraFor(points: number[], model: Model, aspect: number, options: CameraOptions): Camera {
  const sceneExtent = extentOf(model), { eye, view, fov } = withDefaults(CAMERA_OPTIONS, options);
  if (!eye) {
    const angles = view === "default" ? defaultView(sceneExtent) : typeof view === "string" ? VIEWS[view] : view;
    return fitCamera(points, viewAxes(model, angles), aspect, options, sceneExtent.size);
  }
  const target = options.target ?? boxAlong(points, modelAxes(model)).centre;
  if (length(subtract(eye, target)) === 0) throw new UsageError("the eye is at the target. Move one of them.");
  const camera: Camera = { eye, target, up: model.up, projection: "perspective", extent: fov, across: "height" };
  if (!options.orthographic) return camera;
  return { ...fitCamera(points, cameraAxes(camera), aspect, { ...options, target }, sceneExtent.size), eye };
}

function followed(model: Model, path: string): Anchor {
  const anchors = findAnchors(model, path);
  return (instant) => scaled(anchors.map((anchor) => anchor(instant)).reduce(add), 1 / anchors.length);
}

/** The camera at any instant of a model. `aspect` is the picture's width over its height. */
export function cameraOverTime(
  model: Model,
  aspect: number,
  options: CameraOptions = {},
): (instant: Instant) => Camera {
  const { follow, fit, zoom } = withDefaults(CAMERA_OPTIONS, options);
  const chosen = Object.keys(pickOptions(CAMERA_OPTIONS, options)).some((name) => name !== "zoom");
  if (!chosen && cameraAt(instantAt(model, 0))) return (instant) => zoomed(cameraAt(instant)!, zoom);
  if (fit === "pose") return (instant) => zoomed(cameraFor(outlineAt(instant), model, aspect, options), zoom);

  const anchor = follow === undefined ? undefined : followed(model, follow), start = anchor?.(instantAt(model, 0));
  const travel = (instant: Instant): Vec3 => subtract(anchor!(instant), start!);
  const points = extentOf(model).poses.flatMap(({ time, outline }) => {
    const moved = anchor ? travel(instantAt(model, time)) : [0, 0, 0];
    return outline.map((value, i) => value - moved[i % 3]);
  });
  const camera = zoomed(cameraFor(points, model, aspect, options), zoom);
  if (!anchor) return () => camera;
  return (instant) => ({
    ...camera,
    eye: add(camera.eye, travel(instant)),
    target: add(camera.target, travel(instant)),
  });
}
