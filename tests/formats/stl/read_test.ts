import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { STLExporter } from "npm:three@0.187.0/addons/exporters/STLExporter.js";
import { STLLoader } from "npm:three@0.187.0/addons/loaders/STLLoader.js";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { corpus, corpusTest } from "../../support/corpus.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, read, resaved } from "../../support/imported.ts";
import { CORNERS, meshOf, TORUS } from "../../support/torus.ts";

const STL_TEXT = new STLExporter().parse(TORUS);
const STL_BINARY = new Uint8Array(new STLExporter().parse(TORUS, { binary: true }).buffer);

Deno.test("STL: text and binary give three's triangles, even if the binary begins with solid", async () => {
  const misleading = Buffer.concat([Buffer.from("solid a\n"), STL_BINARY.subarray(8)]);
  const spellings = [STL_TEXT.toUpperCase(), STL_TEXT.replace("endsolid", "end solid"), STL_TEXT.replaceAll(".", ",")];
  for (const content of [STL_TEXT, STL_BINARY, misleading, ...spellings, ...Object.values(resaved(STL_TEXT))]) {
    assertClose((await meshOf("a.stl", content)).positions, CORNERS, 1e-6);
  }
});

Deno.test("STL: a file that is cut short or claims billions of triangles is refused", async () => {
  await assertRefused(
    () => read("a.stl", STL_TEXT.slice(0, STL_TEXT.lastIndexOf("facet normal"))),
    /a\.stl:\d+.*cut short/,
  );
  await assertRefused(() => read("a.stl", STL_BINARY.slice(0, -50)), /24 triangles.*cut short/);
  await assertRefused(() => read("a.stl", STL_BINARY.with(83, 0xff)), /cut short/);
  await assertRefused(() => read("a.stl", STL_TEXT.replace(/vertex \S+/, "vertex NaN")), /a\.stl:4: expected a number/);
});

corpusTest("STL: a robot's links have the meshes that three reads", async () => {
  const folder = corpus("urdf/fanuc_description");
  const robot = await read(`${folder}/urdf/fanuc.urdf`);
  assert.equal(robot.visuals.length, 7);
  for (const { node, mesh } of robot.visuals) {
    const bytes = Deno.readFileSync(`${folder}/meshes/visual/${robot.tree.names[node]}.stl`);
    assertClose(mesh.positions, new STLLoader().parse(bytes.buffer).attributes.position.array, 0);
  }
});

Deno.test("STL: fuzzed files give only our own errors", async () => {
  for (const sample of [STL_TEXT, STL_BINARY]) await fuzz(sample, exercise("a.stl"));
});
