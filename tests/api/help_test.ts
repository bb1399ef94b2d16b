import assert from "node:assert/strict";
import { helpText } from "../../lib/api/help.ts";
import { Viewer } from "../../lib/api/view.ts";
import * as api from "../../mod.ts";
import { cli, run } from "../support/run.ts";

const membersOf = (owner, prototype) =>
  Object.getOwnPropertyNames(prototype).filter((name) => name !== "constructor").map((name) => `${owner}.${name}`);

Deno.test("help lists and explains all that can be reached at run time", () => {
  const names = [
    ...Object.keys(api),
    ...membersOf("scene", api.Scene.prototype),
    ...membersOf("pose", Object.getPrototypeOf(new api.Scene().at(0))),
    ...membersOf("viewer", Viewer.prototype),
  ];
  for (const name of names) {
    assert.match(helpText(), new RegExp(`^  (new )?${RegExp.escape(name)}\\b.*  \\S`, "m"));
    assert.match(helpText(name), new RegExp(`^(new )?${RegExp.escape(name)}\\b.*\n  \\S`));
  }
  assert.ok(helpText().split("\n").every((line) => line.length <= 100));
});

Deno.test("help is as new as the doc comments", async () => {
  const { code, stderr } = await run(Deno.execPath(), ["run", "-A", "tools/build_help.ts", "--check"]);
  assert.equal(code, 0, stderr);
});

Deno.test("help gives a call's example and its options, inherited ones too", () => {
  assert.match(helpText("rmul"), /^scene\.rmul\(path, matrix\)\n[^]*A = A \* M[^]*\nExample\n[^]*scene\.rmul\("/);
  assert.match(helpText("scene.view()"), /play\?: boolean[^]*grid\?: boolean/);
  assert.doesNotMatch(helpText("view"), /transparent\?/);
  assert.match(helpText("play"), /scene\.play\(clip\)[^]*viewer\.play\(\)/);
  assert.match(helpText("rmull"), /Did you mean "rmul"/);
});

Deno.test("at the prompt, help also takes the thing itself", async () => {
  const { stdout } = await cli([], { stdin: "help(scene.lmul)\nhelp(scene.at(0))\n" });
  assert.equal(stdout, `${helpText("lmul")}\n${helpText("Pose")}\n`);
});
