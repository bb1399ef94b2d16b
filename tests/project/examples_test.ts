import assert from "node:assert/strict";
import { load } from "../../mod.ts";
import { ROOT } from "../support/run.ts";

Deno.test("the walker always has a foot on the ground, and none below it", async () => {
  const walk = await load(`${ROOT}examples/walker.lua`, `${ROOT}examples/walk.csv`);
  for (let time = 0; time <= walk.duration; time += 0.05) assert.ok(Math.abs(walk.at(time).bounds().min[2]) < 0.01);
});
