import assert from "node:assert/strict";
import { Matrix4, Quaternion, Vector3 } from "../../lib/deps/three.ts";
import { mesh, rotateZ, Scene, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";

const part = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 1000);
const quaternion = fc.tuple(part, part, part, part).filter((q) => Math.hypot(...q) > 0.1).map((q) =>
  new Quaternion(...q).normalize()
);
const animated = (keys) => new Scene().frame("/a").animate("a", keys);

Deno.test("step keys hold, linear keys blend, and both hold their ends", () => {
  const keys = { times: [1, 2, 4], translation: [[0, 0, 0], [2, 0, 0], [2, 4, 0]] };
  const times = [9, 3, 2, 1.5, -1];
  const at = (scene) => times.flatMap((time) => scene.at(time).position("a").toArray().slice(0, 2));
  assertClose(at(animated(keys)), [2, 4, 2, 2, 2, 0, 1, 0, 0, 0]);
  assertClose(at(animated({ ...keys, interpolation: "step" })), [2, 4, 2, 0, 2, 0, 0, 0, 0, 0]);
});

Deno.test("cubic keys reproduce a thrown ball between uneven keys", () => {
  const ball = (t) => [3 * t, 0, 5 * t - 4.9 * t * t];
  const times = [0, 0.1, 0.5, 0.6, 1];
  const scene = animated({ times, translation: times.map(ball), interpolation: "cubic" });
  for (const time of [0.05, 0.3, 0.55, 0.9]) assertClose(scene.at(time).position("a"), ball(time), 1e-12);
});

Deno.test("a rotation turns at a steady rate, the short way, for steps of any size and either sign", async () => {
  const angle = fc.constantFrom(0, 1e-9, 1e-4, 0.01, 0.2, 0.28, 0.29, 0.6, 2, 3.1);
  await fc.assert(
    fc.property(quaternion, quaternion, angle, part, fc.constantFrom(1, -1), (start, other, angle, part, sign) => {
      const axis = new Vector3(1, 0, 0).applyQuaternion(other);
      const u = Math.abs(part);
      const turned = (u) => start.clone().multiply(new Quaternion().setFromAxisAngle(axis, angle * u));
      const scene = animated({
        times: [0, 1],
        rotation: [start.toArray(), turned(1).toArray().map((value) => value * sign)],
      });
      assertClose(scene.at(u).matrices, new Matrix4().makeRotationFromQuaternion(turned(u)).elements, 1e-12);
    }),
    { numRuns: 500 },
  );
});

Deno.test("angles may be whole turns apart, and later calls add to a frame's keys", () => {
  const scene = new Scene().frame("/a", { matrix: translate(0, 0, 1) })
    .animate("a", { times: [0, 4], angle: [0, 4 * Math.PI] })
    .animate("a", { times: [0, 1], translation: [[0, 0, 0], [2, 0, 0]], scale: [1, 3] });
  assertClose(
    scene.at(0.5).matrices,
    translate(1, 0, 1).multiply(rotateZ(Math.PI / 2)).scale(new Vector3(2, 2, 2)).elements,
  );
});

Deno.test("play chooses among clips", async () => {
  const scene = animated({ times: [0, 1], angle: [0, 1], clip: "turn" }).animate("a", {
    times: [3],
    scale: [2],
    clip: "grow",
  });
  assert.deepEqual([scene.clips, scene.duration, scene.play("grow").duration], [["turn", "grow"], 1, 3]);
  assert.equal(scene.at(1).matrices[0], 2);
  assertClose(scene.play(0).at(1).matrices, rotateZ(1).elements);
  await assertRefused(() => scene.play("grwo"), /Did you mean "grow"/);
  await assertRefused(() => animated({ times: [0, 1], angle: [0] }), /2 times, but 1 values of angle/);
  await assertRefused(() => animated({ times: [1, 0], angle: [0, 1] }), /increasing/);
});

Deno.test("morph weights come from keys, and set ones win", async () => {
  const scene = new Scene().frame("/a", { visual: mesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2]) })
    .morph("a", { lift: [0, 0, 2, 1, 0, 0, 0, 1, 0], push: [-4, 0, 0, 1, 0, 0, 0, 1, 0] })
    .animate("a", { times: [0, 1], weights: { lift: [0, 1] } });
  assertClose(scene.at(0.25).vertices("a").slice(0, 3), [0, 0, 0.5], 1e-6);
  assertClose(scene.weights({ push: (t) => t, lift: 1 }).at(0.25).vertices("a").slice(0, 3), [-1, 0, 2], 1e-6);
  await assertRefused(() => scene.weights({ lfit: 1 }), /Did you mean "lift"/);
});

Deno.test("a step key is reached by a time that falls short of it only by rounding", () => {
  const times = Array.from({ length: 300 }, (_, frame) => frame / 30);
  const scene = new Scene().frame("/a")
    .animate("a", { times, translation: times.map((_, frame) => [frame, 0, 0]), interpolation: "step" });
  assert.ok(times.some((time, frame) => frame * (1 / 30) < time));
  times.forEach((_, frame) => assert.equal(scene.at(frame * (1 / 30)).position("a").x, frame));
});
