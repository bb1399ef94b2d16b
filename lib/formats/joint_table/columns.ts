// What the names in a joint table's header mean.
import { isReversed, REVERSED_MARK } from "./missing_joints.ts";
import { printable } from "../../base/format_text.ts";
import { DEGREE, METERS_PER_UNIT } from "../../math/units.ts";
import { coordinateName, POSITION_PARTS } from "../../model/joints.ts";
import type { Model } from "../../model/model.ts";

/** A table may give these in place of a quaternion. */
export const TURNS = ["roll", "pitch", "yaw"];

/** What a value is multiplied by to give radians, metres or seconds. A quaternion has no unit. */
export const UNITS = {
  angle: new Map([["rad", 1], ["radians", 1], ["deg", DEGREE], ["degrees", DEGREE], ["°", DEGREE]]),
  length: new Map<string, number>(Object.entries(METERS_PER_UNIT)),
  time: new Map([["s", 1], ["sec", 1], ["seconds", 1], ["ms", 1e-3], ["us", 1e-6], ["µs", 1e-6], ["ns", 1e-9]]),
};

/** Without brackets, other words are more likely part of a name, as in `wrist_ft`. */
const BARE_UNITS = new Set([...UNITS.angle.keys(), "m", "cm", "mm", ...UNITS.time.keys()]);

/** The coordinates whose names have one stem: those of one joint, or of one frame. */
export interface CoordinateGroup {
  stem: string;
  /** The index of each part's coordinate. */
  parts: Map<string, number>;
}

export interface Heading {
  /** Undefined for the time. */
  group?: CoordinateGroup;
  /** Which of the group's values; empty if it has only one. */
  part: string;
  kind: keyof typeof UNITS;
  unit?: string;
  /** Whether the column's axis is opposite to its joint's. */
  isNegated?: boolean;
}

/** From a column's name to its meaning, which is undefined if the name is not known. */
export type HeadingReader = (name: string) => Heading | undefined;

/** A name as a header can hold it: on one line, and with no `#`, which would start a comment. */
export function headerText(name: string): string {
  return printable(name).replaceAll("#", "_").trim();
}

function groupsOf({ joints }: Model): CoordinateGroup[] {
  const byStem = Map.groupBy(joints.coordinates.entries(), ([, { stem }]) => stem);
  return [...byStem].map(([stem, own]) => ({ stem, parts: new Map(own.map(([index, { part }]) => [part, index])) }));
}

/** URDF's planar joint. It has columns for x, y and z, even for one that does not lie in its plane. */
export function isPlanar({ parts }: CoordinateGroup): boolean {
  return parts.has("angle");
}

function partsOf(group: CoordinateGroup): string[] {
  const others = isPlanar(group) ? POSITION_PARTS : group.parts.has("qw") ? TURNS : [];
  return [...new Set([...group.parts.keys(), ...others])];
}

/** All the names that a column may have, in their plainest form. */
export function columnNames(model: Model): string[] {
  return groupsOf(model).flatMap((group) => partsOf(group).map((part) => coordinateName(group.stem, part)));
}

function headingOf(model: Model, group: CoordinateGroup, word: string): Heading | undefined {
  let part = word;
  if (/^pos(ition)?$/.test(word)) part = "";
  if (isPlanar(group) && /^(theta|yaw)$/.test(word)) part = "angle";
  if (!partsOf(group).includes(part)) return undefined;
  const coordinate = model.joints.coordinates[group.parts.get(part) ?? -1];
  const isLength = coordinate ? coordinate.kind === "length" : POSITION_PARTS.includes(part);
  return { group, part, kind: isLength ? "length" : "angle" };
}

export function headingReader(model: Model): HeadingReader {
  const groups = groupsOf(model);
  const exact = new Map(groups.map((group) => [group.stem, group]));
  const folded = Map.groupBy(groups, ({ stem }) => headerText(stem).normalize().toLowerCase());
  const groupNamed = (name: string): CoordinateGroup | undefined => {
    // A writer puts an apostrophe before a name that a spreadsheet would take for a formula.
    const bare = name.replace(/^'(?=[-+=@])/, "");
    const alike = folded.get(bare.normalize().toLowerCase());
    return exact.get(name) ?? exact.get(bare) ?? (alike?.length === 1 ? alike[0] : undefined);
  };

  const withoutUnit = (name: string): Heading | undefined => {
    const [, front = "", suffix = ""] = /^(.+)[._:/ ]([a-z]+)$/i.exec(name) ?? [];
    for (const [group, word] of [[groupNamed(name), ""], [groupNamed(front), suffix.toLowerCase()]] as const) {
      const heading = group && headingOf(model, group, word);
      if (heading) return heading;
    }
    return /^[_%]*(t|times?|(time_?)?stamp)$/i.test(name) ? { part: "", kind: "time" } : undefined;
  };

  const withUnit = (name: string): Heading | undefined => {
    const plain = withoutUnit(name);
    const bracketed = /^(.*\S)\s*[(（[]([^()[\]]+)[)）\]]$/.exec(name);
    const [, front, unit] = bracketed ?? /^(.+)[._:/ ]([^._:/ ]+)$/.exec(name) ?? [];
    if (plain || !front) return plain;
    // Only brackets mark a unit for certain: `elbow_velocity` is some other column.
    const heading = withoutUnit(front);
    const word = unit.trim().toLowerCase();
    return heading && (bracketed || BARE_UNITS.has(word)) ? { ...heading, unit: word } : undefined;
  };

  return (name) => {
    const heading = withUnit(name.replace(REVERSED_MARK, ""));
    const coordinate = heading?.group?.parts.get(heading.part);
    if (coordinate === undefined || !REVERSED_MARK.test(name)) return heading;
    return { ...heading!, isNegated: !isReversed(model, coordinate) };
  };
}
