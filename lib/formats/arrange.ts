// Several models in one scene.
import type { Warn } from "../base/errors.ts";
import { axisName } from "../math/axis.ts";
import { fromColumns, IDENTITY, type Mat4, multiply, translation, transposed } from "../math/matrix.ts";
import { dot, scaled } from "../math/vector.ts";
import { sceneBounds, unite } from "../mesh/bounds.ts";
import type { Rgba } from "../model/geometry.ts";
import { joinModel } from "../model/join.ts";
import { createModel, leftOf, type Model } from "../model/model.ts";
import { durationOf } from "../model/timeline.ts";
import { instantAt } from "../pose/instant.ts";

const TINTS: Rgba[] = [[0.2, 0.45, 0.85, 1], [0.95, 0.55, 0.1, 0.6], [0.15, 0.65, 0.4, 0.6], [0.8, 0.35, 0.7, 0.6]];
const SAMPLES = 16;

function axesOf(model: Model): Mat4 {
  return fromColumns(leftOf(model), model.up, model.front);
}

/** How far the whole motion reaches to the model's right and left. */
function sidewaysReach(model: Model): [number, number] {
  const at = (sample: number) => sceneBounds(instantAt(model, durationOf(model) * sample / SAMPLES));
  const box = unite(Array.from({ length: SAMPLES + 1 }, (_, sample) => at(sample))), left = leftOf(model);
  if (!box) return [0, 0];
  const reach = (pick: typeof Math.min): number =>
    left.reduce((sum, part, axis) => sum + pick(part * box.min[axis], part * box.max[axis]), 0);
  return [reach(Math.min), reach(Math.max)];
}

/** Hangs each actor under a frame of its name. Unless `how` is given, their values stay as their files have them. */
export function arrange(actors: { name: string; model: Model }[], how: string | undefined, warn: Warn): Model {
  const first = actors[0].model, scene = createModel(first.up, first.front);
  let edge: number | undefined;
  actors.forEach(({ name, model }, index) => {
    let matrix = how ? multiply(axesOf(first), transposed(axesOf(model))) : IDENTITY;
    if (how === "side-by-side") {
      const [low, high] = sidewaysReach(model), shift = edge === undefined ? 0 : edge + (high - low) / 4 - low;
      matrix = multiply(translation(scaled(leftOf(first), shift)), matrix);
      edge = high + shift;
    } else if (!how && dot(model.up, first.up) < 0.999) {
      warn(
        `${name} has ${axisName(model.up)} up, but ${actors[0].name} has ${axisName(first.up)}. ` +
          "To stand both upright, use --arrange (the option `arrange` in code).",
      );
    }
    const start = scene.tree.size;
    joinModel(scene, model, { name, matrix });
    for (let node = start; how === "overlay" && node < scene.tree.size; node++) {
      scene.colors.set(node, TINTS[index % TINTS.length]);
    }
  });
  return scene;
}
