import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { filesBelow } from "../../project/files.ts";
import { ROOT, run } from "../../support/run.ts";
import { playground } from "./playground.ts";

const pages = ["README.md", ...filesBelow("docs", /\.md$/)].map((page) => [page, Deno.readTextFileSync(ROOT + page)]);

/** Commands that work on the examples and need no window, which tests/viewer and tests/repl cover. */
function commandsOf(block) {
  return block.replaceAll("\\\n", "").split("\n")
    .filter((line) => /^arcstack (?!view|repl).*(?<!\/)examples\//.test(line) && !/\$|--shard \{/.test(line));
}

for (const [page, text] of pages) {
  const blocks = [...text.matchAll(/^```(ts|sh)\n([^]*?)^```/gm)];
  const jobs = blocks.flatMap(([, language, code]) =>
    language === "ts" ? [{ code }] : commandsOf(code).map((command) => ({ command }))
  );
  if (jobs.length === 0) continue;
  Deno.test(`the examples in ${page} run`, async () => {
    using folder = playground();
    const options = { cwd: folder.root, env: folder.env };
    for (const { code, command } of jobs) {
      const result = code
        ? await run(Deno.execPath(), ["run", "-A", "--check", folder.write("example.ts", code)], options)
        : await run("sh", ["-c", command], options);
      assert.equal(result.code, 0, `${code ?? command}\n${result.stderr}`);
    }
  });
}

function anchorsOf(text) {
  return [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-")
  );
}

Deno.test("every link in the manual leads somewhere, and the README lists every page", () => {
  const broken = pages.flatMap(([page, text]) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
      const target = ROOT + (path ? `${dirname(page)}/${path}` : page);
      return !existsSync(target) || (anchor && !anchorsOf(Deno.readTextFileSync(target)).includes(anchor));
    }).map(([link]) => `${page}: ${link}`)
  );
  assert.deepEqual(broken, []);
  assert.deepEqual(pages.slice(1).map(([page]) => page).filter((page) => !pages[0][1].includes(`(${page})`)), []);
});
