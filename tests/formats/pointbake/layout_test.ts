import assert from "node:assert/strict";
import { load, translate } from "../../../mod.ts";
import { tempFolder } from "../../support/folder.ts";

const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
const quiet = { onWarning() {} };

Deno.test("the binary caches have the layouts that other programs read", async () => {
  using folder = tempFolder({ "t.obj": TRIANGLE });
  const scene = Object.assign((await load(folder.path("t.obj"))).rmul("/*", (t) => translate(0, 0, t)), {
    duration: 1,
  });
  const view = async (name) =>
    new DataView(Deno.readFileSync((await scene.save(folder.path(name), { ...quiet, fps: 2 }))[0]).slice().buffer);
  const [pc2, mdd, ngl] = [await view("a.pc2"), await view("b.mdd"), await view("c.bin")];
  const last = (one, little) => one.getFloat32(one.byteLength - 4, little);
  assert.deepEqual([
    pc2.byteLength,
    pc2.getInt32(12, true),
    pc2.getInt32(16, true),
    pc2.getFloat32(24, true),
    pc2.getInt32(28, true),
    last(pc2, true),
  ], [140, 1, 3, 12, 3, 1]);
  assert.deepEqual([mdd.byteLength, mdd.getInt32(0), mdd.getInt32(4), mdd.getFloat32(12), last(mdd)], [
    128,
    3,
    3,
    0.5,
    1,
  ]);
  assert.deepEqual([
    ngl.byteLength,
    ngl.getUint32(10, true),
    ngl.getUint32(18, true),
    ngl.getUint8(26),
    last(ngl, true),
  ], [135, 3, 3, 1, 1]);
});
