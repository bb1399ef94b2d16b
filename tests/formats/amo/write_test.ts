import { load } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { withSkin } from "../../support/moving_scenes.ts";
import { matricesOf, roundTrip, verticesOf } from "../../support/round_trip.ts";

const TIMES = [0, 0.25, 0.5];
const quiet = { onWarning() {} };

roundTrip("Animated OBJ keeps poses, and skins with their bind pose", async ({ scene, names, pathOf }) => {
  const again = await load(...await (scene = withSkin(scene)).save(pathOf(".amo"), quiet), quiet);
  for (const time of [...TIMES, 0.4]) {
    assertClose(
      matricesOf(again, names.map((name) => name.replace(/#| (?![1-9]\d*$)(?=[-,\d])/g, "_")), time),
      matricesOf(scene, names, time),
      1e-8,
    );
    assertClose(verticesOf(again, time).flat(), verticesOf(scene, time).flat(), 1e-4);
  }
});
