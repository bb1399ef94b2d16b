import assert from "node:assert/strict";
import { writeOutputs } from "../../lib/io/output.ts";
import { assertRefused } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";
import { inject, injectSystem } from "../support/inject.ts";

const OLD = { "a.lua": "old a", "c.csv": "old c", "d.csv": "old d" };
const NAMES = ["a.lua", "b.obj", "c.csv", "d.csv"];
/** Windows answers in the user's language. */
const SHARING_VIOLATION = Object.assign(new Error("Der Prozess kann nicht zugreifen. (os error 32)"), {
  code: "EBUSY",
});
const ACCESS_DENIED = new Deno.errors.PermissionDenied("Access is denied. (os error 5)");

const writeAllIn = (folder) => writeOutputs(NAMES.map((name) => ({ path: folder.path(name), content: "new" })));

function contentsOf(folder) {
  return Object.fromEntries(folder.list().map((name) => [name, Deno.readTextFileSync(folder.path(name))]));
}

function failRenames(fails, error) {
  const { renameSync } = Deno;
  return inject(Deno, "renameSync", (from, to) => {
    if (fails(from, to)) throw error;
    renameSync(from, to);
  });
}

for (const os of ["linux", "windows"]) {
  Deno.test(`${os}: if a spreadsheet holds one of several outputs, none is changed`, async () => {
    using _system = injectSystem(os);
    using folder = tempFolder(OLD);
    for (const held of Object.keys(OLD)) {
      for (const error of [SHARING_VIOLATION, ACCESS_DENIED]) {
        using _held = failRenames((...paths) => paths.includes(folder.path(held)), error);
        await assertRefused(() => writeAllIn(folder), new RegExp(`/${held}: .*spreadsheet.*No file was changed`));
        assert.deepEqual(contentsOf(folder), OLD);
      }
    }
    await writeAllIn(folder);
    assert.deepEqual(contentsOf(folder), Object.fromEntries(NAMES.map((name) => [name, "new"])));
  });
}

Deno.test("a folder in the place of one output stays, and so do the old files", async () => {
  using folder = tempFolder({ "a.lua": "old a", "c.csv/inside": "kept" });
  await assertRefused(() => writeAllIn(folder), /c.csv: cannot write: it is a folder/);
  assert.deepEqual([folder.list(), folder.list("c.csv")], [["a.lua", "c.csv"], ["inside"]]);
  assert.equal(Deno.readTextFileSync(folder.path("a.lua")), "old a");
});

Deno.test("an old file that cannot be put back is kept, and the error says where", async () => {
  using folder = tempFolder({ "a.lua": "old a" });
  using _held = failRenames((from, to) => to.endsWith("/d.csv") || from.includes("/.old-"), SHARING_VIOLATION);
  const { message } = await writeAllIn(folder).catch((error) => error);
  assert.equal(Deno.readTextFileSync(/could not be put back. It is now (.*)\.$/.exec(message)[1]), "old a");
});
