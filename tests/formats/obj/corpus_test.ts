import assert from "node:assert/strict";
import { assertClose } from "../../support/assert.ts";
import { corpusTest } from "../../support/corpus.ts";
import { path } from "../../support/mesh_corpus.ts";
import { open } from "../../support/open.ts";

const rowsOf = (name) =>
  [...Deno.readTextFileSync(path(name)).matchAll(/^v (.*)/gm)].flatMap(([, row]) => row.split(" ").map(Number));

corpusTest("at full weight each of the face's shapes is its own OBJ", async () => {
  const { scene } = await open([path("morph/face/models.txt")]);
  const shapes = [...Deno.readTextFileSync(path("morph/face/models.txt")).matchAll(/^BlendShape,(.*),(.*)/gm)];
  assert.equal(shapes.length, 14);
  for (const [, name, file] of shapes) {
    assertClose(scene.clone().weights({ [name]: 1 }).at(0).vertices("FaceDefault"), rowsOf(`morph/face/${file}`), 1e-5);
  }
});
