import { verticesAt } from "../../lib/mesh/vertices.ts";
import { instantAt } from "../../lib/pose/instant.ts";
import { fc } from "./fast_check.ts";
import { tempFolder } from "./folder.ts";
import { modelOf, movingScenes } from "./moving_scenes.ts";

export const STEM = `=my "wälk" <&> 膝`;

/** The scene's axes as they are in a file that is turned to Y-up. */
export const uprighted = (scene, values, stride) =>
  modelOf(scene).up[2] === 1
    ? values.map((value, i) => i % stride === 1 ? values[i + 1] : i % stride === 2 ? -values[i - 1] : value)
    : values;

/** The world matrices of the frames with these names. */
export function matricesOf(scene, names, time) {
  const { tree } = modelOf(scene);
  const { matrices } = scene.at(time);
  return names.flatMap((name) => [...matrices.subarray(tree.named(name)[0] * 16).subarray(0, 16)]);
}

export function verticesOf(scene, time) {
  const instant = instantAt(modelOf(scene), time);
  return instant.model.visuals.map((_, visual) => [...verticesAt(instant, visual)]);
}

export function roundTrip(title, check, numRuns = 12) {
  Deno.test(title, () =>
    fc.assert(
      fc.asyncProperty(movingScenes, async ({ scene, names }) => {
        using folder = tempFolder();
        await check({ scene, names, pathOf: (extension) => folder.path(STEM + extension) });
      }),
      { numRuns },
    ));
}
