import assert from "node:assert/strict";
import { box, load, rotateZ, scale, Scene, translate } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { verticesOf } from "../../support/round_trip.ts";

const quiet = { onWarning() {} };
const strict = { onWarning: assert.fail };

Deno.test("a rigid format moves constant scale into offsets and meshes, and warns of changing scale", async () => {
  using folder = tempFolder();
  const scene = new Scene({ up: "y" }).frame("/top", { matrix: scale(0.01) })
    .frame("/top/arm", { matrix: translate(100, 0, 0), visual: box([50, 10, 10]) }).lmul("arm", (t) => rotateZ(t));
  scene.duration = 1;
  const again = await load(...await scene.save(folder.path("a.amo"), strict), quiet);
  assertClose(verticesOf(again, 1).flat(), verticesOf(scene, 1).flat(), 1e-6);
  const warnings = [];
  await scene.rmul("top", (t) => scale(1 + t)).save(folder.path("a.bvh"), {
    onWarning: (message) => warnings.push(message),
  });
  assert.match(warnings.join(), /BVH cannot hold it: meshes; changes of scale/);
  assertClose((await load(folder.path("a.bvh"))).at(1).position("arm"), [2 * Math.cos(1), 2 * Math.sin(1), 0]);
});
