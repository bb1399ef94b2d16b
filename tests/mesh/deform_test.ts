import assert from "node:assert/strict";
import * as three from "../../lib/deps/three.ts";
import { normalsOf, recomputeNormals } from "../../lib/mesh/normals.ts";
import { mesh, rotateZ, Scene } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { seededRandom } from "../support/fuzz.ts";
import { open } from "../support/open.ts";

/** A mesh named "m" with random positions, sparse targets and weights, of which some are 0 or repeat a joint. */
function randomMesh({ seed, vertices, joints, targets }) {
  const random = seededRandom(seed), signed = () => random() * 2 - 1, geometry = new three.BufferGeometry();
  const attribute = (width, value) => new three.BufferAttribute(new Float32Array(vertices * width).map(value), width);
  const pose = (object) => {
    object.position.set(signed(), signed(), signed());
    object.rotation.set(signed(), signed(), signed());
    object.scale.set(1 + signed() / 9, 1, 1);
  };
  geometry.setAttribute("position", attribute(3, signed)).setIndex([0, 0, 0]);
  geometry.morphTargetsRelative = random() < 0.5;
  if (targets > 0) {
    geometry.morphAttributes.position = Array.from({ length: targets }, () => {
      const reach = random() * vertices * 3;
      return attribute(3, (_, i) => i < reach ? signed() / 9 : 0);
    });
  }
  const object = joints > 0 ? new three.SkinnedMesh(geometry) : new three.Mesh(geometry);
  object.name = "m";
  object.morphTargetInfluences?.forEach((_, i, weights) => weights[i] = random() < 0.3 ? 0 : signed());
  pose(object);
  if (joints > 0) {
    geometry.setAttribute("skinIndex", attribute(4, () => Math.floor(random() * joints)));
    geometry.setAttribute("skinWeight", attribute(4, (_, i) => i % 4 === 2 || random() < 0.6 ? 0.01 + random() : 0));
    object.normalizeSkinWeights();
    const bones = Array.from({ length: joints }, () => new three.Bone());
    bones.forEach((bone, i) => (bones[(i >> 2) - 1] ?? object).add(bone));
    bones.forEach(pose);
    object.bind(new three.Skeleton(bones));
    bones.forEach(pose);
  }
  return object;
}

function threeVertices(object) {
  object.updateMatrixWorld(true);
  return Array.from(
    { length: object.geometry.attributes.position.count },
    (_, i) => object.getVertexPosition(i, new three.Vector3()).applyMatrix4(object.matrixWorld).toArray(),
  ).flat();
}

Deno.test("morphs and skins of any size agree with three", async () => {
  const upTo = (max) => fc.oneof(fc.nat(5), fc.nat(max));
  const sizes = fc.record({
    seed: fc.nat(),
    vertices: fc.integer({ min: 1, max: 99 }),
    joints: upTo(400),
    targets: upTo(70),
  });
  await fc.assert(
    fc.property(sizes, (size) => {
      const object = randomMesh(size);
      assertClose(Scene.fromThree(object).at(0).vertices("m"), threeVertices(object), 2e-5);
    }),
    { numRuns: 100 },
  );
});

Deno.test("meshes do not disturb each other, and a result outlasts the next", () => {
  const objects = [1, 2, 3].map((seed) => randomMesh({ seed, vertices: 3000 * seed, joints: 9, targets: seed - 1 }));
  const scenes = objects.map((object) => Scene.fromThree(object)), expected = objects.map(threeVertices);
  const order = [0, 1, 0, 2, 1, 0], results = order.map((i) => scenes[i].at(0).vertices("m"));
  order.forEach((i, turn) => assertClose(results[turn], expected[i], 2e-5));
  assert.equal(scenes[0].at(0).vertices("m", results[0].fill(0)), results[0]);
  assertClose(results[0], expected[0], 2e-5);
});

/** One vertex at (1, 0, 0), shared equally by the joints "a" and "b", and one at (0, 1, 0) with no weights. */
function twoJoints() {
  const geometry = new three.BufferGeometry().setFromPoints([new three.Vector3(1), new three.Vector3(0, 1)]);
  geometry.setIndex([0, 1, 1]).setAttribute("skinIndex", new three.Uint8BufferAttribute([0, 1, 0, 0, 0, 0, 0, 0], 4));
  geometry.setAttribute("skinWeight", new three.Float32BufferAttribute([0.5, 0.5, 0, 0, 0, 0, 0, 0], 4));
  const object = new three.SkinnedMesh(geometry),
    bones = [..."ab"].map((name) => Object.assign(new three.Bone(), { name }));
  object.name = "m";
  object.add(...bones).bind(new three.Skeleton(bones));
  return Scene.fromThree(object);
}

Deno.test("a vertex with no weights moves with its mesh", () => {
  assertClose(twoJoints().rmul("m", rotateZ(Math.PI / 2)).at(0).vertices("m"), [0, 1, 0, -1, 0, 0], 1e-6);
});

Deno.test("a joint that holds its scale as 1/s in element 15 skins like its affine form", () => {
  const scene = twoJoints().rmul("a", [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1 / 3]);
  assertClose(scene.at(0).vertices("m"), [2, 0, 0, 0, 1, 0], 1e-6);
});

Deno.test("weights can be given keys by name, and a set weight wins over them", () => {
  const scene = new Scene().frame("/m", { visual: mesh([0, 0, 0], []) }).morph("m", { x: [8, 0, 0], y: [0, 8, 0] });
  scene.animate("m", { times: [0, 2], weights: { y: [0, 1] } });
  assertClose(scene.at(0.5).vertices("m"), [0, 2, 0]);
  assertClose(scene.weights({ x: 0.5, y: 1 }).at(0.5).vertices("m"), [4, 8, 0]);
});

Deno.test("a weight that is a function may itself ask for vertices", () => {
  const other = twoJoints(), scene = new Scene().frame("/m", { visual: mesh([0, 0, 0], []) });
  scene.morph("m", { out: [8, 0, 0] }).weights({ out: () => other.at(0).vertices("m")[0] / 4 });
  assertClose(scene.at(0).vertices("m"), [2, 0, 0]);
  return assertRefused(() => scene.weights({ out: () => NaN }).at(0).vertices("m"), /not a finite number/);
});

Deno.test("recomputed normals follow the pose, keep sharp edges, and are smooth across seams", async () => {
  // A roof of two triangles. Its ridge runs along z, with the vertices doubled as at a seam of the texture.
  const roof = "v 0 1 0\nv 0 1 1\nv 1 0 0\nv 0 1 0\nv 0 1 1\nv -1 0 0\nvn 0 1 0\nvn 1 1 0\nvn -1 1 0\n";
  const ridgeNormals = async (faces) => {
    const { mesh } = await open({ "a.obj": roof + faces }), { indices = mesh.triangles } = normalsOf(mesh);
    const turned = mesh.positions.map((value, i, all) => [-all[i + 1], all[i - 1], value][i % 3]);
    const normals = recomputeNormals(mesh, turned);
    return [0, 3].flatMap((corner) => [...normals.subarray(indices[corner] * 3, indices[corner] * 3 + 3)]);
  };
  const half = Math.SQRT1_2, sharp = [-half, half, 0, -half, -half, 0];
  assertClose(await ridgeNormals("f 1//1 2//1 3//2\nf 5//1 4//1 6//3\n"), [-1, 0, 0, -1, 0, 0], 1e-6);
  assertClose(await ridgeNormals("f 1//2 2//2 3//2\nf 2//3 1//3 6//3\n"), sharp, 1e-6);
  assertClose(await ridgeNormals("f 1 2 3\nf 2 1 6\n"), sharp, 1e-6);
});

Deno.test("three's tracks play as its mixer plays them", () => {
  const object = randomMesh({ seed: 4, vertices: 20, joints: 3, targets: 2 }), times = [0, 0.5, 2];
  const [a, b, c] = object.skeleton.bones.map(({ uuid }) => uuid);
  object.animations = [
    new three.AnimationClip("all", -1, [
      new three.VectorKeyframeTrack(`${a}.position`, times, [0, 0, 0, 1, 2, 3, 0, 1, 0], three.InterpolateSmooth),
      new three.QuaternionKeyframeTrack(`${a}.quaternion`, [0, 2], [0, 0, 0, 1, 0, -0.6, 0, -0.8]),
      new three.NumberKeyframeTrack(`${b}.rotation[y]`, times, [0, 4, 1]),
      new three.NumberKeyframeTrack(`${c}.scale[x]`, times, [1, 2, 3], three.InterpolateDiscrete),
      new three.NumberKeyframeTrack("m.morphTargetInfluences[1]", times, [0, 2, -1]),
    ]),
  ];
  const scene = Scene.fromThree(object), mixer = new three.AnimationMixer(object);
  mixer.clipAction(object.animations[0]).setLoop(three.LoopOnce).play();
  // A curve that our keys cannot express is sampled 120 times a second, so it is exact at these times.
  for (const time of [0.1, 0.25, 0.7, 1.9]) {
    mixer.setTime(time);
    assertClose(scene.at(time).vertices("m"), threeVertices(object), 2e-5, `at ${time}`);
  }
});
