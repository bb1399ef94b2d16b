// Runs the manual's TypeScript blocks and command lines as they are written.
import assert from "node:assert/strict";
import { DOCS, readPage } from "../../support/manual.ts";
import { run } from "../../support/run.ts";
import { playground } from "./playground.ts";

/** Commands that work on the examples and need no window, which tests/e2e/viewer and tests/e2e/repl cover. */
function commandsOf(block) {
  return block.replaceAll("\\\n", "").split("\n")
    .filter((line) => /^arcstack (?!view|repl).*(?<!\/)examples\//.test(line) && !/\$|--shard \{/.test(line));
}

/** A page's examples in order. Each has `code` or a `command`. */
function examplesOf(page) {
  const blocks = [...readPage(page).matchAll(/^```(ts|sh)\n([^]*?)^```/gm)];
  return blocks.flatMap(([, language, code]) =>
    language === "ts" ? [{ code }] : commandsOf(code).map((command) => ({ command }))
  );
}

const PAGES = ["README.md", ...DOCS]
  .map((page) => ({ page, examples: examplesOf(page) }))
  .filter(({ examples }) => examples.length > 0);

// Checking the library takes far longer than checking a block, so one process checks all the blocks.
Deno.test("the TypeScript examples in the manual have the right types", async () => {
  using folder = playground();
  const files = [];
  for (const { page, examples } of PAGES) {
    for (const [index, { code }] of examples.entries()) {
      if (code) files.push(folder.write(`${page.replaceAll("/", "_")}.${index + 1}.ts`, code));
    }
  }
  assert.ok(files.length > 0);
  const { code, stderr } = await run(Deno.execPath(), ["check", "--quiet", ...files], { cwd: folder.root });
  assert.equal(code, 0, stderr);
});

for (const { page, examples } of PAGES) {
  Deno.test(`the examples in ${page} run`, async () => {
    using folder = playground();
    const options = { cwd: folder.root, env: folder.env };
    // One after another, since an example may read what an earlier one wrote.
    for (const { code, command } of examples) {
      const result = code
        ? await run(Deno.execPath(), ["run", "-A", folder.write("example.ts", code)], options)
        : await run("sh", ["-c", command], options);
      assert.equal(result.code, 0, `${code ?? command}\n${result.stderr}`);
    }
  });
}
