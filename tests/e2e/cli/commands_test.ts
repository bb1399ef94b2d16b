import assert from "node:assert/strict";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { cli, ROOT } from "../../support/run.ts";

const FILES = {
  "arm.lua": `return {
    configuration = { axis_front = {1, 0, 0}, axis_up = {0, 0, 1}, axis_right = {0, -1, 0} },
    frames = {
      { name = "base", parent = "ROOT", joint = { {0, 0, 1, 0, 0, 0} } },
      { name = "hand", parent = "base", joint_frame = { r = {2, 0, 0} }, points = { tip = { coordinates = {1, 0, 0} } },
        visuals = { { geometry = { box = {} } } } },
    } }`,
  "turn.csv": `0, 0\n1, ${Math.PI / 2}\n`,
  "back.csv": `0, 0\n1, ${-Math.PI / 2}\n`,
  "lift.rt":
    "start 1; clean; anim hand matrix rmul xlate 0 0 1; end; start 5; clean; anim hand matrix rmul xlate 0 0 5; end;",
  "pole.obj": "v 0 0 0\nv 0.1 0 0\nv 0 3 0\nf 1 2 3\n",
};

async function json(...args) {
  using folder = tempFolder(FILES);
  const { code, stdout, stderr } = await cli([...args, "--json"], { cwd: folder.root });
  assert.deepEqual([code, stderr], [0, ""]);
  return JSON.parse(stdout);
}

Deno.test("pose --json gives an entry for each time, with matrices row by row", async () => {
  const [start, end] = await json("pose", "arm.lua", "turn.csv", "--time=0,1");
  assert.deepEqual(start, {
    coordinates: { "base.rz": 0 },
    centerOfMass: null,
    time: 0,
    world: {
      "/base": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
      "/base/hand": [1, 0, 0, 2, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
    },
    points: { tip: [3, 0, 0] },
    visuals: [{ path: "/base/hand", index: 0, min: [1.5, -0.5, -0.5], max: [2.5, 0.5, 0.5] }],
    bounds: { min: [1.5, -0.5, -0.5], max: [2.5, 0.5, 0.5] },
  });
  assertClose(end.world["/base/hand"], [0, -1, 0, 0, 1, 0, 0, 2, 0, 0, 1, 0, 0, 0, 0, 1]);
});

Deno.test("--clip, --frame and repeated --anim choose and change the pose", async () => {
  const lift = ["--anim", "hand matrix lmul xlate 0 0 1"];
  const [pose] = await json("pose", "arm.lua", "turn.csv", "back.csv", "--clip=back", "--frame=1", ...lift, ...lift);
  assertClose(pose.points.tip, [0, -3, 2]);
});

Deno.test("info --json lists paths, clips and counts", async () => {
  const { paths, up, clips, counts } = await json("info", "arm.lua", "turn.csv");
  assert.deepEqual([paths, up], [["/base", "/base/hand"], [0, 0, 1]]);
  assert.deepEqual(clips, [{ name: "turn", duration: 1, playing: true }]);
  assert.deepEqual([counts.frames, counts.triangles, counts.points], [2, 12, 1]);
});

Deno.test("several models hang under their stems, and --arrange stands them upright and apart", async () => {
  const [{ visuals: [arm, pole] }] = await json("pose", "arm.lua", "turn.csv", "pole.obj", "--arrange=side-by-side");
  assert.equal(arm.path, "/arm/base/hand");
  assert.match(pole.path, /^\/pole\//);
  assertClose([pole.min[2], pole.max[2]], [0, 3], 1e-6);
  assert.ok(pole.min[1] > 2.5, "the pole stands clear of all that the arm sweeps");
});

Deno.test("--arrange repeats a model for each of its motions", async () => {
  const [{ world }] = await json("pose", "arm.lua", "turn.csv", "back.csv", "--arrange=overlay", "--time=1");
  assertClose([world["/arm/base/hand"][7], world["/back/base/hand"][7]], [2, -2]);
});

Deno.test("--frame picks a script's start number, also when the script lies over another motion", async () => {
  for (const frame of [1, 5]) {
    const [{ world }] = await json("pose", "arm.lua", "turn.csv", "lift.rt", `--frame=${frame}`);
    assertClose([world["/base/hand"][11]], [frame]);
  }
});

Deno.test("pose --json leaves out the points that an element 15 of 0 hides", async () => {
  const [{ points, visuals }] = await json(
    "pose",
    "arm.lua",
    "--anim",
    "hand matrix rmul 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 0",
    "--quiet",
  );
  assert.deepEqual([points, visuals], [{}, []]);
});

Deno.test("every command has help with examples", async () => {
  const { stdout } = await cli(["--help"]);
  const commands = [...stdout.split("Commands:")[1].split("\n\n")[0].matchAll(/^ {2}(?!help)(\w+)/gm)];
  assert.ok(commands.length >= 10);
  for (const [, command] of commands) {
    const help = await cli([command, "--help"]);
    assert.equal(help.code, 0);
    assert.match(help.stdout, new RegExp(`Examples:\\n[^]*arcstack ${command}`));
  }
});

Deno.test("--version prints the version of deno.json, which the changelog has", async () => {
  const { version } = JSON.parse(Deno.readTextFileSync(`${ROOT}deno.json`));
  assert.deepEqual(await cli(["--version"]), { code: 0, stdout: `arcstack ${version}\n`, stderr: "" });
  assert.ok(Deno.readTextFileSync(`${ROOT}CHANGELOG.md`).includes(`## ${version}`));
});
