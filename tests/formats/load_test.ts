// Debian's assimp-testmodels, whatever their format.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { assertRefused } from "../support/assert.ts";
import { MODELS, modelsTest, read } from "../support/imported.ts";

modelsTest("every whole FBX, Collada, STL and PLY test model loads", async () => {
  const damaged = ["transparentTest.fbx", "pond.0.ply"];
  for (const folder of ["FBX", "FBX/embedded_ascii", "Collada", "STL", "PLY"]) {
    const names = readdirSync(MODELS + folder).filter((name) => /\.(fbx|dae|zae|stl|ply)$/i.test(name));
    assert.ok(names.length > 0, folder);
    for (const name of names) {
      const reading = () => read(`${MODELS}${folder}/${name}`);
      if (damaged.includes(name)) await assertRefused(reading, /cut short/);
      else assert.ok((await reading()).tree.size > 0, name);
    }
  }
});

modelsTest("embedded, archived and TGA pictures are found", async () => {
  const names = [
    "FBX/embedded_ascii/box_embedded_texture_fragmented.fbx",
    "FBX/box_orphant_embedded_texture.fbx",
    "Collada/human.zae",
    "Collada/duck.dae",
  ];
  for (const name of names) {
    assert.ok((await read(MODELS + name)).visuals.some(({ materials }) => materials[0].texture), name);
  }
});
