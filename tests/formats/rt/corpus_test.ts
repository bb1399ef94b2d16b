import assert from "node:assert/strict";
import { cameraAt, instantAt, isShown } from "../../../lib/pose/instant.ts";
import { assertClose } from "../../support/assert.ts";
import { corpus, corpusTest } from "../../support/corpus.ts";
import { ball, group, leaf, nodeAt, open, union, volumeOf } from "../../support/rt.ts";
import { model } from "../../support/rt_corpus.ts";

const text = (path) => Deno.readTextFileSync(corpus(`rt/${path}`));

corpusTest("every case of matrix-ops.json", async () => {
  const { tree, cases } = JSON.parse(text("matrix-ops.json")), members = Map.groupBy(tree.arcs, ({ parent }) => parent);
  const database = [...members].map(([name, arcs]) =>
    group(name, union(...arcs.map(({ child, matrix }) => leaf(child, matrix))))
  ).join("") +
    ball("finger") + ball("head");
  assert.equal(cases.length, 27);
  for (const { name, script, world: expected, rejected = [] } of cases) {
    const { model, world, at } = await open(database, script, { objects: tree.roots });
    assert.deepEqual(model.tree.paths.toSorted(), Object.keys(expected).sort());
    for (const [path, matrix] of Object.entries(expected)) assertClose(world(path), matrix, 1e-9, `${name}: ${path}`);
    assert.deepEqual(
      model.tree.paths.filter((path) => /finger|head/.test(path) && !isShown(at(), nodeAt(model, path))),
      rejected,
    );
  }
});

corpusTest("every frame of tutorial-world.json", async () => {
  for (const [script, frames] of Object.entries(JSON.parse(text("tutorial-world.json")))) {
    const { world, warnings } = await open(model("moss"), text(script), { objects: ["all.g"] });
    for (const [frame, matrices] of Object.entries(frames)) {
      for (const [path, matrix] of Object.entries(matrices)) {
        assertClose(world(path, Number(frame)), matrix, 1e-9, path);
      }
    }
    assert.deepEqual(warnings, []);
  }
});

corpusTest("every region of every model is a closed solid that faces outward", async () => {
  for (const { name } of Deno.readDirSync(corpus("rt/models"))) {
    const scene = await open(model(name.replace(".asc", "")));
    scene.model.visuals.forEach((_, visual) => assert.ok(volumeOf(scene.mesh(visual)) > -1e-6, `${name} ${visual}`));
    assert.deepEqual(scene.warnings.filter((warning) => !/--object/.test(warning)), []);
  }
});

corpusTest("the published view files", async () => {
  const key = cameraAt(instantAt((await open(model("moss"), text("scripts/keyread-example.key"))).model, 0));
  const { at } = await open(
    model("moss"),
    "viewsize 10; eye_pt 2.5 2.5 3.535533906; orientation 0.146447 0.353553 0.853553 0.353553; end",
  );
  assertClose([...key.target, ...key.up, key.extent], [0, 0, 0, ...cameraAt(at()).up, 10], 1e-5);
  assertClose(cameraAt((await open(model("moss"), text("scripts/cube.view"))).at(0)).extent, 6847.58014);
});
