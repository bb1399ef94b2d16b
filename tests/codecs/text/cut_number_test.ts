import assert from "node:assert/strict";
import { fc } from "../../support/fast_check.ts";
import { ARM, loadFixture } from "../../support/meshup.ts";

const JOINT = "ROOT a\n{\nOFFSET 0 0 0\nCHANNELS 3 Xposition Yposition Zposition\n}";
const PLY = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nend_header";

const lines = (rows, separator, start = "") => rows.map((row) => start + row.join(separator)).join("\n");

/** Files with no last newline, from four rows of three numbers. */
const FORMATS = [
  (rows) => ({ "m.lua": ARM, "a.csv": lines(rows, ",") }),
  (rows) => ({ "m.lua": ARM, "a.csv": lines(rows, ";").replaceAll(".", ",") }),
  (rows) => ({ "a.bvh": `HIERARCHY\n${JOINT}\nMOTION\nFrames: 4\nFrame Time: 1\n${lines(rows, " ")}` }),
  (rows) => ({ "a.obj": lines(rows, " ", "v ") }),
  (rows) => ({ "a.amo": lines(rows, " ", "v ") }),
  (rows) => ({ "a.ply": `${PLY}\n${lines(rows, " ")}` }),
];

async function isCalledCut(format, lastCells) {
  const { warnings } = await loadFixture(format(lastCells.map((cell, row) => [row, 0, cell])));
  return warnings.some((message) => /^a\.\w+: the last number.*cut short/.test(message));
}

Deno.test("a file cut inside a padded last number gets a warning, and the whole file none", async () => {
  const value = fc.integer({ min: -9e6, max: 9e6 }).map((count) => count / 1e5);
  await fc.assert(
    fc.asyncProperty(fc.tuple(value, value, value), fc.integer({ min: 1, max: 6 }), async (values, lost) => {
      const cells = [1.5, ...values].map((number) => number.toFixed(5));
      for (const format of FORMATS) {
        assert.equal(await isCalledCut(format, cells), false);
        assert.equal(await isCalledCut(format, cells.with(3, cells[3].slice(0, -lost))), true, String(format));
      }
    }),
    { numRuns: 4 },
  );
});

Deno.test("a cut exponent gets the warning, and numbers of no fixed form do not", async () => {
  const [table] = FORMATS;
  const above = ["1.500E-02", "2.125E+01", "-3.125E-03"];
  assert.equal(await isCalledCut(table, [...above, "4.125E-0"]), true);
  assert.equal(await isCalledCut(table, [...above, "4.125"]), true);
  assert.equal(await isCalledCut(table, [...above, "4.125E-02"]), false);
  assert.equal(await isCalledCut(table, ["0.125", "0.375", "0.625", "0.75"]), false);
  assert.equal(await isCalledCut(table, ["1.0", "2.0", "3.0", "4"]), false);
  assert.equal(await isCalledCut(table, ["0.100", "0.200", "0.300", "0.4\n"]), false);
});
