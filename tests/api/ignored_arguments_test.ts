// No public call passes over an argument in silence.
import assert from "node:assert/strict";
import * as arcstack from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { tempFolder } from "../support/folder.ts";
import { printedBy } from "../support/messages.ts";

const { deg, diff, load, rotate, rotateZ, scale, Scene, sphere, translate } = arcstack;

const ARM = `return {
  frames = { { name = "a", parent = "ROOT", joint_frame = { r = { 1, 0, 0 } } } },
  points = { { name = "tip", body = "a", point = { 0, 2, 0 } } },
}`;

/** a is at 1 0 0 and turned a quarter about z. b is at 0 3 0. */
function pair() {
  return new Scene()
    .frame("/a", { matrix: translate(1, 0, 0).multiply(rotateZ(deg(90))), visual: sphere(1) })
    .frame("/b", { matrix: translate(0, 3, 0) });
}

Deno.test("load refuses what is neither a file nor its options", async () => {
  using folder = tempFolder({ "m.lua": ARM });
  const model = folder.path("m.lua");
  for (
    const stray of [[[0, 0]], [{}], new Blob(["0,0"]), new Uint8Array(4), 30, null, Promise.resolve("a"), new Map()]
  ) {
    await assertRefused(() => load(model, stray), /^load takes paths or URLs/);
    await assertRefused(() => load(model, stray, { up: "z" }), /^load takes paths or URLs/);
  }
  await assertRefused(() => load(model, { up: "z" }, { up: "y" }), /one object of options; found \{ up: "z" \}/);
  await assertRefused(() => load(model, pair()), /^load: expected options/);
  assert.deepEqual((await load([model], undefined)).paths, ["/a"]);
});

Deno.test("a pose measures from a frame or a point", async () => {
  const pose = pair().at(0);
  assertClose(pose.position("b", { relativeTo: "a" }), [3, 1, 0]);
  assertClose(pose.position("b", {}), [0, 3, 0]);
  await assertRefused(() => pose.position("b", "a"), /position: expected options such as \{ relativeTo/);
  await assertRefused(() => pair().rmul("a", scale(0)).at(0).world("b", { relativeTo: "a" }), /"a" has no size/);

  using folder = tempFolder({ "m.lua": ARM });
  const arm = (await load(folder.path("m.lua"))).rmul("a", rotateZ(1)).at(0);
  const tip = arm.point("tip").applyMatrix4(arm.world("a").invert());
  assertClose(tip.length(), 2);
  assertClose(arm.point("tip", { relativeTo: "a" }), tip);
  assertClose(arm.position("a", { relativeTo: "tip" }), tip.clone().negate());
});

Deno.test("a relative matrix is what three makes of the two world matrices", () => {
  const number = fc.double({ min: -3, max: 3, noNaN: true });
  const matrix = fc.tuple(number, number, number, number)
    .map(([x, y, z, angle]) => translate(x, y, z).multiply(rotate([1, 2, 3], angle)).multiply(scale(1, 2, 0.5)));
  fc.assert(fc.property(matrix, matrix, (first, second) => {
    const pose = new Scene().frame("/a", { matrix: first }).frame("/b", { matrix: second }).at(0);
    assertClose(pose.world("b", { relativeTo: "a" }).elements, first.clone().invert().multiply(second).elements);
  }));
});

Deno.test("every function and method in the help warns of an argument too many", async () => {
  const topics = JSON.parse(Deno.readTextFileSync(new URL("../../lib/api/help_topics.json", import.meta.url)));
  const { Viewer } = await import("../../lib/api/view.ts");
  const owners = {
    Scene,
    scene: pair(),
    pose: pair().at(0),
    trace: pair().trace("a"),
    coordinatetrace: pair().frame("a", { joint: {} }).trace({ coordinates: "*" }),
    viewer: Viewer.prototype,
  };
  // `load`, `scale` and `weights` take any number of arguments, and check each one.
  const calls = topics.filter(({ usage }) => /^[\w.]+\(/.test(usage) && !usage.includes("..."));
  assert.ok(calls.length > 45);
  for (const { name, usage } of calls) {
    const [member, owner] = name.split(".").reverse();
    const count = usage.includes("()") ? 0 : usage.split(",").length;
    const args = [...Array(count).fill(0), "extra"];
    // The other arguments are wrong, so most calls fail after the warning.
    const call = () => Promise.try(() => (owners[owner] ?? arcstack)[member](...args)).catch(() => {});
    assert.match(await printedBy(call), new RegExp(`^warning: ${member} takes .*so "extra" is ignored`), name);
  }
  assert.match(await printedBy(() => new Scene({}, "extra")), /"extra" is ignored/);
  assert.match(await printedBy(() => pair().weights("a", {}, "extra")), /"extra" is ignored/);
  assert.match(await printedBy(() => [1, 2, 3].map((angle) => rotateZ(angle, 0, 0))), /^warning: rotateZ[^\n]*$/);
  await assertRefused(() => scale(1, 2, 3, 4), /scale takes 1 or 3/);
});

Deno.test("an argument of another kind is refused where it would be passed over", async () => {
  await assertRefused(() => pair().at(0, { clip: "run" }), /at takes a time, and then a Pose/);
  await assertRefused(() => pair().at(0).vertices("a", { relativeTo: "b" }), /takes no options/);
  await assertRefused(() => pair().hide("a", "false"), /hidden must be true or false/);
});

Deno.test("a function still serves as the callback of a list, with no warning", async () => {
  const scene = pair();
  const pose = scene.at(0);
  const printed = await printedBy(() => {
    assertClose([0, 180].map(deg), [0, Math.PI]);
    assertClose(Array.from([0, 180], deg), [0, Math.PI]);
    assert.deepEqual([1, 2].map(scene.at, scene).map(({ time }) => time), [1, 2]);
    assert.deepEqual(["a", "b"].map(pose.position, pose).map(({ y }) => y), [0, 3]);
    assert.deepEqual(["a", "b"].flatMap(scene.find, scene), ["/a", "/b"]);
    new Set(["a"]).forEach(scene.find, scene);
  });
  assert.equal(printed, "");
});

Deno.test("an option that the others leave without effect gets a warning", async () => {
  using folder = tempFolder();
  const render = (options) => pair().render(folder.path("a.png"), { size: [8, 8], ...options });
  const calls = [
    [() => pair().trace("a", { times: [0], fps: 3 }), /--fps .* ignored: the times are listed/],
    [() => diff(pair(), pair(), { times: [0], fps: 3 }), /--fps .* ignored/],
    [
      () => pair().trace("a").save(folder.path("a.csv"), { plot: ["speed"], unit: "m" }),
      /--plot .* and --unit .* ignored/,
    ],
    [() => pair().animate("a", { times: [0], scale: [2], axis: "x" }), /`axis` is ignored/],
    [() => pair().save(folder.path("a.glb"), { times: [0, 1], fps: 3 }), /--fps .* ignored/],
    [() => pair().save(folder.path("a.rt"), { yUp: true }), /--y-up .* ignored/],
    [() => render({ eye: [5, 5, 5], view: "top" }), /--view .* ignored/],
    [() => render({ orthographic: true, fov: 1 }), /--fov .* ignored/],
    [() => render({ fit: "pose", follow: "a" }), /--follow .* ignored/],
    [() => render({ ghostStep: 1 }), /--ghost-step .* ignored/],
    [() => render({ force: true }), /--force .* ignored/],
    [() => render({ fps: 10 }), /--fps .* ignored/],
    [() => render({ eye: [5, 5, 5], fov: 1, ghosts: 1, ghostStep: 1, force: false }), /^$/],
  ];
  for (const [call, message] of calls) assert.match(await printedBy(call), message);
});
