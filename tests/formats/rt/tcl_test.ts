import assert from "node:assert/strict";
import { assertRefused } from "../../support/assert.ts";
import { ball, group, leaf, open, union } from "../../support/rt.ts";

const withBrep = (text) => `${ball("b")}put {skin} brep "${text}"\n${group("all", union(leaf("b"), leaf("skin")))}`;

Deno.test("a quoted word may run over lines, and later lines keep their numbers", async () => {
  for (const text of ["QUJD\nREVG==\n", 'a;b\n# {\n\\"c']) {
    const { model, warnings } = await open(withBrep(text));
    assert.equal(model.visuals.length, 1);
    assert.match(warnings.join(), /:2: "skin" is left out: this brep/);
    await assertRefused(() => open(`${withBrep(text)}oops\n`), /model.asc:6: expected title/);
  }
});

Deno.test("a quoted word may be megabytes long", async () => {
  assert.equal((await open(withBrep(`${"A".repeat(71)}\n`.repeat(100_000)))).model.visuals.length, 1);
});

Deno.test("a stray quote mark in a title hides no object", async () => {
  const { model } = await open(`title a "5 inch ball\n${withBrep("QUJD\n")}`);
  assert.equal(model.visuals.length, 1);
});
