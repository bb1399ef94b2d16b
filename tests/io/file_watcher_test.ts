import assert from "node:assert/strict";
import { FileWatcher } from "../../lib/io/file_watcher.ts";
import { tempFolder } from "../support/folder.ts";

Deno.test("the watcher waits until writing has stopped, and sees the last of many files", () => {
  using folder = tempFolder();
  const paths = Array.from({ length: 150 }, (_, i) => folder.write(`${i}.obj`, ""));
  const watcher = new FileWatcher();
  const looks = (count) => Array.from({ length: count }, () => watcher.look()).filter(Boolean).length;
  watcher.watch(paths);
  assert.equal(looks(5), 0);
  folder.write("149.obj", "v");
  assert.equal(looks(8), 1);

  watcher.watch(paths.slice(0, 1));
  for (const text of ["v", "v 1", "v 1 2"]) {
    folder.write("0.obj", text);
    assert.equal(watcher.look(), false);
  }
  assert.equal(looks(3), 1);
  Deno.removeSync(paths[0]);
  assert.equal(looks(3), 1);
});
