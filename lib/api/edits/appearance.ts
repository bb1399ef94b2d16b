// The edits that colour and hide frames.
import { type Color, parseColor } from "../../model/color.ts";
import type { Model } from "../../model/model.ts";
import { findNodes } from "../../model/paths.ts";
import type { Change } from "./history.ts";

/** The frames that a colour for this path goes to: those matched and, for each that has no visual, all below it. */
export function coloredNodes(model: Model, path: string): number[] {
  const matched = findNodes(model, path);

  // Find those that have no visual. Search from the end: a scene that is built in a loop colours its newest frame.
  const withoutVisual = new Set(matched);
  for (let i = model.visuals.length - 1; i >= 0 && withoutVisual.size > 0; i--) {
    withoutVisual.delete(model.visuals[i].node);
  }
  if (withoutVisual.size === 0) return matched;

  const isColored = model.tree.subtrees(withoutVisual);
  for (const node of matched) isColored[node] = 1;
  return [...isColored.keys()].filter((node) => isColored[node]);
}

export function colorEdit(path: string, color: Color): Change {
  const rgba = parseColor(color);
  return (model) => {
    for (const node of coloredNodes(model, path)) model.colors.set(node, rgba);
  };
}

export function hideEdit(path: string, hidden = true): Change {
  return (model) => {
    for (const node of findNodes(model, path)) {
      if (hidden) model.hidden.add(node);
      else model.hidden.delete(node);
    }
  };
}
