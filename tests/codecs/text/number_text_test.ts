import assert from "node:assert/strict";
import { singleText } from "../../../lib/codecs/text/number_text.ts";
import { fc } from "../../support/fast_check.ts";

Deno.test("any 32-bit float reads back from its text", async () => {
  await fc.assert(
    fc.property(
      fc.float({ noNaN: true, noDefaultInfinity: true }),
      (value) => Math.fround(Number(singleText(value))) === value,
    ),
    { numRuns: 5000 },
  );
  assert.equal(singleText(Math.fround(0.1)), "0.1");
});
