import assert from "node:assert/strict";
import { tempFolder } from "../../support/folder.ts";
import { cli, ROOT, run } from "../../support/run.ts";

const FILES = {
  "ok.lua": `return { frames = { { name = "hip", parent = "ROOT", joint = { {0,0,1,0,0,0}, {0,1,0,0,0,0} } } } }`,
  "syntax.lua": `return {\n  frames = {\n    { name = "hip" parent = "ROOT" },\n  },\n}`,
  "orphan.lua": `return { frames = {\n  { name = "hip", parent = "ROOT" },\n  { name = "leg", parent = "hpi" },\n} }`,
  "short.csv": "0, 1, 2\n1, 1\n2, 1, 2\n",
  "extra.csv": "0, 1, 2, 3\n",
  "notes.doc": "Dear reader",
};

Deno.test("a bad file gives one line with its place, and exit code 1", async () => {
  using folder = tempFolder(FILES);
  const faults = [
    [["syntax.lua"], /^arcstack: syntax\.lua:3: Lua error: .*expected/],
    [["orphan.lua"], /^arcstack: orphan\.lua:3: .*"hpi".*Did you mean "hip"/],
    [["ok.lua", "short.csv"], /^arcstack: short\.csv:2: the row has 2 values, but needs 3/],
    [["ok.lua", "gone.csv"], /^arcstack: gone\.csv: cannot read: no such file/],
    [["notes.doc"], /^arcstack: notes\.doc: cannot tell what kind of file/],
    [["ok.lua", "--limit", "fileBytes=10"], /^arcstack: ok\.lua: more than the limit of 10 bytes/],
  ];
  for (const [args, message] of faults) {
    const { code, stdout, stderr } = await cli(["pose", ...args], { cwd: folder.root });
    assert.match(stderr, message);
    assert.deepEqual([code, stdout, stderr.trim().split("\n").length], [1, "", 1], stderr);
  }
});

Deno.test("wrong usage gives exit code 2", async () => {
  using folder = tempFolder(FILES);
  const lines = ["pos ok.lua", "pose", "pose ok.lua --tme 1", "pose ok.lua --time=soon", "pose short.csv"];
  for (const line of [...lines, "render ok.lua", "info ok.lua --limit node=5"]) {
    const { code, stdout, stderr } = await cli(line.split(" "), { cwd: folder.root });
    assert.deepEqual([code, stdout], [2, ""], line);
    assert.doesNotMatch(stderr, /\n\s+at /);
  }
});

Deno.test("warnings go to standard error, unless --quiet", async () => {
  using folder = tempFolder(FILES);
  const pose = (...flags) => cli(["pose", "ok.lua", "extra.csv", "--json", ...flags], { cwd: folder.root });
  const loud = await pose();
  const quiet = await pose("--quiet");
  assert.match(loud.stderr, /^warning: extra\.csv:1: only 3 of the 4 columns/);
  assert.deepEqual([quiet.stderr, quiet.stdout], ["", loud.stdout]);
});

function inShell(line) {
  const times = Array.from({ length: 500 }, (_, i) => i / 500).join(",");
  const pose = `"$0" run -A "$1cli.ts" pose examples/walker.lua --time=${times}`;
  return run("bash", ["-o", "pipefail", "-c", `${pose} ${line}`, Deno.execPath(), ROOT]);
}

Deno.test("a closed pipe and a full disk end with a message and their exit codes", async () => {
  const closed = await inShell("| head -c 5");
  const full = await inShell("> /dev/full");
  assert.deepEqual([closed.code, closed.stdout, full.code], [141, "World", 1]);
  assert.match(closed.stderr, /^arcstack: standard output was closed.*\n$/);
  assert.match(full.stderr, /^arcstack: standard output: cannot write: the disk is full.*\n$/);
});

/** Presses Ctrl-C once the model has printed, and returns how the command ended. */
async function interrupted(args, cwd) {
  const options = { args: ["run", "-A", "--quiet", `${ROOT}cli.ts`, ...args], cwd, stdout: "null", stderr: "piped" };
  const child = new Deno.Command(Deno.execPath(), options).spawn();
  let stderr = "";
  for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
    if (stderr === "") child.kill("SIGINT");
    stderr += text;
  }
  return { code: (await child.status).code, stderr };
}

Deno.test("Ctrl-C stops a long computation with a message and exit code 130", async () => {
  // The loop gives the watcher time to start. Each command would take half a minute or more.
  const model = `for i = 1, 5e6 do end print("read") ${FILES["ok.lua"]}`;
  using folder = tempFolder({ "m.lua": model, "a.csv": "0, 0, 0\n1, 1, 1\n" });
  for (const line of ["trace --path hip -o t.csv", "convert -o t.amo"]) {
    const args = [...line.split(" "), "m.lua", "a.csv", "--fps=1e6", "--limit=luaSeconds=600"];
    assert.deepEqual(await interrupted(args, folder.root), { code: 130, stderr: "read\n\narcstack: interrupted.\n" });
    assert.deepEqual(folder.list(), ["a.csv", "m.lua"]);
  }
});

Deno.test("--time may repeat", async () => {
  const { stdout } = await cli(["pose", "examples/walker.lua", "--time=1", "--time=0,2", "--json"]);
  assert.deepEqual(JSON.parse(stdout).map(({ time }) => time), [1, 0, 2]);
});

Deno.test("a file of the user's own is not replaced by one that goes beside the output", async () => {
  const own = { "out.csv": "0, 1, 2\n", "out.obj": "# sculpted\nv 0 0 0\n" };
  using folder = tempFolder(own);
  const walk = [`${ROOT}examples/walker.lua`, `${ROOT}examples/walk.csv`];
  for (const [output, beside] of [["out.lua", "out-2.csv"], ["out.lua", "out-2.csv"], ["out.pc2", "out-2.obj"]]) {
    const { stdout } = await cli(["convert", ...walk, "-o", output, "--json"], { cwd: folder.root });
    assert.equal(JSON.parse(stdout).files[1], beside);
  }
  for (const [name, text] of Object.entries(own)) assert.equal(Deno.readTextFileSync(folder.path(name)), text);
  const compared = await cli(["diff", ...walk, "out.pc2", "--tolerance=1e-4"], { cwd: folder.root });
  assert.equal(compared.code, 0, compared.stdout + compared.stderr);
});
