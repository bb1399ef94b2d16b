import assert from "node:assert/strict";
import { dirname, join, relative } from "node:path";
import { ROOT, run } from "../support/run.ts";
import { filesBelow } from "./files.ts";

/** A folder imports only from the rows above its own. docs/architecture.md has the same table. */
const LAYERS = [
  "deps kernels",
  "base",
  "math",
  "model",
  "pose",
  "mesh",
  "io",
  "codecs",
  "formats",
  "cloth measure",
  "render",
  "viewer",
  "api",
  "cli",
];

/** The same rule, for the folders inside lib/render. */
const RENDER_LAYERS = ["camera", "drawing", "gpu", "output"];

const sources = new Map(filesBelow("lib", /\.ts$/).map((file) => [file, Deno.readTextFileSync(ROOT + file)]));

/** Every import, also of types and at run time, but not those in the examples of doc comments. */
const imports = [...sources].flatMap(([file, text]) => {
  const matches = [...text.matchAll(/(?:from|import)\s*\(?"((?:\.|npm:)[^"]+)"/g)];
  const lineOf = ({ index }) => text.slice(text.lastIndexOf("\n", index) + 1, index);
  return matches.filter((match) => !/^\s*\*/.test(lineOf(match))).map(([, target]) => ({
    file,
    target: target.startsWith(".") ? relative(ROOT, join(ROOT, dirname(file), target)) : target,
  }));
});
const withinLib = imports.filter(({ target }) => target.startsWith("lib/"));

/** The folder of a path at a depth: "formats" at 1 and "gltf" at 2. Undefined if the file lies higher up. */
function folderAt(path, depth) {
  return path.split("/").slice(0, -1)[depth];
}

function rankOf(folder) {
  return LAYERS.findIndex((layer) => layer.split(" ").includes(folder));
}

/** A list of files that import each other in a ring, if there is one. */
function findCycle(edges) {
  const targets = Map.groupBy(edges, ({ file }) => file);
  const finished = new Set();
  const search = (file, path) => {
    if (path.includes(file)) return path.slice(path.indexOf(file));
    if (finished.has(file)) return undefined;
    for (const { target } of targets.get(file) ?? []) {
      const cycle = search(target, [...path, file]);
      if (cycle) return cycle;
    }
    finished.add(file);
  };
  return [...targets.keys()].map((file) => search(file, [])).find(Boolean);
}

Deno.test("each folder imports only those above it", () => {
  assert.ok(withinLib.length > 1000);
  const wrong = withinLib.filter(({ file, target }) => {
    const from = folderAt(file, 1);
    const to = folderAt(target, 1);
    return rankOf(from) < 0 || (from !== to && rankOf(from) <= rankOf(to));
  });
  assert.deepEqual(wrong, []);
});

Deno.test("the architecture page lists the folders in that order", () => {
  const page = Deno.readTextFileSync(`${ROOT}docs/architecture.md`);
  const rows = [...page.matchAll(/^\| (`lib\/\w+`.*?) *\|/gm)];
  assert.deepEqual(rows.map(([, cell]) => cell.replace(/`|lib\/|,/g, "")), LAYERS);
});

Deno.test("no format imports another", () => {
  const fromFormats = withinLib.filter(({ file }) => folderAt(file, 1) === "formats" && folderAt(file, 2));
  assert.ok(fromFormats.length > 100);
  const wrong = fromFormats.filter(({ file, target }) => {
    const to = folderAt(target, 1) === "formats" && folderAt(target, 2);
    return to && to !== "shared" && to !== folderAt(file, 2);
  });
  assert.deepEqual(wrong, []);
});

Deno.test("the renderer's folders import one way, so that a drawing needs no GPU", () => {
  const rank = (path) => folderAt(path, 1) === "render" ? RENDER_LAYERS.indexOf(folderAt(path, 2)) : -1;
  const inside = withinLib.filter(({ file }) => rank(file) >= 0);
  assert.ok(inside.length > 50);
  assert.deepEqual(inside.filter(({ file, target }) => rank(target) > rank(file)), []);
});

Deno.test("no files import each other in a cycle", () => {
  assert.deepEqual(findCycle([{ file: "a", target: "b" }, { file: "b", target: "a" }]), ["a", "b"]);
  assert.equal(findCycle(withinLib), undefined);
});

Deno.test("no two files export the same name", () => {
  const exported = [...sources].filter(([file]) => !file.startsWith("lib/kernels/")).flatMap(([file, text]) => {
    const declarations = text.matchAll(/^export (?:async )?(?:function\*?|class|interface|type|const|let) (\w+)/gm);
    return [...declarations].map(([, name]) => ({ name, file }));
  });
  assert.ok(exported.length > 500);
  // Each command's file exports `define`.
  const byName = Map.groupBy(exported.filter(({ name }) => name !== "define"), ({ name }) => name);
  assert.deepEqual([...byName.values()].filter((places) => places.length > 1), []);
});

Deno.test("outside packages come in through lib/deps alone, at exact versions", () => {
  const packages = imports.filter(({ target }) => target.startsWith("npm:"));
  assert.ok(packages.length > 5);
  const wrong = packages.filter(({ file, target }) => !file.startsWith("lib/deps/") || !/@\d+\.\d+\.\d+/.test(target));
  assert.deepEqual(wrong, []);
});

Deno.test("a file that starts a worker imports it too, so that deno pack builds it", () => {
  const workers = [...sources].flatMap(([file, text]) =>
    [...text.matchAll(/new Worker\(import\.meta\.resolve\(("[^"]+")/g)].map(([, name]) => ({ file, text, name }))
  );
  assert.ok(workers.length >= 3);
  assert.deepEqual(workers.filter(({ text, name }) => !text.includes(`from ${name};`)).map(({ file }) => file), []);
});

Deno.test("the lock file names no address", () => {
  assert.doesNotMatch(Deno.readTextFileSync(`${ROOT}deno.lock`), /https?:/);
});

Deno.test("info on a BVH loads no Lua, three, Assimp or renderer", async () => {
  const reached = new Set([
    "lib/cli/main.ts",
    "lib/cli/dispatch.ts",
    "lib/cli/commands/info.ts",
    "lib/formats/bvh/read.ts",
  ]);
  const { stdout } = await run(Deno.execPath(), ["info", "--json", "cli.ts"]);
  const modules = new Map(JSON.parse(stdout).modules.map((module) => [module.specifier, module]));
  const root = new URL("../../", import.meta.url).href;
  for (const file of reached) {
    for (const { code, isDynamic } of modules.get(root + file)?.dependencies ?? []) {
      if (code && !isDynamic) reached.add(code.specifier.replace(root, ""));
    }
  }
  assert.ok(reached.has("lib/pose/evaluator.ts"));
  assert.deepEqual([...reached].filter((file) => /fengari|\/lua\/|three|assimp|render|viewer/.test(file)), []);
});
