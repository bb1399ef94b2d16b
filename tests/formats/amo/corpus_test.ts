// Other people's files, against three's loaders and against each other.
import assert from "node:assert/strict";
import * as three from "../../../lib/deps/three.ts";
import { assertClose } from "../../support/assert.ts";
import { corpusTest } from "../../support/corpus.ts";
import { namesIn, path, timesIn } from "../../support/mesh_corpus.ts";
import { open, sizeOf } from "../../support/open.ts";

corpusTest("editamo's SimpleSkin matches its glTF", async () => {
  const amo = await open([path("amo/editamo_SimpleSkin.amo")]);
  const gltf = await open([path("amo/editamo_SimpleSkin.gltf")]);
  for (const time of timesIn(5.5, 60)) assertClose(amo.vertices(time), gltf.vertices(time), 1e-5, `at ${time}`);
});

corpusTest("no Animated OBJ tears: in all clips, edges grow by a small share of the model", async () => {
  for (const name of namesIn("amo", /\.amo$/)) {
    const { scene, mesh: { positions, triangles } } = await open([path(name)]);
    const size = sizeOf(positions);
    const edges = (points) =>
      Float64Array.from(triangles, (from, i) => {
        const to = triangles[i % 3 ? i - 1 : i + 2];
        return Math.hypot(...[0, 1, 2].map((axis) => points[from * 3 + axis] - points[to * 3 + axis]));
      });
    // The few faces of the small models are large, so they stretch by more.
    const atRest = edges(positions);
    const allowed = triangles.length > 500 ? size / 20 : size / 3;
    for (const clip of scene.clips) {
      for (const time of timesIn(scene.play(clip).duration, 6)) {
        assertClose(edges(scene.at(time).vertices(scene.paths[0])), atRest, allowed, `${name}, ${clip}`);
      }
    }
  }
});

corpusTest("the add-on's three bones move as its engine's formula says", async () => {
  const lines = Deno.readTextFileSync(path("amo/addon_3bones.amo")).split("\n").map((line) => line.trim().split(/\s+/));
  const joints = lines.filter(([keyword]) => keyword === "j").map(([, name, parent, ...rest]) => ({
    name,
    parent,
    rest,
  }));
  const { scene } = await open([path("amo/addon_3bones.amo")]);
  const keyframes = [];
  let clip;
  let seconds;
  for (const [keyword, first, ...words] of lines) {
    if (keyword === "a") [clip, seconds] = [first, words[0] / 1000];
    if (keyword === "k") keyframes.push({ clip, time: first * seconds, ap: {}, ar: {} });
    if (keyword === "ap" || keyword === "ar") keyframes.at(-1)[keyword][first - 1] = words.map(Number);
  }
  assert.ok(keyframes.length > 5);
  for (const { clip, time, ap, ar } of keyframes) {
    const worlds = [];
    joints.forEach(({ name, parent, rest }, joint) => {
      const [w, x, y, z] = ar[joint] ?? [1, 0, 0, 0];
      const turn = new three.Quaternion(x, y, z, w).normalize();
      const key = new three.Matrix4().makeRotationFromQuaternion(turn).setPosition(...ap[joint] ?? [0, 0, 0]);
      worlds[joint] = new three.Matrix4().fromArray(rest.map(Number)).multiply(key);
      if (parent > 0) worlds[joint].premultiply(worlds[parent - 1]);
      assertClose(scene.play(clip).at(time).world(name).elements, worlds[joint].elements, 1e-9, `${clip} ${name}`);
    });
  }
});
