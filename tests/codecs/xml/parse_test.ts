import assert from "node:assert/strict";
import { parseXml } from "../../../lib/codecs/xml/parse.ts";
import { assertRefused } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";

function escaped(text) {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

Deno.test("XML gives each element its text, attributes and line, below comments of any length", () => {
  fc.assert(fc.property(fc.string(), fc.string(), fc.nat(5), (value, text, blankLines) => {
    const comment = `<!-- a -- b ${"\n".repeat(blankLines)} -->`;
    const root = parseXml(`${comment}<a>\n<b key="${escaped(value)}">${escaped(text)}</b></a>`);
    const [child] = root.children;
    assert.deepEqual([child.name, child.attributes.key, child.text, child.line], ["b", value, text, blankLines + 2]);
  }));
});

Deno.test("XML that is cut short anywhere is refused", async () => {
  const text = '<a><b key="1">text</b><c/></a>';
  for (let end = 0; end < text.length; end++) {
    await assertRefused(() => parseXml(text.slice(0, end)), /not well-formed XML/);
  }
});
