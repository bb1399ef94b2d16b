// A scene that is saved as a script comes back the same.
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { Matrix4, Vector3 } from "../../lib/deps/three.ts";
import { box, deg, load, mesh, rotate, rotateX, rotateY, rotateZ, scale, Scene, sphere, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { tempFolder } from "../support/folder.ts";
import { gripper, planarArm, randomMechanism } from "../support/jointed.ts";
import { printedBy } from "../support/messages.ts";
import { editSteps, runSteps } from "../support/plain_tree.ts";
import { GRIPPER } from "../support/urdf.ts";

async function savedAndRun(scene) {
  using folder = tempFolder();
  const path = folder.path("sitting.ts");
  const warnings = [];
  assert.deepEqual(await scene.save(path, { onWarning: (text) => warnings.push(text) }), [path]);
  return { text: Deno.readTextFileSync(path), copy: (await import(pathToFileURL(path).href)).default, warnings };
}

function assertSameScene(copy, scene, times = [0, 0.5, 1.25], tolerance = 1e-12) {
  assert.equal(String(copy), String(scene));
  for (const time of times) assertClose(copy.at(time).matrices, scene.at(time).matrices, tolerance, `at ${time} s`);
}

Deno.test("the script of any run of edits gives the same poses", async () => {
  await fc.assert(
    fc.asyncProperty(editSteps, fc.nat(), async (steps, seed) => {
      const { scene: mechanism, q } = randomMechanism(seed, 3);
      const scene = runSteps(steps).add(mechanism.set(q), { name: "mechanism" });
      const { copy, warnings } = await savedAndRun(scene);
      assertSameScene(copy, scene, [0], 1e-10);
      assert.deepEqual(warnings, []);
    }),
    { numRuns: 25 },
  );
});

Deno.test("a script has a short line for each edit that stands", async () => {
  const robot = (await gripper("gripper.csv")).set({ elbow: 0.1 }).set({ elbow: deg(40), grip: 0.02 }).hide("palm")
    .undo();
  robot.rmul("palm", translate(0, 0, 0.1).multiply(rotateY(deg(-30)))).lmul("base", scale(2)).rename("palm", "claw");
  const { text, copy } = await savedAndRun(robot);
  assertSameScene(copy, robot);
  assert.deepEqual(text.split("\n").filter((line) => line.startsWith("scene")), [
    "scene.set({ elbow: deg(40), grip: 0.02 });",
    'scene.rmul("palm", translate(0, 0, 0.1).multiply(rotateY(deg(-30))));',
    'scene.lmul("base", scale(2));',
    'scene.rename("palm", "claw");',
  ]);
});

Deno.test("every kind of edit is written, with its arguments as they were at the time", async () => {
  const matrix = rotate([1, 2, 3], 1);
  const place = new Vector3(0.1, 0.2, 0.3);
  const sail = (y) => mesh([0, 0, 0, 1, y, 0, 0, 0, 2], [0, 1, 2], { color: [1, 0, 0], matrix });
  const part = planarArm().set({ elbow: 1 }).reach("hand", [1, 1, 0], { from: "upper" });
  const scene = new Scene({ up: "y" })
    .frame("/mast", { matrix, visual: [box([1, 2, 3]), sphere(0.5, { color: "red" })], mass: 2, centerOfMass: place })
    .frame("/sail", { visual: sail(0), joint: { range: [-Infinity, 2] } })
    .morph("sail", { full: new Scene().frame("/pose", { visual: sail(0.5) }), flat: new Float32Array(9) })
    .weights({ full: 0.5 }).weights("sail", { flat: (t) => t / 10 })
    .animate("mast", { times: Float64Array.of(0, 2), rotation: [rotateX(0), rotateX(1)], clip: "lean" }).play("lean")
    .add(part, { name: "crew", matrix: (t) => translate(t, 0, 0) })
    .keys({ times: [0, 1], values: { "sail.rz": [0, 1] }, clip: "lean" })
    .point("mast", "top", place, { color: "blue" }).line("mast", [place, [0, 0, 0]], { width: 3 }).label("top").label(
      "sail",
      "a sail",
    )
    .color("mast", 0xff8800).hide("crew").hide("crew", false).rstack("sail", matrix).clean().set({})
    .frame("mast", { visual: null }).reparent("sail", "mast", { time: 1 });
  scene.duration = 3;
  matrix.identity();
  place.set(9, 9, 9);
  part.remove("upper");

  const { copy, warnings } = await savedAndRun(scene);
  assertSameScene(copy, scene);
  assertClose(copy.at(1).vertices("sail"), scene.at(1).vertices("sail"));
  assertClose([...copy.at(1).point("top"), ...copy.at(1).centerOfMass()], [
    ...scene.at(1).point("top"),
    ...scene.at(1).centerOfMass(),
  ]);
  assert.deepEqual(warnings, []);
});

Deno.test("a function is written as its source if that is enough, and otherwise as keys", async () => {
  const alone = planarArm().set({ elbow: (t) => Math.sin(t) }).rmul(
    "hand",
    (t) => new Matrix4().makeShear(t, 0, 0, 0, 0, 0),
  );
  const first = await savedAndRun(alone.lmul("upper", (t) => t > 100 ? rotateX(t) : rotateZ(deg(t))));
  assertSameScene(first.copy, alone, [0.123, 200]);
  assert.match(first.text, /Math\.sin\(t\)/);
  assert.deepEqual(first.warnings, []);

  // A global is outside too: tomorrow it will be gone.
  const rate = 1.5;
  globalThis.spinRate = 2;
  const bound = planarArm().set({ shoulder: (t) => rate * t, elbow: () => rate })
    .rmul("hand", (t) => rotateZ(globalThis.spinRate * t)).frame("/nib", { joint: { type: "free" } })
    .reach("nib", (t) => [1, rate * t, 0]);
  const { copy, warnings, text } = await savedAndRun(bound);
  assertSameScene(copy, bound, [0, 0.5, 4], 1e-6);
  assertSameScene(copy, bound, [0.123], 1e-4);
  delete globalThis.spinRate;
  assert.match(text, /elbow: keyedNumber\(\[1.5\]\)/);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /functions of set\(\{ "shoulder" \}\) and 3 more use variables.* from 0 to 4 s/);

  const late = await savedAndRun(planarArm().set({ elbow: (t) => t > 50 ? rate : 0 }));
  assert.deepEqual([late.copy.at(60).coordinates.elbow, late.warnings.length], [0, 1]);

  const noisy = await savedAndRun(planarArm().set({ elbow: () => Math.random() }));
  assert.doesNotMatch(noisy.text, /random/);
});

Deno.test("names stay text", async () => {
  const nasty = [
    '"); throw new Error("run',
    "`${Deno.exit(9)}`",
    "a\nb\u2028c",
    "__proto__",
    "\u001b[2J",
    "\u00000\u0000",
    "$&",
  ];
  const scene = new Scene();
  for (const name of nasty) {
    scene.frame(`/${name}`, { joint: { name } }).label(`/${name}`).set(Object.fromEntries([[name, () => 1]]));
  }
  const { copy, text } = await savedAndRun(scene);
  assertSameScene(copy, scene);
  assert.deepEqual(Object.entries(copy.at(0).coordinates), nasty.map((name) => [name, 1]));
  assert.doesNotMatch(text.replaceAll("\n", ""), /[\p{Cc}\u2028]/u);
});

Deno.test("a script finds its files from any folder, also after they have moved together", async () => {
  using folder = tempFolder({ "old/robots/a #1 %.urdf": GRIPPER });
  const robot = await load(folder.path("old/robots/a #1 %.urdf"), { units: "mm", onWarning: assert.fail });
  await robot.set({ grip: 20 }).save(folder.path("old/work/sitting.ts"));
  Deno.renameSync(folder.path("old"), folder.path("new"));
  assertSameScene((await import(pathToFileURL(folder.path("new/work/sitting.ts")).href)).default, robot);
});

Deno.test("what a script cannot hold is said", async () => {
  using folder = tempFolder();
  const computed = Scene.fromThree(planarArm().toThree());
  await assertRefused(() => new Scene().add(computed).save(folder.path("a.ts")), /simulate or fromThree.*\.glb/);
  assert.deepEqual(folder.list(), []);
  assert.match(await printedBy(() => planarArm().save(folder.path("a.ts"), { fps: 3 })), /--fps .* is ignored/);
});
