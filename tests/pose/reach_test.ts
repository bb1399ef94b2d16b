import assert from "node:assert/strict";
import { deg, load, rotateY, rotateZ, scale, Scene, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { corpus, corpusTest } from "../support/corpus.ts";
import { fc } from "../support/fast_check.ts";
import { tempFolder } from "../support/folder.ts";
import * as jointed from "../support/jointed.ts";
import { printedBy } from "../support/messages.ts";

const { gripper, isInRanges, LEG_BVH, loadTexts, planarArm, planarHand, sevenJointArm, turnBetween, walker } = jointed;

const valuesOf = (pose) => Object.values(pose.coordinates);
const circle = (time) => [0.52, 0.2 * Math.cos(Math.PI * time), 0.5 + 0.2 * Math.sin(Math.PI * time)];

/** Hips, a spine with a head, and two bent legs. It has no joints. */
function figure() {
  const scene = new Scene().frame("/hips", { matrix: translate(0, 0, 0.9) });
  scene.frame("hips/spine", { matrix: translate(0, 0, 0.2) }).frame("spine/head", { matrix: translate(0, 0, 0.5) });
  for (const [side, y] of [["l", 0.1], ["r", -0.1]]) {
    scene.frame(`hips/thigh_${side}`, { matrix: translate(0, y, 0) })
      .frame(`thigh_${side}/shin_${side}`, { matrix: translate(0.1, 0, -0.45) })
      .frame(`shin_${side}/foot_${side}`, { matrix: translate(-0.1, 0, -0.45) });
  }
  return scene;
}

Deno.test("a planar arm takes the angles of the closed form, with its elbow on the side where it starts", () => {
  const angle = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(fc.property(angle(-1, 1), angle(0.3, 2), fc.constantFrom(1, -1), (a, b, side) => {
    const pose = planarArm().set({ elbow: side }).reach("hand", planarHand(a, side * b)).at(0);
    assertClose(valuesOf(pose), [a, side * b]);
  }));
});

Deno.test("a straight arm bends for a target on its own line, and a range says which way", () => {
  const pose = planarArm({ elbow: { range: [-3, 0] } }).reach("hand", [Math.SQRT2, 0, 0]).at(0);
  assertClose(valuesOf(pose), [deg(45), deg(-90)]);
});

Deno.test("of all solutions it takes the nearest", () => {
  // x = a + 2b is met with the least movement at (a, b) = x (1, 2) / 5.
  const slides = new Scene().frame("/a", { joint: { name: "a", type: "slide", axis: "x" } })
    .frame("a/big", { matrix: scale(2), joint: { name: "b", type: "slide", axis: "x" } });
  assertClose(valuesOf(slides.reach("big", [5, 0, 0]).at(0)), [1, 2], 1e-5);

  // With three hinges in a plane, search the one-parameter family of solutions by the closed form.
  const arm = planarArm().frame("hand", { joint: { name: "wrist" } }).frame("hand/tip", { matrix: translate(1, 0, 0) });
  const start = [0.2, 0.8, 0.5];
  const [x, y] = [1.1, 1.6];
  let least = Infinity;
  for (let heading = -4; heading < 4; heading += 1e-4) {
    const [u, v] = [x - Math.cos(heading), y - Math.sin(heading)];
    const b = Math.acos((u * u + v * v) / 2 - 1);
    const a = Math.atan2(v, u) - b / 2;
    least = Math.min(least, Math.hypot(a - start[0], b - start[1], heading - a - b - start[2]) || Infinity);
  }
  const found = valuesOf(arm.set(start).reach("tip", [x, y, 0]).at(0));
  assertClose(Math.hypot(...found.map((value, i) => value - start[i])), least, 1e-6);
});

Deno.test("a target where the clip already is moves nothing, even between rows", async () => {
  const { scene } = await loadTexts({ "leg.bvh": LEG_BVH });
  const reaching = scene.clone().reach("shin_end", (time) => scene.at(time).world("shin_end"));
  for (const time of [0, 0.37, 0.5, 1]) assertClose(reaching.at(time).matrices, scene.at(time).matrices);
});

Deno.test("random mechanisms reach the poses that they can take, and their followers follow", async () => {
  const warnings = await printedBy(() => {
    fc.assert(fc.property(fc.nat(), (seed) => {
      const { scene, q } = jointed.randomMechanism(seed);
      const free = scene.coordinates.flatMap(({ name, follows, default: rest }, i) =>
        follows ? [] : [[name, rest + q[i] / 2]]
      );
      const goal = scene.pose(Object.fromEntries(free));
      const [path] = scene.find("f6");
      fc.pre(scene.coordinates.some((coordinate) => `${path}/`.startsWith(`${coordinate.path}/`)));
      // Below the top of a chain, a frame that could travel only turns.
      fc.pre(!scene.coordinates.some(({ kind }) => kind === "length"));
      const pose = scene.clone().reach("f6", goal.world("f6"), { from: "f0" }).at(0);
      assertClose(pose.world("f6").elements, goal.world("f6").elements, 1e-6);
      const leaders = Object.fromEntries(free.map(([name]) => [name, pose.coordinates[name]]));
      assertClose(scene.pose(leaders).matrices, pose.matrices);
    }));
  });
  assert.equal(warnings, "");
});

Deno.test("it keeps locks, starts where `from` says, and works on a point", () => {
  const locked = planarArm({ shoulder: { locked: true } }).reach("hand", [1, 1, 0]);
  assertClose(valuesOf(locked.at(0)), [0, deg(90)]);
  for (const options of [{ from: "elbow" }, { from: "lower" }, { lock: "sh*" }, { lock: ["upper"] }]) {
    assertClose(valuesOf(planarArm().set({ shoulder: 1 }).reach("hand", planarHand(1, -2), options).at(0)), [1, -2]);
  }
  const stiffHip = figure().reach("foot_l", [0.1 + Math.hypot(0.1, 0.45), 0.1, 0.45], { lock: "thigh_*" });
  assertClose(stiffHip.at(0).position("foot_l"), [0.1 + Math.hypot(0.1, 0.45), 0.1, 0.45]);
  assertClose(stiffHip.at(0).world("thigh_l").elements, translate(0, 0.1, 0.9).elements);
  const pen = planarArm().point("hand", "nib", [0, 0.5, 0]).reach("nib", [0.3, 1.2, 0]);
  assertClose(pen.at(0).point("nib"), [0.3, 1.2, 0]);
  assertClose(pen.reach("nib", null).at(0).point("nib"), [2, 0.5, 0]);
});

Deno.test("a follower's leader moves for it, within the ranges of both", async () => {
  const robot = await gripper();
  const target = robot.pose([0.3, 0.4, 0.5, 0.03, -0.03]).world("finger_l");
  for (const scene of [robot.clone(), robot.clone().set([0, 0, 0, 0, 0])]) {
    assertClose(valuesOf(scene.reach("finger_l", target).at(0)), [0.3, 0.4, 0.5, 0.03, -0.03]);
  }
  const coupled = planarArm({ elbow: { follows: "shoulder", multiplier: 2, range: [-1, 1] } });
  await printedBy(() => assertClose(valuesOf(coupled.reach("hand", planarHand(0.7, 1.4)).at(0)), [0.5, 1]));
});

Deno.test("a target out of reach gives the nearest pose, and one warning with the distance", async () => {
  const arm = planarArm().reach("hand", (time) => [3 * Math.cos(time), 3 * Math.sin(time), 0]);
  const warnings = await printedBy(() => {
    for (const time of [1, 2, 0.51]) assertClose(arm.at(time).position("hand"), planarHand(time, 0), 1e-5);
    arm.color("hand", "red").undo().at(1);
  });
  assert.equal(warnings, 'warning: "hand" cannot reach its target at 1 s. It takes the nearest pose, 1 units away.');

  // The nearest pose may lie beyond a limit that is downhill from the start.
  const stiff = planarArm({ shoulder: { range: [-3, 1] }, elbow: { locked: true } });
  await printedBy(() => assertClose(stiff.reach("hand", [-5, 0.5, 0]).at(0).coordinates.shoulder, -3));
});

Deno.test("a smooth target gives a smooth motion, whatever the order of the times", () => {
  const make = () =>
    sevenJointArm().set({ j2: 0.3, j4: 1.2, j6: 0.5 }).reach(
      "hand",
      (time) => translate(...circle(time)).multiply(rotateY(2)),
    );
  const step = 0.005;
  const times = Array.from({ length: 800 }, (_, i) => i * step);
  const arm = make();
  const poses = times.map((time) => arm.at(time));
  const rows = poses.map(valuesOf);
  for (const [i, pose] of poses.entries()) {
    assertClose(pose.position("hand"), circle(times[i]));
    assert.ok(isInRanges(arm, pose));
    // The hand goes at 0.63 m/s, and the links are 0.1 to 0.35 m long.
    if (i > 0) assertClose(rows[i], rows[i - 1], 6 * step, `the step to ${times[i]} s`);
  }
  const other = make();
  for (const i of [700, 3, 411, 412, 0, 799]) assert.deepEqual(other.at(times[i]).matrices, poses[i].matrices);
  assertClose(other.at(1e7).position("hand"), circle(1e7), 1e-7);
  assertClose(other.at(-0.2).position("hand"), circle(-0.2));
});

Deno.test("a limb starts on the side from which it can follow the whole motion", () => {
  // With its elbow on the nearer side, the shoulder would run into its limit after 0.7 s.
  const arm = planarArm({ shoulder: { range: [-1.2, 3] } }).set({ elbow: 0.5 });
  arm.reach("hand", (time) => planarHand(-0.5 - time, 1)).duration = 1.5;
  for (const time of [1.5, 0, 0.71, 0.25]) assertClose(valuesOf(arm.at(time)), [0.5 - time, -1]);
});

Deno.test("a target that jumps, or that fails later, does not disturb the times before", async () => {
  const arm = () => planarArm({ shoulder: { range: [-3, 3] } }).set({ elbow: 1 });
  const jumping = arm().reach("hand", (time) => planarHand(time < 1 ? 0.2 : -2.5, 1));
  assertClose(valuesOf(jumping.at(0.99)), [0.2, 1]);
  assertClose(jumping.at(1.01).position("hand"), planarHand(-2.5, 1));
  const failing = arm().reach("hand", (time) => time < 1 ? planarHand(0.2, 1) : undefined);
  assertClose(valuesOf(failing.at(0.5)), [0.2, 1]);
  await assertRefused(() => failing.at(2), /at time 1: expected/);
});

Deno.test("a target that reads a variable is followed at every time", () => {
  let target = planarHand(0.2, 1);
  const arm = planarArm({ elbow: { range: [0, 3] } }).reach("hand", () => target);
  arm.at(0.5);
  target = planarHand(1.5, 2);
  for (const time of [0, 0.5, 0.51, 100]) assertClose(valuesOf(arm.at(time)), [1.5, 2]);
});

Deno.test("where a capture's Euler angles flip and its pose does not, a reach stays smooth", async () => {
  // The thigh's two rows are the same rotation, in both of its sets of angles.
  const flipping = LEG_BVH.replace(/0 8 0 0 0 170[^]*/, "0 8 0 0 0 0 10 -70 20 90\n0 8 0 0 0 0 190 250 200 90\n");
  const { scene } = await loadTexts({ "leg.bvh": flipping });
  const lifted = scene.clone().reach("shin_end", scene.at(0).position("shin_end").addScalar(0.5));
  for (const time of [0.3, 0.5, 0.99, 1]) {
    assertClose(lifted.at(time).matrices, lifted.at(0).matrices, 1e-3);
    assertClose(scene.pose(valuesOf(scene.at(time))).matrices, scene.at(0).matrices);
    assertClose(scene.pose(valuesOf(lifted.at(time))).matrices, lifted.at(time).matrices);
  }
});

Deno.test("a hinge with no range goes on turning, and does not jump back", () => {
  const arm = planarArm().set({ elbow: 1 }).reach("hand", (time) => planarHand(3 * time, 1));
  assertClose(valuesOf(arm.at(5)), [15, 1]);
});

Deno.test("both feet stay planted while the hips move, however they are moved", async () => {
  const dip = (time) => [0.1 * time, 0, -0.3 * time];
  const ways = [
    (scene) => scene.reach("hips", (time) => translate(0, 0, 0.9).multiply(translate(...dip(time)))),
    (scene) => scene.lmul("hips", (time) => translate(...dip(time))),
    (scene) => scene.animate("hips", { times: [0, 1], translation: [dip(0), dip(1)] }),
  ];
  for (const move of ways) {
    const scene = figure().reach("foot_l", translate(0, 0.1, 0)).reach("foot_r", translate(0, -0.1, 0));
    const pose = move(scene).at(0.8);
    assertClose(pose.position("hips"), [0.08, 0, 0.66]);
    assertClose(pose.world("foot_l").elements, translate(0, 0.1, 0).elements);
    assertClose(pose.world("foot_r").elements, translate(0, -0.1, 0).elements);
    assertClose(pose.position("shin_l").distanceTo(pose.position("foot_l")), Math.hypot(0.1, 0.45));
    assert.ok(pose.position("shin_l").x > 0.2, "the knee bends forwards, as it started");
  }

  const walk = await walker();
  const [left, right] = ["foot_l", "foot_r"].map((foot) => walk.at(0).position(foot));
  const crouch = walk.reach("foot_l", left).reach("foot_r", right).reach("pelvis", [0, 0, 0.7]).at(0.4);
  assertClose([...crouch.position("foot_l"), ...crouch.position("foot_r"), ...crouch.position("pelvis")], [
    ...left,
    ...right,
    0,
    0,
    0.7,
  ]);
});

Deno.test("a floating base stays where it is, unless the chain names it", async () => {
  assertClose(figure().reach("foot_l", [0.3, 0.2, 0.3]).at(0).world("hips").elements, translate(0, 0, 0.9).elements);
  const { scene } = await loadTexts({ "leg.bvh": LEG_BVH });
  const target = scene.at(0).position("shin_end").addScalar(0.5);
  assertClose(scene.clone().reach("shin_end", target).at(0).world("hips").elements, scene.at(0).world("hips").elements);
  assertClose(scene.reach("shin_end", [50, 0, 0], { from: "hips" }).at(0).position("shin_end"), [50, 0, 0]);

  const robot = await gripper();
  assertClose(robot.clone().reach("palm", [0.3, 0, 0.5], { from: "base" }).at(0).position("base"), [0, 0, 0]);
  assertClose(robot.reach("base", [1, 2, 3]).at(0).coordinates["base.y"], 2);
});

Deno.test("operations in the chain apply after a reach, and one that was there before gives a warning", async () => {
  const arm = planarArm().reach("hand", [1, 1, 0]).lmul("upper", translate(0, 0, 2));
  assertClose(arm.at(0).position("hand"), [1, 1, 2]);
  const warning = await printedBy(() => planarArm().rmul("lower", rotateZ(1)).reach("hand", [1, 1, 0]));
  assert.match(warning, /the rmul on "lower" applies after the reach/);
});

Deno.test("an added scene takes its target along, and the result does not depend on the unit", async () => {
  const arm = planarArm().set({ elbow: 1 }).reach("hand", [1, 1, 0]);
  const mounted = new Scene().frame("/cart", { matrix: translate(0, 5, 0) }).add(arm, {
    parent: "cart",
    matrix: rotateZ(deg(90)),
  });
  assertClose(mounted.at(0).position("hand"), [-1, 6, 0]);

  const inMillimetres = await load("examples/gripper.urdf", { units: "mm" });
  const small = (await gripper()).reach("finger_r", [0.3, 0.1, 0.4]).at(0).coordinates;
  const large = inMillimetres.reach("finger_r", [300, 100, 400]).at(0).coordinates;
  assertClose([large.turn, large.elbow, large.grip / 1000], [small.turn, small.elbow, small.grip], 1e-6);
});

Deno.test("a reach is exported like any edit", async () => {
  using folder = tempFolder();
  const robot = await load("examples/gripper.urdf", { units: "mm" });
  robot.reach("palm", (time) => circle(time).map((part) => 800 * part)).duration = 1;
  await robot.save(folder.path("a.glb"), { yUp: false });
  await robot.save(folder.path("a.csv"));
  const inMetres = await load(folder.path("a.glb"));
  const fromTable = await load("examples/gripper.urdf", folder.path("a.csv"));
  for (const time of [0, 0.3, 1]) {
    assertClose(inMetres.at(time).position("palm"), circle(time).map((part) => 0.8 * part), 1e-6);
    assertClose(fromTable.at(time).position("palm"), circle(time).map((part) => 0.8 * part));
  }

  // A still target over a clip moves too.
  const walk = (await walker()).reach("forearm_r", [0.3, -0.21, 1.2]);
  await printedBy(() => walk.save(folder.path("b.glb"), { yUp: false }));
  const back = await load(folder.path("b.glb"));
  assertClose(back.at(0.5).position("forearm_r"), walk.at(0.5).position("forearm_r"), 1e-5);
  assert.ok(back.at(0.5).position("forearm_r").distanceTo((await walker()).at(0.5).position("forearm_r")) > 0.1);
});

Deno.test("a reach that cannot be meant is refused, and changes nothing", async () => {
  const arm = planarArm().frame("/post");
  const before = String(arm);
  await assertRefused(() => arm.reach("hnad", [0, 0, 0]), /Did you mean "hand"/);
  await assertRefused(() => arm.reach("hand", [0, NaN, 0]), /three finite numbers/);
  await assertRefused(() => arm.reach("hand"), /three finite numbers/);
  await assertRefused(() => arm.reach("hand", scale(0)), /singular/);
  await assertRefused(() => arm.reach("hand", [1, 1, 0], { from: "post" }), /"post" is not above "hand"/);
  await assertRefused(() => arm.reach("hand", [1, 1, 0], { lock: "*" }), /nothing can move "hand"/);
  assert.equal(String(arm), before);
  await assertRefused(() => arm.reach("hand", () => "here").at(0), /reach\("hand"\) at time 0: expected/);
});

Deno.test("an arm with seven joints meets random poses", () => {
  assert.ok(jointed.reachRandomPoses(sevenJointArm(), "hand", 200).reached >= 198);
});

for (const [file, hand] of [["panda/panda", "panda_hand"], ["baxter/baxter", "left_gripper"]]) {
  corpusTest(`${hand} meets 99% of 1,000 random poses`, async () => {
    const robot = await load(corpus(`kinematics/${file}.urdf`), { onWarning() {} });
    assert.ok(jointed.reachRandomPoses(robot, hand, 1000).reached >= 990);
  });
}

for (
  const [file, foot, hips] of [["human-male.glb", "foot_l", "pelvis"], ["walk.fbx", "*LeftFoot", "*Hips"], [
    "01_01.bvh",
    "LeftFoot",
    "Hips",
  ]]
) {
  corpusTest(`${file}: a foot is lifted, and the hips stay`, async () => {
    const scene = await load(corpus(`characters/retarget/${file}`), { onWarning() {} });
    const [path] = scene.find(foot);
    const targetAt = (time) => scene.at(time).position(path).lerp(scene.at(time).position(hips), 0.3);
    const lifted = scene.clone().reach(path, targetAt);
    for (const time of [0, 0.41]) {
      assertClose(lifted.at(time).position(path), targetAt(time), 1e-6);
      assertClose(turnBetween(lifted.at(time).world(hips), scene.at(time).world(hips)), [0, 0, 0]);
    }
  });
}
