// Joints on the command line and at the prompt.
import assert from "node:assert/strict";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { cli } from "../../support/run.ts";

const GRIPPER = "examples/gripper.urdf";
const json = async (...args) => JSON.parse((await cli([...args, "--json"])).stdout);

Deno.test("--set takes degrees, and info and pose list the coordinates", async () => {
  const [pose] = await json(
    "pose",
    GRIPPER,
    "--set",
    "elbow=90",
    "--set",
    "grip=0.02",
    "--set",
    "base.x=1",
    "--set",
    "turn=0rad",
  );
  assert.deepEqual(pose.coordinates, {
    turn: 0,
    shoulder: 0,
    elbow: Math.PI / 2,
    grip: 0.02,
    grip_l: -0.02,
    "base.x": 1,
  });
  assertClose(pose.world["/base/column/upper_arm/forearm/palm"].filter((_, i) => i % 4 === 3), [1.3, 0, 0.66, 1]);
  assert.equal(pose.centerOfMass, null);
  assertClose((await json("pose", "examples/walker.lua"))[0].centerOfMass[1], 0);

  const { coordinates } = await json("info", GRIPPER);
  const turn = {
    name: "turn",
    path: "/base/column",
    kind: "angle",
    range: null,
    default: 0,
    locked: false,
    follows: null,
  };
  assert.deepEqual([coordinates[0], coordinates[4].follows, coordinates[2].range], [turn, "grip", [-2.4, 2.4]]);
});

Deno.test("a bad --set is one line, and one out of range is played", async () => {
  for (
    const [value, code, message] of [
      ["elbw=1", 1, /--set: there is no coordinate "elbw". Did you mean "elbow"/],
      ["elbow=NaN", 2, /must be an angle/],
      ["grip=3deg", 2, /must be a number/],
      ["elbow", 2, /Expected NAME=VALUE/],
      ["elbow=170", 0, /^warning: --set: "elbow" reaches 170, outside its limits of -137.51 to 137.51/],
    ]
  ) {
    const result = await cli(["info", GRIPPER, "--set", value]);
    assert.equal(result.code, code, value);
    assert.match(result.stderr, message);
  }
});

Deno.test("trace takes coordinates, the centre of mass and paths together", async () => {
  const files = ["trace", "examples/walker.lua", "examples/walk.csv", "--time", "0"];
  const { stdout } = await cli([...files, "--coordinate", "shank_*", "--center-of-mass", "--path", "head.rz"]);
  const [header, row] = stdout.trim().split("\n").map((line) => line.split(","));
  assertClose(Number(row[header.indexOf("shank_r.ry_deg")]), 0.38075 * 180 / Math.PI);
  assert.ok(["centerOfMass.z", "/pelvis/torso/head.z", "shank_l.ry_deg"].every((name) => header.includes(name)));
  assert.equal((await cli(files)).code, 2);
});

Deno.test("a sitting is saved with its flags, and the prompt starts from it", async () => {
  using folder = tempFolder();
  const script = folder.path("sitting.ts");
  const edits = `let rate = 0.5
    scene.set({ shoulder: (t) => rate * t }).lmul("base", (t) => new Matrix4().makeTranslation(new Vector3(0, 0, t))); 0
    await scene.save(${JSON.stringify(script)}); new Quaternion().w`;
  const flags = ["--set", "elbow=90", "--anim", "base matrix lmul xlate 1 0 0"];
  const first = await cli(["repl", GRIPPER, ...flags], { stdin: edits });
  assert.equal(first.code, 0, first.stderr);
  assert.match(first.stderr, /function of set\(\{ "shoulder" \}\) uses variables from outside/);

  const second = await cli(["repl", script], {
    stdin: 'console.log(JSON.stringify(scene.at(2).position("palm").toArray()))',
  });
  const expected = [1 + 0.4 * Math.sin(1) + 0.3 * Math.cos(1), 0, 2.26 + 0.4 * Math.cos(1) - 0.3 * Math.sin(1)];
  assertClose(JSON.parse(second.stdout), expected);

  assert.match((await cli(["info", script])).stderr, /arcstack repl/);
  assert.equal((await cli(["convert", GRIPPER, ...flags, "-o", script])).code, 0);
  assert.match(
    Deno.readTextFileSync(script),
    /scene.set\(\{ elbow: deg\(90\) \}\);\nscene.lmul\("\/base", translate\(1, 0, 0\)\)/,
  );
});
