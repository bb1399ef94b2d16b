import assert from "node:assert/strict";
import { ball, group, leaf, open, region, union } from "../../support/rt.ts";

const NAMES = ["a", "b", "c", "d"];
const ALL = group("all", union(...NAMES.map((name) => leaf(name))));

Deno.test("primitives of one kind that cannot be meshed are one warning", async () => {
  const { warnings } = await open(NAMES.map((name) => `put ${name} brep "QUJD"\n`).join("") + ALL);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /"a" is left out.* 3 more: "b", "c", "d"/);
});

Deno.test("open solids, which show only as regions are meshed, are two warnings at most", async () => {
  const regions = NAMES.map((name) =>
    `put ${name}.s bot mode volume orient no V {{0 0 0} {1 0 0} {0 1 0}} F {{0 1 2}}\n` +
    region(name, `{- ${leaf("ball")} ${leaf(`${name}.s`)}}`)
  );
  const { warnings, mesh } = await open(ball("ball") + regions.join("") + ALL);
  for (const visual of NAMES.keys()) mesh(visual);
  assert.equal(warnings.length, 2);
  assert.match(warnings[1], /"b.s" is not a closed solid.*Further cases/);
});
