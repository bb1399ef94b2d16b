import { UsageError } from "../base/errors.ts";
import { length, normalize, type Vec3 } from "./vector.ts";

/** A coordinate axis, or its opposite. */
export type Axis = "x" | "y" | "z" | "-x" | "-y" | "-z";

/** Checks three finite numbers from a caller. */
export function toVec3(value: unknown, what: string): Vec3 {
  const numbers = typeof value === "object" && value && Symbol.iterator in value ? [...value as Iterable<number>] : [];
  if (numbers.length === 3 && numbers.every(Number.isFinite)) return numbers as Vec3;
  throw new UsageError(`${what} must be three finite numbers, found ${Deno.inspect(value)}.`);
}

export function axisVector(axis: Axis | Vec3): Vec3 {
  const named = typeof axis === "string" ? /^(-?)([xyz])$/i.exec(axis) : undefined;
  if (named) return [..."xyz"].map((name) => name !== named[2].toLowerCase() ? 0 : named[1] ? -1 : 1) as Vec3;
  if (typeof axis !== "string" && length(toVec3(axis, "an axis")) > 0) return normalize(toVec3(axis, "an axis"));
  throw new UsageError(
    `an axis is "x", "y", "z", "-x", "-y", "-z" or a vector with a length, found ${Deno.inspect(axis)}.`,
  );
}
