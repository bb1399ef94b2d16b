// The techniques that draw each layer of meshes, and which batches each is for.
import { type Batch, INSTANCE_ALPHA, type RenderLayer } from "../drawing/batches.ts";
import type { TechniqueName } from "./pipelines.ts";

/**
 * The steps that draw each layer, in order. Ghosts lay down their depth first, so that only their outside shows. So do
 * the solid parts of a blended texture, which then hide what is behind them in any order of drawing.
 */
export const STEPS: [RenderLayer, TechniqueName[]][] = [
  ["solid", ["opaque"]],
  ["arrow", ["hiddenArrow"]],
  ["arrow", ["opaque"]],
  ["glass", ["transparentDepth"]],
  ["glass", ["transparentBack", "transparentFront", "transparent"]],
  ["ghost", ["ghostDepth"]],
  ["ghost", ["ghost"]],
  ["front", ["overlay"]],
];

/** A transparent batch is drawn once if it is sorted or has one side. Otherwise its back faces come first. */
export function needsStep(batch: Batch, technique: TechniqueName, isSorted: boolean): boolean {
  if (batch.layer !== "glass") return true;
  if (technique === "transparentDepth") return batch.shading !== undefined && batch.instances[INSTANCE_ALPHA] === 1;
  const isDrawnOnce = isSorted || batch.hiddenSide !== undefined;
  return isDrawnOnce === (technique === "transparent");
}

/** A transparent batch has one instance, which casts a shadow if it is at least half opaque. */
export function castsShadow({ layer, instances }: Batch): boolean {
  return layer === "solid" || (layer === "glass" && instances[INSTANCE_ALPHA] >= 0.5);
}
