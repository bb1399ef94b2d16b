// What the names in a joint table's header mean.
import { DEGREE } from "../../math/units.ts";
import { hasOneAxis, type TableJoint } from "../shared/joints.ts";

export const SLIDES = ["x", "y", "z"];
export const TURNS = ["roll", "pitch", "yaw"];
export const QUATERNION = ["qx", "qy", "qz", "qw"];

/** What a value is multiplied by to give radians, metres or seconds. */
export const UNITS = {
  angle: new Map([["rad", 1], ["radians", 1], ["deg", DEGREE], ["degrees", DEGREE], ["°", DEGREE]]),
  length: new Map([["m", 1], ["cm", 0.01], ["mm", 0.001]]),
  time: new Map([["s", 1], ["sec", 1], ["seconds", 1], ["ms", 1e-3], ["us", 1e-6], ["µs", 1e-6], ["ns", 1e-9]]),
};

export interface Heading {
  /** Undefined for the time. */
  drive?: TableJoint;
  /** Which of the joint's values; empty if it has only one. */
  part: string;
  kind: keyof typeof UNITS;
  unit?: string;
}

export function partsOf(drive: TableJoint): string[] {
  if (hasOneAxis(drive)) return [""];
  if (drive.type === "planar") return [...SLIDES, "angle"];
  return drive.type === "fixed" ? [] : [...drive.type === "floating" ? SLIDES : [], ...TURNS, ...QUATERNION];
}

/** Returns a function from a column's name to its meaning, which is undefined if the name is not known. */
export function headingReader(drives: TableJoint[]): (name: string) => Heading | undefined {
  const exact = new Map(drives.map((drive) => [drive.name, drive]));
  const folded = Map.groupBy(drives, ({ name }) => name.toLowerCase());
  const jointNamed = (name: string): TableJoint | undefined => {
    const alike = folded.get(name.toLowerCase());
    return exact.get(name) ?? (alike?.length === 1 ? alike[0] : undefined);
  };
  const withoutUnit = (name: string): Heading | undefined => {
    const [, front = "", suffix = ""] = /^(.+)[._:/ ]([a-z]+)$/i.exec(name) ?? [];
    for (const [drive, word] of [[jointNamed(name), ""], [jointNamed(front), suffix.toLowerCase()]] as const) {
      const part = /^pos(ition)?$/.test(word)
        ? ""
        : drive?.type === "planar" && /^(theta|yaw)$/.test(word)
        ? "angle"
        : word;
      if (!drive || !partsOf(drive).includes(part)) continue;
      return { drive, part, kind: drive.type === "prismatic" || SLIDES.includes(part) ? "length" : "angle" };
    }
    return /^[_%]*(t|times?|(time_?)?stamp)$/i.test(name) ? { part: "", kind: "time" } : undefined;
  };
  return (name) => {
    const plain = withoutUnit(name);
    const bracketed = /^(.*\S)\s*[(（[]([^()[\]]+)[)）\]]$/.exec(name);
    const [, front, unit] = bracketed ?? /^(.+)[._:/ ]([^._:/ ]+)$/.exec(name) ?? [];
    if (plain || !front) return plain;
    // Only brackets mark a unit for certain: `elbow_velocity` is some other column.
    const heading = withoutUnit(front);
    const word = unit.trim().toLowerCase();
    return heading && (bracketed || Object.values(UNITS).some((units) => units.has(word)))
      ? { ...heading, unit: word }
      : undefined;
  };
}
