import assert from "node:assert/strict";
import { HISTORY } from "../../lib/api/internal.ts";
import { sceneOf } from "../../lib/api/scene.ts";
import { inUnit } from "../../lib/model/rescale.ts";
import { arrowsAt, cameraAt, instantAt, pointAt } from "../../lib/pose/instant.ts";
import { box, load, mesh, rotate, Scene, translate } from "../../mod.ts";
import { assertClose } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { ROOT } from "../support/run.ts";

const STORED = `${ROOT}tests/e2e/release/0.1.0/stored/`;
const times = (numbers, factor) => [...numbers].map((value) => value * factor);

/** A model taken to be in metres, and its copy in which every length is `factor` times the number. */
function withCopy(scene, factor) {
  const model = { ...scene[HISTORY].model, metersPerUnit: 1 };
  return [model, inUnit(model, 1 / factor)];
}

/** The copy has the same rotations, and positions and vertices that are `factor` times as large. */
function assertScaled(scene, factor, time, drawn) {
  const [pose, scaledPose] = withCopy(scene, factor).map((model) => sceneOf(model).at(time));
  const size = Math.hypot(...pose.bounds().max, ...pose.bounds().min) * factor;
  for (const path of scene.paths) {
    assertClose(scaledPose.position(path), times(pose.position(path), factor), 1e-9 * size, path);
    assertClose(scaledPose.world(path).elements.slice(0, 3), pose.world(path).elements.slice(0, 3), 1e-9, path);
  }
  assertClose(scaledPose.bounds().max, times(pose.bounds().max, factor), 1e-5 * size);
  if (drawn) assertClose(scaledPose.vertices(drawn), times(pose.vertices(drawn), factor), 1e-5 * size);
}

Deno.test("a change of unit scales keys, operations and morphs, and turns nothing", () => {
  const number = fc.double({ min: -3, max: 3, noNaN: true });
  const vector = fc.tuple(number, number, number);
  const operator = fc.constantFrom("rmul", "lmul", "rarc", "rstack", "rboth");
  const factor = fc.constantFrom(0.001, 0.0254, 100);
  fc.assert(fc.property(vector, vector, number, operator, factor, (place, step, angle, operator, factor) => {
    const matrix = translate(...place).multiply(rotate([1, 2, 3], angle));
    const scene = new Scene()
      .frame("/a", { matrix, visual: box([1, 2, 3], { matrix }) })
      .frame("/a/b", { matrix: (time) => translate(time, 0, 1) })
      .frame("/a/b/c", { matrix, visual: mesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2]) })
      .morph("c", { lifted: [0, 0, 1, 1, 0, 2, 0, 1, 3] })
      .weights({ lifted: 0.5 })
      .animate("a", { times: [0, 1, 2], translation: [place, step, place], interpolation: "cubic" });
    assertScaled(scene[operator]("b", matrix), factor, 0.7, "c");
  }));
});

Deno.test("a change of unit scales skins, caches, scripts and booleans that move", async () => {
  const quiet = { onWarning() {} };
  assertScaled(await load(`${STORED}amo/arm.amo`), 100, 0.6);
  assertScaled(await load(`${STORED}pc2/arm.obj`, `${STORED}pc2/arm.pc2`), 100, 0.6, "arm");
  const crane = await load(`${ROOT}examples/crane.asc`, `${ROOT}examples/crane.rt`, quiet);
  assertScaled(crane, 0.001, 1, "rope.r");
  assertScaled(crane.rmul("foot.s", translate(0, 0, 9000)), 0.001, 1);
});

Deno.test("a change of unit scales points, arrows and cameras", async () => {
  const walk = await load(...["walker.lua", "walk.csv", "walk.ff"].map((name) => `${ROOT}examples/${name}`));
  const [before, after] = withCopy(walk, 100).map((model) => instantAt(model, 0.3));
  assertClose(pointAt(after, 0), times(pointAt(before, 0), 100));
  assert.ok(arrowsAt(before).length > 0);
  for (const part of ["origin", "vector"]) {
    assertClose(
      arrowsAt(after).flatMap((arrow) => arrow[part]),
      times(arrowsAt(before).flatMap((arrow) => arrow[part]), 100),
    );
  }

  const crane = await load(`${ROOT}examples/crane.asc`, `${ROOT}examples/crane.key`, { onWarning() {} });
  const [far, near] = withCopy(crane, 0.001).map((model) => cameraAt(instantAt(model, 0.5)));
  assert.equal(far.projection, "orthographic");
  assertClose([...near.eye, ...near.target, near.extent], times([...far.eye, ...far.target, far.extent], 0.001));
});
