import assert from "node:assert/strict";
import { GLTFLoader } from "npm:three@0.187.0/examples/jsm/loaders/GLTFLoader.js";
import * as three from "../../../lib/deps/three.ts";
import { assertClose } from "../../support/assert.ts";
import { corpusTest } from "../../support/corpus.ts";
import { compare, marks, namesIn, path, timesIn } from "../../support/mesh_corpus.ts";
import { open, sizeOf } from "../../support/open.ts";
import { serveFolder } from "../../support/server.ts";

/** SimpleSkin rounds its quaternions to three digits. three takes them as they are, and so shears the joint. */
function normalizeKeys(track) {
  if (track.ValueTypeName !== "quaternion" || track.getValueSize() !== 4) return;
  for (let at = 0; at < track.values.length; at += 4) {
    new three.Quaternion().fromArray(track.values, at).normalize().toArray(track.values, at);
  }
}

function worldVertices(mesh) {
  return Array.from(
    { length: mesh.geometry.attributes.position.count },
    (_, i) => mesh.getVertexPosition(i, new three.Vector3()).applyMatrix4(mesh.matrixWorld).toArray(),
  ).flat();
}

corpusTest("every glTF agrees with three in all clips, in its nodes and vertices", async (test) => {
  await using server = serveFolder(path(""));
  // three's file loader reports its progress with a browser's event.
  globalThis.ProgressEvent ??= Event;
  const noPictures = () => ({ name: "no pictures", loadTexture: () => Promise.resolve(new three.Texture()) });
  for (const name of [...namesIn("gltf", /\.gl(b|tf)$/), ...namesIn("amo", /\.gltf$/)]) {
    await test.step(name, async () => {
      const { scene: root, animations, parser } = await new GLTFLoader().register(noPictures).loadAsync(
        server.url + name,
      );
      const nodes = new Set(await parser.getDependencies("node"));
      const objects = [];
      root.traverse((object) => nodes.has(object) && objects.push(object));
      const { scene } = await open([path(name)]);
      const mixer = new three.AnimationMixer(root);
      assert.deepEqual([scene.paths.length, scene.clips.length], [objects.length, animations.length]);
      const meshesOf = (object) =>
        [object, ...object.children.filter((it) => !nodes.has(it))].filter((it) => it.isMesh);
      let worst = 0;
      for (const [index, clip] of animations.entries()) {
        assertClose(scene.play(index).duration, clip.duration);
        clip.tracks.forEach(normalizeKeys);
        mixer.stopAllAction().clipAction(clip).play();
        for (const time of timesIn(clip.duration)) {
          mixer.setTime(time);
          root.updateMatrixWorld(true);
          const pose = scene.at(time);
          const theirs = objects.flatMap(meshesOf).flatMap(worldVertices);
          const size = sizeOf(theirs);
          const ours = scene.paths.flatMap((path, i) => meshesOf(objects[i]).length ? [...pose.vertices(path)] : []);
          const ourMarks = scene.paths.flatMap((path) => marks(pose.world(path), size));
          const theirMarks = objects.flatMap(({ matrixWorld }) => marks(matrixWorld, size));
          worst = Math.max(worst, compare([...ours, ...ourMarks], [...theirs, ...theirMarks], `at ${time}`, size));
        }
      }
      console.log(`largest error: ${worst.toExponential(1)} of the size`);
    });
  }
});
