import assert from "node:assert/strict";
import { decode } from "../../../lib/deps/png.ts";
import { InputFile } from "../../../lib/io/input.ts";
import { cameraAt, instantAt, isShown } from "../../../lib/pose/instant.ts";
import { assertClose } from "../../support/assert.ts";
import { corpus, corpusTest } from "../../support/corpus.ts";
import { tempFolder } from "../../support/folder.ts";
import { ball, group, leaf, nodeAt, open, union, volumeOf } from "../../support/rt.ts";
import { cli } from "../../support/run.ts";

const text = (path) => Deno.readTextFileSync(corpus(`rt/${path}`));
const model = (name) => new InputFile(corpus(`rt/models/${name}.asc`));
const numbers = (table) => table.trim().split(/\s+/).map(Number);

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

function foreground(path) {
  const { data, channels, width, height } = decode(Deno.readFileSync(path));
  return Array.from(
    { length: width * height },
    (_, i) => data.slice(i * channels, i * channels + 3).join() !== "0,0,1",
  );
}

corpusTest("pictures cover the same pixels as rt's", async () => {
  using folder = tempFolder();
  for (
    const [script, size, frames] of [["bench-moss", 512, [0]], ["tutorial-trans", 256, [1, 2]], ["tutorial-ell", 256, [
      0,
      12,
      24,
    ]]]
  ) {
    const args = ["rt", "-B", "-M", `-s${size}`, "-o", folder.path(`${script}-%d.png`), model("moss").path, "all.g"];
    assert.equal((await cli(args, { stdin: text(`scripts/${script}.rt`) })).code, 0);
    for (const frame of frames) {
      const name = `${script}-${frame}`, ours = foreground(folder.path(`${name}.png`));
      const theirs = foreground(corpus(`rt/images/${frames.length > 1 ? name : script}.png`));
      const overlap = ours.filter((on, i) => on && theirs[i]).length / ours.filter((on, i) => on || theirs[i]).length;
      console.log(`${name}: intersection over union ${overlap.toFixed(4)}`);
      assert.ok(overlap >= 0.97, name);
    }
  }
});

corpusTest("every region of every model is a closed solid that faces outward", async () => {
  for (const { name } of Deno.readDirSync(corpus("rt/models"))) {
    const scene = await open(model(name.replace(".asc", "")));
    scene.model.visuals.forEach((_, visual) => assert.ok(volumeOf(scene.mesh(visual)) > -1e-6, `${name} ${visual}`));
    assert.deepEqual(scene.warnings.filter((warning) => !/--object/.test(warning)), []);
  }
});

corpusTest("the tutorial's tables and template", async () => {
  const run = async (...args) => (await cli(["interpolate", ...args], { cwd: corpus("rt/tables") })).stdout;
  assertClose(
    numbers(await run("chans.vsize", "chans.eyept", "chans.orient", "--fps", "3")),
    numbers(text("tables/chans.all")),
    1e-4,
  );
  assertClose(numbers(await run("ell.tabinterp")), numbers(text("tables/ell.table")), 1e-4);
  assert.equal(await run("ell.table", "--key-times", "--template", "ell.proto"), text("scripts/tutorial-ell.rt"));
  const { warnings } = await open(model("moss"), await run("ell.tabinterp", "--template", "ell-shell-escape.proto"));
  assert.deepEqual(warnings.map((warning) => /never run/.test(warning)), [true]);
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
