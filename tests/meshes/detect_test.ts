import assert from "node:assert/strict";
import { FORMATS } from "../../lib/formats/table.ts";
import { assertRefused } from "../support/assert.ts";
import { open } from "./support.ts";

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
