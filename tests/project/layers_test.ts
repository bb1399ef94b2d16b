import assert from "node:assert/strict";
import { dirname, join, relative } from "node:path";
import { ROOT, run } from "../support/run.ts";
import { filesBelow } from "./files.ts";

const LAYERS = ["deps kernels", "core", "mesh", "io", "formats cloth render measure", "viewer", "api", "cli"];
const rankOf = (folder) => LAYERS.findIndex((layer) => layer.split(" ").includes(folder));

const imports = filesBelow("lib", /\.ts$/).flatMap((file) =>
  [...Deno.readTextFileSync(ROOT + file).matchAll(/^(?! \*).*?(?:from|import)\s*\(?"((?:\.|npm:)[^"]+)"/gm)].map((
    [, target],
  ) => ({ file, target: target.startsWith(".") ? relative(ROOT, join(ROOT, dirname(file), target)) : target }))
);

Deno.test("imports run one way, and no format imports another", () => {
  assert.ok(imports.length > 500);
  const wrong = imports.filter(({ file, target }) => {
    const [, from, fromFormat, inFormat] = file.split("/"), [top, to, toFormat] = target.split("/");
    if (top !== "lib") return false;
    if (from === "formats" && to === "formats") return inFormat !== undefined && fromFormat !== toFormat;
    return rankOf(from) < 0 || (from !== to && rankOf(from) <= rankOf(to));
  });
  assert.deepEqual(wrong, []);
});

Deno.test("outside packages come in through lib/deps alone, at exact versions", () => {
  const packages = imports.filter(({ target }) => target.startsWith("npm:"));
  assert.ok(packages.length > 5);
  const wrong = packages.filter(({ file, target }) => !file.startsWith("lib/deps/") || !/@\d+\.\d+\.\d+/.test(target));
  assert.deepEqual(wrong, []);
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
  assert.deepEqual([...reached].filter((file) => /fengari|lua|three|assimp|render|viewer/.test(file)), []);
});
