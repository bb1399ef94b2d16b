// Calls as a newcomer guesses them: each works, or says why not.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { box, deg, load, rotateX, rotateZ, scale, Scene, sphere, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";
import { ARM, loadFixture } from "../support/meshup.ts";

const arm = () => new Scene().frame("/arm").frame("/arm/hand", { matrix: translate(1, 0, 0) });
const times = [0, 1];

Deno.test("an argument of the wrong shape is refused, not passed over", async () => {
  const calls = [
    [() => arm().frame("hand/tip", translate(1, 0, 0)), /frame: expected options such as \{ matrix, visual \}/],
    [() => arm().frame("hand/tip", box([1, 1, 1])), /frame: expected options/],
    [() => arm().add(arm(), "twin"), /add: expected options such as \{ name/],
    [() => arm().trace("hand", "arm"), /trace: expected options such as \{ fps, times/],
    [() => arm().trace("hand", { offset: 1 }), /three finite numbers/],
    [() => arm().animate("arm"), /animate: expected options/],
    [() => arm().animate("arm", { times, rotation: [rotateZ(0), translate(1, 0, 0)] }), /also moves or scales/],
    [() => arm().animate("arm", { times, rotation: [[0, 0, 0], [0, 0, 1]] }), /give `angle` and `axis`/],
    [() => arm().save(), /expected the path of a file/],
    [() => new Scene("y"), /Scene: expected options such as \{ up \}/],
    [() => sphere(1, "red"), /expected options such as \{ color/],
    [() => box([1, -1, 1]), /cannot be negative/],
    [() => translate([1, 0, 0]), /translate\(x, y, z\)/],
    [() => scale([1, 2, 3]), /scale\(x, y, z\)/],
  ];
  for (const [call, message] of calls) await assertRefused(call, message);
});

Deno.test("a misspelt option is refused with the nearest name, and nothing is written", async () => {
  using folder = tempFolder({ "m.lua": ARM });
  const calls = [
    [() => load(folder.path("m.lua"), { object: ["a"] }), /^load has no option "object".*Did you mean "objects"/],
    [() => load(folder.path("m.lua"), { objects: "a" }), /objects must be a list of names/],
    [() => arm().save(folder.path("m.glb"), { yup: false }), /^save has no option "yup".*Did you mean "yUp"/],
    [() => arm().render(folder.path("m.png"), { grd: false }), /^render has no option "grd".*Did you mean "grid"/],
    [() => arm().render(folder.path("m.png"), "top"), /^render: expected options such as \{ size, view/],
    [() => arm().trace("hand", { relativeto: "arm" }), /Did you mean "relativeTo"/],
    [() => arm().trace("hand").toSvg({ units: "m" }), /Did you mean "unit"/],
  ];
  for (const [call, message] of calls) await assertRefused(call, message);
  assert.deepEqual(folder.list(), ["m.lua"]);
});

Deno.test("an option that concerns none of the files gets a warning", async () => {
  using folder = tempFolder({ "m.lua": ARM, "m.rt": "start 0; end; start 1; end;" });
  const warningsOf = async (names, options) => {
    const warnings = [];
    await load(...names.map(folder.path), { ...options, onWarning: (message) => warnings.push(message) });
    return warnings.map((message) => message.split(" ")[0]);
  };
  const all = { objects: ["upper"], fps: 10, bindPose: "identity", packages: { robot: "." } };
  assert.deepEqual(await warningsOf(["m.lua"], all), ["--object", "--input-fps", "--bind-pose", "--package"]);
  assert.deepEqual(await warningsOf(["m.lua", "m.rt"], { fps: 10 }), []);
});

Deno.test("an output may be a file: URL, but no other kind", async () => {
  using folder = tempFolder();
  const url = (name) => pathToFileURL(folder.path(name));
  assert.deepEqual(await arm().save(url("é 1.glb")), [folder.path("é 1.glb")]);
  await arm().render(url("é 2.png"), { size: [16, 16] });
  await arm().trace("hand").save(url("é 3.csv").href);
  assert.deepEqual(folder.list(), ["é 1.glb", "é 2.png", "é 3.csv"]);
  await assertRefused(() => arm().save("http://localhost/a.glb"), /cannot write to this URL/);
  await assertRefused(() => arm().render(new URL("http://localhost/a.png")), /cannot write to this URL/);
});

Deno.test("frame with a bare name changes the frame that has it", () => {
  const scene = arm().frame("hand", { matrix: translate(2, 0, 0) });
  assert.deepEqual([scene.paths, scene.at(0).position("hand").x], [["/arm", "/arm/hand"], 2]);
  assert.deepEqual(scene.frame("/hand").paths, ["/arm", "/arm/hand", "/hand"]);
});

Deno.test("angles about a second axis turn a frame further, and those about the same one replace it", () => {
  const turn = (scene, axis, degrees) => scene.animate("arm", { times, angle: [0, deg(degrees)], axis });
  const scene = turn(turn(arm(), "z", 90), "x", 30);
  assertClose(scene.at(1).world("arm").elements, rotateZ(deg(90)).multiply(rotateX(deg(30))).elements);
  turn(turn(scene, "z", 10), "x", 20).animate("arm", { times, translation: [[0, 0, 0], [1, 2, 3]] });
  const expected = translate(1, 2, 3).multiply(rotateZ(deg(10))).multiply(rotateX(deg(20)));
  assertClose(scene.at(1).world("arm").elements, expected.elements);
  assertClose(arm().animate("arm", { times, scale: Float64Array.of(1, 3) }).at(0.5).position("hand"), [2, 0, 0]);
});

Deno.test("add keeps the longer duration, and carries frames that rstack or rboth placed", () => {
  const long = () => arm().animate("arm", { times: [0, 5], angle: [0, 1] });
  const short = () => Object.assign(arm(), { duration: 1 });
  assert.deepEqual([long().add(short()).duration, short().add(long()).duration], [5, 5]);
  const placed = arm().rboth("arm", (t) => translate(0, t, 0)).rstack("hand", translate(0, 0, 1));
  const pose = new Scene().add(placed, { name: "twin", matrix: translate(10, 0, 0) }).at(2);
  assertClose([...pose.position("arm"), ...pose.position("hand")], [10, 2, 0, 11, 0, 1]);
});

Deno.test("position takes a point's name too", async () => {
  assertClose((await loadFixture({ "m.lua": ARM })).scene.at(0).position("tip"), [2, 0, 0]);
});

Deno.test("save warns of a hinge that turns too fast for the frames", async () => {
  using folder = tempFolder();
  const rotor = arm().animate("arm", { times, angle: [0, 40 * Math.PI] });
  for (const [name, fps, warns] of [["a.bvh", undefined, true], ["a.bvh", 80, false], ["a.glb", undefined, false]]) {
    const warnings = [];
    await rotor.save(folder.path(name), { fps, onWarning: (message) => warnings.push(message) });
    assert.equal(/"arm" can turn more than half a circle.*--fps 80 /.test(warnings.join()), warns, name);
  }
});
