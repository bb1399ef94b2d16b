// Several models in one scene.
import type { Warn } from "../base/errors.ts";
import { axisName } from "../math/axis.ts";
import { fromColumns, IDENTITY, type Mat4, multiply, translation, transposed } from "../math/matrix.ts";
import { dot, scaled } from "../math/vector.ts";
import { sceneBounds, unionOfBounds } from "../mesh/bounds.ts";
import { unitMismatch } from "../mesh/unit_mismatch.ts";
import type { Rgba } from "../model/color.ts";
import { joinModel } from "../model/join.ts";
import { createModel, leftOf, type Model } from "../model/model.ts";
import { inUnit } from "../model/rescale.ts";
import { durationOf } from "../model/timeline.ts";
import { instantAt } from "../pose/instant.ts";
import type { Actor } from "./actors.ts";
import type { LoadOptions } from "./option_types.ts";

const TINTS: Rgba[] = [[0.2, 0.45, 0.85, 1], [0.95, 0.55, 0.1, 0.6], [0.15, 0.65, 0.4, 0.6], [0.8, 0.35, 0.7, 0.6]];
const SAMPLES = 16;

function axesOf(model: Model): Mat4 {
  return fromColumns(leftOf(model), model.up, model.front);
}

/** The least and the greatest coordinate of the whole motion, along the model's left. */
function sidewaysSpan(model: Model): [low: number, high: number] {
  const sampleTimes = Array.from({ length: SAMPLES + 1 }, (_, sample) => durationOf(model) * sample / SAMPLES);
  const box = unionOfBounds(sampleTimes.map((time) => sceneBounds(instantAt(model, time))));
  if (!box) return [0, 0];
  let low = 0;
  let high = 0;
  for (const [axis, part] of leftOf(model).entries()) {
    low += Math.min(part * box.min[axis], part * box.max[axis]);
    high += Math.max(part * box.min[axis], part * box.max[axis]);
  }
  return [low, high];
}

/** The first actor whose unit is known. The others are measured against it. */
function unitSetter(actors: Actor[]): Actor | undefined {
  return actors.find(({ model }) => model.metersPerUnit !== undefined);
}

function inOneUnit(actors: Actor[]): Actor[] {
  const meters = unitSetter(actors)?.model.metersPerUnit;
  return meters === undefined ? actors : actors.map((actor) => ({ ...actor, model: inUnit(actor.model, meters) }));
}

function warnOfUnits(actors: Actor[], warn: Warn): void {
  const setter = unitSetter(actors);
  const mismatches = actors.flatMap((actor) => (setter && unitMismatch(setter, actor)) ?? []);
  if (mismatches.length === 0) return;
  warn(
    mismatches.length === 1 ? mismatches[0] : `${mismatches[0]} So for ${mismatches.length - 1} more of the models.`,
  );
}

/** Hangs each actor under a frame of its name. Unless `how` is given, their values stay as their files have them. */
export function arrange(given: Actor[], how: LoadOptions["arrange"], warn: Warn): Model {
  const actors = how ? inOneUnit(given) : given;
  warnOfUnits(actors, warn);
  const first = actors[0].model;
  const scene = createModel(first.up, first.front);
  /** How far the row reaches so far, along the first model's left. */
  let rowEnd: number | undefined;
  for (const [index, { name, model }] of actors.entries()) {
    // Turn the model to the first one's axes.
    let matrix = IDENTITY;
    if (how) {
      matrix = multiply(axesOf(first), transposed(axesOf(model)));
    } else if (dot(model.up, first.up) < 0.999) {
      warn(
        `${name} has ${axisName(model.up)} up, but ${actors[0].name} has ${axisName(first.up)}. ` +
          "To stand both upright, use --arrange (the option `arrange` in code).",
      );
    }

    // In a row, leave a gap of a quarter of the model's width.
    if (how === "side-by-side") {
      const [low, high] = sidewaysSpan(model);
      const shift = rowEnd === undefined ? 0 : rowEnd + (high - low) / 4 - low;
      matrix = multiply(translation(scaled(leftOf(first), shift)), matrix);
      rowEnd = high + shift;
    }

    const firstNode = scene.tree.size;
    joinModel(scene, model, { name, matrix });

    // In one place, tell the models apart by colour.
    if (how === "overlay") {
      for (let node = firstNode; node < scene.tree.size; node++) scene.colors.set(node, TINTS[index % TINTS.length]);
    }
  }
  return scene;
}
