import assert from "node:assert/strict";
import { load } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { modelOf, withSkin } from "../../support/moving_scenes.ts";
import { assertValid } from "../../support/peers/gltf.ts";
import { matricesOf, roundTrip, uprighted, verticesOf } from "../../support/round_trip.ts";

const TIMES = [0, 0.25, 0.5];

const strict = { onWarning: assert.fail };

const sorted = (lists) => lists.toSorted((a, b) => a[0] - b[0]);

for (const extension of [".glb", ".gltf"]) {
  roundTrip(`${extension} keeps names, poses, colours and the order of vertices`, async ({ scene, names, pathOf }) => {
    const [path] = await (scene = withSkin(scene)).save(pathOf(extension), strict);
    const again = await load(path, strict);
    await assertValid(path);
    for (const time of [...TIMES, 0.4]) {
      assertClose(matricesOf(again, names, time), uprighted(scene, matricesOf(scene, names, time), 4), 1e-5);
      const expected = sorted(verticesOf(scene, time));
      sorted(verticesOf(again, time)).forEach((list, i) =>
        assertClose(list.slice(0, expected[i].length), uprighted(scene, expected[i], 3), 1e-4)
      );
    }
    const colors = (one) => sorted(modelOf(one).visuals.map(({ materials }) => materials[0].color)).flat();
    assertClose(colors(again), colors(scene), 1e-6);
  });
}
