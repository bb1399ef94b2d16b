import assert from "node:assert/strict";
import { sourceOf } from "../../lib/io/byte_source.ts";
import { InputFile } from "../../lib/io/input.ts";
import { placeholderError } from "../../lib/io/placeholder.ts";
import { load } from "../../mod.ts";
import { assertRefused } from "../support/assert.ts";
import { fc } from "../support/fast_check.ts";
import { tempFolder } from "../support/folder.ts";
import { inject } from "../support/inject.ts";
import { serveFolder } from "../support/server.ts";
import { gltfNaming, luaNaming, PAGE, POINTER, TEXTURED, TRIANGLE, urdfNaming, warningsOf } from "./named_files.ts";

const encode = (text) => new TextEncoder().encode(text);
const isRefused = (bytes, contentType) => placeholderError(bytes, { name: "a", contentType }) !== undefined;

for (const [kind, content] of [["an HTML page", PAGE], ["a Git LFS pointer", POINTER]]) {
  Deno.test(`${kind} is named as one in place of any file, local or remote`, async () => {
    using folder = tempFolder({
      "a.gltf": gltfNaming("a.bin"),
      "a.urdf": urdfNaming("package://kit/mesh.stl"),
      "a.lua": luaNaming("mesh.obj"),
      "good.obj": TRIANGLE,
      ...Object.fromEntries(["a.bin", "mesh.stl", "mesh.obj", "a.pc2", "b.glb"].map((name) => [name, content])),
      ...TEXTURED,
      "a.png": content,
      "other/a.obj": TEXTURED["a.obj"],
      "other/a.mtl": content,
    });
    await using server = serveFolder(folder.root);
    for (const root of [`${folder.root}/`, server.url]) {
      const named = (name) => new RegExp(`/${name}: .*this is ${kind}, not the file itself`);
      await assertRefused(() => load(`${root}b.glb`), named("b.glb"));
      await assertRefused(() => load(`${root}a.gltf`), named("a.bin"));
      await assertRefused(() => load(`${root}a.urdf`), named("mesh.stl"));
      await assertRefused(() => load(`${root}a.lua`), named("mesh.obj"));
      await assertRefused(() => load(`${root}good.obj`, `${root}a.pc2`), named("a.pc2"));
      await assertRefused(() => sourceOf(new InputFile(`${root}a.pc2`)), named("a.pc2"));
      assert.equal(await new InputFile(`${root}a.bin`).exists(), true);

      // A model can do without these two.
      for (const [model, name] of [["a.obj", "a.png"], ["other/a.obj", "a.mtl"]]) {
        const warnings = await warningsOf(root + model);
        assert.equal(warnings.length, 1);
        assert.match(warnings[0], named(name));
      }
    }
  });
}

Deno.test("a page is known in any spelling", () => {
  const pages = [
    "<HTML>\r\n<BODY>",
    "\ufeff  <!doctype HTML PUBLIC>",
    `<?xml version="1.0"?>\n<!-- saved from\n a site -->\n<html xmlns="http://www.w3.org/1999/xhtml">`,
    `<head>\n<meta charset="utf-8">`,
  ];
  for (const page of pages) assert.ok(isRefused(encode(page)), page);
  assert.ok(isRefused(new Uint8Array(Uint16Array.from(`\ufeff${PAGE}`, (letter) => letter.charCodeAt(0)).buffer)));
  assert.ok(isRefused(encode("<h1>Not found</h1>"), "text/html; charset=utf-8"));
});

Deno.test("real XML, text and binary data are not taken for a page, even if a server calls them HTML", () => {
  const files = [
    `<?xml version="1.0"?><!-- <html> --><robot name="html"><link name="a"/></robot>`,
    "<!DOCTYPE COLLADA><COLLADA><asset><comments><html></html></comments></asset></COLLADA>",
    "<htmlish/>",
    "<!-- a comment with no end <html>",
    `# <!DOCTYPE html>\n${TRIANGLE}`,
    `# ${POINTER}`,
    "version 2\n",
    `${"<html> in the header of a binary STL".padEnd(80)}\x01\0\0\0`,
    "",
  ];
  for (const file of files) assert.ok(!isRefused(encode(file), "text/html"), file);
  assert.ok(!isRefused(encode(`<body name="arm"/>`)));
  assert.ok(!isRefused(Uint8Array.of(0xff, 0xfe, 0, 0, 1, 2)));
  fc.assert(fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => !isRefused(bytes)));
});

Deno.test("the error for a page or a pointer on a known host gives the address of the file", async () => {
  const cases = [
    [PAGE, "github.com/o/r/blob/v1/blob/a%20b.glb?plain=1#L2", "raw.githubusercontent.com/o/r/v1/blob/a%20b.glb"],
    [
      PAGE,
      "gitlab.example/group/sub/r/-/blob/main/a.glb?ref_type=heads",
      "gitlab.example/group/sub/r/-/raw/main/a.glb",
    ],
    [PAGE, "huggingface.co/o/r/blob/main/a.glb", "huggingface.co/o/r/resolve/main/a.glb"],
    [PAGE, "huggingface.co/datasets/o/r/blob/main/a.glb", "huggingface.co/datasets/o/r/resolve/main/a.glb"],
    [PAGE, "git.example/o/r/blob/main/a.glb", "git.example/o/r/raw/main/a.glb"],
    [POINTER, "raw.githubusercontent.com/o/r/main/a.glb", "media.githubusercontent.com/media/o/r/main/a.glb"],
    [POINTER, "huggingface.co/o/r/raw/main/a.glb", "huggingface.co/o/r/resolve/main/a.glb"],
  ];
  for (const [content, given, wanted] of cases) {
    using _fetch = inject(globalThis, "fetch", () => Promise.resolve(new Response(content)));
    await assertRefused(() => load(`https://${given}`), new RegExp(`Use https://${RegExp.escape(wanted)}$`));
  }
});
