import assert from "node:assert/strict";
import { load } from "../../mod.ts";
import { assertRefused } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";
import { inject } from "../support/inject.ts";
import { cornerOf, TEXTURED, TRIANGLE, urdfNaming, warningsOf } from "./named_files.ts";

/** As if Deno ran with `--allow-read=FOLDER`. */
function allowOnly(folder) {
  const { statSync } = Deno;
  return inject(Deno, "statSync", (path) => {
    if (path.startsWith(folder)) return statSync(path);
    throw new Deno.errors.NotCapable(`Requires read access to "${path}", run again with the --allow-read flag`);
  });
}

Deno.test("a file that Deno may not read is not called missing", async () => {
  using folder = tempFolder({
    "open/a.urdf": urdfNaming("../closed/a.obj"),
    "open/a.obj": TEXTURED["a.obj"],
    "open/a.mtl": "newmtl skin\nmap_Kd ../closed/a.png\n",
    "closed/a.obj": TRIANGLE,
  });
  using _permission = allowOnly(folder.path("open/"));
  await assertRefused(() => load(folder.path("open/a.urdf")), /closed\/a.obj: cannot read: .*--allow-read/);
  const warnings = await warningsOf(folder.path("open/a.obj"));
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /closed\/a.png: the texture is left out: .*--allow-read/);
});

Deno.test("a search passes over the places that Deno may not read", async () => {
  using folder = tempFolder({ "open/a.urdf": urdfNaming("package://kit/a.obj"), "open/meshes/a.obj": TRIANGLE });
  using _permission = allowOnly(folder.path("open/"));
  assert.deepEqual(await cornerOf(folder.path("open/a.urdf")), [3, 1, 0]);
});
