// Against the output of ProjectiveFriction itself. The paper's large scenes are in bench/cloth_drift.ts.
import assert from "node:assert/strict";
import { prepare } from "../../lib/cloth/simulate.ts";
import { InputFile } from "../../lib/io/input.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { corpus, corpusTest } from "../support/corpus.ts";
import { compare, referenceFile } from "./reference.ts";

const SMALL = "bent_damped box incline_slip incline_stick moving_mesh rotating_sphere sphere three_layers two_layers";

for (const name of ["analytic", ...SMALL.split(" ").map((name) => `small_${name}`)]) {
  corpusTest(`${name} matches the original`, async () => {
    const folder = corpus(`cloth/${name}`);
    const frames = await Array.fromAsync(compare(folder));
    assert.ok(frames.length >= 20);
    for (const { frame, centroid, box } of frames) assertClose([centroid, box], [0, 0], 1e-4, `frame ${frame}`);
    const lines = Deno.readTextFileSync(referenceFile(folder, "last.obj")).match(/^v .*/gm);
    assertClose(frames.at(-1).positions, lines.flatMap((line) => line.split(" ").slice(1).map(Number)), 1e-4);
  });
}

corpusTest("the large sheet matches until it buckles, with and without self-contact", async () => {
  for (const name of ["sheet71_sphere", "sheet71_sphere_self"]) {
    for await (const { frame, centroid, box } of compare(corpus(`cloth/${name}`))) {
      assertClose([centroid, box], [0, 0], 1e-4, `frame ${frame}`);
      if (frame === 9) break;
    }
  }
});

corpusTest("shipped scenes find their meshes from any working directory, and name those not distributed", async () => {
  const warnings = [];
  const open = (path) => prepare(new InputFile(corpus(`cloth/${path}`)), { onWarning: (w) => warnings.push(w) });
  assert.equal((await open("replicability/scenes/Ribbon/mu_0.3.json")).cloths[0].start.length, 3 * 5946);
  assert.deepEqual(warnings, []);
  await assertRefused(() => open("scenes/arabesque.json"), /"Obj filename" in Meshes\[0\] names ".*Kyra/);
  assert.match(warnings[0], /unknown key "Frame numberXX".*Did you mean "Frame number"/);
});
