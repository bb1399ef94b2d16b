// Texture coordinates for generated shapes that are centred on the origin, with z up.
import { cross, subtract, type Vec3, vectorAt } from "../math/vector.ts";
import type { Mesh } from "../model/geometry.ts";
import { boundsOf } from "./bounds.ts";

/** From the picture's top left. */
type Uv = [number, number];

/** Gives each triangle the coordinates that `map` finds for its corners, which are scaled to fill -1 to 1. */
function withUvs(mesh: Mesh, map: (corners: Vec3[], normal: Vec3) => Uv[]): Mesh {
  const { positions, triangles } = mesh;
  const { max } = boundsOf(positions)!;
  const cornerAt = (corner: number): Vec3 =>
    vectorAt(positions, triangles[corner] * 3).map((value, axis) => value / (max[axis] || 1)) as Vec3;
  const values = new Float32Array(triangles.length * 2);
  for (let first = 0; first < triangles.length; first += 3) {
    const [a, b, c] = [first, first + 1, first + 2].map(cornerAt);
    values.set(map([a, b, c], cross(subtract(b, a), subtract(c, a))).flat(), first * 2);
  }
  return { ...mesh, uvs: { values, indices: triangles.map((_, corner) => corner) } };
}

/** The whole picture on a face across a coordinate axis. It is upright on a side, and not mirrored from outside. */
function onFace(corners: Vec3[], normal: Vec3): Uv[] {
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const sign = Math.sign(normal[axis]);
  return corners.map(([x, y, z]) => {
    const [right, up] = [[sign * y, z], [-sign * x, z], [x, sign * y]][axis] ?? [0, 0];
    return [(1 + right) / 2, (1 - up) / 2];
  });
}

/** The picture once round the z axis. `rowAt` gives v for a height. */
function aroundAxis(corners: Vec3[], rowAt: (z: number) => number): Uv[] {
  // Measure from the triangle's own direction, so that one at the seam does not run back across the picture.
  const [towardX, towardY] = [0, 1].map((axis) => corners[0][axis] + corners[1][axis] + corners[2][axis]);
  const middle = Math.atan2(towardY, towardX);
  return corners.map(([x, y, z]) => {
    const isPole = x === 0 && y === 0;
    const offset = isPole ? 0 : Math.atan2(towardX * y - towardY * x, towardX * x + towardY * y);
    return [0.5 + (middle + offset) / (2 * Math.PI), rowAt(z)];
  });
}

export function withBoxUvs(box: Mesh): Mesh {
  return withUvs(box, onFace);
}

/** By longitude and latitude, as on a globe. */
export function withSphereUvs(sphere: Mesh): Mesh {
  return withUvs(sphere, (corners) => aroundAxis(corners, (z) => Math.acos(Math.max(-1, Math.min(1, z))) / Math.PI));
}

/** For a cylinder or a capsule: the picture goes round the side, and lies once more on each flat end. */
export function withCylinderUvs(cylinder: Mesh): Mesh {
  return withUvs(cylinder, (corners, normal) => {
    const isFlatEnd = corners.every(([, , z]) => z === corners[0][2]);
    return isFlatEnd ? onFace(corners, normal) : aroundAxis(corners, (z) => (1 - z) / 2);
  });
}
