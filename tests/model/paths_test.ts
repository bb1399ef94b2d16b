import assert from "node:assert/strict";
import { HISTORY } from "../../lib/api/internal.ts";
import { sceneOf } from "../../lib/api/scene.ts";
import { createModel } from "../../lib/model/model.ts";
import { instantAt, materialsAt } from "../../lib/pose/instant.ts";
import { box, Scene } from "../../mod.ts";
import { assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";

function treeOf(nodes) {
  const model = createModel();
  nodes.forEach(([name, parent], node) => model.tree.add(name, parent % (node + 1) - 1));
  return sceneOf(model);
}

Deno.test("paths match as the equivalent regular expression does", async () => {
  const name = fc.constantFrom("a", "b", "ab", "ba");
  const step = fc.oneof(name, fc.constantFrom("*", "**", "a*", "*a", "*b*"));
  const paths = fc.array(fc.array(name, { minLength: 1, maxLength: 4 }), { minLength: 1 });
  const steps = fc.array(step, { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(paths, steps, fc.boolean(), async (paths, steps, anchored) => {
      const scene = new Scene();
      for (const names of paths) names.forEach((_, depth) => scene.frame(`/${names.slice(0, depth + 1).join("/")}`));
      const body = steps.map((step) => step === "**" ? "(/[^/]+)*" : `/${step.replaceAll("*", "[^/]*")}`).join("");
      const expected = scene.paths.filter((path) => new RegExp(`${anchored ? "^" : ""}${body}$`).test(path));
      const path = (anchored ? "/" : "") + steps.join("/");
      if (expected.length > 0) assert.deepEqual(scene.find(path), expected);
      else await assertRefused(() => scene.find(path), /no frame matches/);
    }),
    { numRuns: 400 },
  );
});

Deno.test("every path names just its own frame, whatever the names are", async () => {
  const name = fc.oneof(fc.string(), fc.constantFrom("a", "a#2", "*", "**", "a/b", "\\", ""));
  await fc.assert(
    fc.property(fc.array(fc.tuple(name, fc.nat(3))), (nodes) => {
      const scene = treeOf(nodes);
      for (const path of scene.paths) assert.deepEqual(scene.find(path), [path]);
    }),
    { numRuns: 200 },
  );
});

Deno.test("a name matches all siblings that share it, but a pose wants one", async () => {
  const scene = treeOf([["car", 0], ["wheel", 1], ["wheel", 1]]);
  assert.deepEqual(scene.find("car/wheel"), ["/car/wheel", "/car/wheel#2"]);
  await assertRefused(() => scene.at(0).world("wheel"), /matches 2 frames.*\/car\/wheel#2/);
  await assertRefused(() => scene.find("/wheel"), /Did you mean \/car\/wheel/);
});

Deno.test("a colour stays on a frame that has visuals, and passes down from one that has none", () => {
  const visual = box([1, 1, 1], { color: [0, 0, 1] });
  const scene = new Scene().frame("/leg").frame("leg/shank", { visual }).frame("shank/foot", { visual });
  const colors = () => [0, 1].map((index) => materialsAt(instantAt(scene[HISTORY].model, 0), index)[0].color);
  scene.color("shank", "red");
  assert.deepEqual(colors(), [[1, 0, 0, 1], [0, 0, 1, 1]]);
  scene.color("leg", "#0f03");
  assert.deepEqual(colors(), [[0, 1, 0, 0.2], [0, 1, 0, 0.2]]);
});

Deno.test("an accent matches whether it is stored with its letter or apart from it", () => {
  for (const [stored, typed] of [["e\u0301paule", "\u00e9paule"], ["\u00e9paule", "e\u0301paule"]]) {
    const scene = new Scene().frame(`/${stored}`).frame(`${typed}/hand`);
    for (const path of [`/${typed}/hand`, `${typed}/hand`, `${typed}*/*`]) {
      assert.deepEqual(scene.find(path), [`/${stored}/hand`]);
    }
  }
});
