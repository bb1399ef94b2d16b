import assert from "node:assert/strict";
import { load } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { modelOf } from "../../support/moving_scenes.ts";
import { roundTrip, verticesOf } from "../../support/round_trip.ts";

const TIMES = [0, 0.25, 0.5];
const quiet = { onWarning() {} };
const strict = { onWarning: assert.fail };

roundTrip("a series of OBJ files keeps names, colours and every vertex in order", async ({ scene, names, pathOf }) => {
  const paths = await scene.save(pathOf("_%03d.obj"), { ...quiet, fps: 4 });
  assert.deepEqual(paths.slice(0, 3), ["_000.obj", "_001.obj", "_002.obj"].map(pathOf));
  for (const [frame, time] of TIMES.entries()) {
    const again = await load(paths[frame], strict);
    const colors = (one) => modelOf(one).visuals.flatMap(({ materials }) => materials.flatMap(({ color }) => color));
    assertClose(verticesOf(again, 0).flat(), verticesOf(scene, time).flat(), 1e-5);
    assertClose([...new Set(colors(again))], [...new Set(colors(scene))], 1e-6);
    assert.deepEqual(Deno.readTextFileSync(paths[frame]).match(/(?<=^o ).*/gm), names);
  }
});

const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";

Deno.test("a mirrored mesh keeps its faces outward in OBJ", async () => {
  using folder = tempFolder({ "t.obj": TRIANGLE });
  const scene = (await load(folder.path("t.obj"))).rmul("/*", [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);
  assert.match(
    Deno.readTextFileSync((await scene.save(folder.path("m.obj"), quiet))[0]),
    /^vn 0 0 1\n[^]*^f 1\S* 3\S* 2\S*$/m,
  );
});
