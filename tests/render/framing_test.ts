import assert from "node:assert/strict";
import { length } from "../../lib/math/vector.ts";
import { arrowsAt, instantAt } from "../../lib/pose/instant.ts";
import { extentOf } from "../../lib/render/camera/extent.ts";
import { cameraOverTime } from "../../lib/render/camera/framing.ts";
import { assertClose } from "../support/assert.ts";
import { open } from "../support/open.ts";
import { ball, block, group, leaf, region, union } from "../support/rt.ts";

/** A unit cube, and a force along y from its centre. */
async function pushedCube(transparency, newtons) {
  const script = `return { animation_settings = { force_transparency = ${transparency}, force_scale = 0.01 },
    frames = { { name = "a", parent = "ROOT", visuals = { { geometry = { box = {} } } } } } }`;
  return (await open({ "m.lua": script, "push.ff": `0, 0,0,0, 0,${newtons},0, 0,0,0\n` })).model;
}

Deno.test("an arrow of transparency 0 is solid and framed, and one of transparency 1 is neither", async () => {
  for (const [transparency, opacity, height] of [[0, 1, 4.5], [0.25, 0.75, 4.5], [1, 0, 1]]) {
    const model = await pushedCube(transparency, 400);
    assert.equal(arrowsAt(instantAt(model, 0))[0].color[3], opacity);
    assertClose(extentOf(model).sides, [1, height, 1]);
  }
});

Deno.test("an enormous arrow does not shrink the body to a dot", async () => {
  assertClose(extentOf(await pushedCube(0, 1e9)).sides[1], 0.5 + 10 * Math.sqrt(3));
});

async function hutUnder(shader) {
  const solids = block("hut", [-4, -4, 0], [4, 4, 6]) + ball("outer", 20) + ball("inner", 19.8);
  const sky = `${region("sky", `{- ${leaf("outer")} ${leaf("inner")}}`)}attr set sky shader {${shader}}\n`;
  return (await open({ "m.asc": solids + sky + group("all", union(leaf("hut"), leaf("sky"))) })).model;
}

Deno.test("the camera frames what a hollow sky holds, from inside it", async () => {
  for (const shader of ["cloud", "plastic"]) {
    const model = await hutUnder(shader);
    assertClose(extentOf(model).sides, [8, 6, 8]);
    for (const options of [{}, { view: "top" }, { view: "left", orthographic: true }]) {
      const { eye } = cameraOverTime(model, 16 / 9, options)(instantAt(model, 0));
      assert.ok(length(eye) < 19.8, JSON.stringify(options));
    }
  }
});

Deno.test("a glass shell hides nothing, so it is framed", async () => {
  assertClose(extentOf(await hutUnder("glass")).sides, [40, 40, 40], 0.1);
});
