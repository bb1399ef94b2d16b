// `./dev test --quick` runs each plain `Deno.test` outside tests/e2e. These tests keep that rule useful.
import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { planOf } from "../../tools/test.ts";
import { tempFolder } from "../support/folder.ts";
import { ROOT } from "../support/run.ts";
import { filesBelow } from "./files.ts";

function foldersIn(path) {
  const entries = readdirSync(path, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
}

/** Tests that a quick run skips are made by `corpusTest`, `modelsTest` or `slowTest`, so they do not count here. */
function hasQuickTest(path) {
  if (!existsSync(path)) return false;
  const files = readdirSync(path).filter((name) => name.endsWith("_test.ts"));
  return files.some((name) => /^Deno\.test\(/m.test(Deno.readTextFileSync(`${path}/${name}`)));
}

/** Each folder at the top of lib counts, and so does each codec and each format. */
function untestedFolders(root) {
  const folders = foldersIn(`${root}/lib`);
  for (const group of ["codecs", "formats"]) {
    folders.push(...foldersIn(`${root}/lib/${group}`).map((name) => `${group}/${name}`));
  }
  // codecs has no files of its own.
  return folders.filter((folder) => folder !== "codecs" && !hasQuickTest(`${root}/tests/${folder}`)).sort();
}

Deno.test("every folder of lib has a quick test", () => {
  assert.deepEqual(untestedFolders(ROOT), []);
});

Deno.test("a folder with no test, or with only slow ones, is found", () => {
  using folder = tempFolder({
    "lib/codecs/xml/parse.ts": "",
    "lib/formats/new/read.ts": "",
    "tests/formats/load_test.ts": "Deno.test(",
    "tests/formats/new/read_test.ts": "corpusTest(",
    "tests/e2e/codecs/xml/parse_test.ts": "Deno.test(",
  });
  assert.deepEqual(untestedFolders(folder.root), ["codecs/xml", "formats/new"]);
});

Deno.test("only tests/e2e starts our programs or opens a screen", () => {
  // tests/project may ask Deno about the sources, and tests/support defines these calls.
  const files = filesBelow("tests", /\.ts$/).filter((path) => !/^tests\/(e2e|project|support)\//.test(path));
  const starts = /\b(cli|virtualScreen|Deno\.execPath)\(/;
  assert.ok(files.length > 0);
  assert.deepEqual(files.filter((path) => starts.test(Deno.readTextFileSync(ROOT + path))), []);
});

Deno.test("the runner takes paths from the user's folder, and passes flags on", () => {
  const plan = planOf(["math", "--filter", "mesh", "--fail-fast", "../mod.ts"], `${ROOT}tests`);
  assert.deepEqual(plan, {
    paths: [`${ROOT}tests/math`, `${ROOT}mod.ts`],
    flags: ["--filter", "mesh", "--fail-fast"],
    isQuick: false,
  });
  assert.deepEqual(planOf([], "/").paths, [`${ROOT}tests`, `${ROOT}mod.ts`, `${ROOT}lib`]);
  assert.deepEqual(planOf(["--quick"], "/"), {
    paths: [`${ROOT}tests`],
    flags: [`--ignore=${ROOT}tests/e2e`],
    isQuick: true,
  });
});
