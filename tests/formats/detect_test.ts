import assert from "node:assert/strict";
import { FORMATS } from "../../lib/formats/registry.ts";
import { assertRefused } from "../support/assert.ts";
import { open } from "../support/open.ts";

Deno.test("an empty file whose extension several formats share is called empty", async () => {
  for (const name of ["models.txt", "a.csv", "a.xml", "a"]) {
    for (const text of ["", "\ufeff\r\n"]) await assertRefused(() => open({ [name]: text }), /the file is empty/);
  }
});

Deno.test("a Git LFS pointer is named as one, whatever it stands for", async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${"0".repeat(64)}\nsize 12345\n`;
  for (const extension of FORMATS.flatMap(({ extensions }) => extensions)) {
    await assertRefused(() => open({ [`a${extension}`]: pointer }), /Git LFS pointer/);
  }
});

Deno.test("a file that is not what its extension suggests is told what it lacks", async () => {
  await assertRefused(() => open({ "models.txt": "BlendShape,Smile\n" }), /:1: expected BlendShape,NAME,PATH/);
  await assertRefused(() => open({ "a.bin": new Uint8Array(64) }), /glTF's buffer/);
});

Deno.test("an MDD without its extension is told by its size", async () => {
  const view = new DataView(new ArrayBuffer(24));
  [1, 1].forEach((count, i) => view.setUint32(i * 4, count));
  [0, 4, 5, 6].forEach((value, i) => view.setFloat32(8 + i * 4, value));
  assert.deepEqual([...(await open({ cache: new Uint8Array(view.buffer) })).vertices()], [4, 5, 6]);
});

Deno.test("a view file named .txt is told from a table of numbers by its layout", async () => {
  const view = "1.0e+02\n0 0 100\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n\n";
  const model = { "a.lua": 'return { frames = { { name = "a", parent = "ROOT", joint = { {0, 0, 0, 1, 0, 0} } } } }' };
  for (const [text, duration] of [[view + view, 1 / 30], [`0\n${view}2\n${view}`, 2]]) {
    const { scene } = await open({ ...model, "keys.txt": text });
    assert.equal(scene.duration, duration);
  }
  const rows = Array.from({ length: 30 }, (_, time) => `${time} ${time * 2}\n`).join("");
  assert.equal((await open({ ...model, "rows.txt": rows })).scene.at(5).position("a").x, 10);
});
