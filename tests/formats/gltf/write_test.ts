import assert from "node:assert/strict";
import { encodePng } from "../../../lib/codecs/image/image.ts";
import * as three from "../../../lib/deps/three.ts";
import { translation } from "../../../lib/math/matrix.ts";
import { boxMesh } from "../../../lib/mesh/shapes.ts";
import { createClip } from "../../../lib/model/clip.ts";
import { addClip, createVisual } from "../../../lib/model/model.ts";
import { cameraAt, instantAt } from "../../../lib/pose/instant.ts";
import { box, load, mesh, rotateX, rotateZ, scale, Scene, translate } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { tempFolder } from "../../support/folder.ts";
import { edited, modelOf, movingScenes, withSkin } from "../../support/moving_scenes.ts";
import { assertValid, loadWithThree, player, worstError, Z_UP_TO_Y_UP } from "../../support/peers/gltf.ts";
import { ROOT } from "../../support/run.ts";

function arm() {
  const scene = new Scene().frame("/body", { visual: box([1, 1, 2]) })
    .frame("/body/arm", { matrix: translate(0, 0, 1), visual: box([1, 0.2, 0.2], { matrix: translate(0.5, 0, 0) }) })
    .frame("/body/arm/hand", { matrix: translate(1, 0, 0), visual: box([0.2, 0.3, 0.4]) });
  return Object.assign(scene, { duration: 1 });
}

/** Checks a GLB, and the result of `toThree`, against our own poses. */
async function exported(scene, { times = [0, 0.5, 1], axes, ...options } = {}) {
  using folder = tempFolder();
  const warnings = [];
  const model = modelOf(scene);
  const [path] = await scene.save(folder.path("a.glb"), { ...options, onWarning: (message) => warnings.push(message) });
  await assertValid(path);
  const loaded = await loadWithThree(path);
  const turn = model.up[2] === 1 ? Z_UP_TO_Y_UP : undefined;
  assertClose(worstError(model, loaded.root, { times, turn, axes }), 0, 1e-5, "the error in the GLB");
  if (Object.keys(options).length === 0) {
    assertClose(worstError(model, scene.toThree(), { times, axes }), 0, 1e-5, "the error of toThree");
  }
  return { ...loaded, warnings: warnings.join() };
}

Deno.test("three plays random skinned scenes as we do, between the keys too", () =>
  fc.assert(
    fc.asyncProperty(movingScenes, async ({ scene }) =>
      void await exported(withSkin(scene), { times: [0, 0.11, 0.25, 0.5] })),
    { numRuns: 10 },
  ));

Deno.test("the examples play in three as they do here", async () => {
  await exported(await load(`${ROOT}examples/walker.lua`, `${ROOT}examples/walk.csv`));
  await exported(await load(`${ROOT}examples/gripper.urdf`, `${ROOT}examples/gripper.csv`), {
    times: [0, 0.33, 1, 3.7],
  });
});

Deno.test("each operation is sampled into keys", async () => {
  for (const operator of ["rmul", "lmul", "rarc", "rstack", "rboth"]) {
    await exported(arm().lmul("body", (t) => rotateX(t))[operator]("arm", (t) => rotateZ(t).setPosition(t, 1, 0)));
    await exported(arm().animate("body", { times: [0, 1], angle: [0, 2] })[operator]("hand", translate(1, 2, 3)));
  }
});

Deno.test("a hinge that turns many times between two keys keeps its turns", async () => {
  await exported(arm().animate("arm", { times: [0, 1], angle: [0, 20] }), { times: [0.07, 0.31, 0.9] });
});

Deno.test("step and cubic keys stay what they are, and every clip is written", async () => {
  const keys = { times: [0, 1 / 3, 1], translation: [[0, 0, 0], [1, 2, 0], [0, 1, 3]] };
  const scene = arm().animate("arm", { ...keys, interpolation: "step", clip: "jump" }).animate("body", {
    ...keys,
    interpolation: "cubic",
    clip: "glide",
  });
  await exported(scene.play("jump"), { times: [0.2, 1 / 3, 0.7] });
  const { json } = await exported(scene.play("glide"), { times: [0.2, 0.7] });
  assert.deepEqual(json.animations.map(({ name, samplers }) => [name, samplers[0].interpolation]), [[
    "glide",
    "CUBICSPLINE",
  ], ["jump", "STEP"]]);
  assert.deepEqual((await exported(scene.play("jump"), { clip: "jump" })).json.animations.map(({ name }) => name), [
    "jump",
  ]);
});

Deno.test("shear, mirrors, flattening and element 15 are kept exactly", async () => {
  const entry = fc.integer({ min: -20, max: 20 }).map((value) => value / 10);
  await fc.assert(
    fc.asyncProperty(
      fc.array(entry, { minLength: 12, maxLength: 12 }),
      fc.constantFrom(1, 0.5, -2),
      async (rows, w) => {
        const matrix = (t) => [...rows.map((value, i) => value + (i === 1 ? t : 0)), 0, 0, 0, w];
        assert.equal((await exported(arm().rmul("hand", matrix(0)).rmul("arm", matrix))).warnings, "");
      },
    ),
    { numRuns: 12 },
  );
  await exported(arm().rmul("arm", scale(1, 0, 1)));
});

Deno.test("perspective is baked into vertices, with a warning", async () => {
  const { warnings } = await exported(
    arm().rmul("arm", (t) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0.3 * t, 0, 0.1, 1]),
    { axes: false },
  );
  assert.match(warnings, /perspective/);
});

Deno.test("a frame that is placed in the world still moves when its parent has no size", async () => {
  await exported(arm().rmul("arm", (t) => scale(1 - t)).rstack("hand", translate(0, 3, 0)), { times: [0, 0.5] });
  const scene = new Scene().frame("/a", { matrix: scale(0) }).frame("/a/b", { visual: box([1, 1, 1]) }).rstack(
    "b",
    translate(0, 3, 0),
  );
  assert.match((await exported(scene)).warnings, /has no size/);
});

Deno.test("a script jumps at its frames, and element 15 of 0 hides", async () => {
  const operations = [translation([1, 0, 0]), translation([0, 2, 0]), new Float64Array(16)].map((
    matrix,
  ) => [{ operator: "rmul", nodes: [1], matrix }]);
  const scene = edited(
    arm(),
    (model) => addClip(model, createClip("s", { scripts: [{ times: Float64Array.of(0, 0.1, 0.7), operations }] })),
  );
  const { root } = await exported(scene, { times: [0, 0.09, 0.1, 0.69, 0.7] });
  player(root)(0.7);
  assert.equal(root.getObjectByName("hand").matrixWorld.getMaxScaleOnAxis(), 0);
  await exported(scene.lmul("arm", (t) => rotateZ(t)), { times: [0, 0.1, 0.5] });
});

Deno.test("morph weights, from keys or functions, and vertex caches become morph targets", async () => {
  const sail = () => arm().frame("/sail", { visual: mesh([0, 0, 0, 1, 0, 0, 0, 0, 2], [0, 1, 2]) }).frame("/sail/flag");
  const morphing = () => sail().morph("/sail", { full: [0, 1, 0, 1, 1, 0, 0, 0, 3], low: [0, 0, 0, 1, 0, 0, 0, 0, 1] });
  const { json } = await exported(morphing().animate("/sail", { times: [0, 1], weights: { full: [0, 1] } }));
  assert.deepEqual(json.meshes.flatMap(({ extras }) => extras?.targetNames ?? []), ["full", "low"]);
  await exported(morphing().weights("/sail", { low: (t) => t * t }));
  const cache = { times: Float64Array.of(0, 0.4, 1), frame: (i) => Float32Array.of(0, i, 0, 1, i * i, 0, 0, 0, 2 - i) };
  const cached = edited(
    sail().rmul("/sail", rotateX(1)),
    (model) => addClip(model, createClip("c", { caches: [{ visual: 3, cache }] })),
  );
  await exported(cached, { times: [0, 0.2, 0.4, 0.9] });
  await exported(cached, { fps: 2 });
  assert.equal((await exported(cached, { time: 0.7, times: [0.7] })).json.animations, undefined);
});

Deno.test("a cached box keeps its sharp edges, and its normals turn with it", async () => {
  using folder = tempFolder();
  const scene = new Scene({ up: "y" }).frame("/a", { visual: box([1, 1, 1]) }).rmul("a", (t) => rotateZ(t));
  const [bake, obj] = await Object.assign(scene, { duration: 1 }).save(folder.path("a.mdd"), { fps: 1 });
  const { root } = await loadWithThree((await (await load(obj, bake)).save(folder.path("a.glb")))[0]);
  const { attributes, morphAttributes } = root.getObjectByProperty("isMesh", true).geometry;
  for (let vertex = 0; vertex < attributes.normal.count; vertex++) {
    const [normal, offset] = [attributes.normal, morphAttributes.normal[1]].map((list) =>
      new three.Vector3().fromBufferAttribute(list, vertex)
    );
    assertClose(normal.toArray().map(Math.abs).sort((a, b) => a - b), [0, 0, 1], 1e-6);
    assertClose(
      offset.add(normal).toArray(),
      normal.applyMatrix4(new three.Matrix4().makeRotationZ(1)).toArray(),
      1e-6,
    );
  }
});

Deno.test("a mesh that is made anew as it moves is switched frame by frame", async () => {
  const shapes = [boxMesh([1, 1, 1]), boxMesh([3, 2, 1])];
  const maker = (world, node) => shapes[Number(world[node * 16 + 12] > 0.45)];
  await exported(
    edited(arm().rmul("body", (t) => translate(t, 0, 0)), (model) => model.visuals.push(createVisual(0, maker))),
  );
});

Deno.test("a model that is tiny in its units keeps its translations", async () => {
  await exported(new Scene().frame("/a", { matrix: translate(3e-6, 0, 0), visual: box([1e-6, 1e-6, 1e-6]) }));
});

Deno.test("textures, their coordinates and all eight joints of a vertex come back", async () => {
  using folder = tempFolder();
  const bytes = encodePng({ width: 1, height: 1, data: Uint8Array.of(255, 0, 0, 255) });
  const uvs = { values: Float32Array.of(0, 0, 1, 0.25, 0.5, 1), indices: new Uint32Array(36).map((_, i) => i % 3) };
  const materials = [{ color: [1, 1, 1, 1], texture: { bytes, mimeType: "image/png", wrap: ["clamp", "mirror"] } }];
  const scene = edited(
    new Scene().frame("/a"),
    (model) => model.visuals.push(createVisual(0, { ...boxMesh([1, 1, 1]), uvs }, { materials })),
  );
  for (const name of ["t.glb", "t.gltf", "t.obj"]) {
    const [{ mesh, materials: [{ texture }] }] =
      modelOf(await load((await scene.save(folder.path(name), { onWarning() {} }))[0])).visuals;
    const corners = ({ values, indices }) =>
      [...indices].flatMap((index) => [values[index * 2], values[index * 2 + 1]]);
    assert.deepEqual([...texture.bytes], [...bytes]);
    assertClose(corners({ ...mesh.uvs, indices: mesh.uvs.indices ?? mesh.triangles }), corners(uvs));
  }
  const chain = new Scene({ up: "y" });
  for (let i = 0; i < 8; i++) chain.frame(`/j${i}`).animate(`j${i}`, { times: [0, 1], angle: [0, i / 4] });
  const skinned = withSkin(chain, { perVertex: 8 });
  const [path] = await skinned.save(folder.path("s.glb"));
  const expected = skinned.at(1).vertices("j0");
  await assertValid(path);
  assertClose((await load(path)).at(1).vertices("j0").subarray(0, expected.length), expected, 1e-5);
});

Deno.test("the camera sees what ours sees", async () => {
  for (const projection of ["perspective", "orthographic"]) {
    const at = (t) => ({
      eye: [5, t, 1],
      target: [0, 0, 1],
      up: [0, 0, 1],
      projection,
      extent: 1,
      across: "width",
      aspect: 2,
    });
    const scene = edited(
      arm(),
      (model) => addClip(model, createClip("c", { cameras: [{ node: -1, times: Float64Array.of(0, 1), at }] })),
    );
    const { root, cameras: [camera] } = await exported(scene);
    player(root)(1);
    const { eye, target } = cameraAt(instantAt(modelOf(scene), 1));
    const [from, to] = [eye, target].map((point) => new three.Vector3(...point));
    const halfWidth = projection === "perspective" ? from.distanceTo(to) * Math.tan(0.5) : 0.5;
    const edge = to.clone().sub(from).cross(new three.Vector3(0, 0, 1)).setLength(halfWidth).add(to);
    assertClose([to, edge].flatMap((point) => [...point.applyMatrix4(Z_UP_TO_Y_UP).project(camera)].slice(0, 2)), [
      0,
      0,
      1,
      0,
    ], 1e-5);
  }
});
