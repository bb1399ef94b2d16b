import type { Rgba } from "../../model/color.ts";
import { quote } from "../../base/errors.ts";
import { suggestion } from "../../base/suggestions.ts";
import type { Point } from "../../model/model.ts";
import type { Tree } from "../../model/tree.ts";
import type { LuaEntry } from "./entry.ts";
import { frameName, isRootName } from "./names.ts";

/** Points may be a list of tables with a `name`, or a map from names to tables. */
function named(points: LuaEntry, fallback: string): [string, LuaEntry][] {
  const listed = points.items().map((point, index): [string, LuaEntry] => [
    point.field("name").exists ? point.field("name").text() : `${fallback}_${index + 1}`,
    point,
  ]);
  return [...listed, ...points.namedTables()];
}

const MARKER_COLOR: Rgba = [0.9, 0.2, 0.55, 1];

/** The `markers` of a frame: a place for each name. MeshUp ignores them, so a fault in one is only a warning. */
function markersOf(frame: LuaEntry, node: number): Point[] {
  const markers = frame.field("markers");
  const read = (): Point[] => {
    if (markers.items().length > 0) {
      markers.warn("has entries with no name, which are left out. Write NAME = { x, y, z }.");
    }
    return markers.keys().flatMap((name) => {
      const entry = markers.field(name);
      const position = entry.orWarn(() => entry.vector());
      return position ? { name, node, position, color: MARKER_COLOR, lineWidth: 0 } : [];
    });
  };
  return markers.orWarn(read) ?? [];
}

/** Those of each frame, then those of the model's own list, which have other defaults, and then the markers. */
export function readPoints(tree: Tree, frames: { frame: LuaEntry; node: number }[], modelPoints: LuaEntry): Point[] {
  const points = new Map<string, Point>();
  const add = (name: string, entry: LuaEntry, node: number, inFrame: boolean): void => {
    const [usual, other] = (inFrame ? ["coordinates", "point"] : ["point", "coordinates"]).map((key) =>
      entry.field(key)
    );
    if (points.has(name)) return entry.warn(`repeats the point ${quote(name)}; the first one is kept.`);
    points.set(name, {
      name,
      node,
      position: (usual.exists || !other.exists ? usual : other).vector(),
      color: entry.field("color").color(inFrame ? [1, 1, 1] : [1, 0.5, 0.5]),
      lineWidth: entry.field("draw_line").flag(!inFrame) ? entry.field("line_width").number(1) : 0,
    });
  };
  for (const { frame, node } of frames) {
    for (const [name, entry] of named(frame.field("points"), tree.names[node])) add(name, entry, node, true);
  }
  for (const [name, entry] of named(modelPoints, "point")) {
    const body = entry.field("body").text();
    const node = tree.named(frameName(body)).at(-1);
    if (node !== undefined) add(name, entry, node, false);
    else {entry.warn(
        `is left out: its body ${quote(body)} is not a frame.${isRootName(body) ? "" : suggestion(body, tree.names)}`,
      );}
  }
  for (const marker of frames.flatMap(({ frame, node }) => markersOf(frame, node))) {
    // A model often lists a marker as a point too, so that MeshUp draws it. Any other repeat starts with its frame's name.
    const earlier = points.get(marker.name);
    if (earlier?.node === marker.node && String(earlier.position) === String(marker.position)) continue;
    const name = earlier ? `${tree.labels[marker.node]}/${marker.name}` : marker.name;
    points.set(name, { ...marker, name });
  }
  return [...points.values()];
}
