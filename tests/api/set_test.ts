// Giving coordinates values: set, keys, and the joints of frames made in code.
import assert from "node:assert/strict";
import { HISTORY } from "../../lib/api/internal.ts";
import { deg, load, rotateY, rotateZ, Scene, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { tempFolder } from "../support/folder.ts";
import {
  gripper,
  LEG_BVH,
  loadTexts,
  plainWorlds,
  planarArm,
  planarHand,
  randomMechanism,
} from "../support/jointed.ts";
import { printedBy } from "../support/messages.ts";

const names = (scene) => scene.coordinates.map(({ name }) => name);

Deno.test("a robot lists its joints, and a joint's name stands for its frame", async () => {
  const robot = await gripper();
  assert.deepEqual(names(robot), ["turn", "shoulder", "elbow", "grip", "grip_l"]);
  assert.deepEqual({ ...robot.coordinates[4] }, {
    name: "grip_l",
    path: "/base/column/upper_arm/forearm/palm/finger_l",
    kind: "length",
    range: [-0.05, 0],
    default: 0,
    locked: false,
    follows: "grip",
  });
  assert.match(String(robot), /elbow +hinge of forearm +-2.4 to 2.4 \(-137.5 to 137.5 degrees\)/);
  assert.deepEqual(robot.find("wrist"), robot.find("palm"));
  assert.deepEqual(robot.find("grip*"), robot.find("finger_*"));
  assertClose(robot.clone().rmul("elbow", rotateY(1)).at(0).matrices, robot.pose({ elbow: 1 }).matrices);
  assert.deepEqual(robot.frame("/elbow").find("elbow"), ["/elbow"]);
  await assertRefused(() => robot.rmul("sholder", rotateY(1)), /Did you mean "shoulder"/);
});

Deno.test("set replaces the clip's value for one coordinate, and null hands it back", async () => {
  const robot = await gripper("gripper.csv");
  const played = robot.at(0.8).coordinates;
  assertClose([played.shoulder, played.elbow, played.grip_l], [deg(55), deg(95), -0.05]);
  robot.set({ elbow: 2 }).set({ elbow: 0.5, grip: (time) => time / 100 });
  assert.deepEqual(robot.at(0.8).coordinates, { ...played, elbow: 0.5, grip: 0.008, grip_l: -0.008 });
  const reach = 0.4 * Math.sin(deg(55)) + 0.3 * Math.sin(deg(55) + 0.5);
  assertClose(robot.at(0.8).position("palm").x, reach);
  assert.equal(robot.set({ grip_l: -0.02 }).at(0.8).coordinates.grip_l, -0.02);
  assert.deepEqual(robot.set({ "*": null }).at(0.8).coordinates, played);
});

Deno.test("a top link answers to the parts of a floating joint, and is not listed", async () => {
  const pose = (await gripper()).set({ "base.x": 2, "base.qz": 1 }).at(0);
  assertClose(pose.world("base").elements, translate(2, 0, 0).multiply(rotateZ(deg(90))).elements);
  assert.equal(pose.coordinates["base.x"], 2);
  assert.equal(Object.keys(pose.coordinates).length, 5);
});

Deno.test("the order on an arc is rest, clip, set, keys from animate, and then operations", async () => {
  const { scene } = await loadTexts({ "leg.bvh": LEG_BVH });
  scene.rmul("shin", translate(0, 0, 1)).animate("shin", { times: [0], angle: [1], axis: "y" }).set({ "shin.rx": 0 });
  assertClose(
    scene.at(0.5).local("shin").elements,
    translate(0, -4, 0).multiply(rotateY(1)).multiply(translate(0, 0, 1)).elements,
  );
});

Deno.test("a value out of range is played, with one warning", async () => {
  const robot = await gripper();
  const warnings = await printedBy(() => {
    for (let i = 0; i < 5; i++) assert.equal(robot.set({ elbow: 90, shoulder: 2 }).at(0).coordinates.elbow, 90);
    robot.hide("palm").undo().pose([0, 2, 90, 0, 0]);
  });
  assert.match(warnings, /^warning: "elbow" reaches 90, outside its limits of -2.4 to 2.4, and 1 more.* deg\(\)\.$/);
  const later = await printedBy(() => [0, 1, 2].map((time) => robot.set({ grip: (t) => t }).at(time)));
  assert.match(later, /^warning: "grip" reaches 1, [^\n]*$/);
  assert.match(await printedBy(async () => (await gripper()).pose([0, 0, 3, 0, 0])), /"elbow" reaches 3/);
  assert.match(await printedBy(() => planarArm().rarc("lower", rotateZ(1)).set({ elbow: 1 })), /"elbow" moves nothing/);
});

Deno.test("bad values are refused, and change nothing", async () => {
  const robot = (await gripper()).set({ elbow: 1 });
  const refusals = [
    [() => robot.set({ shoulder: 1, elbw: 1 }), /no coordinate "elbw"\. Did you mean "elbow"/],
    [() => robot.set({ forearm: 1 }), /That frame has "elbow"/],
    [() => robot.set([1, 2]), /found 2 numbers, but the scene has 5 coordinates/],
    [() => robot.pose([1, 2]), /found 2 numbers, but the scene has 5 coordinates/],
    [() => robot.set({ shoulder: 1, elbow: NaN }), /"elbow" must be a finite number, found NaN/],
    [() => robot.set([0, 0, NaN, 0, 0]), /"elbow" must be a finite number/],
    [() => robot.set({ elbow: "1" }), /must be a finite number/],
    [() => robot.set("elbow", 1), /set\(\{ "elbow": value \}\)/],
    [() => robot.set(new Map([["elbow", 1]])), /takes values by name/],
    [() => robot.set({ "base.q*": 0 }), /all zeros/],
    [() => robot.clone().set({ "base.qx": 0, "base.qy": 0, "base.qw": 0 }).set({ "base.qz": 0 }), /all zeros/],
    [() => robot.pose(0.5), /write at\(0.5\)/],
    [() => robot.keys({ times: [0, 1], values: { elbow: [0] } }), /2 times, but 1 values of "elbow"/],
    [() => robot.keys({ times: [0], values: [[0, 1]] }), /found 2 numbers, but the scene has 5/],
    [() => robot.keys({ times: [0], values: { elbow: [NaN] } }), /finite numbers/],
    [() => robot.keys({ times: [0], values: { "base.qw": [1] } }), /all of qx, qy, qz and qw/],
    [() => robot.keys({ times: [1, 0], values: { elbow: [0, 1] } }), /increasing/],
    [() => new Scene().frame("/a").set({ a: 1 }), /has no joints/],
    [() => robot.add("sun"), /write frame\("sun"\)/],
    [() => robot.add("sun.obj"), /await load\("sun.obj"\)/],
  ];
  const before = String(robot);
  for (const [action, message] of refusals) await assertRefused(action, message);
  assert.equal(String(robot), before);
  assert.equal(robot.undo().at(0).coordinates.elbow, 0);
  await assertRefused(() => robot.set({ elbow: () => NaN }).at(2), /"elbow" at time 2 must be a finite number/);
});

Deno.test("a run of set calls is one edit, and a stream of rarc leaves one operation for each frame", () => {
  const arm = planarArm().set({ shoulder: 1 }).hide("hand");
  const { calls } = arm[HISTORY];
  const count = calls.length;
  for (let i = 0; i < 1000; i++) arm.set(i % 2 ? { elbow: i } : [2, i]).at(0);
  assert.equal(calls.length, count + 1);
  assert.deepEqual(arm.undo().at(0).coordinates, { shoulder: 1, elbow: 0 });
  assert.deepEqual(arm.redo().at(0).coordinates, { shoulder: 2, elbow: 999 });
  assert.deepEqual(arm.set({ elbow: 5 }).undo().at(0).coordinates, { shoulder: 2, elbow: 999 });

  let callCount = 0;
  arm.rmul("lower", () => (callCount++, rotateZ(1)));
  for (let i = 0; i < 1000; i++) arm.rarc(i % 2 ? "upper" : "lower", translate(i, 0, 0)).at(0);
  assert.deepEqual([arm[HISTORY].model.operations.length, callCount], [2, 0]);
  assertClose(arm.undo().at(0).position("lower"), [997 + 998, 0, 0]);
});

Deno.test("keys give the poses of their coordinates, with every interpolation", () => {
  fc.assert(fc.property(fc.nat(), fc.constantFrom("linear", "cubic", "step"), (seed, interpolation) => {
    const { scene, frames, q } = randomMechanism(seed);
    // A quaternion stays as it is. Anything else moves steadily, which a cubic follows exactly.
    const given = scene.coordinates.flatMap((coordinate, i) =>
      coordinate.follows ? [] : { ...coordinate, value: q[i] }
    );
    fc.pre(given.length > 0);
    const valueAt = ({ kind, value }, time) => kind === "quaternion" ? value : value * (1 + 4 * time);
    const times = [0, 1, 2];
    scene.keys({
      times,
      values: Object.fromEntries(given.map((one) => [one.name, times.map((t) => valueAt(one, t))])),
      interpolation,
    });
    const values = Object.fromEntries(given.map((one) => [one.name, valueAt(one, interpolation === "step" ? 1 : 1.3)]));
    assertClose(scene.at(1.3).matrices, plainWorlds(frames, values).flatMap(({ elements }) => elements), 1e-8);
  }));
});

Deno.test("keys make a clip that plays; a second call adds to it, or to a clip that is named", async () => {
  const robot = (await gripper("gripper.csv")).keys({ times: [0, 8], values: { shoulder: [0, 1] } });
  robot.keys({ times: [0, 2], values: { grip: [0, 0.04] } }).keys({ times: [0, 2], values: { shoulder: [1, 0] } });
  assert.deepEqual([robot.clips, robot.duration], [["gripper", "keys"], 2]);
  assert.deepEqual(robot.at(1).coordinates, { turn: 0, shoulder: 0.5, elbow: 0, grip: 0.02, grip_l: -0.02 });
  assertClose(robot.at(1).matrices, robot.pose(robot.at(1).coordinates).matrices);

  robot.keys({ times: [0], values: { elbow: [0.25] }, clip: "gripper" });
  assertClose(robot.at(0.8).matrices, robot.pose([0, deg(55), 0.25, 0.05, -0.05]).matrices);
  assert.match(
    await printedBy(() => robot.set({ turn: 1 }).keys({ times: [0], values: { turn: [0] } })),
    /has been set/,
  );

  // A quaternion turns the short way, at a steady rate.
  const ball = new Scene().frame("/ball", { joint: { type: "ball" } }).keys({
    times: [0, 1],
    values: [[0, 0, 0, 2], [0, 0, -1, -1]],
  });
  assertClose(ball.at(0.25).world("ball").elements, rotateZ(deg(22.5)).elements);
  assertClose(Object.values(ball.at(0.25).coordinates), [0, 0, Math.sin(deg(11.25)), Math.cos(deg(11.25))]);
});

Deno.test("values and keys are exported", async () => {
  using folder = tempFolder();
  const arm = planarArm({ elbow: { follows: "shoulder", polynomial: [0, 0, 1] } });
  await arm.clone().keys({ times: [0, 1], values: { shoulder: [0, 1] } }).save(folder.path("a.glb"), { yUp: false });
  await arm.set({ shoulder: (time) => time }).save(folder.path("b.glb"), { yUp: false });
  for (const name of ["a.glb", "b.glb"]) {
    assertClose((await load(folder.path(name))).at(0.5).position("hand"), planarHand(0.5, 0.25), 1e-6);
  }
});

Deno.test("joints survive clone, add and loading several models", async () => {
  const robot = (await gripper("gripper.csv")).set({ grip: 0.01 });
  const pair = robot.clone().add(robot, { name: "twin", matrix: translate(1, 0, 0) }).set({
    "twin/elbow": 1,
    "twin/grip": 0.03,
  });
  assert.deepEqual(names(pair), [...names(robot), ...names(robot).map((name) => `twin/${name}`)]);
  const values = pair.at(0.8).coordinates;
  assertClose([values.elbow, values["twin/elbow"], values.grip_l, values["twin/grip_l"]], [deg(95), 1, -0.01, -0.03]);
  assertClose(pair.at(0.8).position("twin/**/palm").x, 1 + 0.4 * Math.sin(deg(55)) + 0.3 * Math.sin(deg(55) + 1));
  assert.deepEqual(pair.find("twin/elbow"), pair.find("twin/**/forearm"));
  assert.equal(names(robot.clone().add(robot))[5], "turn_2");

  const both = await load("examples/walker.lua", "examples/walk.csv", "examples/gripper.urdf", {
    units: "mm",
    inputUnits: "m",
  });
  assert.deepEqual(both.coordinates.at(-2).range, [0, 50]);
  assertClose(both.at(0).coordinates["pelvis.tz"], -41.5);
  assertClose(both.set({ "gripper/grip": 20 }).at(0).position("finger_l").y, 20);
  assertClose(both.keys({ times: [0], values: { elbow: [1] } }).at(0).coordinates["pelvis.tz"], -41.5);
});

Deno.test("keys for one model leave the motion of another alone, also if it is carried by that", async () => {
  const files = ["examples/gripper.urdf", "examples/gripper.csv", "examples/walker.lua", "examples/walk.csv"];
  const walk = await load(...files.slice(2));
  const scenes = [
    (await load(...files, { inputUnits: "m", onWarning() {} })).reparent("base", "pelvis"),
    walk.clone().add(await gripper()),
  ];
  for (const scene of scenes) {
    const { coordinates } = scene.keys({ times: [0, 1], values: { elbow: [0, 1] } }).at(0.5);
    assert.deepEqual([coordinates.elbow, coordinates.shoulder], [0.5, 0]);
    assert.equal(coordinates["shank_r.ry"], walk.at(0.5).coordinates["shank_r.ry"]);
  }
});

Deno.test("a joint with no name takes its frame's, and a default is the rest pose", () => {
  const scene = new Scene().frame("/hips", {
    joint: [{ type: "slide", axis: "x", default: 2 }, { axis: "-y" }, { type: "ball" }],
  });
  assert.deepEqual(names(scene), ["hips.tx", "hips.ry", "hips.qx", "hips.qy", "hips.qz", "hips.qw"]);
  assertClose(scene.frame("hips", { matrix: translate(0, 1, 0) }).at(0).position("hips"), [2, 1, 0]);
  assert.equal(names(scene.rename("hips", "pelvis"))[0], "pelvis.tx");
});

Deno.test("a frame's joints can be replaced; a coordinate that keeps its name keeps its value and its followers", () => {
  const arm = planarArm({ elbow: { follows: "shoulder" } }).keys({ times: [0, 1], values: { shoulder: [0, 1] } });
  arm.frame("upper", { joint: [{ name: "lift", type: "slide" }, { name: "shoulder", axis: "-z" }] });
  assert.deepEqual(names(arm), ["lift", "shoulder", "elbow"]);
  assertClose(arm.at(0.5).position("hand"), planarHand(-0.5, 0.5));
  assert.deepEqual(arm.frame("upper", { joint: null }).coordinates.map(({ name, follows }) => [name, follows]), [[
    "elbow",
    undefined,
  ]]);
});

Deno.test("bad joints are refused, and change nothing", async () => {
  const arm = planarArm({ elbow: { follows: "shoulder" } });
  const refusals = [
    ["upper", { name: "shoulder", follows: "elbow" }, /cycle: "shoulder" -> "elbow" -> "shoulder"/],
    ["hand/new", { name: "a", follows: "a" }, /cycle: "a" -> "a"/],
    ["hand/new", { follows: "sholder" }, /Did you mean "shoulder"/],
    ["hand/new", { name: "elbow" }, /already a coordinate "elbow"/],
    ["hand/new", { range: [1, -1] }, /the lower one first/],
    ["hand/new", { range: [0, NaN] }, /the lower one first/],
    ["hand/new", { type: "revolute" }, /"hinge", "slide", "ball" or "free"/],
    ["hand/new", { type: "ball", range: [0, 1] }, /no range/],
    ["hand/new", { axis: [0, 0, 0] }, /an axis is/],
    ["hand/new", "hinge", /expected options/],
  ];
  const before = String(arm);
  for (const [path, joint, message] of refusals) await assertRefused(() => arm.frame(path, { joint }), message);
  await assertRefused(() => arm.frame("hand", { mass: -1 }), /0 or more/);
  await assertRefused(() => arm.frame("hand/new", { centerOfMass: [0, 0, 1] }), /needs a mass/);
  assert.equal(String(arm), before);
  assert.match(await printedBy(() => arm.frame("hand", { joint: { multiplier: 2 } })), /`multiplier` is ignored/);
});
