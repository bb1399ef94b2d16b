import assert from "node:assert/strict";
import { diff } from "../../../lib/api/diff.ts";
import { box, load, mesh, Scene, translate } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { cli, ROOT } from "../../support/run.ts";

const URDF = `${ROOT}examples/gripper.urdf`;
const CSV = `${ROOT}examples/gripper.csv`;
const quiet = { onWarning() {} };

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

Deno.test("the diff command splits its files, and its tolerance sets the exit code", async () => {
  using folder = tempFolder({ "b.csv": Deno.readTextFileSync(CSV).replace("2,45,15,75", "2,45,15,76") });
  const changed = folder.path("b.csv");
  const [glb] = await (await load(URDF, CSV)).save(folder.path("a.glb"));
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
  const [glb] = await (await load(URDF, CSV)).save(folder.path("a.glb"));
  const scene = await load(glb);
  const [same] = await scene.save(folder.path("same.mdd"), quiet);
  const [moved] = await scene.lmul("finger_l", translate(0.01, 0, 0)).save(folder.path("moved.mdd"), quiet);
  const [kept, changed] = await Promise.all([same, moved].map((bake) => cli(["diff", glb, bake, "--tolerance=1e-4"])));
  assert.deepEqual([kept.code, changed.code], [0, 1]);
  assert.match(changed.stdout, /^position +0\.01\d* at .*finger_l/);
});

Deno.test("diff applies --anim to both sides in one unit", async () => {
  using folder = tempFolder();
  const crane = ["examples/crane.asc", "--object", "site"];
  await cli(["convert", ...crane, "-o", folder.path("crane.glb")]);
  const edit = ["--anim", "jib matrix rmul xlate 0 0 100"];
  const { position, converted } = JSON.parse(
    (await cli(["diff", ...crane, folder.path("crane.glb"), ...edit, "--json"])).stdout,
  );
  assert.ok(converted && position.value < 0.01, `${position.value} mm`);
});
