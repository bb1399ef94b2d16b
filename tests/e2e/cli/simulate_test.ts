import assert from "node:assert/strict";
import { box, load, Scene } from "../../../mod.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { cloth, FLOOR, G, H, objText, scene, sheet } from "../../support/cloth_scenes.ts";
import { tempFolder } from "../../support/folder.ts";
import { cli, ROOT } from "../../support/run.ts";

const fall = (settings, more) => JSON.stringify({ ...scene(cloth(sheet(3, 3)), settings), ...more });
const contents = (folder, name) =>
  folder.list(name).map((file) => [file, String(Deno.readFileSync(folder.path(`${name}/${file}`)))]);

/** Every kind of state: a sequence that ends early, a walker, pins on it, damping and self-contact. */
function busyFiles(frameNumber) {
  const table = (z) => objText(sheet(2, 2, (u, v) => [u - 1, v - 0.5, z]));
  const meshes = [
    cloth(sheet(9, 9, (u, v) => [-0.2 - u / 2, v / 2 - 0.25, 1.3]), { pins: [{ vertices: [0, 72], path: "torso" }] }),
    cloth(sheet(6, 6, (u, v) => [-0.31 - u / 4, v / 4 - 0.12, 1.33])),
  ];
  const obstacles = [
    {
      type: "Moving Mesh",
      objPrefix: "t",
      suffixSize: 0,
      numberFrame: 3,
      timeBetweenFrame: 0.0613,
      collisionTolerance: 0.02,
    },
    { type: "Scene", files: [`${ROOT}examples/walker.lua`, `${ROOT}examples/walk.csv`], collisionTolerance: 0.01 },
    FLOOR,
  ];
  const settings = {
    frameNumber,
    stepsPerFrame: 3,
    airDamping: 1e-3,
    selfCollision: true,
    selfCollisionTolerance: 0.02,
  };
  return {
    "scene.json": JSON.stringify(scene(meshes, { ...settings, obstacles })),
    "t0.obj": table(1.1),
    "t1.obj": table(1.15),
    "t2.obj": table(1.2),
  };
}

Deno.test("frame k is the state after k S + 1 steps; the log has every step", async () => {
  const log = [{ type: "velocity", vertices: [4] }, { type: "position", vertices: [0, 8] }];
  using folder = tempFolder({ "s.json": fall({ frameNumber: 3, stepsPerFrame: 4 }, { log }) });
  const { code, stdout } = await cli(["simulate", "s.json", "-o", "runs/mu_0.3"], { cwd: folder.root });
  assert.equal(code, 0);
  assert.deepEqual(folder.list("runs/mu_0.3"), [".state", "out_000000.obj", "out_000001.obj", "out_000002.obj"]);
  const last = Deno.readTextFileSync(folder.path("runs/mu_0.3/out_000002.obj"));
  assert.match(last, /^(v \S+ \S+ \S+\n){9}f 1 2 5\n(f \d \d \d\n){7}$/);
  assertClose(Number(last.split(/\s/)[3]), -45 * H * H * G, 1e-12);
  const lines = stdout.slice(stdout.indexOf("Step 12 ")).trim().split("\n");
  assert.deepEqual([0, 1, 2, 6, 7, 11].map((i) => lines[i]), [
    "Step 12 time 0.06",
    "Velocity 1",
    "v4",
    "Position 2",
    "v0",
    "v8",
  ]);
  assertClose([lines[5], ...lines.slice(12)].map(Number), [-12 * H * G, 1, 1, -78 * H * H * G]);
});

Deno.test("Ctrl-C keeps the frames made, and --resume gives the bytes of an unbroken run", async () => {
  using folder = tempFolder(busyFiles(1e5));
  const simulate = (...args) => cli(["simulate", "scene.json", ...args], { cwd: folder.root });
  const args = ["run", "-A", `${ROOT}cli.ts`, "simulate", "scene.json", "-o", "broken"];
  const child = new Deno.Command(Deno.execPath(), { args, cwd: folder.root, stderr: "piped" }).spawn();
  const output = child.output();
  let ended = false;
  output.then(() => ended = true);
  while (!ended && !(folder.list().includes("broken") && folder.list("broken").includes("out_000012.obj"))) {
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  child.kill("SIGINT");
  const { code, stderr } = await output;
  const kept = folder.list("broken").length - 1;
  assert.equal(code, 130);
  assert.match(new TextDecoder().decode(stderr), new RegExp(`${kept} frames are kept in broken.*--resume`));

  folder.write("scene.json", busyFiles(4)["scene.json"]);
  await simulate("-o", "early", "--resume");
  folder.write("scene.json", busyFiles(kept + 10)["scene.json"]);
  const before = Deno.statSync(folder.path("broken/out_000012.obj")).ino;
  for (const run of [["broken", "--resume"], ["early", "--resume"], ["whole"]]) {
    assert.equal((await simulate("-o", ...run)).code, 0);
  }
  assert.equal(Deno.statSync(folder.path("broken/out_000012.obj")).ino, before);
  assert.equal(folder.list("whole").length, kept + 11);
  assert.deepEqual(contents(folder, "broken"), contents(folder, "whole"));
  assert.deepEqual(contents(folder, "early"), contents(folder, "whole"));

  folder.write("t1.obj", busyFiles(1)["t2.obj"]);
  const changed = await simulate("-o", "whole", "--resume");
  assert.equal(changed.code, 1);
  assert.match(changed.stderr, /cannot resume: the scene, one of its files or a setting has changed/);
});

Deno.test("a damaged state or a lost frame starts the run again", async () => {
  using folder = tempFolder({ "s.json": fall({ frameNumber: 3 }) });
  const resume = () => cli(["simulate", "s.json", "-o", "out", "--resume"], { cwd: folder.root });
  await resume();
  const whole = contents(folder, "out");
  folder.write("out/.state", Deno.readFileSync(folder.path("out/.state")).subarray(0, 99));
  assert.match((await resume()).stderr, /damaged, so the run starts again/);
  Deno.removeSync(folder.path("out/out_000001.obj"));
  assert.match((await resume()).stderr, /frame 1 is gone/);
  assert.deepEqual(contents(folder, "out"), whole);
});

Deno.test("a run that diverges fails, and leaves only finite frames", async () => {
  using folder = tempFolder({ "s.json": fall({ airDamping: 30 }) });
  const { code, stderr } = await cli(["simulate", "s.json", "-o", "out"], { cwd: folder.root });
  assert.equal(code, 1);
  const [, step] = /diverged in step (\d+).*"Air damping"/.exec(stderr);
  const frames = folder.list("out").slice(1);
  assert.equal(frames.length, step - 1);
  for (const name of frames) assert.doesNotMatch(Deno.readTextFileSync(folder.path(`out/${name}`)), /nan|inf/i);
});

Deno.test("models before the scene are dressed, and the result is saved as any scene is", async () => {
  using folder = tempFolder({
    "s.json": fall(),
    "floor.obj": objText(sheet(2, 2, (u, v) => [4 * u - 2, 4 * v - 2, -0.1])),
  });
  const flags = ["--up", "z", "--tolerance", "0.03", "--time", "0.5", "--json", "-o", "end.obj"];
  const { stdout } = await cli(["simulate", "floor.obj", "s.json", ...flags], { cwd: folder.root });
  assert.deepEqual(JSON.parse(stdout), { frames: 100, steps: 100, duration: 0.5, files: ["end.obj"] });
  const heights = (await load(folder.path("end.obj"))).at(0).vertices("end").slice(-27).filter((_, i) => i % 3 === 2);
  assertClose(heights, Array(9).fill(-0.07), 1e-6);
});

Deno.test("wrong usage is refused before the run, and inputs are never overwritten", async () => {
  const start = { ...cloth(sheet(3, 3)), currentStateObjFilename: "old/out_000001.obj" };
  using folder = tempFolder({ "s.json": JSON.stringify(scene(start)), "old/out_000001.obj": objText(sheet(3, 3)) });
  const cases = [
    [["s.json", "-o", "a.xyz"], 2, /cannot write ".xyz".*end the name with a slash/],
    [["s.json", "-o", "a.glb", "--resume"], 2, /--resume needs the folder/],
    [["old/out_000001.obj", "-o", "out"], 2, /expected a cloth scene/],
    [["s.json", "-o", "out", "--tolerance", "0.1"], 2, /--tolerance is for models named before/],
    [["s.json", "-o", "old"], 1, /never overwritten/],
    [["s.json", "-o", "s.json/"], 1, /s\.json/],
  ];
  for (const [args, expected, message] of cases) {
    const { code, stderr } = await cli(["simulate", ...args], { cwd: folder.root });
    assert.match(stderr, message);
    assert.equal(code, expected, stderr);
  }
  assert.deepEqual([folder.list(), folder.list("old")], [["old", "s.json"], ["out_000001.obj"]]);
});

Deno.test("an output that cannot be made is found before the first step", async () => {
  using folder = tempFolder({ "s.json": fall({}, { log: [{ type: "position", vertices: [0] }] }) });
  const cases = [
    [["-o", "s.json/a.glb"], /s.json\/a.glb: cannot write/],
    [["-o", "a.obj", "--frame", "100"], /no frame 100/],
    [["-o", "a.png", "--follow", "clot"], /Did you mean "cloth"/],
    [["-o", "a%d.gif"], /^arcstack: a%d.gif: only .png and .pix/],
  ];
  for (const [args, message] of cases) {
    const { stdout, stderr } = await cli(["simulate", "s.json", ...args], { cwd: folder.root });
    assert.match(stderr, message);
    assert.equal(stdout, "");
  }
  assert.deepEqual(folder.list(), ["s.json"]);
});

Deno.test("a frame that cannot be written stops the run, which can then be resumed", async () => {
  using folder = tempFolder({ "s.json": fall({ frameNumber: 4 }), "out/out_000002.obj/in-the-way": "" });
  const simulate = (...args) => cli(["simulate", "s.json", "-o", ...args], { cwd: folder.root });
  const { code, stderr } = await simulate("out");
  assert.match(stderr, /out_000002.obj: cannot write.* 2 frames are kept in out. Add --resume/);
  assert.equal(code, 1);
  Deno.removeSync(folder.path("out/out_000002.obj"), { recursive: true });
  await Promise.all([simulate("out", "--resume"), simulate("whole")]);
  assert.deepEqual(contents(folder, "out"), contents(folder, "whole"));
});

Deno.test("a run is not resumed with other contact settings, or on a model that was changed in code", async () => {
  using folder = tempFolder();
  const cape = (frameNumber) => scene(cloth(sheet(3, 3)), { frameNumber, friction: [[0, 1], [1, 0]] });
  const model = (height = 1) => new Scene().frame("/a", { visual: box([1, 1, height]) }).frame("/b");
  const options = { folder: folder.path("run"), resume: true, quiet: true };
  await model().simulate(cape(2), options);
  for (const change of [{ tolerance: 0.05 }, { material: 1 }, { parts: ["b"] }]) {
    await assertRefused(() => model().simulate(cape(3), { ...options, ...change }), /cannot resume/);
  }
  for (const other of [model(2), model().hide("a")]) {
    await assertRefused(() => other.simulate(cape(3), options), /cannot resume/);
  }
  await model().color("a", "red").simulate(cape(3), { ...options, tolerance: 0.01 });
  assert.ok(folder.list("run").includes("out_000002.obj"));
});

Deno.test("with only a folder, --frames ends the run, and flags that have nothing to act on are named", async () => {
  using folder = tempFolder({ "s.json": fall({ frameNumber: 9 }) });
  const simulate = (...args) => cli(["simulate", "s.json", "-o", "run", ...args], { cwd: folder.root });
  const { stderr } = await simulate("--frames", "0:1", "--fps", "10", "--y-up");
  assert.match(stderr, /^warning: --fps, --y-up: .*without effect on a folder.\nrun holds 2 frames\n$/);
  assert.deepEqual(folder.list("run"), [".state", "out_000000.obj", "out_000001.obj"]);
  const edited = await simulate("--anim", "cloth matrix rmul xlate 0 0 1");
  assert.equal(edited.code, 2);
  assert.match(edited.stderr, /--anim changes the models that the cloth is run on, and there are none/);
  assert.match((await simulate("--set", "elbow=1")).stderr, /--set changes the models that the cloth is run on/);
});

Deno.test("a mesh in the working directory wins over one beside the scene, with a warning", async () => {
  const settings = JSON.stringify(scene(cloth(undefined, { objFilename: "m.obj" }), { frameNumber: 1 }));
  using folder = tempFolder({ "m.obj": objText(sheet(2, 2)), "b/m.obj": objText(sheet(3, 3)), "b/s.json": settings });
  const outside = await cli(["simulate", "b/s.json", "-o", "run"], { cwd: folder.root });
  assert.match(outside.stderr, /"m.obj", which is read from the working directory, not from beside the scene/);
  assert.equal(Deno.readTextFileSync(folder.path("run/out_000000.obj")).match(/^v /gm).length, 4);
  const inside = await cli(["simulate", "s.json", "-o", "run"], { cwd: folder.path("b") });
  assert.equal(inside.stderr, "run holds 1 frame\n");
});

Deno.test("the trial frame of a video is not warned of", async () => {
  using folder = tempFolder({ "s.json": fall({ frameNumber: 20, stepsPerFrame: 2 }) });
  const { code, stderr } = await cli(["simulate", "s.json", "-o", "a.gif", "--size", "32x32"], { cwd: folder.root });
  assert.equal(code, 0, stderr);
  assert.doesNotMatch(stderr, /single frame/);
});
