import assert from "node:assert/strict";
import { posix, win32 } from "node:path";
import { InputFile } from "../../lib/io/input.ts";
import { absolutePath, baseName, folderOf, pathOfUrl } from "../../lib/io/path.ts";
import { assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { inject, injectSystem } from "../support/inject.ts";

const slashed = (path) => path.replaceAll("\\", "/");
const NAMES = fc.array(fc.constantFrom("a", "b c", ".", "..", "é.obj"), { minLength: 1, maxLength: 5 });

Deno.test("Windows paths resolve as in Node", () => {
  using _system = injectSystem("windows");
  const starts = fc.constantFrom("", "\\", "C:", "C:\\", "E:/", "\\\\host\\share\\", "//host/share/");
  for (const folder of ["C:\\work\\robot", "C:\\"]) {
    using _folder = inject(Deno, "cwd", () => folder);
    const property = fc.property(starts, NAMES, fc.constantFrom("/", "\\"), (start, names, slash) => {
      const path = start + names.join(slash);
      assert.equal(absolutePath(path), slashed(win32.resolve(folder, path)));
      assert.equal(baseName(path), win32.basename(path));
    });
    fc.assert(property, { numRuns: 300 });
  }
});

Deno.test("Unix paths resolve as in Node, and a colon or a backslash is part of a name", () => {
  fc.assert(fc.property(fc.constantFrom("", "/", "//", "C:", "a\\"), NAMES, (start, names) => {
    const path = start + names.join("/");
    assert.equal(absolutePath(path), posix.resolve(Deno.cwd(), path));
    assert.equal(baseName(path), posix.basename(path));
  }));
});

Deno.test("on Windows, a drive with no slash means that drive's working directory", () => {
  using _system = injectSystem("windows");
  using _folder = inject(Deno, "cwd", () => "C:\\work");
  using _drives = inject(Deno, "realPathSync", (path) => ({ "D:.": "\\\\?\\D:\\data" })[path] ?? assert.fail());
  assert.deepEqual(["c:a.obj", "D:a.obj", "E:a.obj"].map(absolutePath), ["C:/work/a.obj", "D:/data/a.obj", "E:/a.obj"]);
  assert.equal(folderOf("D:a.obj"), "D:");
  assert.equal(new InputFile("D:a.obj").beside("a.mtl").path, "D:/data/a.mtl");
  assert.equal(new InputFile("robot/a.obj").beside("D:a.mtl").path, "D:/data/a.mtl");
  assert.equal(absolutePath("\\\\?\\UNC\\host\\share\\a.obj"), "//host/share/a.obj");
});

Deno.test("on Windows, a file URL with a host is a share", () => {
  using _system = injectSystem("windows");
  const urls = ["file://host/share/a%20b.obj", "file:///C:/a%20b.obj", "file://localhost/C:/a.obj"];
  assert.deepEqual(urls.map(pathOfUrl), ["//host/share/a b.obj", "C:/a b.obj", "C:/a.obj"]);
  assert.equal(new InputFile("file://host/share/robot/a.obj").beside("../../a.mtl").path, "//host/share/a.mtl");
});

Deno.test("elsewhere, a file URL of another machine is refused, not read from this one", async () => {
  using _name = inject(Deno, "hostname", () => "Desk");
  assert.deepEqual(["file://localhost/a.obj", "file://desk/a.obj"].map(pathOfUrl), ["/a.obj", "/a.obj"]);
  await assertRefused(() => new InputFile("file://host/share/a.obj"), /on the machine "host"/);
});
