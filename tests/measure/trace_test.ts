import assert from "node:assert/strict";
import { parseXml } from "../../lib/codecs/xml/parse.ts";
import { translation } from "../../lib/math/matrix.ts";
import { traceCsv } from "../../lib/measure/trace_files.ts";
import { createClip } from "../../lib/model/clip.ts";
import { addClip } from "../../lib/model/model.ts";
import { load, mesh, rotateZ, scale, Scene, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { edited } from "../support/moving_scenes.ts";
import { ROOT } from "../support/run.ts";

const arm = (radius = 1) => new Scene().frame("/arm").frame("/arm/hand", { matrix: translate(radius, 0, 0) });
const steps = (count, step) => Array.from({ length: count + 1 }, (_, i) => i * step);
const norms = (vectors) => vectors.map((vector) => Math.hypot(...vector));

Deno.test("a point on a turning arm has the closed form's speed and acceleration, however the arm is driven", async () => {
  const drives = [
    (scene, rate) => Object.assign(scene.rmul("arm", (t) => rotateZ(rate * t)), { duration: 1 }),
    (scene, rate) => scene.animate("arm", { times: [0, 1], angle: [0, rate] }),
    (scene, rate) =>
      scene.animate("arm", { times: steps(50, 0.02), rotation: steps(50, 0.02).map((t) => rotateZ(rate * t)) }),
  ];
  const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
  await fc.assert(
    fc.property(
      between(0.1, 50),
      between(0.5, 20),
      fc.constantFrom(...drives),
      fc.constantFrom(undefined, 7),
      (radius, rate, drive, fps) => {
        const { times, position, speed, acceleration, angularVelocity } = drive(arm(radius), rate).trace("hand", {
          fps,
        });
        assert.deepEqual([times[0], times.at(-1)], [0, 1]);
        assertClose(
          position.flat(),
          times.flatMap((t) => [radius * Math.cos(rate * t), radius * Math.sin(rate * t), 0]),
        );
        assertClose(speed.map((value) => value / (radius * rate)), times.map(() => 1), 1e-8, "speed");
        assertClose(
          acceleration.flat(),
          position.flat().map((value) => -rate * rate * value),
          1e-4 * radius * rate * rate,
          "acceleration",
        );
        assertClose(angularVelocity.flat(), times.flatMap(() => [0, 0, rate]), 1e-7);
      },
    ),
    { numRuns: 20 },
  );
});

Deno.test("sampled free fall has the acceleration of gravity, on its keys and between them", () => {
  const times = steps(40, 0.025).map((t, i) => t + (i % 3 === 1 ? 0.004 : 0));
  const height = (t) => [0, 0, -4.905 * t * t];
  const keyed = new Scene().frame("/ball").animate("ball", { times, translation: times.map(height) });
  const operations = times.map((t) => [{ operator: "rarc", nodes: [0], matrix: translation(height(t)) }]);
  const scripted = edited(
    new Scene().frame("/ball"),
    (model) => addClip(model, createClip("s", { scripts: [{ times: Float64Array.from(times), operations }] })),
  );
  for (const trace of [keyed.trace("ball"), keyed.trace("ball", { fps: 97 }), scripted.trace("ball")]) {
    assertClose(trace.acceleration.map(([, , z]) => z), trace.times.map(() => -9.81), 1e-5);
  }
  assertClose(scripted.trace("ball").speed, times.map((t) => 9.81 * t));
});

Deno.test("a trace can be relative to a frame, and follow an offset, a named point or a vertex", () => {
  const scene = arm(2).frame("/post", { matrix: translate(0, 0, 1) }).frame("/arm/flag", {
    visual: mesh([0, 0, 0, 3, 0, 0, 0, 0, 1], [0, 1, 2]),
  })
    .animate("arm", { times: [0, 1], angle: [0, 1] });
  const riding = scene.trace("hand", { relativeTo: "arm" });
  assertClose([...riding.position.at(-1), Math.max(...riding.speed), Math.max(...norms(riding.angularVelocity))], [
    2,
    0,
    0,
    0,
    0,
  ]);
  const seen = scene.trace("post", { relativeTo: "hand", offset: [1, 0, 0], times: [1] });
  assertClose([...seen.position[0], ...seen.orientation[0]], [
    Math.cos(1) - 2,
    -Math.sin(1),
    1,
    0,
    0,
    -Math.sin(0.5),
    Math.cos(0.5),
  ]);
  assertClose(scene.trace("flag", { vertex: 1, times: [0.5] }).speed, [3], 1e-3);
  const pointed = edited(
    scene,
    (model) => model.points.push({ name: "tip", node: 1, position: [1, 0, 0], color: [1, 1, 1, 1], lineWidth: 0 }),
  );
  assertClose(pointed.trace("tip", { times: [0.3] }).speed, [3]);
  assert.throws(() => pointed.trace("tipp"), /Did you mean "tip"/);
  assert.throws(() => scene.trace("flag", { vertex: 3 }), /has 3, counted from 0/);
  assert.throws(() => scene.trace("hand", { times: [1, 0] }), /rise/);
});

Deno.test("a URDF's plot is in metres, and a trace prints as a summary", async () => {
  const arm = await load(`${ROOT}examples/gripper.urdf`, `${ROOT}examples/gripper.csv`);
  const trace = arm.trace("finger_l", { relativeTo: "palm", times: [0.5, 1] });
  assert.match(trace.toSvg(), />\(m\/s\)</);
  // The table closes the grip by 35 mm in 0.4 s.
  assert.match(Deno.inspect(trace), /samples +2, from 0.5 to 1 s\n +top speed +0.0875 m\/s at 1 s/);
  assert.match(arm.rmul("palm", scale(2)).trace("finger_l", { relativeTo: "palm" }).toSvg(), /model units/);
});

Deno.test("a scene that stands still gives one row, and a plot", () => {
  const trace = arm().trace("hand");
  assertClose([...trace.times, ...trace.speed], [0, 0]);
  assert.doesNotMatch(trace.toSvg(), /NaN|Infinity/);
});

Deno.test("the table's yaw keeps counting past a turn, and names stay text in tables and plots", async () => {
  const name = '=1+1, "<b>" & 膝';
  const scene = edited(arm().animate("arm", { times: [0, 1], angle: [0, 4 * Math.PI] }), (model) => {
    model.points.push({ name, node: 1, position: [0, 0, 0], color: [1, 1, 1, 1], lineWidth: 0 });
  });
  const trace = scene.trace(name);
  const [header, ...rows] = trace.toCsv().trim().split("\n").map((line) => line.split(","));
  assertClose(Number(rows.at(-1)[header.indexOf("yaw_deg")]), 720, 1e-6);
  assert.ok([...traceCsv([trace, trace])][0].startsWith(`time,"'=1+1, ""<b>"" & 膝.x",`));
  const texts = parseXml(trace.toSvg({ unit: "m" })).children.filter((child) => child.name === "text").map(({ text }) =>
    text
  );
  for (const label of [name, "time (s)", "(m)", "(m/s)", "(m/s²)", "(degrees)", "x", "yaw"]) {
    assert.ok(texts.includes(label), label);
  }
  await assertRefused(() => trace.save("a.png"), /\.csv or \.svg/);
});
