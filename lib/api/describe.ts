// Scenes and poses as text for people.
import { quote } from "../base/errors.ts";
import { DEGREE } from "../math/units.ts";
import { coordinatesOfJoint, type ModelCoordinate } from "../model/joints.ts";
import { totalMass } from "../pose/center_of_mass.ts";
import { brief, columns, counted, printable } from "../base/format_text.ts";
import { axisName } from "../math/axis.ts";
import { originOf } from "../math/matrix.ts";
import { decompose } from "../math/quaternion.ts";
import type { Visual } from "../model/geometry.ts";
import { clipNames, type Model, playingClips } from "../model/model.ts";
import { durationOf } from "../model/timeline.ts";
import { type Tree, WORLD } from "../model/tree.ts";
import { type Instant, worldOf } from "../pose/instant.ts";

/** In levels of the tree. */
const DEEPEST_INDENT = 24;
/** In characters. */
const WIDEST_TREE = 48;
const MOST_TARGETS = 20;

/** The first `rows` nodes, depth first, each with its branch drawn before its name. */
export function outline(tree: Tree, rows = Infinity): { node: number; text: string }[] {
  const children = Map.groupBy(tree.names.keys(), (node) => tree.parents[node]);
  const lines: { node: number; text: string }[] = [];
  const pending = (children.get(WORLD) ?? []).toReversed().map((node) => ({ node, branch: "/", indent: "" }));
  while (pending.length > 0 && lines.length < rows) {
    const { node, branch, indent } = pending.pop()!;
    lines.push({ node, text: branch + printable(tree.labels[node]) });
    const kept = indent.slice(0, DEEPEST_INDENT * 2);
    const lastFirst = children.get(node)?.toReversed() ?? [];
    for (const child of lastFirst) {
      const isLast = child === lastFirst[0];
      pending.push({ node: child, branch: kept + (isLast ? "└ " : "├ "), indent: kept + (isLast ? "  " : "│ ") });
    }
  }
  return lines;
}

function omitted(tree: Tree, rows: number): string[] {
  return tree.size > rows ? [`... and ${tree.size - rows} more frames; String(...) shows all`] : [];
}

function describeVisuals(visuals: Visual[]): string[] {
  const isSkinned = visuals.some(({ skin }) => skin);
  const count = counted(visuals.length, isSkinned ? "skinned visual" : "visual");
  const targets = visuals.flatMap(({ mesh }) => typeof mesh === "function" ? [] : mesh.morphs ?? []);
  if (targets.length === 0) return [count];
  const names = targets.slice(0, MOST_TARGETS).map(({ name }) => name);
  if (targets.length > MOST_TARGETS) names.push(`${targets.length - MOST_TARGETS} more`);
  return [count, `morph targets (${names.join(", ")})`];
}

/** What to say of each node beside its name. */
function notesByNode(model: Model): Map<number, string[]> {
  const notes = new Map<number, string[]>();
  const note = (node: number, ...texts: string[]): void => {
    if (!notes.has(node)) notes.set(node, []);
    notes.get(node)!.push(...texts);
  };
  for (const [node, own] of Map.groupBy(model.visuals, ({ node }) => node)) note(node, ...describeVisuals(own));
  for (const { node, name } of model.points) note(node, `point ${name}`);
  for (const [node, own] of Map.groupBy(model.lines, ({ node }) => node)) note(node, counted(own.length, "line"));
  for (const { node, text } of model.labels) note(node, `label ${quote(text)}`);
  for (const { node } of model.reaches) note(node, "reach");
  for (const { nodes, operator, matrix, placesFrame } of model.operations) {
    if (placesFrame && typeof matrix !== "function") continue;
    for (const node of Array.from(nodes)) note(node, placesFrame ? "moving" : operator);
  }
  for (const node of model.hidden) note(node, "hidden");
  return notes;
}

function describeClips(model: Model): string[] {
  const playing = playingClips(model).map(({ name }) => name);
  const clips = clipNames(model).map((name) => {
    const { duration } = model.clips.find((clip) => clip.name === name)!;
    return `${printable(name)} (${brief(duration)} s${playing.includes(name) ? ", playing" : ""})`;
  });
  return clips.length > 0 ? [`Clips: ${clips.join(", ")}`] : [];
}

/** An angle is shown in degrees too, as flags take those. */
function rangeText({ range, kind }: ModelCoordinate): string {
  if (!range) return "";
  const inDegrees = range.map((end) => Number((end / DEGREE).toFixed(1))).join(" to ");
  return range.map(brief).join(" to ") + (kind === "angle" ? ` (${inDegrees} degrees)` : "");
}

/** A line for each listed coordinate: its name, its frame, its joint, its range, and what else there is to say. */
function describeCoordinates({ joints, tree, jointValues }: Model, rows: number): string[] {
  const { listed, coordinates } = joints;
  if (listed.length === 0) return [];
  const table = listed.slice(0, rows).map((index) => {
    const { name, node, follows, locked } = coordinates[index];
    const { type } = joints.movingAt(node).findLast((joint) => coordinatesOfJoint(joint).includes(index))!;
    const value = jointValues.get(index);
    const notes = [
      rangeText(coordinates[index]),
      follows && `follows ${coordinates[follows.leader].name}`,
      locked && "locked",
      value !== undefined && `set to ${typeof value === "function" ? "a function" : brief(value)}`,
    ];
    return [name, `${type} of ${tree.labels[node]}`, notes.filter(Boolean).join(", ")].map((cell) => printable(cell));
  });
  const widths = [0, 1].map((i) =>
    Math.min(WIDEST_TREE, table.reduce((most, row) => Math.max(most, row[i].length), 0))
  );
  const lines = table.map(([name, joint, notes]) =>
    `  ${name.padEnd(widths[0])}  ${joint.padEnd(widths[1])}  ${notes}`.trimEnd()
  );
  const more = listed.length > rows ? [`  ... and ${listed.length - rows} more; scene.coordinates has all`] : [];
  return [`Joints: ${counted(listed.length, "coordinate")}`, ...lines, ...more];
}

export function describeScene(model: Model, { rows = Infinity } = {}): string {
  const { tree, visuals } = model;
  const counts = `${counted(tree.size, "frame")}, ${counted(visuals.length, "visual")}`;
  const heading = `Scene: ${counts}, ${brief(durationOf(model))} s, ${axisName(model.up)} up`;

  // The tree, with the notes in a column beside it.
  const notes = notesByNode(model);
  const branches = outline(tree, rows);
  const longest = branches.reduce((most, { text }) => Math.max(most, text.length), 0);
  const width = Math.min(WIDEST_TREE, longest);
  const lines = branches.map(({ node, text }) => {
    const beside = printable(notes.get(node)?.join(", ") ?? "");
    return `${text.padEnd(width)}  ${beside}`.trimEnd();
  });
  const mass = model.bodies.size > 0 ? [`Mass: ${brief(totalMass(model))}`] : [];
  const details = [...describeCoordinates(model, rows / 2), ...mass, ...describeClips(model)];
  return [heading, ...lines, ...omitted(tree, rows), ...details].join("\n");
}

/** Four decimals, with no minus sign before a zero. */
function fixed(value: number): string {
  return value.toFixed(4).replace(/^-(?=[0.]+$)/, "");
}

export function describePose(instant: Instant, { rows = Infinity } = {}): string {
  const { tree } = instant.model;
  const table = outline(tree, rows).map(({ node, text }) => {
    const world = worldOf(instant, node);
    return [text, ...originOf(world).map(fixed), ...decompose(world).rotation.map(fixed)];
  });
  const heading = ["frame", "x", "y", "z", "qx", "qy", "qz", "qw"];
  return [`Pose at ${brief(instant.time)} s`, ...columns([heading, ...table]), ...omitted(tree, rows)].join("\n");
}
