import assert from "node:assert/strict";
import { parseXml } from "../../../lib/codecs/xml/parse.ts";
import { load } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { withSkin } from "../../support/moving_scenes.ts";
import { roundTrip, STEM, verticesOf } from "../../support/round_trip.ts";

const quiet = { onWarning() {} };
const strict = { onWarning: assert.fail };

for (const extension of [".xml", ".bin", ".pc2", ".mdd"]) {
  roundTrip(`a ${extension} bake with its OBJ keeps every vertex in order`, async ({ scene, pathOf }) => {
    const [bake, obj] = await (scene = withSkin(scene)).save(pathOf(extension), quiet);
    const again = await load(obj, bake, strict);
    assertClose(again.duration, 0.5, 1e-6);
    for (const time of [0, 0.5]) assertClose(verticesOf(again, time).flat(), verticesOf(scene, time).flat(), 1e-5);
    if (extension !== ".xml") return;
    const { children: [name] } = parseXml(Deno.readTextFileSync(bake));
    assert.equal(name.text.trim(), STEM);
  }, 6);
}
