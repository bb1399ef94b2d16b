import assert from "node:assert/strict";
import { decode } from "../../../lib/deps/png.ts";
import { assertClose } from "../../support/assert.ts";
import { corpus, corpusTest } from "../../support/corpus.ts";
import { tempFolder } from "../../support/folder.ts";
import { open } from "../../support/rt.ts";
import { model } from "../../support/rt_corpus.ts";
import { cli } from "../../support/run.ts";

const text = (path) => Deno.readTextFileSync(corpus(`rt/${path}`));

const numbers = (table) => table.trim().split(/\s+/).map(Number);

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
      const name = `${script}-${frame}`;
      const ours = foreground(folder.path(`${name}.png`));
      const theirs = foreground(corpus(`rt/images/${frames.length > 1 ? name : script}.png`));
      const overlap = ours.filter((on, i) => on && theirs[i]).length / ours.filter((on, i) => on || theirs[i]).length;
      console.log(`${name}: intersection over union ${overlap.toFixed(4)}`);
      assert.ok(overlap >= 0.97, name);
    }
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
