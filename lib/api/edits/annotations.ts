// The edits that put points, lines and labels on frames.
import { ArcstackError, quote, UsageError } from "../../base/errors.ts";
import { inspectBriefly } from "../../base/format_text.ts";
import { withDefaults } from "../../base/options.ts";
import { toVec3 } from "../../math/axis.ts";
import type { Vec3 } from "../../math/vector.ts";
import { parseColor } from "../../model/color.ts";
import type { Label } from "../../model/model.ts";
import { findNode, findNodes, pointForPath } from "../../model/paths.ts";
import type { LabelOptions, LineOptions, PointOptions } from "../option_types.ts";
import { LINE_OPTIONS, POINT_OPTIONS } from "../options.ts";
import type { Vector3 } from "../three_types.ts";
import type { Change } from "./history.ts";

export function checkName(call: string, name: string): void {
  if (typeof name !== "string" || name === "") {
    throw new UsageError(`${call}: expected a name, found ${inspectBriefly(name)}.`);
  }
}

export function pointEdit(
  path: string,
  name: string,
  place: Vec3 | Vector3 = [0, 0, 0],
  options: PointOptions = {},
): Change {
  checkName("point", name);
  const position = toVec3(place, "a point's position");
  const color = parseColor(withDefaults(POINT_OPTIONS, options).color);
  return (model) => {
    const node = findNode(model, path);
    const existing = model.points.findIndex((point) => point.name === name);
    if (existing < 0) {
      model.points.push({ name, node, position, color, lineWidth: 0 });
      return;
    }

    // A point of that name is moved, and keeps its look.
    const old = model.points[existing];
    if (old.node !== node) {
      const owner = quote(model.tree.labels[old.node]);
      throw new ArcstackError(
        `there is already a point ${quote(name)}, on ${owner}. Remove it, or choose another name.`,
      );
    }
    model.points[existing] = { ...old, position, color: options.color === undefined ? old.color : color };
  };
}

export function lineEdit(path: string, places: (Vec3 | Vector3)[] | null, options: LineOptions = {}): Change {
  if (places !== null && !(Array.isArray(places) && places.length > 1)) {
    const expected = "two or more positions, such as [[0, 0, 0], [0, 0, 1]]";
    throw new UsageError(`line takes ${expected}; found ${inspectBriefly(places)}.`);
  }
  const positions = places?.map((place) => toVec3(place, "a line's position"));
  const color = options.color === undefined ? undefined : parseColor(options.color);
  const { width } = withDefaults(LINE_OPTIONS, options);
  return (model) => {
    const nodes = new Set(findNodes(model, path));
    if (!positions) model.lines = model.lines.filter(({ node }) => !nodes.has(node));
    else for (const node of nodes) model.lines.push({ node, positions, color, width });
  };
}

export function labelEdit(path: string, text?: string | null, options: LabelOptions = {}): Change {
  if (text !== undefined && text !== null && typeof text !== "string") {
    throw new UsageError(`a label is a text, or null for none; found ${inspectBriefly(text)}.`);
  }
  const color = options.color === undefined ? undefined : parseColor(options.color);
  return (model) => {
    const point = pointForPath(model, path);
    const nodes = new Set(point === undefined ? findNodes(model, path) : [model.points[point].node]);
    const labelOf = (node: number): Label => {
      const name = point === undefined ? model.tree.labels[node] : path;
      return { node, point, text: text ?? name, color };
    };
    const others = model.labels.filter((label) => label.point !== point || !nodes.has(label.node));
    model.labels = text === null ? others : [...others, ...[...nodes].map(labelOf)];
  };
}
