import assert from "node:assert/strict";
import { load } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { modelOf } from "../../support/moving_scenes.ts";
import { roundTrip, verticesOf } from "../../support/round_trip.ts";
import { run } from "../../support/run.ts";

const TIMES = [0, 0.25, 0.5];
const quiet = { onWarning() {} };
const strict = { onWarning: assert.fail };

roundTrip("a MeshUp model keeps poses and vertices, in the form that MeshUp demands", async ({ scene, pathOf }) => {
  scene.animate(scene.paths[0], { times: [0, 0.5], scale: [[1, 1, 1], [2, 0.5, 3]] });
  const [model, animation] = await scene.save(pathOf(".lua"), quiet);
  const again = await load(model, animation, strict);
  for (const time of TIMES) {
    assertClose(again.at(time).matrices, scene.at(time).matrices, 1e-8);
    assertClose(verticesOf(again, time).flat(), verticesOf(scene, time).flat(), 1e-4);
  }
  for (const name of modelOf(again).tree.names) assert.doesNotMatch(name, /[\s{}[\],;:#]|^\d+$|^[=@]/);
  assert.match(
    Deno.readTextFileSync(animation),
    /^COLUMNS:\ntime(,[ \n][^\s,:]+:[TRS]:[XYZ](:rad)?)+\nDATA:\n([-\d.e]+(, [-\d.e]+)+\n)+$/,
  );
  const script = `for _, frame in ipairs(dofile(os.getenv("MODEL")).frames) do print(frame.name) end`;
  assert.equal(
    (await run("lua5.1", ["-e", script], { env: { MODEL: model } })).stdout,
    `${modelOf(again).tree.names.join("\n")}\n`,
  );
});
