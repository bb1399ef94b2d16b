// Other people's files, against three's loaders and against each other.
import assert from "node:assert/strict";
import { BVHLoader } from "npm:three@0.187.0/examples/jsm/loaders/BVHLoader.js";
import { GLTFLoader } from "npm:three@0.187.0/examples/jsm/loaders/GLTFLoader.js";
import * as three from "../../../lib/deps/three.ts";
import { assertClose } from "../../support/assert.ts";
import { corpus, corpusTest } from "../../support/corpus.ts";
import { open, sizeOf } from "../../support/open.ts";
import { serveFolder } from "../../support/server.ts";

const path = (name) => corpus(`meshes/${name}`);
const namesIn = (folder, pattern) =>
  [...Deno.readDirSync(path(folder))].map(({ name }) => `${folder}/${name}`).filter((name) => pattern.test(name));
/** None but the first falls on a key. */
const timesIn = (duration, count = 23) => Array.from({ length: count }, (_, i) => duration * i / (count - 0.618));

/** Compares a list of points within 1e-4 of their size, and returns the error as a share of that. */
function compare(ours, theirs, what, size = sizeOf(theirs)) {
  assertClose(ours, theirs, 1e-4 * size, what);
  return theirs.reduce((worst, value, i) => Math.max(worst, Math.abs(value - ours[i]) / size), 0);
}

/** The origin of a frame, and a point along each of its axes. */
function marks(matrix, reach) {
  const length = reach / (matrix.getMaxScaleOnAxis() || 1);
  return [[0, 0, 0], [length, 0, 0], [0, length, 0], [0, 0, length]]
    .flatMap((mark) => new three.Vector3(...mark).applyMatrix4(matrix).toArray());
}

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
      const nodes = new Set(await parser.getDependencies("node")), objects = [];
      root.traverse((object) => nodes.has(object) && objects.push(object));
      const { scene } = await open([path(name)]), mixer = new three.AnimationMixer(root);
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
          const pose = scene.at(time), theirs = objects.flatMap(meshesOf).flatMap(worldVertices), size = sizeOf(theirs);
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

corpusTest("every BVH agrees with three", async () => {
  for (const name of namesIn("bvh", /\.bvh$/)) {
    // three adds the root's position channels to its offset, which is a fault, so it is given none.
    const text = Deno.readTextFileSync(path(name)).replace(/OFFSET.*/, "OFFSET 0 0 0");
    const { skeleton: { bones }, clip } = new BVHLoader().parse(text), mixer = new three.AnimationMixer(bones[0]);
    const { scene } = await open([path(name)]);
    mixer.clipAction(clip).play();
    const errors = timesIn(clip.duration, 300).map((time) => {
      mixer.setTime(time);
      bones[0].updateMatrixWorld();
      const pose = scene.at(time),
        size = sizeOf(bones.flatMap(({ matrixWorld }) => matrixWorld.elements.slice(12, 15)));
      const ours = scene.paths.flatMap((path) => marks(pose.world(path), size));
      return compare(ours, bones.flatMap(({ matrixWorld }) => marks(matrixWorld, size)), `${name} at ${time}`, size);
    });
    console.log(`${name}: largest error ${Math.max(...errors).toExponential(1)} of the size`);
  }
});

corpusTest("editamo's SimpleSkin matches its glTF", async () => {
  const amo = await open([path("amo/editamo_SimpleSkin.amo")]),
    gltf = await open([path("amo/editamo_SimpleSkin.gltf")]);
  for (const time of timesIn(5.5, 60)) assertClose(amo.vertices(time), gltf.vertices(time), 1e-5, `at ${time}`);
});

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

corpusTest("no Animated OBJ tears: in all clips, edges grow by a small share of the model", async () => {
  for (const name of namesIn("amo", /\.amo$/)) {
    const { scene, mesh: { positions, triangles } } = await open([path(name)]), size = sizeOf(positions);
    const edges = (points) =>
      Float64Array.from(triangles, (from, i) => {
        const to = triangles[i % 3 ? i - 1 : i + 2];
        return Math.hypot(...[0, 1, 2].map((axis) => points[from * 3 + axis] - points[to * 3 + axis]));
      });
    // The few faces of the small models are large, so they stretch by more.
    const atRest = edges(positions), allowed = triangles.length > 500 ? size / 20 : size / 3;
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
  let clip, seconds;
  for (const [keyword, first, ...words] of lines) {
    if (keyword === "a") [clip, seconds] = [first, words[0] / 1000];
    if (keyword === "k") keyframes.push({ clip, time: first * seconds, ap: {}, ar: {} });
    if (keyword === "ap" || keyword === "ar") keyframes.at(-1)[keyword][first - 1] = words.map(Number);
  }
  assert.ok(keyframes.length > 5);
  for (const { clip, time, ap, ar } of keyframes) {
    const worlds = [];
    joints.forEach(({ name, parent, rest }, joint) => {
      const [w, x, y, z] = ar[joint] ?? [1, 0, 0, 0], turn = new three.Quaternion(x, y, z, w).normalize();
      const key = new three.Matrix4().makeRotationFromQuaternion(turn).setPosition(...ap[joint] ?? [0, 0, 0]);
      worlds[joint] = new three.Matrix4().fromArray(rest.map(Number)).multiply(key);
      if (parent > 0) worlds[joint].premultiply(worlds[parent - 1]);
      assertClose(scene.play(clip).at(time).world(name).elements, worlds[joint].elements, 1e-9, `${clip} ${name}`);
    });
  }
});
