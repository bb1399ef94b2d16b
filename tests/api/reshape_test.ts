// A tree that changes: remove, rename, reparent, and taking edits back.
import assert from "node:assert/strict";
import { box, load, rotateZ, scale, Scene, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { gripper, LEG_BVH, loadTexts, planarArm, walker } from "../support/jointed.ts";
import { modelOf, withSkin } from "../support/moving_scenes.ts";
import { editSteps, pathOf, runSteps, worldOf } from "../support/plain_tree.ts";
import { block, leaf, region, volumeOf } from "../support/rt.ts";
import { instantAt, meshAt } from "../../lib/pose/instant.ts";

const assertSameWorld = (a, b, path, what = path) =>
  assertClose(a.world(path).elements, b.world(path).elements, 1e-9, what);

Deno.test("random runs of edits, undo and redo agree with a plain model of the tree", () => {
  const check = (scene, state) => {
    const names = [...state.keys()];
    assert.deepEqual([...scene.paths].sort(), names.map((name) => pathOf(state, name)).sort());
    const joints = [...state.values()].flatMap(({ joint }) => joint ?? []);
    assert.deepEqual(scene.coordinates.map(({ name }) => name).sort(), joints.sort());
    const pose = scene.at(0);
    for (const name of names) assertClose(pose.world(name).elements, worldOf(state, name).elements, 1e-8, name);
  };
  fc.assert(fc.property(editSteps, (steps) => void runSteps(steps, check)), { numRuns: 200 });
});

Deno.test("what is left after a removal moves, looks and is named as before", async () => {
  const whole = (await walker()).color("shank_l", "red").hide("forearm_l").rmul("foot_*", rotateZ(1)).set({
    "head.rz": 1,
  });
  whole.label("heel_l").label("heel_r").line("foot_*", [[0, 0, 0], [1, 0, 0]]);
  const cut = whole.clone().remove("thigh_r");
  assert.deepEqual(cut.paths, whole.paths.filter((path) => !path.includes("thigh_r")));
  for (const path of cut.paths) assertSameWorld(cut.at(0.37), whole.at(0.37), path);
  assertClose(cut.at(0.37).point("heel_l"), whole.at(0.37).point("heel_l"));
  assertClose(cut.at(0.37).vertices("foot_l"), whole.at(0.37).vertices("foot_l"));
  const kept = Object.entries(whole.at(0.37).coordinates).filter(([name]) => !/^(thigh|shank|foot)_r/.test(name));
  assert.deepEqual(Object.entries(cut.at(0.37).coordinates), kept);
  assert.match(String(cut), /forearm_l .*hidden/);
  assert.match(String(cut), /foot_l .*1 line, label "heel_l"/);
  assert.deepEqual([...modelOf(cut).colors.keys()], [cut.paths.indexOf(cut.find("shank_l")[0])]);
  await assertRefused(() => cut.at(0).point("heel_r"), /no point/);
  assert.deepEqual(cut.undo().paths, whole.paths);
});

Deno.test("a repeated name keeps its number, and an actor that goes takes its clips along", async () => {
  const wheel = new Scene().frame("/wheel");
  const cart = new Scene().add(wheel).add(wheel).add(wheel).remove("/wheel").frame("/axle");
  assert.deepEqual(cart.paths, ["/wheel#2", "/wheel#3", "/axle"]);

  const both = await load("examples/gripper.urdf", "examples/gripper.csv", "examples/walker.lua", "examples/walk.csv", {
    inputUnits: "m",
  });
  const alone = await walker();
  assert.deepEqual([both.remove("/gripper").clips, both.duration], [["walk"], alone.duration]);
  assertSameWorld(both.at(0.3), alone.at(0.3), "foot_l");
  assert.deepEqual(both.remove("**").paths, []);
});

Deno.test("a follower whose leader goes becomes independent, and moves as before", async () => {
  const robot = (await gripper("gripper.csv")).remove("finger_r");
  assert.equal(robot.coordinates.at(-1).follows, undefined);
  assertClose(robot.at(0.8).coordinates.grip_l, -0.05);
  assertClose(robot.set({ grip_l: -0.02 }).at(0).position("finger_l", { relativeTo: "palm" }).y, 0.02);
  assertClose(
    (await gripper()).set({ grip: (time) => time / 100 }).remove("finger_r").at(2).position("finger_l").y,
    0.02,
  );

  const pair = new Scene().frame("/a", { joint: { name: "a" } }).frame("/b", {
    joint: { name: "b", follows: "a", polynomial: [1, 0, 1] },
  });
  assertClose(pair.keys({ times: [0, 1], values: { a: [0, 3] } }).remove("a").at(1).coordinates.b, 10);
});

Deno.test("keys from animate are still replaced by later ones after the tree has changed", () => {
  const scene = new Scene().frame("/a").frame("/b").animate("b", { times: [0], translation: [[1, 0, 0]] });
  scene.remove("a").rename("b", "c").animate("c", { times: [0], translation: [[0, 2, 0]] });
  assertClose(scene.at(0).position("c"), [0, 2, 0]);
});

Deno.test("a frame under a new parent stays put at the chosen time, and keeps its own motion from a capture", async () => {
  const { scene } = await loadTexts({ "leg.bvh": LEG_BVH });
  scene.frame("/post", { matrix: translate(3, 0, 0).multiply(scale(2)) }).rmul("shin", rotateZ(1));
  const moved = scene.clone().reparent("shin", "post", { time: 0.5 });
  assert.deepEqual(moved.find("shin_end"), ["/post/shin/shin_end"]);
  assertSameWorld(moved.at(0.5), scene.at(0.5), "shin_end");

  // It moves as if its old parent had stopped at that time. That holds without the operations, and for a value, too.
  for (const edit of [(one) => one, (one) => one.clean(), (one) => one.set({ "shin.rx": 1 })]) {
    const expected = scene.at(0.5).world("thigh").multiply(edit(scene).at(1).local("shin"));
    assertClose(edit(moved).at(1).world("shin").elements, expected.elements);
  }
});

Deno.test("a reach goes on after its frames are renamed or moved", () => {
  const arm = planarArm().frame("/cart", { matrix: translate(0, 0.5, 0) }).reach("hand", [1, 1, 0], { from: "upper" });
  assertClose(arm.rename("hand", "claw").reparent("upper", "cart", { keep: "local" }).at(0).position("claw"), [
    1,
    1,
    0,
  ]);
  assert.doesNotMatch(String(arm.remove("claw")), /reach/);
});

Deno.test("a skin follows its bones when they move, and the nearest one above when they go", () => {
  const arm = withSkin(planarArm().frame("/side").keys({ times: [0, 1], values: [[0, 0], [1, 1]] }), { bindTime: 0 });
  const [{ node }] = modelOf(arm).visuals;
  const skin = arm.paths[node];
  const before = arm.at(0.7).vertices(skin);
  assertClose(
    arm.clone().reparent("upper", "side").rename("hand", "claw").at(0.7).vertices(
      skin.replace("/upper", "/side/upper"),
    ),
    before,
    1e-6,
  );
  assertClose(
    arm.clone().remove("lower").at(0.7).vertices(skin),
    arm.clone().set({ elbow: 0 }).at(0.7).vertices(skin),
    1e-6,
  );
  assert.notDeepEqual(before, arm.set({ elbow: 0 }).at(0.7).vertices(skin));
});

Deno.test("a BRL-CAD boolean is cut by the solids that it still has, wherever they are", async () => {
  const solids = block("slab", [0, 0, 0], [10, 10, 10]) + block("one", [-1, -1, -1], [1, 1, 1]) +
    block("two", [8, 8, 8], [11, 11, 11]);
  const { scene } = await loadTexts({
    "a.asc": `title {}\nunits mm\n${solids}${region("part", `{- {- ${leaf("slab")} ${leaf("one")}} ${leaf("two")}}`)}`,
  });
  const volume = () => volumeOf(meshAt(instantAt(modelOf(scene), 0), 0));
  assertClose(volume(), 1000 - 1 - 8, 1e-3);
  scene.frame("/tool").reparent("two", "tool").remove("one");
  assertClose(volume(), 1000 - 8, 1e-3);
  scene.rmul("tool", translate(-1, 0, 0));
  assertClose(volume(), 1000 - 12, 1e-3);
});

Deno.test("a frame loses its visuals, and a point is moved, renamed and removed", () => {
  const scene = new Scene().frame("/a", { visual: box([1, 1, 1]) }).frame("/b", { visual: box([4, 4, 4]) }).frame(
    "/c",
    { visual: box([2, 2, 2]) },
  );
  assert.deepEqual(scene.frame("b", { visual: null }).at(0).bounds().max, [1, 1, 1]);
  assert.deepEqual(scene.undo().at(0).bounds().max, [2, 2, 2]);

  scene.point("a", "first", [1, 0, 0]).point("a", "tip", [0, 0, 1]).point("a", "tip", [0, 0, 2]).label("tip", "here");
  assertClose(scene.rename("tip", "top").remove("first").at(0).position("top"), [0, 0, 2]);
  assert.match(String(scene), /point top, label "here"/);
  assert.doesNotMatch(String(scene.remove("top")), /point|label/);
});

Deno.test("a change that the tree cannot take is refused, and changes nothing", async () => {
  const scene = planarArm().frame("upper/hand").frame("/flat", { matrix: scale(0) }).point("flat", "dot");
  const refusals = [
    [() => scene.reparent("upper", "lower/hand"), /"upper" cannot be put under "hand", which is below it/],
    [() => scene.reparent("upper", "upper"), /under itself/],
    [() => scene.reparent("lower/hand", "upper"), /already a frame named "hand" under "upper"/],
    [() => scene.reparent("hand", "/"), /already a frame named "hand" at the top/],
    [() => scene.reparent("lower", "flat"), /"flat" has no size at time 0/],
    [() => scene.reparent("lower"), /expected a path/],
    [() => scene.rename("lower", "hand"), /already a frame named "hand"/],
    [() => scene.rename("hand", "claw"), /matches 2 frames/],
    [() => scene.rename("lower", ""), /expected a name/],
    [() => scene.remove("lowr"), /Did you mean "lower"/],
    [() => scene.point("lower", "dot"), /already a point "dot", on "flat"/],
    [() => scene.point("lower", "tip", [0, NaN, 0]), /three finite numbers/],
    [() => scene.line("lower", [[0, 0, 0]]), /two or more positions/],
    [() => scene.label("lower", 3), /a label is a text/],
  ];
  const before = String(scene);
  for (const [action, message] of refusals) await assertRefused(action, message);
  assert.equal(String(scene), before);
  assert.doesNotMatch(String(scene.undo()), /dot/);
});
