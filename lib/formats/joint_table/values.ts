// From the columns of a joint table to the values of coordinates.
import { polynomialAt } from "../../math/polynomial.ts";
import { quote, type Warn } from "../../base/errors.ts";
import { normalizeInPlace, turnInPlace } from "../../math/quaternion.ts";
import { dot, type Vec3 } from "../../math/vector.ts";
import { POSITION_PARTS, QUATERNION_PARTS } from "../../model/joints.ts";
import type { Model } from "../../model/model.ts";
import { excessOf, excessWarning } from "../../model/ranges.ts";
import { type CoordinateGroup, isPlanar, TURNS } from "./columns.ts";

/** One column, in radians or the model's unit of length. */
export interface TableColumn {
  group: CoordinateGroup;
  part: string;
  values: Float64Array;
}

export interface Reporter {
  warn: Warn;
  /** An error on the line of a row, or on the header. */
  error(message: string, row?: number): Error;
}

/** A group's columns by part. */
type Parts = Map<string, Float64Array>;

/** The columns of qx, qy, qz and qw, with unit length, if the table turns the joint at all. */
function quaternionColumns(name: string, parts: Parts, { error }: Reporter): Float64Array[] {
  const hasAngles = TURNS.some((part) => parts.has(part));
  const count = QUATERNION_PARTS.filter((part) => parts.has(part)).length;
  if (count > 0 && (count < 4 || hasAngles)) {
    throw error(`give ${quote(name)} either all of qx, qy, qz and qw, or roll, pitch and yaw.`);
  }
  if (count === 0 && !hasAngles) return [];

  const [{ length: rows }] = parts.values();
  const columns = QUATERNION_PARTS.map(() => new Float64Array(rows));
  for (let row = 0; row < rows; row++) {
    const q = Float64Array.from(QUATERNION_PARTS, (part, i) => parts.get(part)?.[row] ?? (i === 3 ? 1 : 0));
    if (!(Math.abs(Math.hypot(...q) - 1) < 0.1)) {
      throw error(`the quaternion of ${quote(name)} does not have length 1. Check its columns.`, row);
    }
    normalizeInPlace(q, 0);
    for (const axis of [2, 1, 0]) turnInPlace(q, 0, axis, parts.get(TURNS[axis])?.[row] ?? 0);
    for (let i = 0; i < 4; i++) columns[i][row] = q[i];
  }
  return columns;
}

function warnIfOffPlane({ joints }: Model, group: CoordinateGroup, parts: Parts, warn: Warn): void {
  const { node } = joints.coordinates[group.parts.get("angle")!];
  const { axis } = joints.movingAt(node).find(({ coordinate }) => coordinate === group.parts.get("angle"))!;
  const placeAt = (row: number): Vec3 => POSITION_PARTS.map((part) => parts.get(part)?.[row] ?? 0) as Vec3;
  const [first] = parts.values();
  if (first.every((_, row) => Math.abs(dot(placeAt(row), axis)) <= 1e-6)) return;
  warn(`planar joint ${quote(group.stem)} cannot move along its axis (${axis.join(" ")}), so that part is left out.`);
}

/** The column of each coordinate that the table gives. */
export function coordinateColumns(model: Model, given: TableColumn[], reporter: Reporter): Map<number, Float64Array> {
  const columns = new Map<number, Float64Array>();
  for (const [group, own] of Map.groupBy(given, ({ group }) => group)) {
    const parts: Parts = new Map(own.map(({ part, values }) => [part, values]));
    if (isPlanar(group)) warnIfOffPlane(model, group, parts, reporter.warn);
    for (const [i, values] of quaternionColumns(group.stem, parts, reporter).entries()) {
      parts.set(QUATERNION_PARTS[i], values);
    }
    for (const [part, coordinate] of group.parts) {
      if (parts.has(part)) columns.set(coordinate, parts.get(part)!);
    }
  }

  const inOrder = [...columns].sort(([a], [b]) => a - b);
  const excesses = inOrder.flatMap(([index, values]) => excessOf(model.joints.coordinates[index], values) ?? []);
  if (excesses.length > 0) {
    reporter.warn(excessWarning(excesses, (name) => `name the column ${quote(`${name} (deg)`)}`));
  }
  return columns;
}

/** The followers whose columns are, but for rounding, what the columns of their leaders give. */
export function repeatingFollowers({ joints }: Model, columns: Map<number, Float64Array>): Set<number> {
  const repeats = (follower: number): boolean => {
    const { follows } = joints.coordinates[follower];
    const leading = follows && columns.get(follows.leader);
    if (!leading) return false;
    return columns.get(follower)!.every((value, row) =>
      Math.abs(value - polynomialAt(follows.by, leading[row])) < 1e-12
    );
  };
  return new Set([...columns.keys()].filter(repeats));
}
