// Values outside a coordinate's range. They are played as they are, because such a motion is what one looks for.
import { quote } from "../base/errors.ts";
import type { ModelCoordinate } from "./joints.ts";

/** Rounding in a file is no reason to warn. */
const SLACK = 1e-6;
/** An angle above this many radians was more likely meant in degrees. */
const LARGEST_LIKELY_ANGLE = 7;

export interface Excess {
  coordinate: ModelCoordinate;
  /** The value that is furthest outside the range. */
  worst: number;
}

export function isOutOfRange({ range }: ModelCoordinate, value: number): boolean {
  return range !== undefined && (value < range[0] - SLACK || value > range[1] + SLACK);
}

/** The worst of some values, if any is out of range. */
export function excessOf(coordinate: ModelCoordinate, values: Float64Array): Excess | undefined {
  if (!coordinate.range) return undefined;
  const [lower, upper] = coordinate.range;
  const beyond = (value: number): number => Math.max(lower - value, value - upper);
  const worst = values.reduce((a, b) => beyond(b) > beyond(a) ? b : a);
  return isOutOfRange(coordinate, worst) ? { coordinate, worst } : undefined;
}

/** One warning for them all. `inDegrees` tells how to give the named coordinate in degrees. */
export function excessWarning(excesses: Excess[], inDegrees?: (name: string) => string): string {
  const [{ coordinate: { name, range }, worst }] = excesses;
  const rounded = (value: number): number => Number(value.toPrecision(6));
  const first = `${quote(name)} reaches ${rounded(worst)}, outside its limits of ${range!.map(rounded).join(" to ")}`;
  const others = excesses.length > 1 ? `, and ${excesses.length - 1} more joints leave theirs` : "";
  const large = excesses.find((one) => one.coordinate.kind === "angle" && Math.abs(one.worst) > LARGEST_LIKELY_ANGLE);
  const advice = large && inDegrees ? ` If they are degrees, ${inDegrees(large.coordinate.name)}.` : "";
  return `${first}${others}. The values are played as they are.${advice}`;
}
