import assert from "node:assert/strict";
import { loadModel } from "../../../lib/formats/load.ts";
import { sceneBounds } from "../../../lib/mesh/bounds.ts";
import { instantAt } from "../../../lib/pose/instant.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, MODELS, modelsTest, read, resaved } from "../../support/imported.ts";
import { serveFolder } from "../../support/server.ts";

const OFF = "OFF\n3 1 0\n0 0 0\n2 0 0\n0 3 0\n3 0 1 2\n";
const X = `xof 0303txt 0032
AnimTicksPerSecond { 4800; }
Frame arm {
  Mesh { 3; 0;0;0;, 1;0;0;, 0;1;0;; 1; 3;0,1,2;;
    MeshMaterialList { 1; 1; 0;; Material paint { 0.5;0.25;1;1;; 1; 0;0;0;; 0;0;0;; } }
  }
}
AnimationSet slide { Animation { { arm } AnimationKey { 2; 2; 0;3;0,0,0;;, 9600;3;4,0,0;;; } } }
`;
const MD5_MESH = `MD5Version 10
numJoints 1
numMeshes 1
joints {
"arm" -1 ( 0 0 0 ) ( 0 0 0 )
}
mesh {
shader ""
numverts 3
vert 0 ( 0 0 ) 0 1
vert 1 ( 1 0 ) 1 1
vert 2 ( 0 1 ) 2 1
numtris 1
tri 0 0 1 2
numweights 3
weight 0 0 1 ( 0 0 0 )
weight 1 0 1 ( 1 0 0 )
weight 2 0 1 ( 0 1 0 )
}
`;
/** Slides the arm 4 along X in a tenth of a second. */
const MD5_ANIMATION = `MD5Version 10
numFrames 2
numJoints 1
frameRate 10
numAnimatedComponents 1
hierarchy {
"arm" -1 1 0
}
baseframe {
( 0 0 0 ) ( 0 0 0 )
}
frame 0 {
0
}
frame 1 {
4
}
`;

const reachAt = (model, time = 0) => sceneBounds(instantAt(model, time)).max;

Deno.test("Assimp: X's ticks become seconds, and its colours stay as written", async () => {
  const model = await read("a.x", X);
  assertClose([model.clips[0].duration, reachAt(model, 0.5)[0]], [2, 2], 1e-6);
  assertClose(model.visuals[0].materials[0].color, [0.5, 0.25, 1, 1], 1e-6);
});

Deno.test("Assimp: a plain material stays plain, and emission is kept", async () => {
  assert.equal((await read("a.x", X)).visuals[0].materials[0].pbr, undefined);
  const { pbr } = (await read("a.x", X.replace("0;0;0;; }", "0.5;0;1;; }"))).visuals[0].materials[0];
  assertClose(pbr.emissive, [0.214041, 0, 1], 1e-6);
  assert.equal(pbr.doubleSided, true);
});

modelsTest("Assimp: 3DS frames play as long as the same scene in ASE, or at the rate given", async () => {
  const durationOf = async (name, options) => (await read(MODELS + name, undefined, options)).clips[0].duration;
  const stated = await durationOf("ASE/TargetCameraAnim.ase");
  assertClose(await durationOf("3DS/TargetCameraAnim.3ds"), stated, 1e-6);
  assertClose(await durationOf("3DS/TargetCameraAnim.3ds", { fps: 15 }), 2 * stated, 1e-6);
});

Deno.test("Assimp: an MD5 animation follows its mesh, or is found beside it, on a server too", async () => {
  using folder = tempFolder({
    "alone.md5mesh": MD5_MESH,
    "a b.md5mesh": MD5_MESH,
    "a b.md5anim": MD5_ANIMATION,
    "other.md5anim": MD5_ANIMATION.replace("arm", "leg"),
  });
  await using server = serveFolder(folder.root);
  for (const files of [["alone.md5mesh", "a b.md5anim"].map(folder.path), [`${server.url}a%20b.md5mesh`]]) {
    assertClose(reachAt(await loadModel(files), 0.05)[0], 3, 1e-5);
  }
  await assertRefused(() => loadModel(["alone.md5mesh", "other.md5anim"].map(folder.path)), /no joint "leg"/);
});

Deno.test("Assimp: text reads the same however it was saved", async () => {
  for (const [how, content] of Object.entries(resaved(OFF))) {
    assertClose(reachAt(await read("É.OFF", content)), [2, 3, 0], 0, how);
  }
});

Deno.test("Assimp: entities, lying counts and nonsense are refused under the file's own name", async () => {
  await assertRefused(() => read("a.amf", '<!DOCTYPE amf [<!ENTITY a "b">]><amf>&a;</amf>'), /^a\.amf: XML entities/);
  await assertRefused(() => read("a.off", OFF.replace("3 1", "200000000 1")), /^a\.off: Assimp cannot read/);
  await assertRefused(() => read("a.3ds", "nonsense"), /^a\.3ds: Assimp cannot read/);
});

Deno.test("Assimp: fuzzed files give only our own errors", () => fuzz(X, exercise("a.x"), { runs: 8 }));
