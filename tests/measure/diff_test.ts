import assert from "node:assert/strict";
import { diff } from "../../lib/api/diff.ts";
import { box, deg, load, mesh, rotate, scale, Scene, translate } from "../../mod.ts";
import { assertClose } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { tempFolder } from "../support/folder.ts";
import { modelOf, movingScenes } from "../support/moving_scenes.ts";
import { cli, ROOT } from "../support/run.ts";

const URDF = `${ROOT}examples/gripper.urdf`, CSV = `${ROOT}examples/gripper.csv`, quiet = { onWarning() {} };

Deno.test("a planted degree is found, with its joint and time", async () => {
  await fc.assert(
    fc.property(movingScenes, fc.nat(), fc.integer({ min: 0, max: 15 }), ({ scene }, pick, frame) => {
      const path = scene.paths[pick % scene.paths.length], time = frame / 30;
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
  const scene = await load(URDF, CSV), times = [0, 1, 2.5, 4];
  for (const name of ["a.glb", "b.bvh", "c.lua", "d.amo", "e.pc2"]) {
    const paths = await scene.save(folder.path(name), quiet);
    const files = { "c.lua": paths.slice(0, 2), "e.pc2": [paths[1], paths[0]] }[name];
    const again = await load(...files ?? [paths[0]], quiet), result = diff(scene, again, { times });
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

Deno.test("a mesh that cannot be compared never passes for equal", async () => {
  const triangle = "o cloth\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
  using folder = tempFolder({ "a/cloth.obj": triangle, "b/cloth.obj": `${triangle}v 5 5 5\nf 2 3 4\n` });
  const { code, stderr } = await cli(["diff", folder.path("a/cloth.obj"), folder.path("b/cloth.obj"), "--tolerance=1"]);
  assert.equal(code, 1);
  assert.match(stderr, /not compared: \/cloth/);

  const table = new Scene().frame("/table", { visual: box([1, 1, 1]) });
  const laid = table.clone().frame("/cloth", { visual: mesh([0, 0, 0, 1, 0, 0, 0, 1, 0], [0, 1, 2]) })
    .morph("cloth", { sag: [0, 0, 0, 1, 0, 0, 0, 1, 1] }).animate("cloth", { times: [0, 1], weights: { sag: [0, 1] } });
  assert.deepEqual([diff(laid, table).incomparable, diff(table, laid).incomparable], [["/cloth"], ["/cloth"]]);
});

Deno.test("points are compared with the empty nodes that glTF holds them as, and nothing is left over", async () => {
  using folder = tempFolder();
  const walk = await load(`${ROOT}examples/walker.lua`, `${ROOT}examples/walk.csv`);
  const again = await load(...await walk.save(folder.path("walk.glb"))), [{ name }, ...others] = modelOf(walk).points;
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

Deno.test("the diff command splits its files, and its tolerance sets the exit code", async () => {
  using folder = tempFolder({ "b.csv": Deno.readTextFileSync(CSV).replace("2,45,15,75", "2,45,15,76") });
  const changed = folder.path("b.csv"), [glb] = await (await load(URDF, CSV)).save(folder.path("a.glb"));
  const [plain, json, same, loose, wrong] = await Promise.all([
    [URDF, CSV, changed],
    [URDF, CSV, "--against", URDF, changed, "--tolerance", "0.01", "--json"],
    [URDF, CSV, glb, "--tolerance", "1e-5"],
    [glb, URDF, changed, "--tolerance", "0.01", "--angle-tolerance", "1.1"],
    [URDF, CSV],
  ].map((args) => cli(["diff", ...args])));
  assert.match(plain.stdout, /^angle +1 degrees at \/base\/column\/upper_arm\/forearm, time 2 s$/m);
  assertClose(JSON.parse(json.stdout).angle.degrees, 1);
  assert.deepEqual([plain, json, same, loose, wrong].map(({ code }) => code), [0, 1, 0, 0, 2]);
});

Deno.test("a vertex cache by itself guards the scene that it was baked from", async () => {
  using folder = tempFolder();
  const [glb] = await (await load(URDF, CSV)).save(folder.path("a.glb")), scene = await load(glb);
  const [same] = await scene.save(folder.path("same.mdd"), quiet);
  const [moved] = await scene.lmul("finger_l", translate(0.01, 0, 0)).save(folder.path("moved.mdd"), quiet);
  const [kept, changed] = await Promise.all([same, moved].map((bake) => cli(["diff", glb, bake, "--tolerance=1e-4"])));
  assert.deepEqual([kept.code, changed.code], [0, 1]);
  assert.match(changed.stdout, /^position +0\.01\d* at .*finger_l/);
});
