import assert from "node:assert/strict";
import { ROOT, run } from "../../support/run.ts";
import { playground } from "./playground.ts";

function runExample(name, folder, ...args) {
  return run(Deno.execPath(), ["run", "-A", `examples/${name}.ts`, ...args], { cwd: folder.root });
}

for (const name of ["demo", "robot_arm"]) {
  Deno.test(`examples/${name}.ts makes a GIF of many frames`, async () => {
    using folder = playground();
    const { code, stderr } = await runExample(name, folder, "made.gif");
    assert.equal(code, 0, stderr);
    const count = ["-v", "error", "-count_frames", "-show_entries", "stream=nb_read_frames", "-of", "csv=p=0"];
    assert.ok(Number((await run("ffprobe", [...count, folder.path("made.gif")])).stdout) > 20);
  });
}

Deno.test("the example files are what their generators write", async () => {
  using folder = playground();
  Deno.removeSync(folder.path("examples/cape.obj"));
  for (const name of ["make_walk", "cape_mesh"]) {
    const { code, stderr } = await runExample(name, folder);
    assert.equal(code, 0, stderr);
  }
  for (const made of ["walk.csv", "walk.ff", "examples/cape.obj"]) {
    const kept = `${ROOT}examples/${made.split("/").at(-1)}`;
    assert.equal(Deno.readTextFileSync(folder.path(made)), Deno.readTextFileSync(kept), made);
  }
});
