// The colours that a frame's `color` and `material` anims give to a model's visuals.
import type { Rgba } from "../../model/color.ts";
import type { Model } from "../../model/model.ts";
import type { AnimChange } from "./anim.ts";
import { colorOf, inheritAppearance } from "./appearance.ts";
import type { ScriptCommand } from "./commands.ts";
import { assemblyOf } from "./db/assembly.ts";

export interface AppearanceAnim {
  command: ScriptCommand;
  change: AnimChange;
  /** Those that its path matches. */
  nodes: number[];
}

/** By visual, for those that an anim reaches. An anim that changes none gets a warning. */
export function recolored(model: Model, anims: AppearanceAnim[]): Map<number, Rgba> {
  const { tree, visuals } = model;
  const assembly = assemblyOf(model);
  const changes = new Map<number, AnimChange[]>();
  for (const { change, nodes } of anims) {
    for (const node of nodes) changes.set(node, [...changes.get(node) ?? [], change]);
  }
  const reached = tree.subtrees(changes.keys());
  const colors = new Map<number, Rgba>();
  const felt = new Set<AnimChange | undefined>();
  visuals.forEach(({ node, materials }, visual) => {
    if (!reached[node]) return;
    const look = inheritAppearance(tree, node, assembly?.lookOf ?? (() => undefined), changes);
    colors.set(visual, colorOf(look, assembly?.baseColor(node) ?? materials[0].color));
    for (const change of [look.colorBy, ...look.shaderBy]) felt.add(change);
  });
  for (const { command, change } of anims.filter(({ change }) => !felt.has(change))) {
    const why = assembly
      ? `as in rt, an object's own ${change.kind} wins over the one handed down to it, and arcs inside a region have none`
      : "nothing is drawn below it, or a later anim wins";
    command.warn(`this changes nothing: ${why}.`, `unfelt ${command.words[1]}`);
  }
  return colors;
}
