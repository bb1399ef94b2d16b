import assert from "node:assert/strict";
import { assertClose } from "../../support/assert.ts";
import { corpusTest } from "../../support/corpus.ts";
import { path } from "../../support/mesh_corpus.ts";
import { open } from "../../support/open.ts";

corpusTest("Blender's PC2 and MDD match the skinned glTF", async () => {
  const gltf = await open([path("gltf/RiggedSimple.glb")]);
  for (const extension of ["pc2", "mdd"]) {
    const bake = await open(["obj", extension].map((it) => path(`pointbake/blender/RiggedSimple.${it}`)));
    assertClose(bake.scene.duration, 49 / 24, 1e-6);
    for (let frame = 0; frame < 50; frame++) {
      const yUp = bake.vertices(frame / 24).map((value, i, all) => [value, all[i + 1], -all[i - 1]][i % 3]);
      assertClose(yUp, gltf.vertices((frame + 1) / 24), 1e-5, `${extension} frame ${frame}`);
    }
  }
});

corpusTest("each frame of the XML bakes equals the file", async () => {
  const chicken = (motion) => ["smallChicken.obj", `GAMEChicken${motion}Animation.xml`, 60];
  for (const [mesh, bake, count] of [chicken("Walk"), chicken("Jump"), ["Triangle1.obj", "Tri.xml", 3]]) {
    const { vertices, warnings } = await open([path(`pointbake/${mesh}`), path(`pointbake/${bake}`)]);
    const frames = Deno.readTextFileSync(path(`pointbake/${bake}`)).split("<Frame ").slice(1);
    assert.deepEqual([frames.length, warnings.filter((text) => !text.includes(".mtl"))], [count, []]);
    frames.forEach((text, frame) => {
      const words = [...text.matchAll(/>([^<]*)<\/Vertex>/g)].flatMap(([, values]) => values.trim().split(/\s+/));
      assertClose(vertices(frame / 24), words.map((word) => Math.fround(Number(word))), 0, `${bake} frame ${frame}`);
    });
  }
});
