import assert from "node:assert/strict";
import { readLuaModel } from "../../../lib/formats/meshup/model.ts";
import { readContext } from "../../../lib/formats/read_context.ts";
import { InputFile } from "../../../lib/io/input.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fuzz } from "../../support/fuzz.ts";
import { boxOf, loadFixture, Z_UP } from "../../support/meshup.ts";

Deno.test("visuals lie where the format puts them: mesh x is front, y up and z right", async () => {
  const flat = Math.cos(Math.PI / 16);
  const cases = {
    "{ geometry = { box = { dimensions = { 2, 4, 6 } } } }": [-1, -3, -2, 1, 3, 2],
    "{ geometry = { box = {} }, dimensions = { 2, 4, 6 }, scale = { 9, 9, 9 } }": [-1, -2, -3, 1, 2, 3],
    "{ geometry = { sphere = { radius = 2 } }, translate = { 0, 0, 2 } }": [
      -2 * flat,
      -2 * flat,
      0,
      2 * flat,
      2 * flat,
      4,
    ],
    "{ geometry = { capsule = { length = 6 } } }": [-flat, -flat, -3, flat, flat, 3],
    "{ geometry = { cylinder = {} }, scale = { 1, 5, 1 } }": [-flat, -flat, -5, flat, flat, 5],
    '{ src = "w.obj" }': [0, -4, 0, 8, 0, 1],
    '{ src = "w.obj:near", mesh_center = { 0, 0, 10 } }': [-1, -2, 9.5, 1, 2, 10.5],
    '{ src = "w.obj:far", rotate = { axis = { 0, 0, 2 }, angle = 270 } }': [0, 7, 0, 0, 8, 1],
    '{ src = "w.obj:far", dimensions = { 2, 2, 2 }, mesh_center = { 0, 0, 0 } }': [-1, 0, -1, 1, 0, 1],
    '{ src = "meshes/unit_cube.obj" }': [-0.5, -0.5, -0.5, 0.5, 0.5, 0.5],
    '{ src = "unit_cylinder_medres_z.obj", scale = { 4, 1, 1 } }': [-2, -0.5, -0.5, 2, 0.5, 0.5],
  };
  for (const [visual, expected] of Object.entries(cases)) {
    const found = await boxOf(visual);
    assertClose(found, expected, 1e-6, visual);
    assert.deepEqual(found.warnings, []);
  }
});

Deno.test("what only the format's manual allows is read too", async () => {
  const { scene, warnings } = await loadFixture({
    "m.lua": `return { frames = {
      { name = 7, parent = "base", joint_frame = { r = { "1", 0, 0 } }, points = { { name = "p", coordinates = { 1, 0, 0 } } } },
      { name = "base", parent = "BASE", joint_frame = { E = { 0, 1, 0, -1, 0, 0, 0, 0, 1 } },
        visuals = { lid = { geometry = { box = {} } } } },
    }, points = { { name = "q", body = "base", point = { 0, 1, 0 } }, { name = "r", body = "bsae", point = { 0, 0, 0 } } } }`,
  });
  const pose = scene.at(0);
  assert.deepEqual(scene.paths, ["/base", "/base/_7"]);
  assertClose([...pose.point("p"), ...pose.point("q"), pose.vertices("base").length], [0, 2, 0, -1, 0, 0, 24]);
  assert.match(warnings.join("\n"), /under names[^]*"bsae" is not a frame\. Did you mean "base"/);
});

Deno.test("a fault in the table names its line", async () => {
  const refused = (frames, message) =>
    assertRefused(() => loadFixture({ "m.lua": `return { frames = {\n${frames}\n} }` }), message);
  await refused(
    '{ name = "hip", parent = "ROOT" },\n{ name = "leg",\n parent = "hpi" }',
    /m\.lua:4: .*"hpi".*Did you mean "hip"/,
  );
  await refused('{ name = "a", parent = "b" },\n{ name = "b", parent = "a" }', /m\.lua:2: .*cycle/);
  await refused('{ name = "a" }', /m\.lua:2: frames\[1\]\.parent is missing/);
  await refused('{ name = "a", parent = "ROOT",\njoint_frame = { r = { 1, 2 } } }', /m\.lua:3: .*r must be 3 numbers/);
  await refused('{ name = "a", parent = "ROOT", joint_frame = { r = { 0/0, 0, 0 } } }', /finite number/);
  await refused('{ name = "a", parent = "ROOT", visuals = { {} } }', /either `src` or `geometry`/);
  await refused(
    '{ name = "a", parent = "ROOT", visuals = { { geometry = { sphere = { rows = 1e9 } } } } }',
    /--limit segments/,
  );
  // The faulty colour would be met first if a sphere were built before all are counted.
  const spheres = Array.from(
    { length: 30 },
    (_, i) => `{ color = { 1 }, geometry = { sphere = { radius = ${i + 1}, rows = 1000, segments = 1000 } } }`,
  );
  await refused(`{ name = "a", parent = "ROOT", visuals = { ${spheres.join(", ")} } }`, /--limit vertices/);
});

Deno.test("fuzz: a Lua model", async () => {
  const sample = `return { ${Z_UP}, points = { { name = "q", body = "a", point = { 0, 1, 0 } } }, frames = {
    { name = "a", parent = "ROOT", joint = { "JointTypeEulerZYX" }, joint_frame = { r = { 1, 2, 3 } }, visuals = {
      { geometry = { capsule = { radius = 1, rows = 4 } }, dimensions = { 1, 2, 3 }, color = { 1, 0, 0 } } } } } }`;
  await fuzz(sample, (bytes) => readLuaModel(InputFile.of("m.lua", bytes), readContext({ onWarning() {} })), {
    runs: 20,
  });
});
