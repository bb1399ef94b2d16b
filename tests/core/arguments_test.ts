// Calls as a newcomer guesses them: each works, or says why not.
import assert from "node:assert/strict";
import { box, deg, load, rotateX, rotateZ, scale, Scene, sphere, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";
import { ARM, loadFixture } from "../meshup/support.ts";

const arm = () => new Scene().frame("/arm").frame("/arm/hand", { matrix: translate(1, 0, 0) });
const times = [0, 1];

Deno.test("an argument of the wrong shape is refused, not passed over", async () => {
  const calls = [
    [() => arm().frame("hand/tip", translate(1, 0, 0)), /frame: expected options such as \{ matrix, visual \}/],
    [() => arm().frame("hand/tip", box([1, 1, 1])), /frame: expected options/],
    [() => arm().add(arm(), "twin"), /add: expected options such as \{ name/],
    [() => arm().trace("hand", "arm"), /trace: expected options such as \{ relativeTo/],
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

Deno.test("a misspelt option gets a warning with the nearest name", async () => {
  using folder = tempFolder({ "m.lua": ARM });
  const warnings = [], onWarning = (message) => warnings.push(message);
  const scene = await load(folder.path("m.lua"), { object: ["a"], onWarning });
  await scene.save(folder.path("m.glb"), { yup: false, onWarning });
  assert.match(warnings[0], /^load has no option "object".*Did you mean "objects"/);
  assert.match(warnings[1], /^save has no option "yup".*Did you mean "yUp"/);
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
