import { UsageError } from "../base/errors.ts";
import * as three from "../deps/three.ts";
import { checkArgumentCount, checkOneNumber } from "../io/extra_arguments.ts";
import { type Axis, axisVector } from "../math/axis.ts";
import type { Vec3 } from "../math/vector.ts";
import type { Matrix4 } from "./three_types.ts";

/**
 * Degrees to radians, which every angle in the API is in.
 *
 * @example
 * ```ts
 * import { deg, rotateX } from "../../mod.ts";
 * const quarterTurn = rotateX(deg(90));
 * ```
 */
export function deg(degrees: number): number {
  checkOneNumber("deg", arguments);
  return degrees * Math.PI / 180;
}

/**
 * A matrix that moves by x, y and z.
 *
 * @example
 * ```ts
 * import { deg, rotateZ, translate } from "../../mod.ts";
 * const turnThenLift = translate(0, 0, 1).multiply(rotateZ(deg(30)));
 * ```
 */
export function translate(x: number, y: number, z: number): Matrix4 {
  checkArgumentCount("translate", 3, arguments);
  if (Array.isArray(x)) throw new UsageError("translate takes plain numbers: translate(x, y, z).");
  return new three.Matrix4().makeTranslation(x, y, z);
}

/**
 * A matrix that turns counter-clockwise about an axis through the origin.
 *
 * @example
 * ```ts
 * import { deg, rotate } from "../../mod.ts";
 * const cycleAxes = rotate([1, 1, 1], deg(120));
 * ```
 */
export function rotate(axis: Axis | Vec3, angle: number): Matrix4 {
  checkArgumentCount("rotate", 2, arguments);
  return new three.Matrix4().makeRotationAxis(new three.Vector3(...axisVector(axis)), angle);
}

/**
 * A matrix that turns y toward z.
 *
 * @example
 * ```ts
 * import { deg, rotateX } from "../../mod.ts";
 * const roll = rotateX(deg(10));
 * ```
 */
export function rotateX(angle: number): Matrix4 {
  checkOneNumber("rotateX", arguments);
  return new three.Matrix4().makeRotationX(angle);
}

/**
 * A matrix that turns z toward x.
 *
 * @example
 * ```ts
 * import { deg, rotateY } from "../../mod.ts";
 * const pitch = rotateY(deg(10));
 * ```
 */
export function rotateY(angle: number): Matrix4 {
  checkOneNumber("rotateY", arguments);
  return new three.Matrix4().makeRotationY(angle);
}

/**
 * A matrix that turns x toward y.
 *
 * @example
 * ```ts
 * import { deg, rotateZ } from "../../mod.ts";
 * const yaw = rotateZ(deg(10));
 * ```
 */
export function rotateZ(angle: number): Matrix4 {
  checkOneNumber("rotateZ", arguments);
  return new three.Matrix4().makeRotationZ(angle);
}

/**
 * A matrix that scales by one factor, or by one for each axis.
 *
 * @example
 * ```ts
 * import { scale } from "../../mod.ts";
 * const double = scale(2), mirror = scale(1, -1, 1);
 * ```
 */
export function scale(...factors: [factor: number] | [x: number, y: number, z: number]): Matrix4 {
  if (![1, 3].includes(factors.length)) throw new UsageError(`scale takes 1 or 3 numbers, found ${factors.length}.`);
  const [x, y = x, z = x] = factors;
  if (typeof x !== "number") throw new UsageError("scale takes plain numbers: scale(factor) or scale(x, y, z).");
  return new three.Matrix4().makeScale(x, y, z);
}
