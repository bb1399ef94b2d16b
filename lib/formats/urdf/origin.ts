// The <origin> of a joint or of a visual.
import type { Warn } from "../../base/errors.ts";
import type { Element } from "../../codecs/xml/element.ts";
import { compose, identity, type Mat4, multiply, rotation, translation } from "../../math/matrix.ts";
import type { Quaternion } from "../../math/quaternion.ts";
import type { Vec3 } from "../../math/vector.ts";

const ZERO: Vec3 = [0, 0, 0];

/** How far the length of a quaternion may be from 1 through rounding alone. */
const ROUNDING = 0.02;

function quaternionOf(origin: Element, warn: Warn): Quaternion {
  const parts = origin.numbers("quat_xyzw", [4]);
  const length = Math.hypot(...parts);
  if (!(length > 0 && length < Infinity)) throw origin.error('quat_xyzw has no length. For no turn, write "0 0 0 1".');
  if (Math.abs(length - 1) > ROUNDING) warn(origin.located("quat_xyzw does not have length 1, so it is normalised."));
  return parts.map((part) => part / length) as Quaternion;
}

/** The matrix of the `<origin>` inside an element. Roll, pitch and yaw turn about the fixed x, y and z in that order. */
export function originIn(element: Element, robot: Element, warn: Warn): Mat4 {
  const origin = element.first("origin");
  if (!origin) return identity();
  const position = origin.vector("xyz", ZERO);

  // URDF 1.1 added quaternions. ROS ignores one in an older file, so there an rpy beside it counts.
  const hasQuaternion = origin.optional("quat_xyzw") !== undefined;
  if (hasQuaternion && origin.optional("rpy") === undefined) {
    if (!(Number(robot.optional("version")) > 1)) {
      warn(origin.located('quat_xyzw is used, but ROS would ignore it. Add version="1.1" to <robot>.'));
    }
    return compose(position, quaternionOf(origin, warn), [1, 1, 1]);
  }
  if (hasQuaternion) warn(origin.located("<origin> has both rpy and quat_xyzw, and only rpy is used. Remove one."));

  const [roll, pitch, yaw] = origin.vector("rpy", ZERO);
  return multiply(
    translation(position),
    rotation([0, 0, 1], yaw),
    rotation([0, 1, 0], pitch),
    rotation([1, 0, 0], roll),
  );
}
