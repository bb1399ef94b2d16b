import assert from "node:assert/strict";
import { Vector3 } from "../../lib/deps/three.ts";
import { translation } from "../../lib/math/matrix.ts";
import { load, rotate, rotateX, scale, Scene, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { corpus, corpusTest } from "../support/corpus.ts";
import { fc } from "../support/fast_check.ts";
import { plainWorlds, planarArm, planarHand, randomMechanism, turnBetween } from "../support/jointed.ts";
import { printedBy } from "../support/messages.ts";
import { edited } from "../support/moving_scenes.ts";

const byName = (scene, q) => Object.fromEntries(scene.coordinates.map(({ name }, i) => [name, q[i]]));
const columnOf = ({ matrix }, column) => matrix.map((row) => row[column]);

/** The velocity and angular velocity of a frame, by central differences of a function from a step to a pose. */
function finiteTwist(poseAfter, path) {
  const step = 1e-6;
  const [before, after] = [poseAfter(-step), poseAfter(step)];
  const shift = after.position(path).sub(before.position(path));
  return [...shift, ...turnBetween(before.world(path), after.world(path))].map((value) => value / (2 * step));
}

Deno.test("random mechanisms are posed as three's matrices pose them", () => {
  fc.assert(fc.property(fc.nat(), (seed) => {
    const { scene, frames, q } = randomMechanism(seed);
    const flat = (values) => plainWorlds(frames, values).flatMap(({ elements }) => elements);
    assertClose(scene.at(0).matrices, flat({}));
    assertClose(scene.pose(q).matrices, flat(byName(scene, q)));
    assertClose(scene.clone().set(q).at(3).matrices, flat(byName(scene, q)));

    // Followers follow when only their leaders are given.
    const leaders = Object.fromEntries(
      Object.entries(byName(scene, q)).filter((_, i) => !scene.coordinates[i].follows),
    );
    assertClose(scene.pose(leaders).matrices, flat(leaders));

    const worlds = plainWorlds(frames, byName(scene, q));
    const moment = new Vector3();
    frames.forEach(({ mass, centerOfMass }, i) =>
      moment.addScaledVector(new Vector3(...centerOfMass).applyMatrix4(worlds[i]), mass)
    );
    assertClose(scene.pose(q).centerOfMass(), moment.divideScalar(frames.reduce((sum, { mass }) => sum + mass, 0)));
  }));
});

Deno.test("on random trees, Jacobians agree with finite differences", () => {
  const operation = fc.tuple(
    fc.constantFrom("rmul", "lmul", "rarc", "rstack", "rboth"),
    fc.nat(6),
    fc.constantFrom(1, 0.5, -1),
  );
  fc.assert(fc.property(fc.nat(), fc.array(operation, { maxLength: 3 }), (seed, operations) => {
    const { scene, q } = randomMechanism(seed);
    for (const [operator, frame, size] of operations) {
      scene[operator](`f${frame}`, translate(0.3, 0, -0.2).multiply(rotate([1, 2, 3], 1)).multiply(scale(size)));
    }
    const jacobian = scene.pose(q).jacobian("f6");
    assert.deepEqual(jacobian.columns, scene.coordinates.map(({ name }) => name));
    for (const column of q.keys()) {
      const expected = finiteTwist((step) => scene.pose(q.with(column, q[column] + step)), "f6");
      assertClose(columnOf(jacobian, column), expected, 2e-7, jacobian.columns[column]);
    }
  }));
});

Deno.test("a follower's share of a Jacobian is in its leader's column, and a point has a Jacobian too", () => {
  fc.assert(fc.property(fc.nat(), (seed) => {
    const { scene, q } = randomMechanism(seed);
    scene.point("f6", "tip", [0.2, 0.1, 0]).frame("f6/same", { matrix: translate(0.2, 0.1, 0) });
    const leaders = Object.fromEntries(
      Object.entries(byName(scene, q)).filter((_, i) => !scene.coordinates[i].follows),
    );
    const jacobian = scene.pose(leaders).jacobian("tip");
    for (const [column, name] of jacobian.columns.entries()) {
      const poseAfter = (step) => scene.pose(name in leaders ? { ...leaders, [name]: leaders[name] + step } : leaders);
      assertClose(columnOf(jacobian, column), finiteTwist(poseAfter, "same"), 2e-7, name);
    }
  }));
});

Deno.test("a stretched frame has exact velocities", () => {
  const arm = planarArm().lmul("upper", scale(3, 1, 1));
  assertClose(columnOf(arm.pose([0.4, 0.7]).jacobian("hand"), 1).slice(0, 3), [-3 * Math.sin(1.1), Math.cos(1.1), 0]);
});

Deno.test("a fixed matrix after the joints moves the frame, and not the axis", () => {
  const arm = edited(planarArm(), (model) => {
    model.joints = model.joints.copy();
    model.joints.byNode.set(1, { ...model.joints.byNode.get(1), after: translation([1, 0, 0]) });
  });
  assertClose(arm.pose([0.4, 0.7]).position("lower"), planarHand(0.4, 0.7));
  assertClose(columnOf(arm.pose([0.4, 0.7]).jacobian("lower"), 1), [-Math.sin(1.1), Math.cos(1.1), 0, 0, 0, 1]);
  assertClose(
    arm.keys({ times: [0, 1], values: [[0, 0], [0.8, 1.4]] }).at(0.5).position("lower"),
    planarHand(0.4, 0.7),
  );
});

Deno.test("a pose gives each arc, also under a flat parent or a replaced stack", () => {
  const arm = planarArm().set({ elbow: 0.5 });
  const arc = translate(1, 0, 0).multiply(rotate("z", 0.5)).elements;
  assertClose(arm.at(0).local("lower").elements, arc);
  assertClose(arm.clone().rmul("upper", scale(0)).at(0).local("elbow").elements, arc);
  assertClose(arm.clone().rstack("lower", rotateX(1)).at(0).local("lower").elements, arc);
  assertClose(planarArm().rstack("lower", rotateX(1)).pose([0, 0.5]).local("lower").elements, arc);
});

Deno.test("a pose is filled again from coordinates or from a time, and the scene stays as it was", () => {
  const arm = planarArm().keys({ times: [0, 1], values: { elbow: [0, 1] } });
  const pose = arm.at(1);
  assert.equal(arm.pose(Float64Array.of(0.2, 0.3), pose), pose);
  assert.deepEqual(pose.coordinates, { shoulder: 0.2, elbow: 0.3 });
  assert.deepEqual(arm.at(0.5, pose).coordinates, { shoulder: 0, elbow: 0.5 });
  assert.deepEqual(arm.undo().clips, []);
});

Deno.test("a scene with no mass has no centre of it", async () => {
  await assertRefused(() => new Scene().frame("/a").at(0).centerOfMass(), /no masses.*frame\(path, \{ mass \}\)/);
  const pair = new Scene().frame("/a", { mass: 1 }).frame("/b", { matrix: translate(4, 0, 0), mass: 3 });
  assertClose(pair.at(0).centerOfMass({ relativeTo: "b" }), [-1, 0, 0]);
  assertClose(pair.frame("b", { mass: 0 }).at(0).centerOfMass(), [0, 0, 0]);
});

for (const [folder, file] of [["panda", "panda"], ["baxter", "baxter"], ["anymal_c", "anymal"]]) {
  corpusTest(`${folder}: poses, centre of mass and Jacobian are Pinocchio's`, async () => {
    const expected = JSON.parse(Deno.readTextFileSync(corpus(`kinematics/${folder}/expected.json`)));
    const scene = await load(corpus(`kinematics/${folder}/${file}.urdf`), { onWarning() {} });
    const listed = new Map(scene.coordinates.map((coordinate) => [coordinate.name, coordinate]));
    assert.deepEqual([...listed.keys()], expected.fileOrder);
    for (const { name, child, limits, mimic } of expected.joints) {
      const { path, range, follows } = listed.get(name);
      assert.deepEqual([path, range ?? null, Boolean(follows)], [scene.find(child)[0], limits, Boolean(mimic)]);
    }

    const top = scene.paths[0].slice(1);
    const worst = { pose: 0, centre: 0, jacobian: 0 };
    const compare = (what, found, wanted) => {
      assertClose(found, wanted, 1e-9, what);
      worst[what] = Math.max(worst[what], ...[...found].map((value, i) => Math.abs(value - wanted[i])));
    };
    for (const { root, q, links, com, jacobian } of expected.poses) {
      const place = ["x", "y", "z", "qx", "qy", "qz", "qw"].map((part, i) => [`${top}.${part}`, root[i]]);
      const column = (name) => expected.joints.findIndex((joint) => joint.name === name);
      let pose;
      // The zero pose is outside some ranges.
      await printedBy(() =>
        pose = scene.set(Object.fromEntries(place)).pose(expected.fileOrder.map((name) => q[column(name)]))
      );
      for (const [link, rows] of Object.entries(links)) {
        compare("pose", pose.world(link).transpose().elements, rows.flat());
      }
      compare("centre", pose.centerOfMass(), com);
      const { columns, matrix } = pose.jacobian(expected.endLink);
      compare("jacobian", matrix.flat(), jacobian.flatMap((row) => columns.map((name) => row[column(name)])));
    }
    console.log(folder, Object.entries(worst).map(([what, error]) => `${what} ${error.toExponential(1)}`).join(", "));
  });
}
