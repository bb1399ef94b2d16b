import assert from "node:assert/strict";
import { corpus, corpusTest } from "../../support/corpus.ts";
import { tempFolder } from "../../support/folder.ts";
import { readPng, region, regionOf } from "../../support/pictures.ts";
import { cli, ROOT, run } from "../../support/run.ts";

const WALK = ["render", "examples/walker.lua", "examples/walk.csv", "examples/walk.ff", "--size", "96x64"];

Deno.test("render needs no flag, prints nothing, and wrong usage exits with 2", async () => {
  using folder = tempFolder();
  const flags = "--time 0.5 --view 20,10 --fov 40 --zoom 1.1 --transparent --no-grid --axes --ghosts 2 --trail head";
  const result = await cli([...WALK, ...flags.split(" "), "-o", folder.path("a.png")], {
    env: { XDG_RUNTIME_DIR: "" },
  });
  assert.deepEqual(result, { code: 0, stdout: "", stderr: "" });
  const { count } = region(await readPng(folder.path("a.png")), (color) => color[3] === 255);
  assert.ok(count > 100 && count < 96 * 64 / 4);
  for (const wrong of [["--shard", "x"], ["--frames", "5:2"], ["--frames", "0:2", "--frame", "1"]]) {
    assert.equal((await cli([...WALK, ...wrong, "-o", folder.path("%d.png")])).code, 2);
  }
});

Deno.test("a range has the bytes of one whole run, and is kept by the next", async () => {
  using folder = tempFolder();
  const args = (
    name,
  ) => [...WALK, "--fps", "4", "--follow", "pelvis", "--ghosts", "1", "-o", folder.path(`${name}/f_%03d.png`)];
  const contents = (name) => folder.list(name).map((file) => [file, Deno.readFileSync(folder.path(`${name}/${file}`))]);
  await cli(args("whole"));
  assert.ok(contents("whole").length > 6);
  await cli([...args("range"), "--frames", "3:5"]);
  assert.deepEqual(contents("range"), contents("whole").slice(3, 6));
  folder.write(`range/f_${String(contents("whole").length).padStart(3, "0")}.png`, "from a longer motion");
  const again = await cli(args("range"));
  assert.match(again.stderr, /are not frames of this motion[^]*kept 3 of/);
  assert.deepEqual(contents("range").slice(0, -1), contents("whole"));
});

Deno.test("no adapter and no ffmpeg each say what to install", async () => {
  using folder = tempFolder();
  const noDriver = {
    VK_ICD_FILENAMES: folder.path("none"),
    VK_DRIVER_FILES: folder.path("none"),
    DENO_WEBGPU_BACKEND: "vulkan",
  };
  for (
    const [env, message] of [[noDriver, /mesa-vulkan-drivers/], [{ PATH: folder.root }, /needs ffmpeg.*install ffmpeg/]]
  ) {
    const { code, stderr } = await cli([...WALK, "-o", folder.path("a.mp4")], { env });
    assert.equal(code, 1);
    assert.match(stderr, message);
  }
  assert.deepEqual(folder.list(), []);
});

/** Starts a long video over an old one, calls `disturb` once ffmpeg has begun to write, and checks what is left. */
async function disturbedVideo(disturb, redirect = "") {
  const real = (await run("sh", ["-c", "command -v ffmpeg"])).stdout.trim();
  using folder = tempFolder({ "out/a.mp4": "old" });
  const script = `#!/bin/bash\necho $$ > "${folder.path("pid")}"\nexec "${real}" ${redirect || '"$@"'}\n`;
  Deno.chmodSync(folder.write("bin/ffmpeg", script), 0o755);
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "cli.ts", ...WALK, "--fps", redirect ? "5" : "5000", "--quiet", "-o", folder.path("out/a.mp4")],
    cwd: ROOT,
    env: { PATH: `${folder.path("bin")}:${Deno.env.get("PATH")}` },
    stderr: "piped",
  }).spawn();
  let ended = false;
  const output = Promise.all([child.status, new Response(child.stderr).text()]).finally(() => ended = true);
  while (!ended && folder.list("out").length < 2) await new Promise((resolve) => setTimeout(resolve, 20));
  const ffmpeg = Number(Deno.readTextFileSync(folder.path("pid")));
  disturb(child, ffmpeg);
  const [{ code }, stderr] = await output;
  assert.deepEqual([folder.list("out"), Deno.readTextFileSync(folder.path("out/a.mp4"))], [["a.mp4"], "old"]);
  assert.match((await run("ps", ["-o", "stat=", "-p", ffmpeg])).stdout, /^(Z.*\n)?$/, "ffmpeg has ended");
  assert.equal(stderr.trim().split("\n").length, 1, stderr);
  return `${code} ${stderr.trim()}`;
}

Deno.test("a killed ffmpeg is a failure that leaves the old file", async () => {
  assert.match(
    await disturbedVideo((_, ffmpeg) => Deno.kill(ffmpeg, "SIGKILL")),
    /^1 .*a\.mp4: ffmpeg was ended by SIGKILL/,
  );
});

Deno.test("Ctrl-C ends ffmpeg too, and leaves the old file", async () => {
  assert.match(await disturbedVideo((child) => child.kill("SIGINT")), /^130 .*interrupted/);
});

Deno.test("Ctrl-C in a series keeps whole frames only, and a second run goes on from them", async () => {
  using folder = tempFolder();
  const args = [...WALK, "--fps", "5000", "-o", folder.path("%05d.png")];
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "cli.ts", ...args],
    cwd: ROOT,
    stderr: "piped",
  }).spawn();
  let ended = false;
  const output = Promise.all([child.status, new Response(child.stderr).text()]).finally(() => ended = true);
  while (!ended && !folder.list().includes("00002.png")) await new Promise((resolve) => setTimeout(resolve, 20));
  child.kill("SIGINT");
  const [{ code }, stderr] = await output;
  const count = folder.list().length;
  assert.deepEqual([code, stderr.trim().split("\n").at(-1)], [130, "arcstack: interrupted."]);
  assert.match((await cli([...args, "--frames", `0:${count}`])).stderr, new RegExp(`kept ${count} of ${count + 1}`));
});

Deno.test("a disk that fills up under ffmpeg is named", { ignore: Deno.build.os !== "linux" }, async () => {
  assert.match(
    await disturbedVideo(() => {}, '"${@:1:$#-1}" /dev/full'),
    /^1 .*a\.mp4: cannot write: the disk is full/,
  );
});

corpusTest("RBDL's walker is upright and in the picture, with its force arrow", async () => {
  using folder = tempFolder();
  const files = ["gait912.lua", "animation.csv", "grf.ff"].map((name) => corpus(`meshup/rbdl-walking/${name}`));
  await cli(["render", ...files, "--size", "320x180", "--fps", "3", "-o", folder.path("%d.png")]);
  assert.ok(folder.list().length > 3);
  for (const name of folder.list()) {
    const image = await readPng(folder.path(name));
    const [head, feet] = ["green", "blue"].map((hue) => regionOf(image, hue).box);
    assert.ok(head[1] > 0 && feet[3] < 180 && feet[3] - head[1] > 110, `${name}: from ${head[1]} to ${feet[3]}`);
    // At the last frame, 1.33 s, the file has no force left on either foot.
    const yellow = region(image, ([red, green, blue]) => Math.min(red, green) > blue + 50).count;
    assert.equal(yellow > 20, name !== "4.png", `${name}: ${yellow} yellow pixels`);
  }
});
