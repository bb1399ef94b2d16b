import assert from "node:assert/strict";
import { load } from "../../../mod.ts";
import { tempFolder } from "../../support/folder.ts";

Deno.test("a mesh is found by a file URL: absolute, on localhost, or with the relative path that exporters write", async () => {
  using folder = tempFolder({ "meshes/a.obj": "v 0 0 0\nv 3 0 0\nv 0 2 0\nf 1 2 3\n" });
  const mesh = folder.path("meshes/a.obj");
  for (const url of [`file://${mesh}`, `file://localhost${mesh}`, "file://meshes/a.obj"]) {
    const visual = `<visual><geometry><mesh filename="${url}"/></geometry></visual>`;
    const robot = folder.write("robot.urdf", `<robot name="r"><link name="a">${visual}</link></robot>`);
    assert.deepEqual((await load(robot, { onWarning: assert.fail })).at(0).bounds().max, [3, 2, 0], url);
  }
});
