import assert from "node:assert/strict";
import { Scanner } from "../../../lib/codecs/text/scanner.ts";
import { fc } from "../../support/fast_check.ts";

Deno.test("the scanner rounds numbers exactly as JavaScript does", async () => {
  const scan = (text) => new Scanner(new TextEncoder().encode(text)).number();
  const ordinary = fc.tuple(fc.maxSafeInteger(), fc.integer({ min: -40, max: 10 })).map(([digits, power]) =>
    digits * Math.PI * 10 ** power
  );
  const value = fc.oneof(ordinary, fc.double({ noNaN: true, min: -1e300, max: 1e300 }));
  await fc.assert(
    fc.property(value, fc.nat(20), (value, digits) => {
      for (const text of [String(value), value.toExponential(digits), value.toFixed(digits)]) {
        assert.equal(scan(text), Number(text));
      }
    }),
    { numRuns: 20_000 },
  );
  const halfway = [
    "9007199254740993",
    "9007199254740995",
    "4503599627370496.5",
    "4503599627370497.5",
    "2251799813685248.25",
  ];
  assert.deepEqual(halfway.map(scan), halfway.map(Number));
  assert.deepEqual(["1.5D-3", "+.5", "2.", "1d2"].map(scan), [0.0015, 0.5, 2, 100]);
  for (const text of ["-", ".", "1e", "1.5x", "1e999", "nan"]) assert.throws(() => scan(text), /expected a number/);
});
