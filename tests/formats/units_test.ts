import assert from "node:assert/strict";
import { GLTFLoader } from "npm:three@0.187.0/addons/loaders/GLTFLoader.js";
import { Box3 } from "../../lib/deps/three.ts";
import { diff, load, scale, Scene, sphere, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { cloth, scene as clothScene, sheet } from "../support/cloth_scenes.ts";
import { tempFolder } from "../support/folder.ts";
import { printedBy } from "../support/messages.ts";

/** A post 1.8 m tall, in a unit that is so many metres long. */
function post(meters) {
  return `<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
    <asset><unit meter="${meters}"/><up_axis>Y_UP</up_axis></asset>
    <library_geometries><geometry id="g"><mesh>
      <source id="p"><float_array id="a" count="9">0 0 0 ${0.2 / meters} 0 0 0 ${0.8 / meters} 0</float_array>
        <technique_common><accessor source="#a" count="3" stride="3"/></technique_common></source>
      <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
      <triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
    </mesh></geometry></library_geometries>
    <library_visual_scenes><visual_scene id="s">
      <node name="top"><translate>0 ${1 / meters} 0</translate><instance_geometry url="#g"/></node>
    </visual_scene></library_visual_scenes>
    <scene><instance_visual_scene url="#s"/></scene>
  </COLLADA>`;
}

const FILES = {
  "cm.dae": post(0.01),
  "m.dae": post(1),
  "plain.obj": "v 0 0 0\nv 20 0 0\nv 0 180 0\nf 1 2 3\n",
  "small.obj": "v 0 0 0\nv 0.2 0 0\nv 0 1.8 0\nf 1 2 3\n",
};

async function open(folder, names, options) {
  const warnings = [];
  const scene = await load(...names.map(folder.path), { ...options, onWarning: (text) => warnings.push(text) });
  return { scene, warnings, height: scene.at(0).bounds().max[1] };
}

async function heightInThree(path) {
  const { scene } = await new GLTFLoader().parseAsync(Deno.readFileSync(path).slice().buffer, "");
  return new Box3().setFromObject(scene).max.y;
}

Deno.test("glTF is written in metres if the unit is known, unless the unit is to be kept", async () => {
  using folder = tempFolder(FILES);
  const savedHeight = async (name, loading, saving) => {
    const { scene } = await open(folder, [name], loading);
    await scene.save(folder.path("out.glb"), saving);
    return heightInThree(folder.path("out.glb"));
  };
  assertClose(await savedHeight("cm.dae"), 1.8, 1e-6);
  assertClose(await savedHeight("cm.dae", { units: "in" }), 1.8, 1e-6);
  assertClose(await savedHeight("cm.dae", {}, { keepUnits: true }), 180, 1e-4);
  assertClose(await savedHeight("plain.obj"), 180, 1e-4);
  assertClose(await savedHeight("plain.obj", { inputUnits: "cm" }), 1.8, 1e-6);
});

Deno.test("other formats keep the scene's unit", async () => {
  using folder = tempFolder(FILES);
  const { scene } = await open(folder, ["cm.dae"]);
  const warnings = [];
  await scene.save(folder.path("out.obj"), { keepUnits: false, onWarning: (text) => warnings.push(text) });
  assertClose((await open(folder, ["out.obj"])).height, 180, 1e-4);
  assert.match(warnings[0], /--keep-units .* is for glTF/);
});

Deno.test("units converts every model, and names those that it cannot", async () => {
  using folder = tempFolder(FILES);
  const both = await open(folder, ["cm.dae", "m.dae", "plain.obj"], { units: "mm", inputUnits: "cm" });
  for (const path of ["cm/top", "m/top", "plain/plain"]) assertClose(both.scene.at(0).vertices(path)[7], 1800, 1e-3);
  assert.deepEqual([both.warnings, both.scene.trace("m/top").unit], [[], "mm"]);

  const unknown = await open(folder, ["plain.obj"], { units: "m" });
  assert.equal(unknown.height, 180);
  assert.match(unknown.warnings.join(), /not converted to m.*plain.*--input-units/);

  const stated = await open(folder, ["cm.dae"], { inputUnits: "m" });
  assert.equal(stated.height, 180);
  assert.match(stated.warnings.join(), /--input-units.*ignored/);
  await assertRefused(() => open(folder, ["cm.dae"], { units: "metres" }), /units must be "um", "mm"/);
});

Deno.test("arrange and diff convert to the first model's unit", async () => {
  using folder = tempFolder(FILES);
  for (const arrange of ["side-by-side", "overlay"]) {
    const { scene, warnings } = await open(folder, ["cm.dae", "m.dae"], { arrange });
    assertClose([...["cm/top", "m/top"].map((path) => scene.at(0).vertices(path)[7])], [180, 180], 1e-4);
    assert.deepEqual(warnings, []);
  }

  const inCentimetres = (await open(folder, ["cm.dae"])).scene;
  const inMetres = (await open(folder, ["m.dae"])).scene.lmul("top", translate(0.05, 0, 0));
  assertClose(diff(inCentimetres, inMetres).position.value, 5, 1e-4);
  assertClose(diff(inMetres, inCentimetres).position.value, 0.05, 1e-6);
  assert.deepEqual([diff(inMetres, inCentimetres).converted, diff(inMetres, inMetres).converted], [true, false]);
});

Deno.test("any other mix of units gets one warning", async () => {
  using folder = tempFolder(FILES);
  const warningsOf = async (names, options) => (await open(folder, names, options)).warnings.join("\n");
  assert.match(await warningsOf(["cm.dae", "m.dae"]), /^cm is in cm, but m is in m\. .*--units[^\n]*$/);
  assert.match(await warningsOf(["plain.obj", "m.dae"], { arrange: "overlay" }), /unit of plain is not known/);
  assert.match(await warningsOf(["cm.dae", "small.obj"]), /unit of small is not known/);
  assert.equal(await warningsOf(["m.dae", "small.obj"]), "");

  const { scene } = await open(folder, ["cm.dae"]);
  const inMetres = (await open(folder, ["m.dae"])).scene;
  const printed = await printedBy(() => scene.clone().add(inMetres).hide("top").undo().at(0));
  assert.match(printed, /^warning: the scene is in cm, but the added scene is in m\.[^\n]*$/);
  assert.equal(await printedBy(() => scene.clone().add(inMetres, { matrix: scale(100) })), "");
  assert.equal(await printedBy(() => scene.add(new Scene().frame("/ball", { visual: sphere(1) }))), "");
  assert.equal(scene.trace("ball").unit, "cm");
});

Deno.test("a script that no longer fits its model's file gets a warning", async () => {
  using folder = tempFolder(FILES);
  const save = async (options) => (await open(folder, ["cm.dae"], options)).scene.save(folder.path("a.rt"));
  assert.match(await printedBy(() => save({ units: "m" })), /script is in m, but the model's file is in cm/);
  assert.equal(await printedBy(() => save({ units: "cm" })), "");
});

Deno.test("cloth in metres on a model in another unit gets a warning", async () => {
  using folder = tempFolder(FILES);
  const warningsOf = async (name, gravity) => {
    const warnings = [];
    const falling = clothScene(cloth(sheet(2, 2)), { frameNumber: 1, gravity: [0, -gravity, 0] });
    await (await open(folder, [name])).scene.simulate(falling, {
      quiet: true,
      onWarning: (text) => warnings.push(text),
    });
    return warnings.filter((text) => text.includes("--units"));
  };
  assert.match(String(await warningsOf("cm.dae", 9.81)), /models are in cm, but the cloth scene seems to be in metres/);
  assert.deepEqual([await warningsOf("cm.dae", 981), await warningsOf("m.dae", 9.81)], [[], []]);
});

Deno.test("a glTF that kept its numbers is read with no unit, as are those of the first release", async () => {
  using folder = tempFolder(FILES);
  const { scene } = await open(folder, ["cm.dae"]);
  await scene.save(folder.path("metres.glb"));
  await scene.save(folder.path("kept.glb"), { keepUnits: true });
  const unitOf = async (path) => {
    const loaded = await load(path);
    return loaded.trace(loaded.paths[0]).unit;
  };
  assert.equal(await unitOf(folder.path("metres.glb")), "m");
  assert.equal(await unitOf(folder.path("kept.glb")), undefined);
  assert.equal(await unitOf(new URL("../e2e/release/0.1.0/stored/glb/arm.glb", import.meta.url)), undefined);
  assertClose((await open(folder, ["kept.glb"], { inputUnits: "cm", units: "m" })).height, 1.8, 1e-6);
  assert.equal(Scene.fromThree(scene.toThree()).trace("top").unit, "cm");
});
