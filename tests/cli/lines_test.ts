import assert from "node:assert/strict";
import { joinContinuedLines } from "../../lib/cli/repl/lines.ts";
import { fc } from "../support/fast_check.ts";

Deno.test("joined lines, run one statement at a time, mean what the whole script means", async () => {
  const statements = fc.constantFrom(
    'out.push("a // b"\n  .length);',
    "out.push(`x\n  .y`);",
    "out // it's a list\n  /* really */\n  .push(1)",
    "out[out.length] =\n  2 +\n  3",
    "out[out.length] = 8\n  / 2",
    "out.length > 2\n  ? out.push('?')\n  : out.push(':');",
    "/* a\n .b */ out.push(/[/]\\//.source);",
    "out.pattern = /['(]/",
    "out.length++",
    "if (out.length % 2)\n{ out.push(4) }\nelse\n  out.push(5);",
    "if (out.length % 2) out.push(6)\nelse\n{ out.push(7) }",
    "if (out.length > 2)\n  out.pop()\nelse if (out.length)\n  out.push(8)",
    "for (const i of [1, 2])\n  if (i > 1)\n    out.push(i)",
    "while (out.length < 3)\n  out.push(9)",
    "do\n  out.push(10)\nwhile (out.length < 4)",
    "try\n{ out.push(null.x) }\ncatch\n{ out.push(11) }\nfinally\n{ out.push(12) }",
    "Promise.resolve().catch(String)",
    "{ out.push(13) }",
    "out.push(0); // trailing,",
    "out.push((() =>\n  .5)());",
  );
  const compile = (code) => new Function("out", code);
  await fc.assert(fc.property(fc.array(statements, { minLength: 1 }), (parts) => {
    const expected = [];
    const found = [];
    const joined = joinContinuedLines(parts.join("\n"));
    compile(parts.join("\n"))(expected);
    // Only brackets or a template may still hold a line's end. A comment leaves an empty line.
    const lines = joined.split(/(?<!=>|"a \/\/ b"|`x)\n/).filter(Boolean);
    assert.equal(lines.length, parts.length);
    for (const line of lines) compile(line)(found);
    assert.deepEqual(found, expected);
  }));
});
