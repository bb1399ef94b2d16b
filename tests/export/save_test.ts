import assert from "node:assert/strict";
import { box, load, Scene, translate } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";
import { cli, ROOT, run } from "../support/run.ts";

const WALK = ["examples/walker.lua", "examples/walk.csv"],
  TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
  quiet = { onWarning() {} };
const EXTENSIONS = [".glb", ".gltf", ".bvh", ".amo", ".xml", ".bin", ".pc2", ".mdd", ".lua"];

Deno.test("an input is never overwritten, under any name or as a companion", async () => {
  using folder = tempFolder({ "a.obj": TRIANGLE });
  Deno.symlinkSync(folder.root, folder.path("link"));
  const scene = await load(folder.path("a.obj"));
  for (const name of ["a.obj", "link/a.obj"]) {
    await assertRefused(() => scene.save(folder.path(name)), /never overwritten/);
  }
  assert.deepEqual((await scene.save(folder.path("a.pc2"), quiet)).slice(0, 2), [
    folder.path("a.pc2"),
    folder.path("a-2.obj"),
  ]);
  assert.equal(Deno.readTextFileSync(folder.path("a.obj")), TRIANGLE);
});

Deno.test("a failure halfway leaves the old file whole, and no other", async () => {
  const scene = new Scene().frame("/a", { visual: box([1, 1, 1]) }).rmul("a", (t) => translate(t < 2 ? t : NaN, 0, 0));
  for (const name of [...EXTENSIONS.map((extension) => `a${extension}`), "a%d.obj"]) {
    using folder = tempFolder({ [name.replace("%d", "0")]: "old" });
    await assertRefused(() => scene.save(folder.path(name), quiet), /finite/);
    assert.deepEqual(folder.list().map((file) => Deno.readTextFileSync(folder.path(file))), ["old"]);
  }
});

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

Deno.test("one warning lists what the format cannot hold", async () => {
  using folder = tempFolder();
  const scene = await load(...[...WALK, "examples/walk.ff"].map((file) => ROOT + file));
  const expected = {
    ".glb": /: force arrows\.$/,
    ".bvh": /meshes;.* force arrows/,
    ".obj": /the motion .*which way is up/,
    ".amo": /colours/,
  };
  for (const [extension, pattern] of Object.entries(expected)) {
    const warnings = [];
    await scene.save(folder.path(`a${extension}`), { onWarning: (message) => warnings.push(message) });
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], pattern);
  }
});

Deno.test("the binary caches have the layouts that other programs read", async () => {
  using folder = tempFolder({ "t.obj": TRIANGLE });
  const scene = Object.assign((await load(folder.path("t.obj"))).rmul("/*", (t) => translate(0, 0, t)), {
    duration: 1,
  });
  const view = async (name) =>
    new DataView(Deno.readFileSync((await scene.save(folder.path(name), { ...quiet, fps: 2 }))[0]).slice().buffer);
  const [pc2, mdd, ngl] = [await view("a.pc2"), await view("b.mdd"), await view("c.bin")],
    last = (one, little) => one.getFloat32(one.byteLength - 4, little);
  assert.deepEqual([
    pc2.byteLength,
    pc2.getInt32(12, true),
    pc2.getInt32(16, true),
    pc2.getFloat32(24, true),
    pc2.getInt32(28, true),
    last(pc2, true),
  ], [140, 1, 3, 12, 3, 1]);
  assert.deepEqual([mdd.byteLength, mdd.getInt32(0), mdd.getInt32(4), mdd.getFloat32(12), last(mdd)], [
    128,
    3,
    3,
    0.5,
    1,
  ]);
  assert.deepEqual([
    ngl.byteLength,
    ngl.getUint32(10, true),
    ngl.getUint32(18, true),
    ngl.getUint8(26),
    last(ngl, true),
  ], [135, 3, 3, 1, 1]);
});

Deno.test("a mirrored mesh keeps its faces outward in OBJ", async () => {
  using folder = tempFolder({ "t.obj": TRIANGLE });
  const scene = (await load(folder.path("t.obj"))).rmul("/*", [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]);
  assert.match(
    Deno.readTextFileSync((await scene.save(folder.path("m.obj"), quiet))[0]),
    /^vn 0 0 1\n[^]*^f 1\S* 3\S* 2\S*$/m,
  );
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
