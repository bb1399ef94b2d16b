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

/** The share of a sky's radius within which a camera is clear of its wall. */
const ROOM_UNDER_SKY = 0.9;
/** To get under a sky, the field of view widens by steps up to this. */
const WIDEST_FOV = 100 * DEGREE;
const FOV_STEP = 5 * DEGREE;

/** Azimuth and elevation, in radians. */
type ViewAngles = [number, number];

/** A motion that travels forwards is seen more from the side, going right, and a flat scene more from above. */
function defaultView({ sides: [width, height, depth] }: SceneExtent): ViewAngles {
  const [azimuth, elevation] = VIEWS.default;
  const travels = depth > 1.6 * width;
  const isFlat = height < 0.3 * Math.min(width, depth);
  return [travels ? -58 * DEGREE : azimuth, isFlat ? 32 * DEGREE : elevation];
}

function anglesOf(view: NonNullable<CameraOptions["view"]>, extent: SceneExtent): ViewAngles {
  if (view === "default") return defaultView(extent);
  return typeof view === "string" ? VIEWS[view] : view;
}

function viewAxes(model: Model, [azimuth, elevation]: ViewAngles): CameraAxes {
  const level = add(scaled(model.front, Math.cos(azimuth)), scaled(leftOf(model), Math.sin(azimuth)));
  const back = add(scaled(level, Math.cos(elevation)), scaled(model.up, Math.sin(elevation)));
  const right = cross(model.up, level);
  return { right, up: cross(back, right), back };
}

/** The nearest camera with the given axes that sees all the points. */
function fitCamera(points: number[], axes: CameraAxes, aspect: number, options: CameraOptions, size: number): Camera {
  const { right, up, back } = axes;
  const { fov } = withDefaults(CAMERA_OPTIONS, options);
  const box = boxAlong(points, [right, up, back]);
  // How far the view widens upwards for each unit of distance. It widens `aspect` times as fast to the sides.
  const slope = options.orthographic ? 0 : Math.tan(fov / 2) * FILL;

  /** How far the points reach past `centre` along and against an axis, measured parallel to the frustum's sides. */
  const reaches = (centre: Vec3, axis: Vec3, widening: number): number[] =>
    [1, -1].map((sign) => {
      const normal = add(scaled(axis, sign), scaled(back, slope * widening));
      const [, furthest] = spanAlong(points, normal);
      return furthest - dot(centre, normal);
    });
  const directions = [{ axis: right, widening: aspect }, { axis: up, widening: 1 }];

  // Slide the target until opposite margins are equal, unless the user has fixed it.
  let target = options.target ?? box.centre;
  if (!options.target) {
    for (const { axis, widening } of directions) {
      const [positive, negative] = reaches(target, axis, widening);
      target = add(target, scaled(axis, (positive - negative) / 2));
    }
  }

  // Find half the height that the view needs at the target.
  const needed = directions.map(({ axis, widening }) => Math.max(...reaches(target, axis, widening)) / widening);
  const halfHeight = Math.max(...needed) || size / 2;

  // A perspective camera moves back until it sees that much. An orthographic one only has to be clear of the points.
  if (slope) {
    const eye = add(target, scaled(back, halfHeight / slope));
    return { eye, target, up, projection: "perspective", extent: fov, across: "height" };
  }
  const distance = 2 * (length(box.sides) + length(subtract(target, box.centre)) + size);
  const eye = add(target, scaled(back, distance));
  return { eye, target, up, projection: "orthographic", extent: 2 * halfHeight / FILL, across: "height" };
}

/** A fitted camera that is inside the scene's sky, if there is one and the camera can get there. */
function fitUnderSky(
  points: number[],
  axes: CameraAxes,
  aspect: number,
  options: CameraOptions,
  { sky, size }: SceneExtent,
): Camera {
  const usual = fitCamera(points, axes, aspect, options, size);
  const isInside = ({ eye }: Camera): boolean =>
    !sky || length(subtract(eye, sky.centre)) < ROOM_UNDER_SKY * sky.radius;
  if (isInside(usual)) return usual;

  // An orthographic camera sees the same from just in front of the points.
  if (options.orthographic) {
    const [, nearest] = spanAlong(points, axes.back);
    const distance = nearest - dot(usual.target, axes.back) + size / 10;
    return { ...usual, eye: add(usual.target, scaled(axes.back, distance)) };
  }

  // A perspective camera comes closer if its view is wider. A field of view that the user chose is kept.
  if (options.fov !== undefined) return usual;
  for (let fov = usual.extent + FOV_STEP; fov <= WIDEST_FOV; fov += FOV_STEP) {
    const closer = fitCamera(points, axes, aspect, { ...options, fov }, size);
    if (isInside(closer)) return closer;
  }
  return usual;
}

function zoomed(camera: Camera, zoom: number): Camera {
  const { projection, extent } = camera;
  if (zoom === 1) return camera;
  return {
    ...camera,
    extent: projection === "perspective" ? 2 * Math.atan(Math.tan(extent / 2) / zoom) : extent / zoom,
  };
}

/** The camera that the options ask for. What they leave open is chosen to fit the points. */
function cameraFor(points: number[], model: Model, aspect: number, options: CameraOptions): Camera {
  const extent = extentOf(model);
  const { eye, view, fov } = withDefaults(CAMERA_OPTIONS, options);
  if (!eye) return fitUnderSky(points, viewAxes(model, anglesOf(view, extent)), aspect, options, extent);

  const target = options.target ?? boxAlong(points, modelAxes(model)).centre;
  if (length(subtract(eye, target)) === 0) throw new UsageError("the eye is at the target. Move one of them.");
  const camera: Camera = { eye, target, up: model.up, projection: "perspective", extent: fov, across: "height" };
  if (!options.orthographic) return camera;

  // The eye does not settle how much an orthographic camera sees, so that is fitted.
  const fitted = fitCamera(points, cameraAxes(camera), aspect, { ...options, target }, extent.size);
  return { ...fitted, eye };
}

/** How far the mean of the frames or points at a path has moved since time 0. */
function displacementOf(model: Model, path: string): (instant: Instant) => Vec3 {
  const anchors = findAnchors(model, path);
  const meanAt: Anchor = (instant) => {
    const sum = anchors.map((anchor) => anchor(instant)).reduce(add);
    return scaled(sum, 1 / anchors.length);
  };
  const start = meanAt(instantAt(model, 0));
  return (instant) => subtract(meanAt(instant), start);
}

/** The camera at any instant of a model. `aspect` is the picture's width over its height. */
export function cameraOverTime(
  model: Model,
  aspect: number,
  options: CameraOptions = {},
): (instant: Instant) => Camera {
  const { follow, fit, zoom } = withDefaults(CAMERA_OPTIONS, options);

  // Use the motion's own camera, unless the user has chosen more than a zoom.
  const isChosen = Object.keys(pickOptions(CAMERA_OPTIONS, options)).some((name) => name !== "zoom");
  if (!isChosen && cameraAt(instantAt(model, 0))) return (instant) => zoomed(cameraAt(instant)!, zoom);

  const fitTo = (points: number[]): Camera => zoomed(cameraFor(points, model, aspect, options), zoom);
  if (fit === "pose") return (instant) => fitTo(outlineAt(instant));

  // A fixed camera fits all the poses at once.
  if (follow === undefined) {
    const camera = fitTo(extentOf(model).poses.flatMap(({ outline }) => outline));
    return () => camera;
  }

  // A following camera fits the poses with their travel taken out, and then travels as they do.
  const displacementAt = displacementOf(model, follow);
  const inPlace = extentOf(model).poses.flatMap(({ time, outline }) => {
    const moved = displacementAt(instantAt(model, time));
    return outline.map((value, i) => value - moved[i % 3]);
  });
  const camera = fitTo(inPlace);
  return (instant) => {
    const moved = displacementAt(instant);
    return { ...camera, eye: add(camera.eye, moved), target: add(camera.target, moved) };
  };
}
