import assert from "node:assert/strict";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { boxOf, WEDGES, withVisual } from "../../support/meshup.ts";
import { cli } from "../../support/run.ts";

Deno.test("a missing mesh gets a stand-in and a warning, unless MESHUP_PATH has it", async () => {
  const visual = '{ src = "meshes/femur.obj", dimensions = { 1, 2, 4 } }';
  const found = await boxOf(visual);
  assertClose(found, [-0.5, -1, -2, 0.5, 1, 2], 1e-6);
  assert.match(found.warnings[0], /m\.lua:1: .*femur\.obj.*not found.*Searched: .*\/usr\/share\/meshup/);
  using folder = tempFolder({
    "model/m.lua": withVisual('{ src = "meshes/femur.obj" }'),
    "stock/meshes/femur.obj": WEDGES,
  });
  const { stdout, stderr } = await cli(["info", folder.path("model/m.lua"), "--json"], {
    env: { MESHUP_PATH: folder.path("stock") },
  });
  assert.deepEqual([JSON.parse(stdout).bounds.max[0], stderr], [8, ""]);
});
