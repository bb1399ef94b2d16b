import assert from "node:assert/strict";
import { parseXml } from "../../lib/codecs/xml/parse.ts";
import { deg, Scene } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { gripper, LEG_BVH, loadTexts, planarArm } from "../support/jointed.ts";
import { printedBy } from "../support/messages.ts";
import { GRIPPER } from "../support/urdf.ts";

Deno.test("a trace of coordinates has their values and rates", () => {
  const arm = planarArm({ elbow: { follows: "shoulder", multiplier: 2 } }).set({ shoulder: (time) => Math.sin(time) });
  const times = [0.5, 1, 3];
  const { names, values, velocity, acceleration } = arm.trace({ coordinates: "*", times });
  assert.deepEqual(names, ["shoulder", "elbow"]);
  assertClose(values.elbow, times.map((time) => 2 * Math.sin(time)), 1e-15);
  assertClose(velocity.shoulder, times.map(Math.cos), 1e-9);
  assertClose(acceleration.elbow, times.map((time) => -2 * Math.sin(time)), 1e-6);
});

Deno.test("an angle that a file wraps round keeps its rate", async () => {
  const { scene } = await loadTexts({ "leg.bvh": LEG_BVH });
  const { values, velocity } = scene.trace({ coordinates: ["hips.ry", "shin.*"] }, { times: [0, 0.5, 1] });
  assertClose(values["hips.ry"], [170, 180, -170].map(deg));
  assertClose([...velocity["hips.ry"], ...velocity["shin.rx"]], [20, 20, 20, 80, 80, 80].map(deg), 1e-8);
});

Deno.test("its table is in degrees and is a joint table, and its plot has a panel for each kind", async () => {
  const trace = (await gripper("gripper.csv")).trace({ coordinates: ["elbow", "grip"], times: [0.8] });
  assert.equal(trace.toCsv(), "time,elbow_deg,grip\n0.8,95,0.05\n");
  assertClose((await loadTexts({ "m.urdf": GRIPPER, "q.csv": trace.toCsv() })).scene.at(1).coordinates.elbow, deg(95));

  const odd = new Scene().frame("/a", { joint: [{ name: "<b>&" }, { type: "slide" }] }).set({ "*": (time) => time });
  const { children } = parseXml(odd.trace({ coordinates: "*" }).toSvg({ plot: ["position", "velocity"] }));
  assert.equal(children.filter(({ name }) => name === "polyline").length, 4);
  assert.ok(children.some(({ text }) => text === "<b>&"));
  await assertRefused(() => trace.toSvg({ plot: ["orientation"] }), /cannot plot the orientation of a coordinate/);
});

Deno.test("the centre of mass is traced like a frame", () => {
  // Equal masses at the shoulder and the hand: the centre goes round at radius 1.
  const arm = planarArm().frame("upper", { mass: 2 }).frame("hand", { mass: 2 }).keys({
    times: [0, 2],
    values: { shoulder: [0, 6] },
  });
  const { position, speed } = arm.trace({ centerOfMass: true }, { times: [1] });
  assertClose([...position[0], ...speed], [Math.cos(3), Math.sin(3), 0, 3], 1e-8);
  assertClose(arm.trace({ centerOfMass: true, relativeTo: "lower", times: [1] }).position[0], [0, 0, 0]);
});

Deno.test("a trace says what it cannot follow", async () => {
  await assertRefused(() => planarArm().trace({}), /one of these/);
  await assertRefused(() => planarArm().trace({ coordinates: "elbow", centerOfMass: true }), /one of these/);
  await assertRefused(() => planarArm().trace({ coordinates: "elbw" }), /Did you mean "elbow"/);
  await assertRefused(() => planarArm().trace({ centerOfMass: true }), /no masses/);
  assert.match(
    await printedBy(() => planarArm().trace({ coordinates: "*", relativeTo: "hand" })),
    /--relative-to .* is ignored/,
  );
});
