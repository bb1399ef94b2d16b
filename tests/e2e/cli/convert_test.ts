import assert from "node:assert/strict";
import { load } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { cli, ROOT, run } from "../../support/run.ts";

const WALK = ["examples/walker.lua", "examples/walk.csv"];

Deno.test({
  name: "a disk that takes no more ends with a message, and leaves the old file",
  ignore: Deno.build.os !== "linux",
}, async () => {
  using folder = tempFolder({ "walk.xml": "old" });
  const command = [
    Deno.execPath(),
    "run",
    "-A",
    "--no-code-cache",
    "cli.ts",
    "convert",
    ...WALK,
    "-o",
    folder.path("walk.xml"),
  ];
  const { code, stderr } = await run("sh", ["-c", 'trap "" XFSZ; ulimit -f 2048; exec "$@"', "sh", ...command]);
  assert.equal(code, 1);
  assert.match(stderr, /^arcstack: .*walk.xml: cannot write: [^\n]*\n$/);
  assert.deepEqual(folder.list().map((file) => Deno.readTextFileSync(folder.path(file))), ["old"]);
});

Deno.test({
  name: "Ctrl-C ends a long write with a message and code 130, and leaves the old file",
  ignore: Deno.build.os === "windows",
}, async () => {
  using folder = tempFolder({ "walk.xml": "old" });
  const args = ["run", "-A", "--quiet", "cli.ts", "convert", ...WALK, "--fps", "5000", "-o", folder.path("walk.xml")];
  const child = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, stderr: "piped", stdout: "piped" }).spawn();
  let ended = false;
  const output = child.output().finally(() => ended = true);
  while (!ended && [...Deno.readDirSync(folder.root)].length < 2) await new Promise((done) => setTimeout(done, 10));
  child.kill("SIGINT");
  const { code, stderr } = await output;
  assert.equal(code, 130);
  assert.match(new TextDecoder().decode(stderr), /interrupted/);
  assert.deepEqual(folder.list().map((file) => Deno.readTextFileSync(folder.path(file))), ["old"]);
});

Deno.test("convert writes a pose, lists its files, and refuses wrong usage", async () => {
  using folder = tempFolder();
  const { code, stdout } = await cli([
    "convert",
    ...WALK,
    "--time",
    "0.5",
    "--y-up",
    "--json",
    "-o",
    folder.path("pose.OBJ"),
  ]);
  assert.deepEqual([code, JSON.parse(stdout)], [0, { files: [folder.path("pose.OBJ"), folder.path("pose.mtl")] }]);
  const [expected, found] = [
    (await load(...WALK.map((file) => ROOT + file))).at(0.5),
    (await load(folder.path("pose.OBJ"))).at(0),
  ];
  assertClose(found.bounds().max[1], expected.bounds().max[2], 1e-6);
  const wrong = await cli(["convert", ...WALK, "-o", folder.path("a.fbx")]);
  assert.equal(wrong.code, 2);
  assert.match(wrong.stderr, /cannot write ".fbx" files. Use one of .glb/);
});
