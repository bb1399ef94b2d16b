import assert from "node:assert/strict";
import { assertClose } from "../../support/assert.ts";
import { open } from "../../support/open.ts";

const modelWith = (frame, rest = "") => `return { frames = { { name = "a", parent = "ROOT", ${frame} } }, ${rest} }`;

Deno.test("left-handed axes negate angles, with a warning that gives right-handed ones", async () => {
  const turned = (right) =>
    open({
      "m.lua": modelWith(
        "joint = { { 0, 0, 1, 0, 0, 0 } }, points = { tip = { coordinates = { 1, 0, 0 } } }",
        `configuration = { axis_up = { 0, 0, 1 }, axis_right = ${right} }`,
      ),
      "q.csv": `0, ${Math.PI / 2}\n`,
    });
  const left = await turned("{ 0, 1, 0 }");
  assertClose(left.scene.at(0).point("tip").toArray(), [0, -1, 0]);
  const right = await turned(/left-handed.*axis_right = (\{.*\})/.exec(left.warnings[0])[1]);
  assertClose(right.scene.at(0).point("tip").toArray(), [0, 1, 0]);
  assert.deepEqual(right.warnings, []);
});

Deno.test("an unknown key that might change a pose gets a warning", async () => {
  const withVisual = (keys) => modelWith(`visuals = { { geometry = { box = {} }, ${keys} } }`);
  const cases = [
    [modelWith("jointframe = { r = { 1, 0, 0 } }"), /"jointframe".*Did you mean "joint_frame"/],
    [modelWith("position = { 1, 0, 0 }"), /frames\[1\] has the key "position"/],
    [modelWith("joint_frame = { r = { 1, 0, 0 }, rpy = { 0, 0, 1 } }"), /joint_frame has the key "rpy"/],
    [modelWith("joint = { axis = { 0, 0, 1 } }"), /joint has the key "axis"/],
    [modelWith("", "configuration = { axis_left = { 0, 0, 1 } }"), /"axis_left"/],
    [withVisual("translation = { 1, 0, 0 }"), /"translation"/],
    [withVisual("rotate = { axis = { 1, 0, 0 }, degrees = 3 }"), /"degrees"/],
    [withVisual("rotate = { 90, 0, 0 }"), /rotate is a list/],
    [modelWith("visuals = { { geometry = { box = { size = { 1, 2, 3 } } } } }"), /box has the key "size"/],
  ];
  for (const [text, message] of cases) assert.match((await open({ "m.lua": text })).warnings.join(), message);
  const ofOtherPrograms = modelWith("body = { mass = 1 }, markers = {}", "configuration = { rotation_order = {} }");
  assert.deepEqual((await open({ "m.lua": ofOtherPrograms })).warnings, []);
});

Deno.test("missing meshes are one warning", async () => {
  const { warnings } = await open({ "m.lua": modelWith('visuals = { { src = "a.obj" }, { src = "b.obj" } }') });
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /"a.obj", which was not found.* 1 more: .*"b.obj"/);
});
