// Which top frames a BVH file gets. Most programs read only one ROOT.
import { type Model, skinJointsOf } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";

/**
 * The top frames to write, and those to leave out. In a scene with a skin, a branch that has none of its joints and
 * never moves only holds a mesh, a camera or a light, so it is left out.
 */
export function chooseTops(model: Model, moves: (node: number) => boolean): { kept: number[]; leftOut: number[] } {
  const { parents, size } = model.tree;
  const tops = [...model.tree.names.keys()].filter((node) => parents[node] === WORLD);
  const joints = skinJointsOf(model);
  if (joints.size === 0 || tops.length === 1) return { kept: tops, leftOut: [] };

  // Children come after their parents, so one pass backwards marks every branch that is needed.
  const needed = new Set<number>();
  for (let node = size - 1; node >= 0; node--) {
    if (!needed.has(node) && !joints.has(node) && !moves(node)) continue;
    needed.add(node);
    needed.add(parents[node]);
  }
  return { kept: tops.filter((node) => needed.has(node)), leftOut: tops.filter((node) => !needed.has(node)) };
}
