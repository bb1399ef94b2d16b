// Scenes of ours as obstacles and as the carriers of pins.
import assert from "node:assert/strict";
import { HISTORY } from "../../lib/api/internal.ts";
import { liveSimulation } from "../../lib/cloth/simulate.ts";
import { readContext } from "../../lib/formats/read_context.ts";
import { InputFile } from "../../lib/io/input.ts";
import { identity } from "../../lib/math/matrix.ts";
import { boxMesh } from "../../lib/mesh/shapes.ts";
import { createClip } from "../../lib/model/clip.ts";
import { addClip, createModel, createVisual } from "../../lib/model/model.ts";
import { WORLD } from "../../lib/model/tree.ts";
import { box, load, rotateZ, Scene, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { cloth, distance, FLOOR, G, H, lastStep, objText, rows, scene, sheet } from "../support/cloth_scenes.ts";
import { corpus, corpusTest } from "../support/corpus.ts";
import { tempFolder } from "../support/folder.ts";
import { slowTest } from "../support/quick.ts";
import { ROOT } from "../support/run.ts";

const patch = (z, more) => cloth(sheet(3, 3, (u, v) => [u / 4, v / 4, z]), more);
const table = () => new Scene().frame("/table", { visual: box([4, 4, 1], { matrix: translate(0, 0, -0.5) }) });
const on = (actor, options) => ({ model: actor[HISTORY].model, ...options });

Deno.test("cloth comes to rest at the tolerance: from above, from inside, and on a mirrored or open mesh", async () => {
  const mirrored = table().lmul("table", [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);
  using folder = tempFolder({ "down.obj": objText(sheet(2, 2, (u, v) => [4 * v - 2, 4 * u - 2, 0])) });
  const open = await load(folder.path("down.obj"));
  for (const [actor, z] of [[table(), 0.3], [table(), -0.03], [mirrored, -0.03], [open, 0.3]]) {
    const { x } = await lastStep(scene(patch(z), { frameNumber: 200 }), on(actor, { tolerance: 0.02 }));
    for (const point of x) assertClose(point[2], 0.02, 1e-6);
  }
});

Deno.test("a table that speeds up takes cloth along up to μ g, and slides under it past that", async () => {
  for (const [a, expected] of [[2, 2 * (0.5 - H / 2)], [8, 0.3 * G * 0.5]]) {
    const moving = table().lmul("table", (t) => translate(a * t * t / 2, 0, 0));
    const { v } = await lastStep(scene(patch(0.01), { friction: [[9, 0.3], [0.3, 9]] }), on(moving, { material: 1 }));
    assertClose(v[4], [expected, 0, 0], 1e-4);
  }
});

Deno.test("a skinned mesh lifts cloth by its joint, not by its own frame", async () => {
  const model = createModel([0, 0, 1]);
  const body = model.tree.add("body", WORLD);
  const joint = model.tree.add("joint", WORLD);
  const weights = new Float32Array(32).map((_, i) => i % 4 === 0);
  const mesh = { ...boxMesh([4, 4, 1]), influences: { perVertex: 4, joints: new Uint32Array(32), weights } };
  model.visuals.push(createVisual(body, mesh, { skin: { joints: Int32Array.of(joint), inverseBinds: identity() } }));
  const translation = {
    times: Float64Array.of(0, 1),
    values: Float64Array.of(0, 0, 0, 0, 0, 1),
    interpolation: "linear",
  };
  addClip(model, createClip("lift", { motions: [{ node: joint, operator: "rarc", translation }] }));
  assertClose((await lastStep(scene(patch(0.51)), { model })).x[4], [0.125, 0.125, 1.01], 1e-5);
});

Deno.test("hidden frames, and those outside `parts`, let cloth through", async () => {
  const two = () => table().frame("/other");
  const fallen = 0.1 - H * H * G * 5050;
  assertClose((await lastStep(scene(patch(0.1)), on(two().hide("table")))).x[0][2], fallen, 1e-7);
  assertClose((await lastStep(scene(patch(0.1)), on(two(), { parts: ["other"] }))).x[0][2], fallen, 1e-7);
  await assertRefused(() => lastStep(scene(patch(0.1)), on(two(), { parts: ["tabel"] })), /Did you mean "table"/);
  await assertRefused(() => lastStep(scene(patch(0.1)), on(two(), { material: 1 })), /material must be 0 to 0/);
});

Deno.test("pins follow their frame exactly", async () => {
  const arm = new Scene().frame("/arm", { matrix: translate(1, 0, 0) }).rmul("arm", (t) => rotateZ(1 + t));
  const { x } = await lastStep(scene(patch(0, { pins: [{ vertices: [0], path: "arm" }, { vertices: [8] }] })), on(arm));
  assertClose([...x[0], ...x[8]], [1 - Math.cos(0.5), -Math.sin(0.5), 0, 0.25, 0.25, 0], 1e-12);
});

Deno.test("the result is a scene with the actor, each cloth and the obstacles, on the original's frame times", async () => {
  const meshes = [patch(3, { name: "top" }), patch(2, { initialVelocity: [1, 0, 0] })];
  const actor = table();
  const settings = { frameNumber: 4, stepsPerFrame: 5, obstacles: [FLOOR] };
  const result = await actor.simulate(scene(meshes, settings), { onWarning() {} });
  assert.deepEqual([result.paths, actor.paths], [["/table", "/top", "/cloth", "/plane"], ["/table"]]);
  assertClose(result.duration, 16 * H);
  for (const n of [1, 6, 11, 16]) {
    const pose = result.at(n * H);
    const drop = H * H * G * n * (n + 1) / 2;
    assertClose([...pose.vertices("top").slice(0, 3), ...pose.vertices("cloth").slice(0, 3)], [
      0,
      0,
      3 - drop,
      n * H,
      0,
      2 - drop,
    ], 1e-6);
  }
});

Deno.test("a scene file loads whole, or frame by frame for the window; a signal stops a run", async () => {
  const falling = scene(patch(0), { frameNumber: 3, stepsPerFrame: 2 });
  const durations = [];
  using folder = tempFolder({ "fall.json": JSON.stringify(falling) });
  assertClose((await load(folder.path("fall.json"))).at(1).vertices("cloth")[2], -15 * H * H * G, 1e-8);
  for await (const model of liveSimulation(new InputFile(folder.path("fall.json")), readContext({}))) {
    durations.push(model.duration);
  }
  assertClose(durations, [H, 3 * H, 5 * H]);
  await assert.rejects(new Scene().simulate(falling, { signal: AbortSignal.abort() }), { name: "AbortError" });
});

slowTest("the example's cape stays on the walker, and outside its torso and legs", async () => {
  const dressed = await new Scene().simulate(`${ROOT}examples/cape.json`, { quiet: true });
  const rest = rows(dressed.at(0).vertices("cape"));
  const inFrame = (pose, path) => {
    const inverse = pose.world(path).invert();
    const vector = pose.position(path);
    return rows(pose.vertices("cape")).map((point) => vector.clone().fromArray(point).applyMatrix4(inverse).toArray());
  };
  assert.equal(rest.length, 41 * 37);
  const collar = inFrame(dressed.at(dressed.duration), "torso")[20];
  for (let time = 0.1; time < dressed.duration; time += 0.1) {
    const pose = dressed.at(time);
    assertClose(inFrame(pose, "torso")[20], collar, 2e-3);
    // The capsules that walker.lua gives, or that fit inside what it gives: radius, then the ends of the axis.
    for (
      const [path, radius, low, high] of [["torso", 0.1, 0.12, 0.28], ["thigh_r", 0.07, -0.43, 0], [
        "thigh_l",
        0.07,
        -0.43,
        0,
      ]]
    ) {
      for (const [x, y, z] of inFrame(pose, path)) {
        assert.ok(Math.hypot(x, y, z - Math.min(high, Math.max(low, z))) > radius, `${path} at ${time}`);
      }
    }
  }
});

/** 1 inside a closed surface and 0 outside: the solid angle of its triangles, by Van Oosterom and Strackee's formula. */
function windingNumber(point, corners, triangles) {
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const rays = corners.map((corner) => corner.map((value, i) => (value - point[i]) / distance(corner, point)));
  return triangles.reduce((sum, triangle) => {
    const [a, b, c] = triangle.map((corner) => rays[corner]);
    const across = [b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]];
    return sum + Math.atan2(dot(a, across), 1 + dot(a, b) + dot(b, c) + dot(c, a)) / (2 * Math.PI);
  }, 0);
}

corpusTest("a cape stays outside a walking glTF character, and passes into one that it does not touch", async () => {
  const man = await load(corpus("meshes/gltf/CesiumMan.glb"));
  const triangles = rows(man[HISTORY].model.visuals[0].mesh.triangles);
  const shape = sheet(9, 17, (u, v) => [0.3 * u - 0.17, 1.1 - 0.7 * v, -0.1 - 0.5 * v]);
  const pins = [{ box: [[-1, 1.09, -1], [1, 2, 1]], path: "torso_joint_3" }];
  const settings = { frameNumber: 9, stepsPerFrame: 60, timestep: 0.002, gravity: [0, -G, 0] };
  const countInside = async (options) => {
    const dressed = await man.simulate(scene(cloth(shape, { pins }), settings), { quiet: true, ...options });
    return [3, 4, 5, 6, 7, 8].flatMap((frame) => {
      const pose = dressed.at((60 * frame + 1) * 0.002);
      const skin = rows(pose.vertices("Cesium_Man"));
      return rows(pose.vertices("cloth")).filter((point) => windingNumber(point, skin, triangles) > 0.5);
    }).length;
  };
  assert.equal(await countInside(), 0);
  assert.ok(await countInside({ parts: ["leg_joint_L_5"] }) > 0);
});

Deno.test("the scene being dressed takes the place of an obstacle that names its model", async () => {
  const files = [`${ROOT}examples/walker.lua`, `${ROOT}examples/walk.csv`];
  const warnings = [];
  const options = { quiet: true, onWarning: (warning) => warnings.push(warning) };
  const cape = (more) =>
    scene(patch(3, { pins: [{ vertices: [0], path: "/pelvis" }] }), {
      frameNumber: 4,
      obstacles: [{ type: "Scene", files, collisionTolerance: 0.012, ...more }],
    });
  const rising = (await load(files[0])).lmul("pelvis", (t) => translate(0, 0, 10 * t));
  const dressed = await rising.simulate(cape(), options);
  assert.deepEqual(dressed.paths, [...rising.paths, "/cloth"]);
  assertClose([...dressed.at(4 * H).vertices("cloth").subarray(0, 3)], [0, 0, 3 + 40 * H], 1e-6);
  assert.match(warnings.join(), /is the model being dressed/);
  assert.equal((await rising.simulate(cape({ name: "twin" }), options)).find("torso").length, 2);
  await assertRefused(() => table().simulate({ ...cape(), obstacles: [] }), /"Path" in .* no frame matches "\/pelvis"/);
});
