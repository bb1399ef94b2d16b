import assert from "node:assert/strict";
import { InputFile } from "../../lib/io/input.ts";
import { writeOutput, writeOutputs } from "../../lib/io/output.ts";
import { limits, load } from "../../mod.ts";
import { assertRefused } from "../support/assert.ts";
import { tempFolder } from "../support/folder.ts";
import { run } from "../support/run.ts";
import { serveFolder } from "../support/server.ts";

Deno.test("a failed write leaves the old files whole, and nothing else", async () => {
  using folder = tempFolder({ "a.txt": "old" });
  function* broken() {
    yield "half";
    throw new Error("broke");
  }
  const outputs = [{ path: folder.path("a.txt"), content: "new" }, { path: folder.path("b.txt"), content: broken() }];
  await assert.rejects(writeOutputs(outputs), /broke/);
  assert.deepEqual([folder.list(), Deno.readTextFileSync(folder.path("a.txt"))], [["a.txt"], "old"]);
});

Deno.test("a named pipe and a link are written through, not replaced", async () => {
  using folder = tempFolder({ "store/a.txt": "old" });
  const [pipe, link] = [folder.path("pipe"), folder.path("link.txt")];
  await run("mkfifo", [pipe]);
  Deno.symlinkSync("store/a.txt", link);
  const reader = run("timeout", ["60", "cat", pipe]);
  await writeOutputs([{ path: pipe, content: "piped" }, { path: link, content: "new" }]);
  assert.deepEqual([Deno.lstatSync(pipe).isFifo, Deno.lstatSync(link).isSymlink], [true, true]);
  assert.deepEqual([(await reader).stdout, Deno.readTextFileSync(folder.path("store/a.txt"))], ["piped", "new"]);
});

Deno.test("an input is not overwritten, even through a link", async () => {
  using folder = tempFolder({ "in/a.txt": "old" });
  Deno.symlinkSync(folder.path("in"), folder.path("link"));
  await assertRefused(
    () => writeOutput(folder.path("link/a.txt"), "new", [folder.path("in/a.txt")]),
    /never overwritten/,
  );
});

Deno.test("a model loads from a URL with its modules and meshes, but reaches no local file", async () => {
  using folder = tempFolder({
    "a b/m.lua":
      `return { frames = { { name = require "name", parent = "ROOT", visuals = { { src = "é #1.obj" } } } } }`,
    "a b/name.lua": `return "hip"`,
    "a b/é #1.obj": "v 0 0 0\nv 3 0 0\nv 0 1 0\nf 1 2 3\n",
    "rows.csv": "0, 1\n",
  });
  await using server = serveFolder(folder.root);
  const scene = await load(`${server.url}a b/m.lua`);
  assert.deepEqual([scene.paths, scene.at(0).bounds().max], [["/hip"], [3, 1, 0]]);
  const naming = (path) => (folder.write("a.csv", `COLUMNS: time, hip:t:x\nDATA_FROM: ${path}`), `${server.url}a.csv`);
  await assertRefused(() => load(`${server.url}a b/m.lua`, naming(folder.path("rows.csv"))), /there is no file http/);
  await assertRefused(
    () => load(`${server.url}a b/m.lua`, naming(`file://${folder.path("rows.csv")}`)),
    /its own server/,
  );
  await assertRefused(() => load(`${server.url}gone.lua`), /answered 404/);
});

Deno.test("a file past the limit is refused before it is read", async () => {
  using folder = tempFolder({ "big.csv": "" });
  Deno.truncateSync(folder.path("big.csv"), limits.fileBytes + 1);
  await assertRefused(() => new InputFile(folder.path("big.csv")).bytes(), /--limit fileBytes/);
});
