import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { DOCS, readPage } from "../support/manual.ts";
import { ROOT } from "../support/run.ts";

function anchorsOf(text) {
  const titles = Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) => title);
  return titles.map((title) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

function brokenLinks(page, text) {
  const broken = [];
  for (const [link, path, anchor] of text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
    const target = path ? `${dirname(page)}/${path}` : page;
    const leadsSomewhere = existsSync(ROOT + target) && (!anchor || anchorsOf(readPage(target)).includes(anchor));
    if (!leadsSomewhere) broken.push(`${page}: ${link}`);
  }
  return broken;
}

Deno.test("every link in the manual leads somewhere, and the README lists every page", () => {
  const pages = ["README.md", "CONTRIBUTING.md", "CHANGELOG.md", ...DOCS];
  assert.deepEqual(pages.flatMap((page) => brokenLinks(page, readPage(page))), []);

  const readme = readPage("README.md");
  assert.ok(DOCS.length > 0);
  assert.deepEqual(DOCS.filter((page) => !readme.includes(`(${page})`)), []);
});

Deno.test("a link to a missing page or heading is found", () => {
  const text = "[good](deno.json) [bad](nowhere.md) [bad](#no-such-heading)";
  assert.equal(brokenLinks("README.md", text).length, 2);
});
