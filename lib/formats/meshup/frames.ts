// The `frames` list as a tree.
import { quote } from "../../base/errors.ts";
import { suggestion } from "../../base/suggestions.ts";
import { fromColumns, type Mat4 } from "../../math/matrix.ts";
import { type Vec3, vectorAt } from "../../math/vector.ts";
import { type Tree, WORLD } from "../../model/tree.ts";
import type { LuaEntry } from "./entry.ts";
import { frameName, isRootName } from "./names.ts";

/** E is RBDL's: its rows are the child's axes in the parent. */
function jointFrame(entry: LuaEntry): Mat4 {
  const E = entry.field("E");
  const rows = E.items();
  if (!E.exists && !entry.field("r").exists && entry.items().length + entry.keys().length > 0) {
    entry.warn("has neither `r` nor `E`, so it is ignored. Write joint_frame = { r = { x, y, z } }.");
  }
  if (E.exists && rows.length !== 3 && rows.length !== 9) throw E.error("must be three rows of three numbers.");
  const flat = rows.length === 9
    ? E.numbers(9)
    : E.exists
    ? rows.flatMap((row) => row.vector())
    : [1, 0, 0, 0, 1, 0, 0, 0, 1];
  return fromColumns(
    ...[0, 3, 6].map((at) => vectorAt(flat, at)) as [Vec3, Vec3, Vec3],
    entry.field("r").vector([0, 0, 0]),
  );
}

/** Adds the frames to a tree and returns the node of each. One listed before its parent waits for it. */
export function addFrames(tree: Tree, frames: LuaEntry[]): number[] {
  const names = frames.map((frame) => frameName(frame.field("name").text()));
  const parents = frames.map((frame) => frameName(frame.field("parent").text()));
  const nodes: number[] = [];
  const waiting = new Map<string, number[]>();
  frames.forEach((_, first) => {
    const parent = tree.named(parents[first]).at(-1) ?? (isRootName(parents[first]) ? WORLD : undefined);
    if (parent === undefined) {
      return void (waiting.get(parents[first])?.push(first) ?? waiting.set(parents[first], [first]));
    }
    const ready = [[first, parent]];
    for (const [index, parent] of ready) {
      const name = names[index];
      if (tree.named(name).length > 0) {
        frames[index].field("name").warn(`repeats ${quote(name)}, which from here on means this frame.`);
      }
      nodes[index] = tree.add(name, parent, jointFrame(frames[index].field("joint_frame")));
      for (const child of waiting.get(name) ?? []) ready.push([child, nodes[index]]);
      waiting.delete(name);
    }
  });

  const known = new Set(names);
  const stranded = [...waiting.values()].flat();
  const orphan = stranded.find((index) => !known.has(parents[index]));
  if (orphan !== undefined) {
    const others = [...names.filter((name) => name !== names[orphan]), "ROOT"];
    throw frames[orphan].field("parent").error(
      `is ${quote(parents[orphan])}, but no frame has that name.${suggestion(parents[orphan], others)}`,
    );
  }
  if (stranded.length > 0) {
    throw frames[stranded[0]].field("parent").error(
      `of ${quote(names[stranded[0]])} leads into a cycle. Parents must lead up to "ROOT".`,
    );
  }
  return nodes;
}
