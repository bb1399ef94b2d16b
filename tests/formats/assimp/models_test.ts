// Debian's assimp-testmodels, against three's loaders and the `assimp` program.
import assert from "node:assert/strict";
import { assertRefused } from "../../support/assert.ts";
import { MODELS, modelsTest, read } from "../../support/imported.ts";
import { evaluateWithAssimp, evaluateWithAssimpGlb } from "../../support/peers/assimp.ts";
import { errorsAgainst } from "../../support/peers/compare.ts";
import { evaluateWithThree } from "../../support/peers/three.ts";

/** The same file as three can read it: it needs ids on clips, ignores their starts, and takes one of the <polygons>. */
function threeRespelled(path) {
  const text = Deno.readTextFileSync(path), starts = [...text.matchAll(/ start="(.*?)"/g)].map(([, time]) => +time);
  const respelled = text.replace(/<animation_clip name=(".*?")/g, "$& id=$1").replace(/ start=".*?"/g, ' start="0"')
    .replace(/<\/p>\s*<p>/g, " ").replace("<p>", `<vcount>${"4 ".repeat(26)}</vcount><p>`).replaceAll(
      "polygons",
      "polylist",
    );
  const evaluate = evaluateWithThree(path, new TextEncoder().encode(respelled));
  return (clip, time) => evaluate(clip, time + starts[clip]);
}

const three = (path) => evaluateWithThree(path, Deno.readFileSync(path));

/** Where a peer is not listed it is wrong or fails; docs/formats/imported.md says how. */
const PEERS = {
  "FBX/huesitos.fbx": [three, evaluateWithAssimp],
  "FBX/animation_with_skeleton.fbx": [evaluateWithAssimp],
  "FBX/box.fbx": [evaluateWithAssimp],
  "FBX/cubes_with_mirroring_and_pivot.fbx": [three],
  "FBX/global_settings.fbx": [three],
  "FBX/spider.fbx": [three],
  "Collada/box_nested_animation.dae": [three, evaluateWithAssimp],
  "Collada/library_animation_clips.dae": [threeRespelled],
  "Collada/anims_with_full_rotations_between_keys.DAE": [evaluateWithAssimpGlb],
  "Collada/cube_emptyTags.dae": [evaluateWithAssimp],
  "Collada/cube_tristrips.dae": [evaluateWithAssimp],
  "Collada/duck.dae": [three],
  "Collada/teapot_instancenodes.DAE": [evaluateWithAssimp],
  "Collada/teapots.DAE": [evaluateWithAssimp],
  "X/BCN_Epileptic.X": [evaluateWithAssimp],
  "X/Testwuson.X": [evaluateWithAssimp],
  "3DS/CameraRollAnimWithChildObject.3ds": [evaluateWithAssimp],
  "MD5/SimpleCube.md5mesh": [evaluateWithAssimp],
  "PLY/Wuson.ply": [evaluateWithAssimp],
  "STL/3DSMaxExport.STL": [evaluateWithAssimp],
};

for (const [name, peers] of Object.entries(PEERS)) {
  modelsTest(`${name} agrees with its peers within 1e-4 of its size`, async () => {
    const model = await read(MODELS + name);
    for (const peer of peers) {
      const { joints, vertices } = errorsAgainst(model, await peer(MODELS + name));
      assert.ok(joints < 1e-4 && vertices < 1e-4, `${peer.name}: joints ${joints}, vertices ${vertices}`);
    }
  });
}

modelsTest("every whole FBX, Collada, STL and PLY test model loads", async () => {
  const damaged = ["transparentTest.fbx", "pond.0.ply"];
  for (const folder of ["FBX", "FBX/embedded_ascii", "Collada", "STL", "PLY"]) {
    for (const { name } of Deno.readDirSync(MODELS + folder)) {
      if (!/\.(fbx|dae|zae|stl|ply)$/i.test(name)) continue;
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
