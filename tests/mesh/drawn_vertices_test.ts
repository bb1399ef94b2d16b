import assert from "node:assert/strict";
import { extentOf } from "../../lib/render/camera/extent.ts";
import { assertClose } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { open } from "../support/open.ts";

const VERTICES = ["0 0 -50", "0 0 0", "1 0 0", "0 1 0"];
const OBJ_VERTICES = VERTICES.map((vertex) => `v ${vertex}\n`).join("");
const FILES = {
  "a.obj": `${OBJ_VERTICES}f 2 3 4\n`,
  "a.ply": "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n" +
    `element face 1\nproperty list uchar int vertex_indices\nend_header\n${VERTICES.join("\n")}\n3 1 2 3\n`,
  "a.asc": `put {a} bot mode surf orient no V {${VERTICES.map((vertex) => `{${vertex}}`).join(" ")}} F {{1 2 3}}\n`,
};

Deno.test("a vertex of no face sets neither the bounds nor the framing", async () => {
  for (const [name, text] of Object.entries(FILES)) {
    const { scene, model } = await open({ [name]: text });
    assert.deepEqual(scene.at(0).bounds(), { min: [0, 0, 0], max: [1, 1, 0] }, name);
    assertClose(extentOf(model).size, Math.SQRT2);
  }
});

Deno.test("nor does it when a vertex cache moves the mesh", async () => {
  const view = new DataView(new ArrayBuffer(60));
  view.setUint32(0, 1);
  view.setUint32(4, 4);
  for (const [i, value] of [90, 90, 90, 0, 0, 0, 3, 0, 0, 0, 4, 0].entries()) view.setFloat32(12 + i * 4, value);
  const { scene, model } = await open({ "a.obj": FILES["a.obj"], "a.mdd": new Uint8Array(view.buffer) });
  assert.deepEqual(scene.at(0).bounds(), { min: [0, 0, 0], max: [3, 4, 0] });
  assertClose(extentOf(model).size, 5);
});

Deno.test("every point of a point cloud counts", async () => {
  const { scene } = await open({ "a.obj": OBJ_VERTICES });
  assert.deepEqual(scene.at(0).bounds(), { min: [0, 0, -50], max: [1, 1, 0] });
});

Deno.test("the bounds of any one face are those of its corners", async () => {
  const corners = fc.uniqueArray(fc.integer({ min: 1, max: 9 }), { minLength: 3, maxLength: 3 });
  const vertices = Array.from({ length: 9 }, (_, i) => `v ${i + 1} 0 0\n`).join("");
  await fc.assert(fc.asyncProperty(corners, async (face) => {
    const { scene } = await open({ "a.obj": `${vertices}f ${face.join(" ")}\n` });
    assert.deepEqual(scene.at(0).bounds(), { min: [Math.min(...face), 0, 0], max: [Math.max(...face), 0, 0] });
  }));
});
