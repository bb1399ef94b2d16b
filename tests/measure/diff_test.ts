import assert from "node:assert/strict";
import { diff } from "../../lib/api/diff.ts";
import { box, deg, load, mesh, rotate, scale, Scene, translate } from "../../mod.ts";
import { assertClose } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { tempFolder } from "../support/folder.ts";
import { modelOf, movingScenes } from "../support/moving_scenes.ts";
import { ROOT } from "../support/run.ts";

const URDF = `${ROOT}examples/gripper.urdf`;
const CSV = `${ROOT}examples/gripper.csv`;
const quiet = { onWarning() {} };

Deno.test("a planted degree is found, with its joint and time", async () => {
  await fc.assert(
    fc.property(movingScenes, fc.nat(), fc.integer({ min: 0, max: 15 }), ({ scene }, pick, frame) => {
      const path = scene.paths[pick % scene.paths.length];
      const time = frame / 30;
      const { angle } = diff(
        scene,
        scene.clone().rmul(path, (t) => rotate([1, 2, 3], Math.abs(t - time) < 1e-6 ? deg(1) : 0)),
      );
      assert.equal(angle.path, path);
      assertClose([angle.value, angle.time], [deg(1), time]);
    }),
    { numRuns: 20 },
  );
});

Deno.test("a scene equals its copy in every format, whichever way is up there", async () => {
  using folder = tempFolder();
  const scene = await load(URDF, CSV);
  const times = [0, 1, 2.5, 4];
  for (const name of ["a.glb", "b.bvh", "c.lua", "d.amo", "e.pc2"]) {
    const paths = await scene.save(folder.path(name), quiet);
    const files = { "c.lua": paths.slice(0, 2), "e.pc2": [paths[1], paths[0]] }[name];
    const again = await load(...files ?? [paths[0]], quiet);
    const result = diff(scene, again, { times });
    assertClose([result.position.value, result.angle.value], [0, 0], 1e-5, name);
    assert.equal(result.turned, ["a.glb", "b.bvh"].includes(name));
    assert.equal(result.compared.meshes, name === "b.bvh" ? 0 : 9, name);
  }
});

Deno.test("vertices count too: a cloth that sags, and a leaf that grows", () => {
  const sheet = (z) =>
    new Scene().frame(`/sheet${z}`, { visual: mesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2]) })
      .morph("**", { sag: [0, 0, 0, 1, 0, 0, 0, 1, z] }).animate("**", {
        times: [0, 1, 2],
        weights: { sag: [0, 1, 0] },
      });
  assert.deepEqual(diff(sheet(1), sheet(1.5)).position, { value: 0.5, path: "/sheet1", time: 1, vertex: 2 });
  const cube = Object.assign(new Scene().frame("/cube", { visual: box([2, 2, 2]) }), { duration: 1 });
  assertClose(diff(cube, cube.clone().rmul("cube", (t) => scale(1 + t))).position.value, Math.sqrt(3));
});

Deno.test("the farthest vertex of a rigid mesh is found, though it is extreme along no axis", () => {
  const star = mesh([1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0.875, 0.875, 0], [0, 1, 4, 2, 3, 4]);
  const scene = Object.assign(new Scene().frame("/star", { visual: star }), { duration: 1 });
  const { position } = diff(scene, scene.clone().rmul("star", (t) => rotate([0, 0, 1], Math.PI * t)));
  assertClose([position.value, position.vertex, position.time], [2 * 0.875 * Math.SQRT2, 4, 1]);
});

Deno.test("points are compared with the empty nodes that glTF holds them as, and nothing is left over", async () => {
  using folder = tempFolder();
  const walk = await load(`${ROOT}examples/walker.lua`, `${ROOT}examples/walk.csv`);
  const again = await load(...await walk.save(folder.path("walk.glb")));
  const [{ name }, ...others] = modelOf(walk).points;
  const { unmatched, compared } = diff(walk, again);
  assert.deepEqual([unmatched, compared.points], [[[], []], 1 + others.length]);
  const { position } = diff(walk, again.rmul(name, translate(0, 0.3, 0.4)));
  assert.equal(position.path, name);
  assertClose(position.value, 0.5, 1e-5);
});

Deno.test("frames are matched by name wherever they hang, and the rest are listed", () => {
  const a = new Scene().frame("/hips").frame("/hips/Left Arm").frame("/hips/tail");
  const b = new Scene().frame("/rig").frame("/rig/hips").frame("/rig/hips/left_arm", { matrix: translate(0, 3, 4) });
  const { position, unmatched } = diff(a, b);
  assert.deepEqual([position, unmatched], [{ value: 5, path: "/hips/Left Arm", time: 0 }, [["/hips/tail"], ["/rig"]]]);
  assert.throws(() => diff(a, new Scene().frame("/other")), /no frame, point or mesh in common/);
});
