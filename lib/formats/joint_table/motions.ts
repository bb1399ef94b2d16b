// From the values of joints to the motions of links.
import { quote, type Warn } from "../../base/errors.ts";
import { normalizeInPlace, turnInPlace } from "../../math/quaternion.ts";
import { dot, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import type { Motion } from "../../model/clip.ts";
import type { Keys } from "../../model/keys.ts";
import type { TableJoint } from "../shared/joints.ts";
import { QUATERNION, SLIDES, TURNS } from "./columns.ts";

/** A joint's columns by part, in radians and metres. */
export type JointValues = Map<string, Float64Array>;

export interface Reporter {
  warn: Warn;
  /** An error on the line of a row, or on the header. */
  error(message: string, row?: number): Error;
}

function keysOf(times: Float64Array, width: number, valueAt: (row: number) => ArrayLike<number>): Keys {
  const values = new Float64Array(times.length * width);
  for (let row = 0; row < times.length; row++) values.set(valueAt(row), row * width);
  return { times, values, interpolation: "linear" };
}

function orientation(
  { name }: TableJoint,
  columns: JointValues,
  times: Float64Array,
  { error }: Reporter,
): Keys | undefined {
  const hasAngles = TURNS.some((part) => columns.has(part));
  const count = QUATERNION.filter((part) => columns.has(part)).length;
  if (count > 0 && (count < 4 || hasAngles)) {
    throw error(`give ${quote(name)} either all of qx, qy, qz and qw, or roll, pitch and yaw.`);
  }
  if (count === 0 && !hasAngles) return undefined;
  return keysOf(times, 4, (row) => {
    const q = Float64Array.from(QUATERNION, (part, i) => columns.get(part)?.[row] ?? (i === 3 ? 1 : 0));
    if (!(Math.abs(Math.hypot(...q) - 1) < 0.1)) {
      throw error(`the quaternion of ${quote(name)} does not have length 1. Check its columns.`, row);
    }
    normalizeInPlace(q, 0);
    for (const axis of [2, 1, 0]) turnInPlace(q, 0, axis, columns.get(TURNS[axis])?.[row] ?? 0);
    return q;
  });
}

function motionOf(drive: TableJoint, columns: JointValues, times: Float64Array, reporter: Reporter): Motion {
  const { name, node, type, axis, rest } = drive;
  const motion: Motion = { node, operator: "rmul" };
  const single = columns.get("");
  const place = (row: number) => SLIDES.map((part) => columns.get(part)?.[row] ?? 0) as Vec3;
  if (type === "prismatic") {
    return {
      ...motion,
      translation: keysOf(times, 3, (row) => scaled(axis, single![row] - rest)),
    };
  }
  if (single) {
    return {
      ...motion,
      axis,
      rotation: { times, values: single.map((value) => value - rest), interpolation: "linear" },
    };
  }
  if (type !== "planar") {
    return { ...motion, translation: keysOf(times, 3, place), rotation: orientation(drive, columns, times, reporter) };
  }
  if (times.some((_, row) => Math.abs(dot(place(row), axis)) > 1e-6)) {
    reporter.warn(
      `planar joint ${quote(name)} cannot move along its axis (${axis.join(" ")}), so that part is left out.`,
    );
  }
  const translation = keysOf(times, 3, (row) => subtract(place(row), scaled(axis, dot(place(row), axis))));
  return { ...motion, axis, translation, rotation: keysOf(times, 1, (row) => [columns.get("angle")?.[row] ?? 0]) };
}

/** Limits are not enforced: a motion that breaks them is what one looks for. */
function warnOfLimits(drives: TableJoint[], values: Map<string, JointValues>, warn: Warn): void {
  const broken = drives.flatMap(({ name, type, limits }) => {
    const beyond = (value: number): number => Math.max(limits![0] - value, value - limits![1]);
    const worst = limits && values.get(name)?.get("")?.reduce((a, b) => beyond(b) > beyond(a) ? b : a);
    return worst !== undefined && beyond(worst) > 1e-6 ? [{ name, type, limits: limits!, worst }] : [];
  });
  if (broken.length === 0) return;
  const [{ name, limits, worst }] = broken;
  const inDegrees = broken.find(({ type, worst }) => type === "revolute" && Math.abs(worst) > 7);
  warn(
    `${quote(name)} reaches ${Number(worst.toPrecision(6))}, outside its limits of ${limits.join(" to ")}` +
      `${
        broken.length > 1 ? `, and ${broken.length - 1} more joints leave theirs` : ""
      }. The values are played as they are.` +
      (inDegrees ? ` If they are degrees, name the column ${quote(`${inDegrees.name} (deg)`)}.` : ""),
  );
}

/** A joint that mimics another follows it, unless it has a column of its own. */
export function jointMotions(
  drives: TableJoint[],
  table: { values: Map<string, JointValues>; times: Float64Array },
  reporter: Reporter,
): Motion[] {
  const values = new Map(table.values);
  warnOfLimits(drives, values, reporter.warn);
  return drives.flatMap((drive) => {
    const { name, mimic } = drive;
    const leader = mimic && !values.has(name) && values.get(mimic.joint)?.get("");
    if (leader) values.set(name, new Map([["", leader.map((value) => mimic.multiplier * value + mimic.offset)]]));
    return values.has(name) ? [motionOf(drive, values.get(name)!, table.times, reporter)] : [];
  });
}
