import assert from "node:assert/strict";
import { OBJLoader } from "npm:three@0.187.0/examples/jsm/loaders/OBJLoader.js";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { seededRandom } from "../../support/fuzz.ts";
import { open } from "../../support/open.ts";

const read = (text) => open({ "a.obj": text });

Deno.test("every spelling of a number gives the float that JavaScript gives", async () => {
  const spelled = fc.stringMatching(/^[-+]?(\d{1,12}(\.\d{0,12})?|\.\d{1,24})([eE](-\d\d?|\+?1?\d))?$/);
  await fc.assert(fc.asyncProperty(fc.array(spelled, { minLength: 90, maxLength: 90 }), async (words) => {
    const { mesh } = await read(words.map((word, i) => `${i % 3 ? "" : "\nv"} ${word}`).join("") + "\n");
    assert.deepEqual(mesh.positions, Float32Array.from(words, Number));
  }));
});

Deno.test("a word that only begins like a number is refused", async () => {
  for (
    const word of ["-", ".", "-.", "1.2.3", "1-2", "--1", "1e", "1e+", "e5", "1x", "1/2", "1:", "1e99", "nan", "1é"]
  ) {
    await assertRefused(() => read(`v 0 0 0\nv 0 ${word} 0\nv 0 0 0\n`), /:2: expected a number/);
  }
});

Deno.test("a large file of mixed records gives the corners that three's loader gives", async () => {
  const random = seededRandom(5);
  const pick = (count) => Math.floor(random() * count);
  const lines = [];
  const numbers = (count) => Array.from({ length: count }, () => (random() * 200 - 100).toFixed(pick(9))).join(" ");
  for (let count = 1; count <= 6000; count++) {
    lines.push(`${pick(20) ? "v" : " v"} ${numbers(3)}`, `vt ${numbers(2)}`, `vn ${numbers(3)}`);
    const index = () => pick(4) ? 1 + pick(count) : -1 - pick(count);
    lines.push(`${pick(20) ? "f " : "f\t"}${[0, 1, 2].map(() => [index(), index(), index()].join("/")).join(" ")}`);
    if (!pick(50)) lines.push(`# ${"long ".repeat(pick(20) ? 1 : 20_000)}`);
  }
  const text = lines.join("\r\n");
  const { mesh } = await read(text);
  const { position, normal, uv } = new OBJLoader().parse(text).children[0].geometry.attributes;
  const corners = (values, indices, width) =>
    [...indices].flatMap((i) => [...values.subarray(i * width, (i + 1) * width)]);
  assertClose(corners(mesh.positions, mesh.triangles, 3), position.array, 0);
  assertClose(corners(mesh.normals.values, mesh.normals.indices, 3), normal.array, 0);
  assertClose(corners(mesh.uvs.values, mesh.uvs.indices, 2).map((v, i) => i % 2 ? 1 - v : v), uv.array, 2e-5);
});

Deno.test("a file of several megabytes reads whole, and a late fault has its line", async () => {
  const count = 120_000;
  const numbers = Array.from({ length: count }, (_, i) => i);
  for (const [middle, end, lines] of [[" ", "\n", 1], [" ", "\r", 1], [" \\\r\n", "\r\n", 2]]) {
    const text = `\ufeff${numbers.map((i) => `v ${i} 0.0000000${middle}1.0000000${end}`).join("")}`;
    assertClose((await read(text)).mesh.positions, numbers.flatMap((i) => [i, 0, 1]), 0);
    await assertRefused(() => read(`${text}v 1 2 x${end}`), new RegExp(`:${count * lines + 1}: expected a number`));
    await assertRefused(() => read(`${end}f 1 2 999999${end}${text.slice(1)}`), /:2: the face names/);
  }
});
