import assert from "node:assert/strict";
import { BVHLoader } from "npm:three@0.187.0/addons/loaders/BVHLoader.js";
import { singleText } from "../../../lib/codecs/text/number_text.ts";
import { parseXml } from "../../../lib/codecs/xml/parse.ts";
import { eulerAngles } from "../../../lib/math/euler.ts";
import { multiply, rotation } from "../../../lib/math/matrix.ts";
import { verticesAt } from "../../../lib/mesh/vertices.ts";
import { instantAt } from "../../../lib/pose/instant.ts";
import { box, load, rotateZ, scale, Scene, translate } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { tempFolder } from "../../support/folder.ts";
import { modelOf, movingScenes, withSkin } from "../../support/moving_scenes.ts";
import { assertValid, player } from "../../support/peers/gltf.ts";
import { ROOT, run } from "../../support/run.ts";

const TIMES = [0, 0.25, 0.5];
const quiet = { onWarning() {} };
const strict = { onWarning: assert.fail };
const STEM = `=my "wälk" <&> 膝`;
const hasLua = await run("lua5.1", ["-v"]).then(() => true, () => false);

/** The scene's axes as they are in a file that is turned to Y-up. */
const uprighted = (scene, values, stride) =>
  modelOf(scene).up[2] === 1
    ? values.map((value, i) => i % stride === 1 ? values[i + 1] : i % stride === 2 ? -values[i - 1] : value)
    : values;

/** The world matrices of the frames with these names. */
function matricesOf(scene, names, time) {
  const { tree } = modelOf(scene), { matrices } = scene.at(time);
  return names.flatMap((name) => [...matrices.subarray(tree.named(name)[0] * 16).subarray(0, 16)]);
}

function verticesOf(scene, time) {
  const instant = instantAt(modelOf(scene), time);
  return instant.model.visuals.map((_, visual) => [...verticesAt(instant, visual)]);
}

const sorted = (lists) => lists.toSorted((a, b) => a[0] - b[0]);

function roundTrip(title, check, numRuns = 12) {
  Deno.test(title, () =>
    fc.assert(
      fc.asyncProperty(movingScenes, async ({ scene, names }) => {
        using folder = tempFolder();
        await check({ scene, names, pathOf: (extension) => folder.path(STEM + extension) });
      }),
      { numRuns },
    ));
}

for (const extension of [".glb", ".gltf"]) {
  roundTrip(`${extension} keeps names, poses, colours and the order of vertices`, async ({ scene, names, pathOf }) => {
    const [path] = await (scene = withSkin(scene)).save(pathOf(extension), strict), again = await load(path, strict);
    await assertValid(path);
    for (const time of [...TIMES, 0.4]) {
      assertClose(matricesOf(again, names, time), uprighted(scene, matricesOf(scene, names, time), 4), 1e-5);
      const expected = sorted(verticesOf(scene, time));
      sorted(verticesOf(again, time)).forEach((list, i) =>
        assertClose(list.slice(0, expected[i].length), uprighted(scene, expected[i], 3), 1e-4)
      );
    }
    const colors = (one) => sorted(modelOf(one).visuals.map(({ materials }) => materials[0].color)).flat();
    assertClose(colors(again), colors(scene), 1e-6);
  });
}

roundTrip("BVH keeps poses, and names but for spaces and braces", async ({ scene, names, pathOf }) => {
  const again = await load(...await scene.save(pathOf(".bvh"), { ...quiet, fps: 24 }), strict);
  const fitted = names.map((name) => name.replace(/[ {]+/g, "_"));
  for (const time of TIMES) {
    assertClose(matricesOf(again, fitted, time), uprighted(scene, matricesOf(scene, names, time), 4), 1e-8);
  }
});

roundTrip("Animated OBJ keeps poses, and skins with their bind pose", async ({ scene, names, pathOf }) => {
  const again = await load(...await (scene = withSkin(scene)).save(pathOf(".amo"), quiet), quiet);
  for (const time of [...TIMES, 0.4]) {
    assertClose(
      matricesOf(again, names.map((name) => name.replace(/#| (?![1-9]\d*$)(?=[-,\d])/g, "_")), time),
      matricesOf(scene, names, time),
      1e-8,
    );
    assertClose(verticesOf(again, time).flat(), verticesOf(scene, time).flat(), 1e-4);
  }
});

roundTrip("a MeshUp model keeps poses and vertices, in the form that MeshUp demands", async ({ scene, pathOf }) => {
  scene.animate(scene.paths[0], { times: [0, 0.5], scale: [[1, 1, 1], [2, 0.5, 3]] });
  const [model, animation] = await scene.save(pathOf(".lua"), quiet), again = await load(model, animation, strict);
  for (const time of TIMES) {
    assertClose(again.at(time).matrices, scene.at(time).matrices, 1e-8);
    assertClose(verticesOf(again, time).flat(), verticesOf(scene, time).flat(), 1e-4);
  }
  for (const name of modelOf(again).tree.names) assert.doesNotMatch(name, /[\s{}[\],;:#]|^\d+$|^[=@]/);
  assert.match(
    Deno.readTextFileSync(animation),
    /^COLUMNS:\ntime(,[ \n][^\s,:]+:[TRS]:[XYZ](:rad)?)+\nDATA:\n([-\d.e]+(, [-\d.e]+)+\n)+$/,
  );
  if (!hasLua) return;
  const script = `for _, frame in ipairs(dofile(os.getenv("MODEL")).frames) do print(frame.name) end`;
  assert.equal(
    (await run("lua5.1", ["-e", script], { env: { MODEL: model } })).stdout,
    `${modelOf(again).tree.names.join("\n")}\n`,
  );
});

for (const extension of [".xml", ".bin", ".pc2", ".mdd"]) {
  roundTrip(`a ${extension} bake with its OBJ keeps every vertex in order`, async ({ scene, pathOf }) => {
    const [bake, obj] = await (scene = withSkin(scene)).save(pathOf(extension), quiet);
    const again = await load(obj, bake, strict);
    assertClose(again.duration, 0.5, 1e-6);
    for (const time of [0, 0.5]) assertClose(verticesOf(again, time).flat(), verticesOf(scene, time).flat(), 1e-5);
    if (extension !== ".xml") return;
    const { children: [name] } = parseXml(Deno.readTextFileSync(bake));
    assert.equal(name.text.trim(), STEM);
  }, 6);
}

roundTrip("a series of OBJ files keeps names, colours and every vertex in order", async ({ scene, names, pathOf }) => {
  const paths = await scene.save(pathOf("_%03d.obj"), { ...quiet, fps: 4 });
  assert.deepEqual(paths.slice(0, 3), ["_000.obj", "_001.obj", "_002.obj"].map(pathOf));
  for (const [frame, time] of TIMES.entries()) {
    const again = await load(paths[frame], strict);
    const colors = (one) => modelOf(one).visuals.flatMap(({ materials }) => materials.flatMap(({ color }) => color));
    assertClose(verticesOf(again, 0).flat(), verticesOf(scene, time).flat(), 1e-5);
    assertClose([...new Set(colors(again))], [...new Set(colors(scene))], 1e-6);
    assert.deepEqual(Deno.readTextFileSync(paths[frame]).match(/(?<=^o ).*/gm), names);
  }
});

Deno.test("a rigid format moves constant scale into offsets and meshes, and warns of changing scale", async () => {
  using folder = tempFolder();
  const scene = new Scene({ up: "y" }).frame("/top", { matrix: scale(0.01) })
    .frame("/top/arm", { matrix: translate(100, 0, 0), visual: box([50, 10, 10]) }).lmul("arm", (t) => rotateZ(t));
  scene.duration = 1;
  const again = await load(...await scene.save(folder.path("a.amo"), strict), quiet);
  assertClose(verticesOf(again, 1).flat(), verticesOf(scene, 1).flat(), 1e-6);
  const warnings = [];
  await scene.rmul("top", (t) => scale(1 + t)).save(folder.path("a.bvh"), {
    onWarning: (message) => warnings.push(message),
  });
  assert.match(warnings.join(), /BVH cannot hold it: meshes; changes of scale/);
  assertClose((await load(folder.path("a.bvh"))).at(1).position("arm"), [2 * Math.cos(1), 2 * Math.sin(1), 0]);
});

Deno.test("BVH angles are right in gimbal lock, and do not jump", async () => {
  using folder = tempFolder();
  const scene = new Scene({ up: "y" }).frame("/a", { matrix: rotateZ(1) }).animate("a", {
    times: [0, 2],
    angle: [0, 4 * Math.PI],
    axis: "x",
  });
  const [path] = await scene.save(folder.path("a.bvh"), { fps: 8 }), again = await load(path);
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
  const play = player(bones[0], clip), joints = bones.filter(({ name }) => name !== "ENDSITE");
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

Deno.test("Euler angles in any order give the rotation back, and in gimbal lock keep the last one", async () => {
  const orders = fc.shuffledSubarray([0, 1, 2], { minLength: 3 }), angle = fc.double({ min: -3, max: 3, noNaN: true });
  const middle = fc.constantFrom(Math.PI / 2, -Math.PI / 2, 0.3, -1.2);
  await fc.assert(fc.property(orders, fc.tuple(angle, middle, angle), (order, angles) => {
    const turns = order.map((axis, i) => rotation([0, 1, 2].map((other) => +(other === axis)), angles[i]));
    assertClose(eulerAngles(multiply(...turns), order, [angles[0] + 0.1, angles[1], angles[2]]), angles);
  }));
});

Deno.test("any 32-bit float reads back from its text", async () => {
  await fc.assert(
    fc.property(
      fc.float({ noNaN: true, noDefaultInfinity: true }),
      (value) => Math.fround(Number(singleText(value))) === value,
    ),
    { numRuns: 5000 },
  );
  assert.equal(singleText(Math.fround(0.1)), "0.1");
});
