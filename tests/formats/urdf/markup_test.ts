import assert from "node:assert/strict";
import { Matrix4, Quaternion } from "../../../lib/deps/three.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { open } from "../../support/open.ts";
import { joint, links, read, robot } from "../../support/urdf.ts";

const withJoint = (inner, ...more) => robot(links("a", "b"), joint("j", "continuous", "a", "b", inner), ...more);
const inVersion11 = (text) => text.replace("<robot", '<robot version="1.1"');

Deno.test("quat_xyzw turns a joint as three's quaternion does", async () => {
  const part = fc.integer({ min: -9, max: 9 });
  await fc.assert(fc.asyncProperty(fc.tuple(part, part, part, fc.integer({ min: 1, max: 9 })), async (parts) => {
    const turn = new Quaternion(...parts).normalize();
    const origin = `<origin xyz="1 2 3" quat_xyzw="${turn.toArray().join(" ")}"/>`;
    const { world, warnings } = await read(inVersion11(withJoint(origin)));
    assertClose(world("b"), new Matrix4().makeRotationFromQuaternion(turn).setPosition(1, 2, 3).elements);
    assert.deepEqual(warnings, []);
  }));
});

Deno.test("quat_xyzw turns a visual too", async () => {
  const visual = '<visual><origin quat_xyzw="0.5 0.5 0.5 0.5"/><geometry><box size="2 4 6"/></geometry></visual>';
  const { scene } = await open({ "r.urdf": inVersion11(robot(`<link name="a">${visual}</link>`)) });
  assertClose(scene.at(0).bounds().max, [3, 1, 2]);
});

Deno.test("a doubtful quaternion gets a warning, and one of no length is refused", async () => {
  const cases = [
    [withJoint('<origin quat_xyzw="0 0 1 0"/>'), -1, /Add version="1.1"/],
    [inVersion11(withJoint('<origin quat_xyzw="0 0 3 0"/>')), -1, /normalised/],
    [withJoint('<origin rpy="0 0 0" quat_xyzw="0 0 1 0"/>'), 1, /only rpy is used/],
  ];
  for (const [text, cosine, message] of cases) {
    const { world, warnings } = await read(text);
    assertClose(world("b")[0], cosine);
    assert.match(warnings.join(), message);
  }
  await assertRefused(() => read(withJoint('<origin quat_xyzw="0 0 0 0"/>')), /:3: quat_xyzw has no length/);
});

Deno.test("unknown markup that might change a pose gets a warning", async () => {
  const withLink = (inner) => robot(`<link name="a">${inner}</link>`);
  const cases = [
    [withJoint('<origin quat="0 0 1 0"/>'), /:3: the attribute "quat" of <origin>/],
    [withJoint('<axis xyz="0 0 1" rpy="1 0 0"/>'), /"rpy" of <axis>/],
    [withJoint('<orign xyz="1 0 0"/>'), /<orign> in <joint>.*Did you mean "origin"/],
    [withJoint("<pose>1 0 0 0 0 0</pose>"), /<pose> in <joint>/],
    [withJoint("<axis>0 0 1</axis>"), /the text "0 0 1" in <axis>/],
    [withJoint('<origin/><origin xyz="1 0 0"/>'), /second <origin>/],
    [withJoint("", '<drake:joint name="k"/>'), /<drake:joint> in <robot>/],
    [withLink('<origin xyz="1 0 0"/>'), /<origin> in <link>/],
    [withLink('<visual><geometry><sphere radius="1" scale="2"/></geometry></visual>'), /"scale" of <sphere>/],
    [withLink('<visual><geometry><sphere radius="1"/><box size="1 1 1"/></geometry></visual>'), /second shape/],
  ];
  for (const [text, message] of cases) assert.match((await read(text)).warnings.join(), message);
});

Deno.test("the settings of simulators get none", async () => {
  const inner = '<axis xyz="0 0 1" rpy="0 0 0"/><dynamics damping="1"/><limit effort="1" drake:acceleration="2"/>';
  const text = withJoint(inner, "<gazebo><pose>1</pose></gazebo><transmission/><drake:collision_filter_group/>");
  assert.deepEqual((await read(text)).warnings, []);
});

Deno.test("a stray xacro element is skipped with a warning, but a template is refused", async () => {
  const text = withJoint('<origin xyz="1 0 0"/><xacro:one/>', "<xacro:two/>");
  const { world, warnings } = await read(text);
  assert.equal(world("b")[12], 1);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /:3: <xacro:one> is skipped.*<xacro:two>/);
  await assertRefused(() => open({ "r.xacro": text }), /xacro template. Expand it first/);
  const lacking = robot(links("a"), "<xacro:wheel/>", joint("j", "fixed", "a", "wheel"));
  await assertRefused(() => read(lacking), /unknown link.*xacro template/);
});
