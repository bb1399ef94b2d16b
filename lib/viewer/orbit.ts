// What the mouse does to a camera.
import type { Size } from "../codecs/image/image.ts";
import { rotation, transformDirection } from "../math/matrix.ts";
import { add, dot, length, scaled, subtract, type Vec3 } from "../math/vector.ts";
import type { Camera } from "../model/camera.ts";
import { cameraAxes } from "../render/camera/projection.ts";

export function distanceOf(camera: Camera): number {
  return length(subtract(camera.eye, camera.target));
}

/** The length that the picture spans at the target, along the side that the camera's extent is given for. */
export function spanOf(camera: Camera): number {
  return camera.projection === "orthographic" ? camera.extent : 2 * distanceOf(camera) * Math.tan(camera.extent / 2);
}

function atDistance(camera: Camera, distance: number): Camera {
  return { ...camera, eye: add(camera.target, scaled(cameraAxes(camera).back, distance)) };
}

export function shifted(camera: Camera, offset: Vec3): Camera {
  return { ...camera, eye: add(camera.eye, offset), target: add(camera.target, offset) };
}

/** Swings the eye about the target: round the vertical, and up no further than the pole. Angles are in radians. */
export function orbited(camera: Camera, vertical: Vec3, [round, upward]: [number, number]): Camera {
  const { up, back } = cameraAxes(camera);
  const { right } = cameraAxes({ ...camera, mirrored: false });
  const elevation = Math.asin(Math.max(-1, Math.min(1, dot(back, vertical))));
  const rise = Math.max(-Math.PI / 2 - elevation, Math.min(Math.PI / 2 - elevation, upward));
  const tilt = rotation(right, -rise);
  const turn = rotation(vertical, camera.mirrored ? -round : round);
  const swing = (vector: Vec3): Vec3 => transformDirection(turn, transformDirection(tilt, vector));
  return { ...camera, eye: add(camera.target, swing(subtract(camera.eye, camera.target))), up: swing(up) };
}

/** Slides the camera so that what lies at the target's depth moves by some pixels, y down. */
export function panned(camera: Camera, size: Size, [x, y]: [number, number]): Camera {
  const { right, up } = cameraAxes(camera);
  const perPixel = spanOf(camera) / size[camera.across];
  return shifted(camera, add(scaled(right, -x * perPixel), scaled(up, y * perPixel)));
}

/** Makes what lies at the target `factor` times as large. */
export function zoomed(camera: Camera, factor: number): Camera {
  return camera.projection === "orthographic"
    ? { ...camera, extent: camera.extent / factor }
    : atDistance(camera, distanceOf(camera) / factor);
}

/** Shows the target at the same size, from no nearer than `clearance`, as what is behind the eye is cut off. */
export function asOrthographic(camera: Camera, clearance: number): Camera {
  const far = atDistance(camera, Math.max(distanceOf(camera), clearance));
  return { ...far, projection: "orthographic", extent: spanOf(camera) };
}

/** Shows the target at the same size. */
export function asPerspective(camera: Camera, fov: number): Camera {
  return { ...atDistance(camera, spanOf(camera) / 2 / Math.tan(fov / 2)), projection: "perspective", extent: fov };
}
