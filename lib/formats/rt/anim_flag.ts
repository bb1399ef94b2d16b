import { ArcstackError, quote, UsageError, type Warn } from "../../base/errors.ts";
import { printWarning } from "../../io/messages.ts";
import type { Rgba } from "../../model/color.ts";
import { copyModel, type Model } from "../../model/model.ts";
import { findNodes } from "../../model/paths.ts";
import { type AnimChange, changeOf } from "./anim.ts";
import { opacityOf } from "./appearance.ts";
import { ScriptCommand, ScriptSource } from "./commands.ts";
import { assemblyOf } from "./db/assembly.ts";
import { commandsOf } from "./splitter.ts";

function parse(text: string, warn: Warn): { path: string; change: AnimChange }[] {
  // "#" starts no comment here: it numbers repeated names in a path.
  const commands = [...commandsOf(text, new ScriptSource("--anim", warn), { comments: false })];
  if (commands.length === 0) throw new UsageError('--anim needs an edit, such as "arm matrix rmul rot 0 0 30".');
  return commands.map((command) => {
    const named = command.name === "anim" && !/^(matrix|color|material|temp|temperature)$/.test(command.keyword(1));
    if (!named) command = new ScriptCommand(["anim", ...command.words], command.source);
    try {
      return { path: command.words[1], change: changeOf(command) };
    } catch (error) {
      throw error instanceof ArcstackError ? new UsageError(error.message) : error;
    }
  });
}

/** Gives the visuals at the nodes `below` another opacity. */
function fade(model: Model, below: Uint8Array, opacity: number): void {
  const faded = ([r, g, b]: Rgba): Rgba => [r, g, b, opacity];
  for (const [node, color] of model.colors) if (below[node]) model.colors.set(node, faded(color));
  model.visuals = model.visuals.map((visual) => {
    if (!below[visual.node]) return visual;
    return {
      ...visual,
      materials: visual.materials.map((material) => ({ ...material, color: faded(material.color) })),
    };
  });
}

/** A copy with the user's edit in rt's `anim` syntax. Paths follow the API's rule, and colours always win. */
export function withAnim(original: Model, text: string, warn: Warn = printWarning): Model {
  const model = copyModel(original);
  for (const { path, change } of parse(text, warn)) {
    const nodes = findNodes(model, path);
    const below = model.tree.subtrees(nodes);
    if (change.kind === "matrix") {
      model.operations.push({ operator: change.operator, nodes, matrix: change.matrix });
    } else if (assemblyOf(model) && !model.visuals.some(({ node }) => below[node])) {
      warn(`--anim: ${quote(path)} has no ${change.kind} of its own. Name the region that it is in.`);
    } else if (change.kind === "color") {
      for (const node of below.keys()) if (below[node]) model.colors.set(node, [...change.color, 1]);
    } else if (change.kind === "material") {
      const opacity = opacityOf(change.shader);
      if (opacity !== undefined || !change.append) fade(model, below, opacity ?? 1);
    }
  }
  return model;
}
