// Directions: from what a user writes, to text, and the turn from any up axis to Y.
import { UsageError } from "../base/errors.ts";
import { brief } from "../base/format_text.ts";
import { IDENTITY, type Mat4, rotation } from "./matrix.ts";
import { cross, dot, length, normalize, type Vec3 } from "./vector.ts";

/** A coordinate axis, or its opposite. */
export type Axis = "x" | "y" | "z" | "-x" | "-y" | "-z";

/** Checks three finite numbers from a caller. */
export function toVec3(value: unknown, what: string): Vec3 {
  const isIterable = typeof value === "object" && value !== null && Symbol.iterator in value;
  const numbers = isIterable ? [...value as Iterable<number>] : [];
  if (numbers.length === 3 && numbers.every(Number.isFinite)) return numbers as Vec3;
  throw new UsageError(`${what} must be three finite numbers, found ${Deno.inspect(value)}.`);
}

/** The unit vector of a named axis, or of any vector that has a length. */
export function axisVector(axis: Axis | Vec3): Vec3 {
  if (typeof axis !== "string") {
    const vector = toVec3(axis, "an axis");
    if (length(vector) > 0) return normalize(vector);
  } else if (/^-?[xyz]$/i.test(axis)) {
    const vector: Vec3 = [0, 0, 0];
    vector["xyz".indexOf(axis.at(-1)!.toLowerCase())] = axis.startsWith("-") ? -1 : 1;
    return vector;
  }
  throw new UsageError(
    `an axis is "x", "y", "z", "-x", "-y", "-z" or a vector with a length, found ${Deno.inspect(axis)}.`,
  );
}

/** The shortest turn that takes `up` to +Y. From Z-up that is (x, z, -y), which Blender's importers undo. */
export function turnToYUp(up: Vec3): Mat4 {
  const axis = cross(up, [0, 1, 0]);
  const sine = length(axis);
  const cosine = dot(up, [0, 1, 0]);
  if (sine < 1e-12 && cosine > 0) return IDENTITY;
  const turn = rotation(sine < 1e-12 ? [1, 0, 0] : normalize(axis), Math.atan2(sine, cosine));
  // Quarter turns come out exact. Adding 0 turns -0 into 0.
  return turn.map((value) => Math.abs(value - Math.round(value)) < 1e-14 ? Math.round(value) + 0 : value);
}

export function axisName(axis: Vec3): string {
  const index = axis.findIndex((part) => Math.abs(part) === 1);
  return index < 0 ? `(${axis.map(brief).join(", ")})` : `${axis[index] < 0 ? "-" : "+"}${"XYZ"[index]}`;
}
