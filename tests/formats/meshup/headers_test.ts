// What people write above the rows, and what it must not do to them.
import assert from "node:assert/strict";
import { findLayout } from "../../../lib/codecs/table/layout.ts";
import { Scanner } from "../../../lib/codecs/text/scanner.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { ARM, loadFixture } from "../../support/meshup.ts";

const animated = (text) => loadFixture({ "m.lua": ARM, "a.csv": text });
const RADIANS = `0, 0, 0\n1, 3, ${Math.PI / 2}\n`;
const DEGREES = "0, 0, 0\n1, 3, 90\n";
const NAMES = "time, upper:t:x, upper:r:z";

Deno.test("titles with numbers in them are not rows", async () => {
  const files = [
    ...["2024-03-01 12:30", "Trial 3 2024", "time,1,2", "% 1 2 3"].map((title) => `${title}\n${RADIANS}`),
    ...["2024", "100,,", "Data: subject 4"].map((title) => `${title}\nCOLUMNS:\n${NAMES}\nDATA:\n${DEGREES}`),
    `COLUMNS :\n${NAMES}\nDATA :\n${DEGREES}`,
  ];
  for (const text of files) {
    const { scene, warnings } = await animated(text);
    assertClose(scene.at(1).point("tip"), [3, 2, 0], 1e-12, text);
    assert.deepEqual(warnings, [], text);
  }
});

Deno.test("a first row with missing values is not taken for a title", async () => {
  for (const row of ["NA,NA,0", "null,null,null", "O.5,1,2"]) {
    await assertRefused(() => animated(`${row}\n${RADIANS}`), /a\.csv:1: column 1 holds/);
  }
});

Deno.test("a row of COLUMNS: entries counts, even if the model has joints", async () => {
  const { scene, warnings } = await animated(`${NAMES}\n${DEGREES}`);
  assertClose(scene.at(1).point("tip"), [3, 2, 0]);
  assert.match(warnings.join(), /read as a COLUMNS: section/);
});

Deno.test("where a header promises what MeshUp does not do, there is a warning", async () => {
  const cases = [
    [`time, x, angle (deg)\n${DEGREES}`, /"angle \(deg\)" is read in radians/],
    [`time, x, angle\ns, m, deg\n${DEGREES}`, /"deg" is read in radians/],
    [`time_ms, x, angle\n${RADIANS}`, /"time_ms" is read in seconds/],
    [`frame, time, angle\n${RADIANS}`, /column 1 is read as the time/],
    [`time, x, lower\n${RADIANS}`, /"lower" moves "upper"/],
    [`COLUMNS: empty, time, upper:r:z\nDATA:\n${DEGREES}`, /"time" in column 2 is ignored/],
    [`COLUMNS: ${NAMES}\nDATA: ${DEGREES}`, /a\.csv:2: the numbers after DATA: are ignored/],
    ["1700000000, 0, 0\n1700000001, 1, 0\n", /nothing moves until 1700000000 s/],
  ];
  for (const [text, message] of cases) assert.match((await animated(text)).warnings.join(), message);
  assert.deepEqual((await animated(`time (s), upper, upper [rad]\n${RADIANS}`)).warnings, []);
});

Deno.test("after a row that goes back in time, the blend is MeshUp's", async () => {
  const { scene } = await animated("0, 0.5, 0\n2, 2.5, 0\n1, 9, 0\n3, 3.5, 0\n");
  assertClose([2, 2.5, 3].map((time) => scene.at(time).position("upper").x), [2.5, 9 + 0.75 * (3.5 - 9), 3.5]);
});

Deno.test("two tabs are an empty cell only where another row or the header fills it", () => {
  const layoutOf = (text) => findLayout(new Scanner(new TextEncoder().encode(text)));
  for (const text of ["t\ta\tnote\tb\n0\t1\t\t2\n", "0\t1\t5\t2\n1\t1\t\t2\n"]) {
    assert.deepEqual([layoutOf(text).delimiter, layoutOf(text).columns], ["\t", 4]);
  }
  for (const text of ["t\ta\n0\t\t1\n1\t\t2\n", "0\t\t1\n0.123456789\t2\n"]) {
    assert.deepEqual([layoutOf(text).delimiter, layoutOf(text).columns], ["", 2]);
  }
});

Deno.test("a model's slips are named, and long hexadecimal numbers keep their value", async () => {
  const read = (fields) =>
    loadFixture({ "m.lua": `return { frames = { { name = "a", parent = "ROOT", ${fields} } } }` });
  assert.match((await read("joint_frame = { 1, 2, 3 }")).warnings.join(), /neither `r` nor `E`/);
  assert.match((await read("visuals = { { geometry = { box = {} }, color = { 255, 0, 0 } } }")).warnings.join(), /255/);
  const { scene } = await read("joint_frame = { r = { 0xFFFFFFFF, 0x100000000, 0x10 } }");
  assertClose(scene.at(0).position("a"), [2 ** 32 - 1, 2 ** 32, 16]);
});

Deno.test("long runs of spaces, and thousands of unknown names, are read in one pass", async () => {
  const gap = " ".repeat(300_000);
  const spaced = await animated(`walk${gap}trial\n${RADIANS}`);
  assertClose(spaced.scene.at(1).point("tip"), [3, 2, 0]);
  const names = Array.from({ length: 2000 }, (_, i) => `q${i}:r:x`);
  const { warnings } = await animated(`COLUMNS: time, ${names}\nDATA:\n${"0, ".repeat(2001)}`);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /no frame is named .* The same goes for 1999 more/);
});

Deno.test("a table on one endless line is refused", async () => {
  await assertRefused(() => animated("0,".repeat(3e6)), /a\.csv:1: the line has more than 1000000 cells/);
});
