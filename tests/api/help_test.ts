import assert from "node:assert/strict";
import { helpText } from "../../lib/api/help.ts";
import { Viewer } from "../../lib/api/view.ts";
import * as api from "../../mod.ts";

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

Deno.test("help gives a call's example and its options, inherited ones too", () => {
  assert.match(helpText("rmul"), /^scene\.rmul\(path, matrix\)\n[^]*A = A \* M[^]*\nExample\n[^]*scene\.rmul\("/);
  assert.match(helpText("scene.view()"), /play\?: boolean[^]*grid\?: boolean/);
  assert.doesNotMatch(helpText("view"), /transparent\?/);
  assert.match(helpText("play"), /scene\.play\(clip\)[^]*viewer\.play\(\)/);
  assert.match(helpText("rmull"), /Did you mean "rmul"/);
});
