import { Scene } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { movingScenes } from "../../support/moving_scenes.ts";

Deno.test("a scene comes back from three", async () => {
  await fc.assert(
    fc.property(movingScenes, ({ scene }) => {
      const again = Scene.fromThree(scene.toThree());
      for (const path of scene.paths) {
        assertClose(again.at(0.4).world(path.slice(1)).elements, scene.at(0.4).world(path).elements, 1e-5);
      }
    }),
    { numRuns: 8 },
  );
});
