// The joints of Lua models, MeshUp's columns and BVH, and the joint tables that move them.
import assert from "node:assert/strict";
import { deg, load, rotateX, rotateY, rotateZ, Scene, translate } from "../../../mod.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { corpus, corpusNames, corpusTest } from "../../support/corpus.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { gripper, LEG_BVH, loadTexts } from "../../support/jointed.ts";
import { GRIPPER, joint, links, robot } from "../../support/urdf.ts";

const names = (scene) => scene.coordinates.map(({ name }) => name);
const lua = (frames, configuration = "") => `return { ${configuration} frames = { ${frames.join(",\n")} } }`;
const frame = (name, parent, more) =>
  `{ name = "${name}", parent = "${parent}", joint_frame = { r = { 1, 0, 0 } }, ${more} }`;

const CRANE = lua([
  frame("cab", "ROOT", "joint = { { 0, 0, 1, 0, 0, 0 }, { 0, 0, 0, 1, 0, 0 } }"),
  frame("boom", "cab", 'joint = { name = "luff", { 0, -1, 0, 0, 0, 0 } }'),
  frame("hook", "boom", 'joint = { "JointTypeEulerZYX" }'),
]);

/** The coordinates of a pose give that pose again. */
function assertConsistent(scene, times) {
  for (const time of times) {
    const pose = scene.at(time);
    assertClose(scene.pose(Object.values(pose.coordinates)).matrices, pose.matrices, 1e-9, `at ${time} s`);
  }
}

Deno.test("a Lua model's joints are in the file's order, and slide before they turn, as in MeshUp", async () => {
  const { scene } = await loadTexts({ "m.lua": CRANE, "m.csv": "0, 0.5, 2, 0.3, 0.1, 0.2, 4\n1, 0, 0, 0, 0, 0, 0\n" });
  assert.deepEqual(names(scene), ["cab.rz", "cab.tx", "luff", "hook.rz", "hook.ry", "hook.rx"]);
  assert.deepEqual(Object.values(scene.at(0).coordinates), [0.5, 2, 0.3, 0.1, 0.2, 4]);
  assertClose(
    scene.pose([0.5, 2, 0.3, 0, 0, 0]).world("luff").elements,
    translate(3, 0, 0).multiply(rotateZ(0.5)).multiply(translate(1, 0, 0)).multiply(rotateY(-0.3)).elements,
  );
  assertConsistent(scene, [0, 1]);
});

Deno.test("screws, balls, floating bases and left-handed axes give the poses that their columns give", async () => {
  const frames = [
    frame("base", "ROOT", 'joint = { "JointTypeFloatingBase" }'),
    frame("nut", "base", "joint = { { 0, 0, 2, 0, 0, 0.1 }, { 0, 0, 0, 0, 0, 0 } }"),
    frame("eye", "nut", 'joint = { "JointTypeSpherical" }'),
  ];
  const rows = "0, 1, 2, 3, 0, 0.6, 0, 0.7, 9, 0.5, 0.5, 0.5, 0.8, 0.5\n";
  const { scene } = await loadTexts({ "m.lua": lua(frames), "m.csv": rows });
  assertClose(Object.values(scene.at(0).coordinates), [1, 2, 3, 0, 0.6, 0, 0.8, 0.7, 0, 0.5, 0.5, 0.5, 0.5]);
  assertConsistent(scene, [0]);
  const inMillimetres = await loadTexts({ "m.lua": lua(frames), "m.csv": rows }, { inputUnits: "m", units: "mm" });
  assertClose(
    inMillimetres.scene.pose({ "nut.rz": 2 }).local("nut").elements,
    translate(1000, 0, 200).multiply(rotateZ(4)).elements,
  );

  const mirrored = CRANE.replace("return {", "return { configuration = { axis_right = { 0, 0, -1 } },");
  assertConsistent((await loadTexts({ "m.lua": mirrored, "m.csv": "0, 0.5, 2, 0.3, 0.1, 0.2, 4\n" })).scene, [0]);
});

Deno.test("a model with no joints gets them from the columns, whose angles are read back as they are", async () => {
  const columns = "COLUMNS:\ntime, leg:r:-y, leg:r:x, leg:t:z, leg:s:x\nDATA:\n0, 85, 10, 1, 2\n1, 120, 10, 3, 2\n";
  const { scene, warnings } = await loadTexts({ "m.lua": lua([frame("leg", "ROOT", "")]), "m.csv": columns });
  assert.deepEqual([names(scene), warnings], [["leg.ry", "leg.rx", "leg.tz"], []]);
  assertClose(Object.values(scene.at(1).coordinates), [deg(120), deg(10), 3]);
  assertConsistent(scene.clone().keys({ times: [0], values: { "leg.tz": [1] } }), [0]);

  // Setting one keeps the others, and the scale.
  const expected = translate(1, 0, 3).multiply(rotateY(deg(-120))).multiply(rotateX(1)).scale({ x: 2, y: 1, z: 1 });
  assertClose(scene.set({ "leg.rx": 1 }).at(1).world("leg").elements, expected.elements);
});

Deno.test("columns use the model's joints where they fit, and add joints where they do not", async () => {
  const columns = "COLUMNS:\ntime, boom:r:z, boom:r:y, boom:r:x, hook:r:y, hook:r:z\nDATA:\n0, 20, 30, 0, 40, 50\n";
  const { scene } = await loadTexts({ "m.lua": CRANE, "a.csv": columns, "b.csv": "0, 0.5, 2, 0.3, 0.1, 0.2, 4\n" });
  assert.deepEqual(names(scene).slice(6), ["boom.rz", "hook_2.rz"]);
  assertClose(Object.values(scene.at(0).coordinates), [0, 0, -30, 0, 40, 0, 20, 50].map(deg));
  assertConsistent(scene, [0]);
  assertConsistent(scene.play("b"), [0]);

  // A column moves its own link alone, even one that another follows.
  const { scene: hand } = await loadTexts({
    "m.urdf": GRIPPER,
    "m.csv": "COLUMNS:\ntime, finger_r:t:y\nDATA:\n0, -0.02\n",
  });
  assert.deepEqual(Object.values(hand.at(0).coordinates), [0, 0, 0, 0.02, 0]);
  assertConsistent(hand, [0]);
});

Deno.test("a BVH keeps its own angles, which go the short way between rows", async () => {
  const { scene } = await loadTexts({ "leg.bvh": LEG_BVH });
  const parts = [
    "hips.tx",
    "hips.ty",
    "hips.tz",
    "hips.rz",
    "hips.rx",
    "hips.ry",
    "thigh.rz",
    "thigh.rx",
    "thigh.ry",
    "shin.rx",
  ];
  assert.deepEqual([names(scene), scene.coordinates[1].default], [parts, 10]);
  assertClose(Object.values(scene.at(1).coordinates), [2, 8, 1, ...[0, 0, -170, 15, -100, 30, 120].map(deg)]);
  assertClose(scene.at(0.25).coordinates["hips.ry"], deg(175));
  assertConsistent(scene, [0, 1]);
  assertClose(scene.pose(scene.coordinates.map((coordinate) => coordinate.default)).position("shin_end"), [1, 2, 0]);
});

Deno.test("masses come from inertial and body, and markers become points", async () => {
  const inertial = (mass, origin = "") => `<inertial>${origin}<mass value="${mass}"/><inertia ixx="1"/></inertial>`;
  const urdf = (second) =>
    robot(`<link name="a">${inertial(1)}</link><link name="b">${second}</link>`, joint("j", "continuous", "a", "b"));
  const { scene, warnings } = await loadTexts({ "r.urdf": urdf(inertial(3, '<origin xyz="0 4 0" rpy="1 0 0"/>')) });
  assertClose(scene.pose([deg(90)]).centerOfMass(), [0, 0, 3]);
  assert.deepEqual(warnings, []);
  for (const mass of ["heavy", "-2"]) {
    assert.match(
      (await loadTexts({ "r.urdf": urdf(inertial(mass)) })).warnings.join(),
      /r.urdf:2: .*The link has no mass/,
    );
  }

  const leg = (body, markers) => ({ "m.lua": lua([frame("leg", "ROOT", `body = ${body}, markers = ${markers}`)]) });
  const good = await loadTexts(leg("{ mass = 2, com = { 0, 1, 0 }, inertia = {} }", "{ KNEE = { 0, 0, 3 } }"));
  assertClose([...good.scene.at(0).centerOfMass(), ...good.scene.at(0).point("KNEE")], [1, 1, 0, 1, 0, 3]);
  assert.deepEqual(good.warnings, []);
  const bad = await loadTexts(leg('{ mass = 2, com = "middle" }', "{ KNEE = { 0, 3 } }"));
  assert.match(bad.warnings.join("\n"), /markers.KNEE must be 3 numbers[^]*body.com must be a table/);
});

Deno.test("a table that names coordinates moves a Lua model or a BVH", async () => {
  const table = "time; hook.ry (deg); luff; cab.tx (mm)\n0; 0; 0; 0\n2; 720; 1; 500\n";
  const { scene, warnings } = await loadTexts({ "m.lua": CRANE, "m.csv": table }, { inputUnits: "cm" });
  assertClose(Object.values(scene.at(0.5).coordinates), [0, 12.5, 0.25, 0, Math.PI, 0]);
  assertConsistent(scene, [0.5]);
  assert.deepEqual(warnings, []);
  assert.match((await loadTexts({ "m.lua": CRANE, "m.csv": table })).warnings.join(), /converted to metres/);

  const { scene: leg } = await loadTexts({ "leg.bvh": LEG_BVH, "m.csv": "t,shin_rx,hips.tx\n0,0,0\n1,1,4\n" });
  assertClose(leg.at(0.5).position("shin_end"), [3, 6 - 4 * Math.cos(0.5), -4 * Math.sin(0.5)]);
  await assertRefused(() => loadTexts({ "leg.bvh": LEG_BVH, "m.csv": "t,knee\n0,0\n" }), /as in "time,hips.tx,hips.ty/);
});

Deno.test("a Lua model's animation with names in the model's order still turns the short way, as in MeshUp", async () => {
  const wheel = lua([frame("wheel", "ROOT", "joint = { { 0, 0, 1, 0, 0, 0 } }")]);
  for (const header of ["time,wheel_rz", "time,angle", "# time,wheel_rz (rad)"]) {
    const { scene } = await loadTexts({ "m.lua": wheel, "m.csv": `${header}\n0,0\n1,6\n` });
    assertClose(scene.at(0.5).coordinates["wheel.rz"], 3 - Math.PI, 1e-9, header);
  }
});

/** Saves a scene as a table, and loads that on a model. */
async function savedAndRead(scene, model, name = "q.csv") {
  using folder = tempFolder(model);
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  await scene.save(folder.path(name), { onWarning });
  const text = Deno.readTextFileSync(folder.path(name));
  return { text, warnings, copy: await load(folder.path(Object.keys(model)[0]), folder.path(name), { onWarning }) };
}

Deno.test("a saved table is read back, for every kind of model", async () => {
  const odd = robot(
    links("a", "b", "c", "d"),
    joint("=1+1", "floating", "a", "b"),
    joint("x #2, &quot;y&quot;", "planar", "b", "c", '<axis xyz="0 0.6 0.8"/>'),
    joint("time", "continuous", "c", "d"),
  );
  const cases = [
    [{ "m.urdf": GRIPPER }, (scene) => scene.set({ elbow: (t) => t / 2, grip: 0.02, "base.qz": (t) => t })],
    [
      { "m.urdf": odd.replace('name="time"', 'name="wheel"') },
      (scene) => scene.set({ "=1+1.z": (t) => t, "=1+1.qx": 1, 'x #2, "y".x': 2, wheel: (t) => 9 * t }),
    ],
    [
      { "m.lua": CRANE },
      (scene) => scene.keys({ times: [0, 0.71, 2], values: { luff: [0, 9, 0], "cab.tx": [0, 1, 2] } }),
    ],
    [{ "m.bvh": LEG_BVH }, (scene) => scene],
  ];
  for (const [model, move] of cases) {
    const scene = move((await loadTexts(model)).scene);
    for (const name of ["q.csv", "q.tsv"]) {
      const { copy, warnings, text } = await savedAndRead(scene, model, name);
      const times = "m.lua" in model ? [0.2, 0.71, 1.234] : [0, 1];
      for (const time of times) {
        assertClose(copy.at(time).matrices, scene.at(time).matrices, 1e-12, Object.keys(model)[0]);
      }
      assert.deepEqual(warnings, []);
      assert.doesNotMatch(text, /[,\t]=/);
    }
  }
});

Deno.test("a saved table has no jumps of a whole turn, names its unit, and says what it leaves out", async () => {
  const { scene } = await loadTexts({ "m.bvh": LEG_BVH });
  assertClose((await savedAndRead(scene, { "m.bvh": LEG_BVH })).copy.at(1).coordinates["hips.ry"], deg(190));

  const large = (await load("examples/gripper.urdf", { units: "mm" })).set({ grip: 20 }).rmul("palm", rotateX(1));
  const { text, copy, warnings } = await savedAndRead(large, { "m.urdf": GRIPPER });
  assert.equal(text, 'time,turn,shoulder,elbow,"grip (mm)","grip_l (mm)"\n0,0,0,0,20,-20\n');
  assertClose(copy.at(0).coordinates.grip, 0.02);
  assert.match(warnings.join(), /joint table cannot hold it: operations such as rmul/);
  await assertRefused(() => savedAndRead(new Scene().frame("/a"), {}), /has no joints/);
  assert.equal((await savedAndRead(await gripper("gripper.csv"), { "m.urdf": GRIPPER })).copy.duration, 4);
});

Deno.test("a saved table gives a model the joints that came from a motion, and lets followers follow", async () => {
  const model = { "m.lua": lua([frame("leg", "ROOT", "")]) };
  const first = "COLUMNS:\ntime, leg:r:-y, leg:t:-z\nDATA:\n0, 85, 1\n";
  const second = "COLUMNS:\ntime, leg:r:x, leg:r:-y, leg:t:z\nDATA:\n0, 20, 30, 4\n";
  const scene = (await loadTexts({ ...model, "a.csv": first, "b.csv": second })).scene.play("b");
  const { copy, text } = await savedAndRead(scene, model);
  assertClose(copy.at(0).matrices, translate(1, 0, 4).multiply(rotateX(deg(20))).multiply(rotateY(deg(-30))).elements);
  const opposite = await loadTexts({
    ...model,
    "a.csv": "COLUMNS:\ntime, leg:r:x, leg:r:y, leg:t:z\nDATA:\n0, 1, 2, 3\n",
    "q.csv": text,
  });
  assertClose(opposite.scene.play("q").at(0).matrices, scene.at(0).matrices);

  const robot = await gripper("gripper.csv");
  assert.equal(
    (await savedAndRead(robot, { "m.urdf": GRIPPER })).copy.set({ grip: 0.01 }).at(1).coordinates.grip_l,
    -0.01,
  );
  const { warnings } = await savedAndRead(robot.clone().add(robot, { name: "twin" }), { "m.urdf": GRIPPER });
  assert.match(warnings[0], /the joints of 2 models/);
});

Deno.test("a damaged table on a Lua model or a BVH is read or refused", async () => {
  const table = "time,hook.ry (deg),luff,shin.rx,hips.tx [mm]\n0,0,0,0,0\n1,20,1,2,3\n2,30,2,1,0\n";
  for (const model of [{ "m.bvh": LEG_BVH }, { "m.lua": CRANE }]) {
    const read = async (bytes) => (await loadTexts({ ...model, "m.csv": bytes })).scene.at(0.5).coordinates;
    await fuzz(table, read, { runs: "m.lua" in model ? 40 : 200 });
  }
});

corpusTest("in real captures, the coordinates of a row give its pose", async () => {
  for (const name of corpusNames("meshes/bvh", /\.bvh$/)) {
    const scene = await load(corpus(`meshes/bvh/${name}`), { onWarning() {} });
    assertConsistent(scene, [0, scene.duration]);
  }
});
