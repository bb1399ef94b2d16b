// Recordings that do not start at time 0.
import assert from "node:assert/strict";
import { diff, load } from "../../mod.ts";
import { assertClose } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";
import { ARM, loadFixture } from "../support/meshup.ts";

async function sliding(times, places = times.map((time) => 2 * time)) {
  const rows = times.map((time, i) => `${time}, ${places[i]}, 0\n`).join("");
  return (await loadFixture({ "m.lua": ARM, "a.csv": rows })).scene;
}

Deno.test("a trace starts at the first row, with the speed that it has there", async () => {
  for (const start of [-0.1, 10, 604800]) {
    const times = [0, 1, 2, 3].map((row) => start + row / 20);
    const trace = (await sliding(times, [0, 0.1, 0.2, 0.3])).trace("tip");
    assertClose(trace.times, times);
    assertClose(trace.speed, [2, 2, 2, 2], 1e-6);
    assertClose(trace.acceleration.map(([x]) => x), [0, 0, 0, 0], 1e-4);
  }
});

Deno.test("diff sees a change before time 0, and save says that it is left out", async () => {
  const times = [-1, 0, 1];
  const early = await sliding(times, [7, 0, 0]);
  const { position } = diff(await sliding(times, [0, 0, 0]), early);
  assertClose([position.value, position.time], [7, -1]);
  using folder = tempFolder();
  const warnings = [];
  await early.save(folder.path("a.glb"), { onWarning: (message) => warnings.push(message) });
  assert.match(warnings.join(), /starts at -1 s, but what comes before 0 is left out/);
});

Deno.test("a recording that starts late keeps its rate in a format with even frames", async () => {
  const scene = await sliding([10, 10.05, 10.1, 10.15], [0, 1, 0, 1]);
  using folder = tempFolder();
  const [file] = await scene.save(folder.path("a.bvh"), { yUp: false, onWarning() {} });
  const back = await load(file);
  assertClose([10, 10.05, 10.1, 10.15].map((time) => back.at(time).position("upper").x), [0, 1, 0, 1], 1e-4);
});
