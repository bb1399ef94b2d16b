import assert from "node:assert/strict";
import { readTable } from "../../../lib/codecs/table/read.ts";
import { InputFile } from "../../../lib/io/input.ts";
import { assertRefused } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";

async function table(text) {
  const warnings = [];
  const { values, names } = await readTable(InputFile.of("t.csv", text), (message) => warnings.push(message));
  return { values: [...values], names, warnings };
}

Deno.test("a table reads the same however it is saved", async () => {
  const forms = [
    "0, 1.5, -2\n1, 0.25, 3e2\n",
    "0,1.5,-2\r\n1,0.25,3D+2",
    "0\t1.5\t-2\r1\t0.25\t300\r",
    "  0   1.5  -2\n\n  1   0.25 300  # note\n",
    "0;1,5;-2;;\n1;0,25;3,0E+02;;\n;;;;\n",
    "0;1.5;-2\n1;0.25;300\n",
    "0\t1,5\t-2\n1\t0,25\t300\n",
    '"0","1.5","-2"\n"1","0.25","300"\n"","",""\n',
    '0,"1,5",-2\n1,"0,25",300\n',
    "2024 walking trial\n\ntime,x,y\n0,1.5,\u22122,\n1,0.25,300#note\n",
    "Trial 3, 100 Hz\ntime, joint 1, joint 2\n0, 1.5, -2\n1, 0.25, 300\n",
    "sep=;\nZeit;x;y\n0;1,5;-2\n1;0,25;300\n",
  ];
  for (const text of forms) {
    const { values, warnings } = await table(text);
    assert.deepEqual([values, warnings], [[0, 1.5, -2, 1, 0.25, 300], []], text);
  }
  assert.deepEqual((await table('title\n"time","a, b",c d\n0,1,2\n')).names, ["time", "a, b", "c d"]);
});

Deno.test("a doubtful cell is never passed over", async () => {
  const faults = {
    "0, 1, 2\n1,, 2\n": /t\.csv:2: column 2 is empty/,
    "0,,2\n1,1,2\n": /t\.csv:1: column 2 is empty/,
    ",1,2\n1,1,2\n": /t\.csv:1: column 1 is empty/,
    "0, NaN, NaN\n1, 1, 2\n": /t\.csv:1: column 2 holds "NaN"/,
    "0, 1, 2\n1, 1, #N/A\n": /t\.csv:2: column 3 holds "#N\/A"/,
    "0, 1, 2\n1, 1.5, 2.5e": /t\.csv:2: column 3 holds "2.5e"/,
    "time,a,b\n#DIV/0!,1,2\n1,1,2\n": /t\.csv:2: column 1 holds "#DIV\/0!"/,
    "0;#WERT!;#NV\n1;1;2\n": /t\.csv:1: column 2 holds "#WERT!"/,
    "0, 1, 2\n1, 1, -1.#IND\n": /t\.csv:2: column 3 holds/,
    "0, 1, 2\n1, 1e999, 2\n": /not a finite number/,
    "0\t1\t2\n1\t\t2\n": /t\.csv:2: column 2 is empty/,
    "0, 1, 2\n1, 1": /cut short/,
    "0, 1, 2\ntime, a, b\n1, 1, 2\n": /t\.csv:2: column 1 holds "time"/,
    '0,"1,234"\n1,"2,500"\n': /thousands or decimals/,
    "0;1,5\n1;1.234\n": /one decimal mark/,
    ",time,x\n0,0.0,1\n": /row numbers/,
    "time, x\n": /no rows/,
  };
  for (const [text, message] of Object.entries(faults)) await assertRefused(() => table(text), message);
  assert.match((await table("0, 1.5m\n")).warnings[0], /"1.5m" is read as 1.5/);
  assert.match((await table("0, 1\n1, 2, 3\n")).warnings[0], /t\.csv:2: the row has 3 values/);
  assert.match((await table("0,1,2,3\n0,5,5,5\n1,6,6,6\n")).warnings[0], /column numbers/);
});

Deno.test("a long table of short and long numbers reads as JavaScript reads each cell, on the right lines", async () => {
  const cell = fc.tuple(fc.integer(), fc.nat(12), fc.nat(30))
    .map(([digits, places, form]) => form === 0 ? String(digits / 7e12) : (digits / 1e6).toFixed(places));
  const rows = fc.array(fc.array(cell, { minLength: 5, maxLength: 5 }), { minLength: 2, maxLength: 20 });
  const separator = fc.constantFrom(",", ", ", " ; ", "\t", "  ");
  const end = fc.constantFrom("\n", "\r\n", "\n\n");
  await fc.assert(fc.asyncProperty(rows, separator, end, async (rows, separator, end) => {
    const all = Array(300).fill(rows).flat();
    const text = all.map((row) => row.join(separator)).join(end);
    const { values, lineOf } = await readTable(InputFile.of("t.csv", text), assert.fail, { needed: 4 });
    assert.deepEqual([...values], all.flatMap((row) => row.slice(0, 4).map(Number)));
    assert.equal(lineOf(all.length - 1), text.split("\n").length);
  }));
});
