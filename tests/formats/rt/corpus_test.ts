import assert from "node:assert/strict";
import { cameraAt, instantAt, isShown } from "../../../lib/pose/instant.ts";
import { assertClose } from "../../support/assert.ts";
import { corpus, corpusNames, corpusTest } from "../../support/corpus.ts";
import { assertSolid, ball, group, leaf, nodeAt, open, union } from "../../support/rt.ts";
import { model } from "../../support/rt_corpus.ts";

const text = (path) => Deno.readTextFileSync(corpus(`rt/${path}`));

corpusTest("every case of matrix-ops.json", async () => {
  const { tree, cases } = JSON.parse(text("matrix-ops.json"));
  const members = Map.groupBy(tree.arcs, ({ parent }) => parent);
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
  const scripts = Object.entries(JSON.parse(text("tutorial-world.json")));
  assert.ok(scripts.length > 0);
  for (const [script, frames] of scripts) {
    const { world, warnings } = await open(model("moss"), text(script), { objects: ["all.g"] });
    for (const [frame, matrices] of Object.entries(frames)) {
      for (const [path, matrix] of Object.entries(matrices)) {
        assertClose(world(path, Number(frame)), matrix, 1e-9, path);
      }
    }
    assert.deepEqual(warnings, []);
  }
});

/** Tells the parts of a model that have nothing in them by the file's own account. */
function emptinessIn(name) {
  // cutdisks.c subtracts solids that cover all of this disk.
  if (name === "aet") return (path) => path === "/cutdisks.c/disks.c/xyzrcc.s";
  // The sixth field of a version 4 combination is its number of members.
  const memberless = text(`models/${name}.asc`).match(/(?<=^C Y )\S+(?= \S+ \S+ 0 )/gm) ?? [];
  return (path) => memberless.includes(path.split("/").at(-1));
}

corpusTest("every region of every model is a closed solid that faces outward", async () => {
  for (const file of corpusNames("rt/models", /\.asc$/)) {
    const name = file.replace(".asc", "");
    const scene = await open(model(name));
    const isEmpty = emptinessIn(name);
    assert.ok(scene.model.visuals.length > 0, name);
    for (const [visual, { node }] of scene.model.visuals.entries()) {
      const path = scene.model.tree.paths[node];
      if (isEmpty(path)) assert.equal(scene.mesh(visual).triangles.length, 0, `${name}: ${path}`);
      else assertSolid(scene.mesh(visual), `${name}: ${path}`);
    }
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
