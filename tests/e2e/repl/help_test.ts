import assert from "node:assert/strict";
import { helpText } from "../../../lib/api/help.ts";
import { cli, run } from "../../support/run.ts";

Deno.test("help is as new as the doc comments", async () => {
  const { code, stderr } = await run(Deno.execPath(), ["run", "-A", "tools/build_help.ts", "--check"]);
  assert.equal(code, 0, stderr);
});

Deno.test("at the prompt, help also takes the thing itself", async () => {
  const { stdout } = await cli([], { stdin: "help(scene.lmul)\nhelp(scene.at(0))\n" });
  assert.equal(stdout, `${helpText("lmul")}\n${helpText("Pose")}\n`);
});
