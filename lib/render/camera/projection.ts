// Between the world and a picture's pixels, which count from its top left corner.
import type { Size } from "../../codecs/image/image.ts";
import { type Mat4, transposed } from "../../math/matrix.ts";
import { add, cross, dot, length, normalize, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import type { Camera } from "../../model/camera.ts";

/** Unit vectors in the world. `back` points from the target to the eye. */
export interface CameraAxes {
  right: Vec3;
  up: Vec3;
  back: Vec3;
}

/** A unit vector at right angles to the unit vector `axis`, and to `other` unless the two are parallel. */
export function unitNormalTo(other: Vec3, axis: Vec3): Vec3 {
  const side = cross(normalize(other), axis);
  if (length(side) > 1e-9) return normalize(side);
  const substitute: Vec3 = Math.abs(axis[1]) < 0.9 ? [0, 1, 0] : [0, 0, -1];
  return normalize(cross(substitute, axis));
}

/** The picture's right and up, and the direction towards the viewer. */
export function cameraAxes({ eye, target, up, mirrored }: Camera): CameraAxes {
  const offset = subtract(eye, target);
  const back: Vec3 = length(offset) > 0 ? normalize(offset) : [0, 0, 1];
  const right = unitNormalTo(up, back);
  return { right: mirrored ? scaled(right, -1) : right, up: cross(back, right), back };
}

/** Half the width and height of what is seen: for perspective, one unit in front of the eye. */
function halfExtents(camera: Camera, { width, height }: Size): [number, number] {
  const half = camera.projection === "perspective" ? Math.tan(camera.extent / 2) : camera.extent / 2;
  const aspect = camera.aspect ?? width / height;
  return camera.across === "width" ? [half, half / aspect] : [half * aspect, half];
}

/** A point's pixel x and y, and its distance in front of the eye. */
export function project(camera: Camera, size: Size, point: Vec3): Vec3 {
  const { right, up, back } = cameraAxes(camera);
  const [halfWidth, halfHeight] = halfExtents(camera, size);
  const offset = subtract(point, camera.eye);
  const depth = -dot(offset, back);
  const divisor = camera.projection === "perspective" ? depth : 1;
  return [
    (1 + dot(offset, right) / divisor / halfWidth) * size.width / 2,
    (1 - dot(offset, up) / divisor / halfHeight) * size.height / 2,
    depth,
  ];
}

/** The ray that a place in the picture sees along. Its direction has unit length. */
export function rayThrough(camera: Camera, size: Size, [x, y]: [number, number]): { origin: Vec3; direction: Vec3 } {
  const { right, up, back } = cameraAxes(camera);
  const [halfWidth, halfHeight] = halfExtents(camera, size);
  const aside = add(
    scaled(right, (2 * x / size.width - 1) * halfWidth),
    scaled(up, (1 - 2 * y / size.height) * halfHeight),
  );
  return camera.projection === "perspective"
    ? { origin: camera.eye, direction: normalize(subtract(aside, back)) }
    : { origin: add(camera.eye, aside), direction: scaled(back, -1) };
}

/**
 * From the world to clip space. Depth falls from 1 to 0, which spreads a float's precision evenly: a perspective camera
 * sees from `near` to infinity, an orthographic one from its eye to `far`.
 */
export function clipMatrix(
  camera: Camera,
  frustum: Size & { near: number; far: number; offset: [number, number] },
): Mat4 {
  const { right, up, back } = cameraAxes(camera);
  const [halfWidth, halfHeight] = halfExtents(camera, frustum);

  /** The matrix row that gives a point's distance from the eye along an axis, times `factor`, plus `shift`. */
  const row = (axis: Vec3, factor: number, shift = 0): number[] => [
    ...scaled(axis, factor),
    shift - dot(axis, camera.eye) * factor,
  ];

  // Depth is z / w: near / distance in perspective, and otherwise 1 - distance / far.
  const perspective = camera.projection === "perspective";
  const z = perspective ? [0, 0, 0, frustum.near] : row(back, 1 / frustum.far, 1);
  const w = perspective ? row(back, -1) : [0, 0, 0, 1];

  // x / w and y / w run from -1 to 1 across the picture, shifted by the offset in pixels.
  const [offsetX, offsetY] = frustum.offset;
  const x = row(right, 1 / halfWidth).map((value, i) => value - w[i] * 2 * offsetX / frustum.width);
  const y = row(up, 1 / halfHeight).map((value, i) => value + w[i] * 2 * offsetY / frustum.height);
  return transposed([...x, ...y, ...z, ...w]);
}
