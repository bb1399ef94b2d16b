import assert from "node:assert/strict";
import { HISTORY, INSTANT } from "../../../lib/api/internal.ts";
import { Euler, Matrix4 } from "../../../lib/deps/three.ts";
import { readMeshUpAnimation } from "../../../lib/formats/meshup/animation.ts";
import { readCamera } from "../../../lib/formats/meshup/camera.ts";
import { readForces } from "../../../lib/formats/meshup/forces.ts";
import { readContext } from "../../../lib/formats/read_context.ts";
import { InputFile } from "../../../lib/io/input.ts";
import { arrowsAt, cameraAt } from "../../../lib/pose/instant.ts";
import { deg, rotateZ, scale, translate } from "../../../mod.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fuzz } from "../../support/fuzz.ts";
import { ARM, loadFixture } from "../../support/meshup.ts";

const animated = (text, model = ARM) => loadFixture({ "m.lua": model, "a.csv": text });
const oneFrame = (fields, more = "") => `return { ${more} frames = { { name = "a", parent = "ROOT", ${fields} } } }`;

Deno.test("a headerless animation follows the joints, in radians", async () => {
  const { scene, warnings } = await animated(`time, x, angle\n0, 0, 0\n2, 4, ${Math.PI / 2}`);
  assertClose(scene.at(1).point("tip"), [2 + Math.SQRT2, Math.SQRT2, 0]);
  assert.deepEqual([scene.clips, scene.duration, warnings], [["a"], 2, []]);
});

Deno.test("columns apply in order: translations first, the first rotation outermost", async () => {
  const { scene } = await animated(
    "COLUMNS:\ntime upper:r:z upper:R:-X:rad\nempty, upper:t:y, upper:s:y\nDATA:\n0, 30, 1, text, 2, 3\n",
  );
  const turn = new Matrix4().makeRotationFromEuler(new Euler(-1, 0, deg(30), "ZXY"));
  assertClose(scene.at(0).world("upper").elements, translate(0, 2, 0).multiply(turn).multiply(scale(1, 3, 1)).elements);
});

Deno.test("a hinge turns the short way, ROOT and points can move, and left-handed axes reverse angles", async () => {
  const { scene } = await animated("COLUMNS: time, upper:r:z, ROOT:t:z, tip:t:y\nDATA:\n0, 0, 0, 0\n1, 270, 4, 8\n");
  assertClose(scene.at(0.25).world("upper").elements, translate(0, 0, 1).multiply(rotateZ(deg(-22.5))).elements);
  assertClose(scene.at(1).point("tip"), [8, -1, 4]);
  const mirrored = await animated(
    "COLUMNS: time, a:r:z\nDATA:\n0, 20",
    oneFrame("", "configuration = { axis_right = { 0, 0, -1 } },"),
  );
  assertClose(mirrored.scene.at(0).matrices, rotateZ(deg(-20)).elements);
});

Deno.test("scale columns mean front, up and right, even when those are not along the axes", async () => {
  const axes =
    "configuration = { axis_front = { 0.6, 0.8, 0 }, axis_up = { 0, 0, 1 }, axis_right = { 0.8, -0.6, 0 } },";
  const { scene } = await animated("COLUMNS: time, a:s:x\nDATA:\n0, 1\n1, 5", oneFrame("", axes));
  const turn = Math.atan2(0.8, 0.6);
  assertClose(scene.at(0.5).matrices, rotateZ(turn).multiply(scale(3, 1, 1)).multiply(rotateZ(-turn)).elements);
});

Deno.test("a floating base is read in RBDL's order when the columns are there", async () => {
  const { scene, warnings } = await animated(
    "0, 1, 2, 3, 0, 0, 1, 1\n",
    oneFrame('joint = { "JointTypeFloatingBase" }'),
  );
  assertClose(scene.at(0).matrices, translate(1, 2, 3).multiply(rotateZ(deg(90))).elements);
  assert.match(warnings[0], /RBDL's order/);
});

Deno.test("DATA_FROM takes the rows from another file, but not in a cycle", async () => {
  const files = { "m.lua": ARM, "a.csv": "COLUMNS: time, upper:t:z\nDATA_FROM: rows\\b.csv", "rows/b.csv": "0,0\n1,6" };
  assertClose((await loadFixture(files, ["m.lua", "a.csv"])).scene.at(0.5).position("upper"), [0, 0, 3]);
  await assertRefused(
    () => loadFixture({ ...files, "rows/b.csv": "DATA_FROM: ../a.csv" }, ["m.lua", "a.csv"]),
    /b\.csv:1: .*cycle/,
  );
  await assertRefused(() => animated("COLUMNS: time\nDATA_FROM: gone.csv"), /a\.csv:2: DATA_FROM names "gone.csv"/);
});

Deno.test("a COLUMNS: file that a spreadsheet saved again reads like the original", async () => {
  const saved = [
    '"# a note, with a comma",,\r\nCOLUMNS:,,\r\ntime, upper:t:x, upper:t:y\r\nDATA:,,\r\n0,0.5,1\r\n1,1.5,3\r\n,,\r\n',
    "\ufeffcolumns:;;\ntime;;\nupper:t:x;;\nupper:t:y;;\ndata:;;\n0;0,5;1\n1;1,5;3\n",
    '"COLUMNS:"\n"time","upper:t:x","upper:t:y"\n"DATA:"\n"0","0,5","1"\n"1","1,5","3"\n',
  ];
  for (const text of saved) {
    const { scene, warnings } = await animated(text);
    assert.deepEqual([scene.at(0.5).position("upper").toArray(), warnings], [[1, 2, 0], []]);
  }
});

Deno.test("faults in an animation are reported with their line", async () => {
  assert.match(
    (await animated("COLUMNS:\ntime, uper:r:z\nDATA:\n0, 1")).warnings[0],
    /a\.csv:2: .*"uper".*Did you mean "upper"/,
  );
  assert.match((await animated("0, 0, 0\n2, 0, 0\n1, 0, 0\n")).warnings[0], /a\.csv:3: time 1 comes after 2/);
  assert.match((await animated("0, 0, 0, 0\n")).warnings[0], /only 3 of the 4 columns/);
  await assertRefused(() => animated("0, 0, 0\n\n1, 0\n2, 0, 0\n"), /a\.csv:3: the row has 2 values, but needs 3/);
  await assertRefused(
    () => animated("COLUMNS:\ntime, upper:q:z\nDATA:\n0, 1"),
    /a\.csv:2: "upper:q:z" is not a column/,
  );
  await assertRefused(() => animated("0, 1\n", oneFrame("")), /no `joint` tables/);
});

Deno.test("forces and a camera join the motion; a second motion is a clip of its own", async () => {
  const { scene } = await loadFixture({
    "m.lua": oneFrame(
      "joint = { { 0, 0, 0, 1, 0, 0 } }",
      `animation_settings = { force_scale = 0.1 },
      configuration = { axis_up = { 0, 0, 1 }, axis_right = { 0, -1, 0 } },`,
    ),
    "walk.csv": "0, 0\n1, 1\n",
    "walk.ff": "0, 0,0,0, 0,0,0, 0,0,0\n1, 2,0,0, 0,0,40, 0,0.1,0\n",
    "walk.cam": "0, 0,0,0, 4,0,0\n1, 0,0,0, 4,2,0, 1\n2, 0,0,0, 0,0,4, 0\n",
    "run.csv": "0, 5\n",
  });
  assert.deepEqual(scene.clips, ["walk", "run"]);
  const arrows = arrowsAt(scene.at(0.5)[INSTANT]);
  assertClose(arrows.flatMap(({ origin, vector }) => [...origin, ...vector]), [1, 0, 0, 0, 0, 2]);
  assertClose([0.5, 1.9, 2].flatMap((time) => cameraAt(scene.at(time)[INSTANT]).eye), [4, 0, 1, 4, 0, 2, 0, -4, 0]);
  assertClose(scene.play("run").at(0).position("a"), [5, 0, 0]);
});

Deno.test("fuzz: animations, forces and cameras", async () => {
  const { model } = (await loadFixture({ "m.lua": ARM })).scene[HISTORY];
  const context = readContext({ onWarning() {} });
  const samples = [
    [
      readMeshUpAnimation,
      "# note\nCOLUMNS:\ntime, upper:r:z, upper:r:x:rad,\nlower:s:y, tip:t:x\nDATA:\n0, 1, 2, 3, 4\n1.5, 1e2, 2, 3, 4\n",
    ],
    [readMeshUpAnimation, 'time;x;angle\n0;1,5;"2"\n1;2,5;3\n'],
    [readForces, "0, 0, 0, 0, 1, 2, 3, 4, 5, 6\n1, 0, 0, 0, 1, 2, 3, 4, 5, 6\n"],
    [readCamera, "0, 0, 0, 0, 4, 0, 0\n1, 0, 0, 0, 4, 2, 0, 1\n"],
  ];
  for (const [read, sample] of samples) {
    await fuzz(sample, (bytes) => read(InputFile.of("a.csv", bytes), model, context));
  }
});
