import assert from "node:assert/strict";
import { Euler, Matrix4 } from "../../../lib/deps/three.ts";
import { deg } from "../../../mod.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, open, typedForms } from "../../support/open.ts";

const ARM = `HIERARCHY
ROOT épaule gauche
{
  OFFSET 100.0 200.0 300.0
  CHANNELS 5 Xposition Yposition Zrotation Xrotation Yrotation
  JOINT elbow
  {
    OFFSET 2.0 0.0 0.0
    CHANNELS 2 Xrotation Zrotation
    End Site
    {
      OFFSET 1.5 0.0 0.0
    }
  }
}
MOTION
Frames: 2
Frame Time: 0.5
1.0 2.0 0.0 0.0 0.0 0.0 0.0
3.0 4.5 90.0 0.0 0.0 90.0 90.0
`;

const read = (text) => open({ "a.bvh": text });

function single(channels, rows) {
  return `HIERARCHY\nROOT j\n{\nOFFSET 0 0 0\nCHANNELS ${channels.length} ${channels.join(" ")}\n}\n` +
    `MOTION\nFrames: ${rows.length}\nFrame Time: 1\n${rows.map((row) => row.join(" ")).join("\n")}\n`;
}

Deno.test("position channels replace the offset, axis by axis", async () => {
  const { scene } = await read(ARM);
  assertClose(scene.at(0).position("épaule gauche"), [1, 2, 300]);
  assertClose(scene.at(0.25).position("épaule gauche"), [2, 3.25, 300]);
});

Deno.test("each joint turns in its own channel order, and times are frames times the Frame Time", async () => {
  const { scene } = await read(ARM);
  assert.equal(scene.duration, 0.5);
  // In the root's order, Z before X, the end would be at (1.5, 6.5, 300).
  assertClose(scene.at(0.5).position("elbow_end"), [3, 6.5, 301.5]);
});

Deno.test("any angles in any order give three's Euler matrix", async () => {
  const angle = fc.oneof(fc.double({ min: -2000, max: 2000, noNaN: true }), fc.integer().map((n) => n % 7e6 / 1e4));
  const rows = fc.array(fc.tuple(angle, angle, angle), { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom("XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"), rows, async (order, rows) => {
      const { scene } = await read(single([...order].map((axis) => `${axis}rotation`), rows));
      rows.forEach((row, frame) => {
        const angles = [..."XYZ"].map((axis) => deg(row[order.indexOf(axis)]));
        const expected = new Matrix4().makeRotationFromEuler(new Euler(...angles, order));
        assertClose(scene.at(frame).matrices, expected.elements, 1e-12);
      });
    }),
  );
});

Deno.test("an angle that wraps from 170 to -170 degrees goes through 180", async () => {
  const { scene } = await read(single(["Zrotation"], [[170], [-170]]));
  assertClose(scene.at(0.5).matrices.subarray(0, 3), [-1, 0, 0]);
});

Deno.test("a long capture keeps every frame, among lines of other spellings", async () => {
  const spell = (frame) => frame % 997 === 0 ? `${frame},5` : `${frame}.5`;
  const rows = Array.from({ length: 30_000 }, (_, frame) => [spell(frame), frame % 360, frame % 1009 ? 0 : "\n0"]);
  const { scene, warnings } = await read(single(["Xposition", "Zrotation", "Yposition"], rows));
  const pose = scene.at(0);
  for (let frame = 0; frame < rows.length; frame++) {
    const { matrices } = scene.at(frame, pose);
    assertClose([matrices[12], matrices[1]], [frame + 0.5, Math.sin(deg(frame))]);
  }
  assert.deepEqual(warnings, []);
});

Deno.test("BVH reads the same however it is saved", async () => {
  const others = [
    ["comments first", `# Take 3\n#\n${ARM}`],
    ["lower case", ARM.toLowerCase()],
    ["braces on the same line", ARM.replace(/\n\s*\{/g, " {")],
    ["trailing tabs", ARM.replace(/\n/g, "\t\n")],
  ];
  for (const [form, content] of [...typedForms(ARM), ...others]) {
    const { scene, warnings } = await read(content);
    assertClose(scene.at(0.5).position("/épaule gauche/elbow/elbow_end"), [3, 6.5, 301.5], 1e-9, form);
    assert.deepEqual(warnings, [], form);
  }
});

Deno.test("a wrong frame count is a warning, and the frames that are there count", async () => {
  for (const declared of [0, 1, 4_000_000]) {
    const { scene, warnings } = await read(ARM.replace("Frames: 2", `Frames: ${declared}`));
    assertClose(scene.at(0.5).position("elbow_end"), [3, 6.5, 301.5]);
    assert.match(warnings.join(), new RegExp(`:17: the header says ${declared} frames, but the file holds 2`));
  }
  assert.match((await read(ARM.split("MOTION")[0])).warnings.join(), /no MOTION block/);
});

Deno.test("damaged BVH is refused with its line", async () => {
  const cases = [
    [ARM.slice(0, -10), /:20: the last frame has 5 of 7 values/],
    [ARM.replace("1.0 2.0", "1.0 NaN"), /:19: expected a number, found "NaN"/],
    [ARM.replace("1.0 2.0", "1.0"), /:19: expected 7 values .* found 6/],
    [ARM.replace("1.0 2.0", "1.0 2.0 3.0"), /:19: expected 7 values .* found 8/],
    [single(["Xposition", "Yposition"], [[1], [2], [3], [4]]), /:10: expected 2 values .* found 1/],
    [ARM.replace("1.0 2.0", "1.0-2.0"), /:19: expected a number/],
    [ARM.replace("Yposition", "Wposition"), /:5: expected a channel/],
    [ARM.replace("Time: 0.5", "Time: 0"), /:18: the Frame Time/],
    [ARM.replace("Frames: 2", "Frames: 4000000000"), /:17: more than the limit/],
    [ARM.slice(0, 150), /cut short/],
    ["HIERARCHY\n" + "ROOT a\n{\n".repeat(5000), /levels of nesting/],
  ];
  for (const [text, message] of cases) await assertRefused(() => read(text), message);
});

Deno.test("fuzz: BVH", () => fuzz(ARM, (bytes) => exercise({ "a.bvh": bytes }), { runs: 500 }));
