// Scenes and poses as text for people.
import { brief, columns, counted, printable } from "../base/format_text.ts";
import { axisName } from "../math/axis.ts";
import { originOf } from "../math/matrix.ts";
import { decompose } from "../math/quaternion.ts";
import { clipNames, type Model, playingClips } from "../model/model.ts";
import { durationOf } from "../model/timeline.ts";
import { type Tree, WORLD } from "../model/tree.ts";
import { type Instant, worldOf } from "../pose/instant.ts";

const DEEPEST_INDENT = 24;

/** The first `rows` nodes, depth first, each with its branch drawn before its name. */
export function outline(tree: Tree, rows = Infinity): { node: number; text: string }[] {
  const children = Map.groupBy(tree.names.keys(), (node) => tree.parents[node]);
  const lines: { node: number; text: string }[] = [];
  const pending = (children.get(WORLD) ?? []).toReversed().map((node) => ({ node, branch: "/", indent: "" }));
  while (pending.length > 0 && lines.length < rows) {
    const { node, branch, indent } = pending.pop()!;
    lines.push({ node, text: branch + printable(tree.labels[node]) });
    const kept = indent.slice(0, DEEPEST_INDENT * 2);
    children.get(node)?.toReversed().forEach((child, fromEnd) =>
      pending.push({ node: child, branch: kept + (fromEnd ? "├ " : "└ "), indent: kept + (fromEnd ? "│ " : "  ") })
    );
  }
  return lines;
}

function omitted(tree: Tree, rows: number): string[] {
  return tree.size > rows ? [`... and ${tree.size - rows} more frames; String(...) shows all`] : [];
}

/** What to say of each node beside its name. */
function remarks(model: Model): Map<number, { text: string }[]> {
  const visuals = [...Map.groupBy(model.visuals, ({ node }) => node)].flatMap(([node, own]) => {
    const morphs = own.flatMap(({ mesh }) => typeof mesh === "function" ? [] : mesh.morphs ?? []).map(({ name }) =>
      name
    );
    const shown = morphs.length > 20 ? [...morphs.slice(0, 20), `${morphs.length - 20} more`] : morphs;
    return [
      counted(own.length, own.some(({ skin }) => skin) ? "skinned visual" : "visual"),
      ...morphs.length > 0 ? [`morph targets (${shown.join(", ")})`] : [],
    ].map((text) => ({ node, text }));
  });
  return Map.groupBy([
    ...visuals,
    ...model.points.map(({ node, name }) => ({ node, text: `point ${name}` })),
    ...model.operations.flatMap(({ nodes, operator, placesFrame }) =>
      Array.from(nodes, (node) => ({ node, text: placesFrame ? "moving" : operator }))
    ),
    ...[...model.hidden].map((node) => ({ node, text: "hidden" })),
  ], ({ node }) => node);
}

export function describeScene(model: Model, { rows = Infinity } = {}): string {
  const { tree, visuals, clips } = model, notes = remarks(model), playing = playingClips(model).map(({ name }) => name);
  const lines = outline(tree, rows),
    width = Math.min(48, lines.reduce((widest, { text }) => Math.max(widest, text.length), 0));
  const clipList = clipNames(model).map((name) => {
    const duration = brief(clips.find((clip) => clip.name === name)!.duration);
    return `${printable(name)} (${duration} s${playing.includes(name) ? ", playing" : ""})`;
  });
  return [
    `Scene: ${counted(tree.size, "frame")}, ${counted(visuals.length, "visual")}, ${brief(durationOf(model))} s, ${
      axisName(model.up)
    } up`,
    ...lines.map(({ node, text }) =>
      `${text.padEnd(width)}  ${printable(notes.get(node)?.map((note) => note.text).join(", ") ?? "")}`.trimEnd()
    ),
    ...omitted(tree, rows),
    ...clipList.length > 0 ? [`Clips: ${clipList.join(", ")}`] : [],
  ].join("\n");
}

export function describePose(instant: Instant, { rows = Infinity } = {}): string {
  const { tree } = instant.model;
  const table = outline(tree, rows).map(({ node, text }) => {
    const world = worldOf(instant, node);
    return [
      text,
      ...[...originOf(world), ...decompose(world).rotation].map((value) =>
        value.toFixed(4).replace(/^-(?=[0.]+$)/, "")
      ),
    ];
  });
  const heading = ["frame", "x", "y", "z", "qx", "qy", "qz", "qw"];
  return [`Pose at ${brief(instant.time)} s`, ...columns([heading, ...table]), ...omitted(tree, rows)].join("\n");
}
