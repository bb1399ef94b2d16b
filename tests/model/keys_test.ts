import assert from "node:assert/strict";
import { Cursor } from "../../lib/model/keys.ts";
import { fc } from "../support/fast_check.ts";

Deno.test("a cursor finds the same keys as a scan", async () => {
  await fc.assert(
    fc.property(
      fc.array(fc.nat(40), { minLength: 1, maxLength: 40 }),
      fc.integer({ min: -2, max: 84 }),
      (keys, half) => {
        const times = Float64Array.from(keys).sort();
        const time = half / 2;
        const first = times.findIndex((key) => key >= time);
        const { before, after } = new Cursor(times).seek(time);
        assert.deepEqual(
          [before, after],
          first < 0 ? [times.length - 1, times.length - 1] : [Math.max(0, first - 1), first],
        );
      },
    ),
    { numRuns: 1000 },
  );
});
