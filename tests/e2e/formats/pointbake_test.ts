import assert from "node:assert/strict";
import { FRAMES, xml } from "../../support/bakes.ts";
import { tempFolder } from "../../support/folder.ts";
import { ROOT, run } from "../../support/run.ts";

const XML = xml(FRAMES);

Deno.test("a loaded XML bake takes at most three times the memory of its numbers", async () => {
  const frames = Array(41).fill(Array(15_000).fill(1.234567));
  const script = `import { load } from ${JSON.stringify(new URL("../../../mod.ts", import.meta.url).href)};
    const used = () => (gc(), gc(), Deno.memoryUsage().heapUsed + Deno.memoryUsage().external);
    await load(Deno.args[0]);
    const before = used(), scene = await load(Deno.args[1]);
    console.log(used() - before, scene.duration);`;
  // With a header that counts too few frames, the storage must grow.
  using folder = tempFolder({ "small.xml": XML, "large.xml": xml(frames, { count: 39 }), "measure.ts": script });
  const files = ["measure.ts", "small.xml", "large.xml"].map(folder.path);
  const { stdout } = await run(Deno.execPath(), ["run", "-A", "--v8-flags=--expose-gc", ...files], { cwd: ROOT });
  const ratio = parseFloat(stdout) / (41 * 15_000 * 4);
  assert.ok(ratio > 0.9 && ratio < 3, `it takes ${ratio} times as much`);
});
