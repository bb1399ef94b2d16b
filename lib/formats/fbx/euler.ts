// Euler angles as FBX has them: degrees about x, y and z, and one of six orders.
import { eulerAngles } from "../../math/euler.ts";
import { compose } from "../../math/matrix.ts";
import { turnInPlace } from "../../math/quaternion.ts";
import { DEGREE } from "../../math/units.ts";
import type { Vec3 } from "../../math/vector.ts";
import type { FbxObject } from "./objects.ts";

/** By the value of RotationOrder, the axes from left to right in the product. The rightmost turns first. */
const ORDERS: Vec3[] = [[2, 1, 0], [1, 2, 0], [0, 2, 1], [2, 0, 1], [1, 0, 2], [0, 1, 2]];
const XYZ = ORDERS[0];
const ZYX = ORDERS[5];

/** Whether a node's rotation order, pre-rotation and post-rotation count. */
export function hasRotationSpace(node: FbxObject): boolean {
  return node.number("RotationActive", 1) !== 0 && node.number("RotationSpaceForLimitOnly") === 0;
}

export function rotationAxesOf(node: FbxObject): Vec3 {
  return hasRotationSpace(node) ? ORDERS[node.number("RotationOrder")] ?? XYZ : XYZ;
}

/** Scratch space, as a new typed array for each of a long take's samples would take most of the time to read it. */
const product = new Float64Array(4);

function turned(onto: number[], degrees: number[], axes: Vec3, factor: number): number[] {
  if (degrees[0] === 0 && degrees[1] === 0 && degrees[2] === 0) return onto;
  for (let i = 0; i < 4; i++) product[i] = onto[i];
  for (let i = 0; i < 3; i++) {
    if (degrees[axes[i]] !== 0) turnInPlace(product, 0, axes[i], degrees[axes[i]] * factor);
  }
  return [product[0], product[1], product[2], product[3]];
}

/** The quaternion of some angles, with `onto` multiplied on its left. */
export function quaternionOfAngles(degrees: number[], axes: Vec3 = XYZ, onto: number[] = [0, 0, 0, 1]): number[] {
  return turned(onto, degrees, axes, DEGREE);
}

/** A quaternion, with the inverse of some angles in the order XYZ multiplied on its right. */
export function undoAngles(degrees: number[], onto: number[]): number[] {
  return turned(onto, degrees, ZYX, -DEGREE);
}

export function anglesOfQuaternion(quaternion: Float64Array, axes: Vec3): Vec3 {
  const radians = eulerAngles(compose([0, 0, 0], quaternion), axes);
  return [0, 1, 2].map((axis) => radians[axes.indexOf(axis)] / DEGREE) as Vec3;
}
