import assert from "node:assert/strict";
import { BVHLoader } from "npm:three@0.187.0/addons/loaders/BVHLoader.js";
import { sceneOf } from "../../../lib/api/scene.ts";
import { identity } from "../../../lib/math/matrix.ts";
import { boxMesh } from "../../../lib/mesh/shapes.ts";
import { createModel, createVisual } from "../../../lib/model/model.ts";
import { WORLD } from "../../../lib/model/tree.ts";
import { load, rotateZ, Scene, translate } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { modelOf } from "../../support/moving_scenes.ts";
import { player } from "../../support/peers/gltf.ts";
import { matricesOf, roundTrip, uprighted } from "../../support/round_trip.ts";
import { ROOT } from "../../support/run.ts";

const TIMES = [0, 0.25, 0.5];
const quiet = { onWarning() {} };
const strict = { onWarning: assert.fail };

roundTrip("BVH keeps poses, and names but for spaces and braces", async ({ scene, names, pathOf }) => {
  const again = await load(...await scene.save(pathOf(".bvh"), { ...quiet, fps: 24 }), strict);
  const fitted = names.map((name) => name.replace(/[ {]+/g, "_"));
  for (const time of TIMES) {
    assertClose(matricesOf(again, fitted, time), uprighted(scene, matricesOf(scene, names, time), 4), 1e-8);
  }
});

Deno.test("BVH angles are right in gimbal lock, and do not jump", async () => {
  using folder = tempFolder();
  const scene = new Scene({ up: "y" }).frame("/a", { matrix: rotateZ(1) }).animate("a", {
    times: [0, 2],
    angle: [0, 4 * Math.PI],
    axis: "x",
  });
  const [path] = await scene.save(folder.path("a.bvh"), { fps: 8 });
  const again = await load(path);
  for (let time = 0; time <= 2; time += 1 / 8) {
    assertClose(again.at(time).matrices.slice(0, 16), scene.at(time).matrices);
  }
  assertClose(Deno.readTextFileSync(path).trim().split("\n").at(-1).split(" ").slice(3).map(Number), [
    180 / Math.PI,
    720,
    0,
  ], 1e-6);
});

Deno.test("three's BVHLoader plays our BVH of a sliding, turning robot as we play the robot", async () => {
  using folder = tempFolder();
  const scene = await load(`${ROOT}examples/gripper.urdf`, `${ROOT}examples/gripper.csv`);
  const [path] = await scene.save(folder.path("a.bvh"), { ...quiet, fps: 10 });
  const { skeleton: { bones }, clip } = new BVHLoader().parse(Deno.readTextFileSync(path));
  const play = player(bones[0], clip);
  const joints = bones.filter(({ name }) => name !== "ENDSITE");
  for (const time of [0, 1, 2, 2.5, 4]) {
    play(time);
    const expected = uprighted(scene, matricesOf(scene, modelOf(scene).tree.names, time), 4);
    assertClose(joints.flatMap(({ matrixWorld }) => matrixWorld.elements), expected, 1e-6);
  }
});

Deno.test("a BVH's End Sites stay End Sites", async () => {
  const text = "HIERARCHY\nROOT hip\n{\n\tOFFSET 0 0 0\n" +
    "\tCHANNELS 6 Xposition Yposition Zposition Zrotation Xrotation Yrotation\n" +
    "\tEnd Site\n\t{\n\t\tOFFSET 0 2 0\n\t}\n}\nMOTION\nFrames: 2\nFrame Time: 0.05\n1 2 3 10 20 30\n4 5 6 15 25 35\n";
  using folder = tempFolder({ "a.bvh": text });
  const [path] = await (await load(folder.path("a.bvh"))).save(folder.path("b.bvh"), strict);
  assert.equal(Deno.readTextFileSync(path), text);
});

Deno.test("several top frames go below one ROOT, which three plays", async () => {
  using folder = tempFolder();
  const scene = new Scene({ up: "y" }).frame("/world", { matrix: translate(1, 2, 3) }).frame("/b");
  scene.animate("b", { times: [0, 1], translation: [[0, 0, 0], [4, 0, 0]] });
  const warnings = [];
  const [path] = await scene.save(folder.path("a.bvh"), { fps: 2, onWarning: (text) => warnings.push(text) });
  const { skeleton: { bones }, clip } = new BVHLoader().parse(Deno.readTextFileSync(path));
  player(bones[0], clip)(0.5);
  const joints = bones.filter(({ name }) => name !== "ENDSITE");
  assert.deepEqual(joints.map(({ name }) => name), ["world_2", "world", "b"]);
  assertClose(joints.flatMap(({ matrixWorld }) => matrixWorld.elements.slice(12, 15)), [0, 0, 0, 1, 2, 3, 2, 0, 0]);
  assert.match(warnings.join(), /2 top frames.*"world_2"/);
});

Deno.test("frames that only hold a skinned mesh or a lamp do not become a ROOT", async () => {
  using folder = tempFolder();
  const model = createModel();
  const holder = model.tree.add("body", model.tree.add("meshes", WORLD));
  const shoulder = model.tree.add("shoulder", model.tree.add("rig", WORLD));
  model.tree.add("lamp", WORLD);
  const skin = { joints: Int32Array.of(shoulder), inverseBinds: identity() };
  model.visuals.push(createVisual(holder, boxMesh([1, 1, 1]), { skin }));
  const warnings = [];
  const [path] = await sceneOf(model).save(folder.path("a.bvh"), { onWarning: (text) => warnings.push(text) });
  assert.deepEqual(Deno.readTextFileSync(path).match(/(ROOT|JOINT) \w+/g), ["ROOT rig", "JOINT shoulder"]);
  assert.match(warnings.join(), /outside the skeleton \("meshes", "lamp"\)/);
});
