import assert from "node:assert/strict";
import { createClip } from "../../lib/model/clip.ts";
import { addClip } from "../../lib/model/model.ts";
import { box, load, Scene, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";
import { edited } from "../support/moving_scenes.ts";
import { slowTest } from "../support/quick.ts";
import { ROOT } from "../support/run.ts";

const WALK = ["examples/walker.lua", "examples/walk.csv"];
const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
const quiet = { onWarning() {} };
const EXTENSIONS = [".glb", ".gltf", ".bvh", ".amo", ".xml", ".bin", ".pc2", ".mdd", ".lua"];

Deno.test("an input is never overwritten, under any name or as a companion", async () => {
  using folder = tempFolder({ "a.obj": TRIANGLE });
  Deno.symlinkSync(folder.root, folder.path("link"));
  const scene = await load(folder.path("a.obj"));
  for (const name of ["a.obj", "link/a.obj"]) {
    await assertRefused(() => scene.save(folder.path(name)), /never overwritten/);
  }
  assert.deepEqual((await scene.save(folder.path("a.pc2"), quiet)).slice(0, 2), [
    folder.path("a.pc2"),
    folder.path("a-2.obj"),
  ]);
  assert.equal(Deno.readTextFileSync(folder.path("a.obj")), TRIANGLE);
});

Deno.test("a failure halfway leaves the old file whole, and no other", async () => {
  const scene = new Scene().frame("/a", { visual: box([1, 1, 1]) }).rmul("a", (t) => translate(t < 2 ? t : NaN, 0, 0));
  for (const name of [...EXTENSIONS.map((extension) => `a${extension}`), "a%d.obj"]) {
    using folder = tempFolder({ [name.replace("%d", "0")]: "old" });
    await assertRefused(() => scene.save(folder.path(name), quiet), /finite/);
    assert.deepEqual(folder.list().map((file) => Deno.readTextFileSync(folder.path(file))), ["old"]);
  }
});

slowTest("more samples than fit in memory are refused, with the limit that would allow them", async () => {
  using folder = tempFolder();
  const scene = await load(...WALK.map((file) => ROOT + file));
  const message = /GB of memory.*--limit frames=\d+/;
  for (const extension of [".glb", ".bvh", ".amo"]) {
    await assertRefused(() => scene.save(folder.path(`a${extension}`), { fps: 1e6 }), message);
  }
  await assertRefused(() => scene.trace("foot_r", { fps: 1e6 }), message);
  await assertRefused(() => scene.save(folder.path("a.pc2"), { fps: 1e9 }), /limit of \d+ frames/);
  assert.deepEqual(folder.list(), []);
});

Deno.test("uneven times are refused by a format that stores only a rate", async () => {
  using folder = tempFolder();
  const scene = new Scene().frame("/a", { visual: box([1, 1, 1]) });
  const options = { ...quiet, times: [0, 0.1, 1] };
  for (const extension of [".bvh", ".pc2", ".xml", ".bin"]) {
    await assertRefused(() => scene.save(folder.path(`a${extension}`), options), /evenly spaced/);
  }
  const view = new DataView(Deno.readFileSync((await scene.save(folder.path("a.mdd"), options))[0]).slice().buffer);
  assertClose([8, 12, 16].map((at) => view.getFloat32(at)), options.times, 1e-7);
});

Deno.test("a cache that starts after time 0, as a cloth's does, is written frame for frame", async () => {
  using folder = tempFolder({ "t.obj": TRIANGLE });
  const times = Float64Array.of(0.01, 0.06, 0.11);
  const heights = [0, 1, 4];
  const cache = { times, frame: (index) => Float32Array.of(0, 0, heights[index], 1, 0, 0, 0, 1, 0) };
  const scene = edited(
    await load(folder.path("t.obj")),
    (model) => addClip(model, createClip("fall", { caches: [{ visual: 0, cache }] })),
  );
  const heightsOf = (one, at) => at.map((time) => one.at(time).vertices(one.paths[0])[2]);
  const again = async (name, options) => load((await scene.save(folder.path(name), options))[0]);
  assertClose(heightsOf(await again("a.mdd", quiet), [...times]), heights, 1e-5);
  const warnings = [];
  const pc2 = await again("b.pc2", { onWarning: (message) => warnings.push(message) });
  assertClose(heightsOf(pc2, [0, 0.05, 0.1]), heights, 1e-5);
  assert.match(warnings.join(), /the time of the first frame, 0.01 s/);
  const series = (await scene.save(folder.path("c%d.obj"), quiet)).slice(0, -1);
  assert.deepEqual(series.map((path) => Number(/^v 0 0 (.*)/m.exec(Deno.readTextFileSync(path))[1])), heights);
});

Deno.test("one warning lists what the format cannot hold", async () => {
  using folder = tempFolder();
  const scene = await load(...[...WALK, "examples/walk.ff"].map((file) => ROOT + file));
  const expected = {
    ".glb": /: force arrows\.$/,
    ".bvh": /meshes;.* force arrows/,
    ".obj": /the motion .*which way is up/,
    ".amo": /colours/,
  };
  for (const [extension, pattern] of Object.entries(expected)) {
    const warnings = [];
    await scene.save(folder.path(`a${extension}`), { onWarning: (message) => warnings.push(message) });
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], pattern);
  }
});
