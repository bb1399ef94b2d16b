import assert from "node:assert/strict";
import { decode } from "../../../lib/deps/png.ts";
import { tempFolder } from "../../support/folder.ts";
import { block, leaf, region } from "../../support/rt.ts";
import { cli, ROOT } from "../../support/run.ts";

// Seen from above, 16 mm across and a pixel to a mm, pixel (i, j) samples the point (i - 8, j - 8).
const MODEL = block("b", [0.25, 2.75, 0], [4.25, 5.25, 1]) + region("r", leaf("b")) + "attr set r rgb 255/0/0\n";
const VIEW = "viewsize 16; eye_pt 0 0 8; orientation 0 0 0 1;\n";
const frame = (n) => `start ${n}; clean; anim /r matrix rmul xlate ${-n} 0 0; end;\n`;

/** The lowest and highest column and row, from the bottom left, that are not background. */
function covered(pix, width, background = "0,0,1") {
  const pixels = Array.from({ length: pix.length / 3 }, (_, i) => i).filter((i) =>
    pix.slice(i * 3, i * 3 + 3).join() !== background
  );
  return [pixels.map((i) => i % width), pixels.map((i) => Math.floor(i / width))].flatMap((
    at,
  ) => [Math.min(...at), Math.max(...at)]);
}

Deno.test("rt: names, pixels and row order are rt's, and frames before a fault stay", async () => {
  using folder = tempFolder({ "m.asc": MODEL });
  const stdin = `${VIEW}${frame(0)}${frame(3)}opt -w32 -n8 -V4:1;${frame(4)}anim q matrix rmul scale 2; end;`;
  const { code, stderr } = await cli("rt -B -M -s16 -H0 -J 0 -P4 -o out.pix m.asc r".split(" "), {
    cwd: folder.root,
    stdin,
  });
  assert.equal(code, 1);
  assert.match(stderr, /standard input:5: anim q: the database has no object "q"/);
  assert.deepEqual(folder.list(), ["m.asc", "out.pix", "out.pix.3", "out.pix.4"]);
  const read = (name) => Deno.readFileSync(folder.path(name));
  assert.deepEqual(covered(read("out.pix"), 16), [9, 12, 11, 13]);
  assert.deepEqual(covered(read("out.pix.3"), 16), [6, 9, 11, 13]);
  assert.deepEqual([read("out.pix.4").length, covered(read("out.pix.4"), 32)[0]], [32 * 8 * 3, Infinity]);
});

Deno.test("rt: -D and -K pick frames, -C and -p set the view, and .png is a PNG", async () => {
  using folder = tempFolder({ "m.asc": MODEL });
  const stdin = `${VIEW.replace("16", "99").replace("0 0 8", "0 0 9")}${[0, 1, 2].map(frame).join("")}nonsense;`;
  const { code } = await cli("rt -M -s64 -w16 -n16 -p90 -C0/0/50 -D1 -K1 -o f.png m.asc".split(" "), {
    cwd: folder.root,
    stdin,
  });
  assert.deepEqual([code, folder.list()], [0, ["f.png.1", "m.asc"]]);
  const { data, channels } = decode(Deno.readFileSync(folder.path("f.png.1")));
  assert.deepEqual(covered(data.filter((_, i) => i % channels < 3), 16, "0,0,50"), [8, 11, 2, 4]);
});

Deno.test("rt: -D skips earlier frames whole, and says what later ones then lack", async () => {
  using folder = tempFolder({ "m.asc": MODEL });
  const stdin = `${VIEW}${frame(0).replace("clean;", "viewsize 99;")}${frame(3).replace("clean;", "")}`;
  const { stderr } = await cli("rt -M -s16 -D3 -o f m.asc".split(" "), { cwd: folder.root, stdin });
  assert.match(stderr, /:2: viewsize: as in rt, -D skips this/);
  assert.deepEqual(covered(Deno.readFileSync(folder.path("f.3")), 16), [6, 9, 11, 13]);
});

Deno.test("rt: -K is no cut script, -o - is standard output, and a script among the objects gets advice", async () => {
  const stdin = [0, 1].map((n) => VIEW + frame(n)).join("");
  using folder = tempFolder({ "m.asc": MODEL, "a.rt": stdin });
  const rt = (flags) =>
    cli(`rt -M -s4 ${flags}`.split(" "), { cwd: folder.root, stdin: stdin.replaceAll("8;", "-8;") });
  const { stdout, stderr } = await rt("-K0 -C65/66/67 -o - m.asc");
  assert.deepEqual([stdout, stderr, folder.list()], ["ABC".repeat(16), "", ["a.rt", "m.asc"]]);
  assert.match((await rt("-o f m.asc r a.rt")).stderr, /Write -M, and "< a.rt"/);
});

Deno.test("rt: -K ends a long camera path", async () => {
  using folder = tempFolder({ "m.asc": MODEL });
  const stdin = [0, 150000].map((time) => `${time} 16 0 0 8  1 0 0 0  0 1 0 0  0 0 1 0  0 0 0 1\n`).join("");
  const { code } = await cli("rt -M -s16 -D2 -K3 -o f m.asc".split(" "), { cwd: folder.root, stdin });
  assert.deepEqual([code, folder.list()], [0, ["f.2", "f.3", "m.asc"]]);
  assert.deepEqual(covered(Deno.readFileSync(folder.path("f.3")), 16), [9, 12, 11, 13]);
});

Deno.test("rt: with no script, -a and -e turn a view that is fitted to the model", async () => {
  using folder = tempFolder({ "m.asc": block("b", [0, 0, 0], [2, 3, 6]) });
  await cli("rt -s15 -a -90 -e0 -W -o side m.asc".split(" "), { cwd: folder.root });
  // The view is 7 mm across, so the box spans 7.5 +- 15/7 columns and 7.5 +- 45/7 rows.
  assert.deepEqual(covered(Deno.readFileSync(folder.path("side")), 15, "255,255,255"), [6, 9, 2, 13]);
  for (const flags of ["-s0 -o x", "-s16", "-o x.jpg", "-p200 -o x"]) {
    assert.equal((await cli(["rt", ...flags.split(" "), "m.asc"], { cwd: folder.root })).code, 2, flags);
  }
});

Deno.test({
  name: "rt: Ctrl-C leaves whole frames only",
  ignore: Deno.build.os === "windows",
  async fn() {
    using folder = tempFolder({ "m.asc": MODEL });
    const args = ["run", "-A", `${ROOT}cli.ts`, ..."rt --quiet -M -s16 -o f m.asc".split(" ")];
    const child = new Deno.Command(Deno.execPath(), { args, cwd: folder.root, stdin: "piped", stderr: "piped" })
      .spawn();
    await new Blob([VIEW, ...Array.from({ length: 20000 }, (_, n) => frame(n))]).stream().pipeTo(child.stdin);
    for (let waits = 0; !folder.list().includes("f.3") && waits < 3000; waits++) {
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    child.kill("SIGINT");
    const { code, stderr } = await child.output();
    assert.deepEqual([code, /interrupted/.test(new TextDecoder().decode(stderr))], [130, true]);
    for (const name of folder.list().filter((name) => name !== "m.asc")) {
      assert.deepEqual([name[0], Deno.statSync(folder.path(name)).size], ["f", 16 * 16 * 3]);
    }
  },
});

Deno.test("interpolate, merge and pose work as a pipeline, and make the example's script", async () => {
  const made = await cli("interpolate examples/crane.table --template examples/crane.template".split(" "));
  assert.equal(made.stdout, Deno.readTextFileSync(`${ROOT}examples/crane.rt`));
  const merged = await cli(["merge", "-", "examples/crane.key"], { stdin: made.stdout });
  const posed = await cli("pose examples/crane.asc - --frame 60 --json".split(" "), { stdin: merged.stdout });
  assert.equal(merged.stderr + posed.stderr, "");
  const [x, y] = [3, 7].map((at) => JSON.parse(posed.stdout)[0].world["/site/crane/jib/trolley"][at]);
  assert.ok(Math.hypot(x - 4000 * Math.cos(Math.PI * 4 / 9), y - 4000 * Math.sin(Math.PI * 4 / 9)) < 1e-6);
});

Deno.test("interpolate: a kind for each table, and an input is never overwritten", async () => {
  using folder = tempFolder({ "a.txt": "0 0\n1 4\n", "b.csv": "time;x\r\n0;1,5\r\n1;2,5\r\n" });
  const run = (flags) =>
    cli(`interpolate a.txt b.csv --kind linear,step --fps 2${flags}`.split(" "), { cwd: folder.root });
  assert.equal((await run("")).stdout, "0\t0\t1.5\n0.5\t2\t1.5\n1\t4\t2.5\n");
  assert.match((await run(" -o b.csv")).stderr, /never overwritten/);
});

Deno.test("rt: --anim follows the script's own anims, and --object names an object", async () => {
  using folder = tempFolder({ "m.asc": MODEL });
  const args = [..."rt -M -s16 -o out m.asc --object r --anim".split(" "), "/r matrix rmul xlate 0 -4 0"];
  const { code } = await cli(args, { cwd: folder.root, stdin: VIEW + frame(3) });
  assert.equal(code, 0);
  assert.deepEqual(covered(Deno.readFileSync(folder.path("out.3")), 16), [6, 9, 7, 9]);
});
