import assert from "node:assert/strict";
import { fillTemplate, interpolateKeys, mergeScripts } from "../../../lib/api/rt_tools.ts";
import { sampledRows } from "../../../lib/formats/rt/tools/channels.ts";
import { readColumns, readCommandFile } from "../../../lib/formats/rt/tools/tabinterp.ts";
import { InputFile } from "../../../lib/io/input.ts";
import { cameraAt } from "../../../lib/pose/instant.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { open, ROBOT, shift } from "../../support/rt.ts";

const values = (keys, options) => interpolateKeys(keys, options).flatMap((row) => row.slice(1));
const HILL = [[0, 0], [1, 1], [2, 0]];
const quiet = { onWarning() {} };

Deno.test("each kind of interpolation, inside and outside its keys", () => {
  const expected = {
    step: [0, 0, 0, 1, 1, 0, 0, 0],
    cstep: [1, 0, 0, 1, 1, 0, 0, 1],
    linear: [0, 0, 0.5, 1, 0.5, 0, 0, 0],
    clinear: [0.5, 0, 0.5, 1, 0.5, 0, 0.5, 1],
    spline: [0, 0, 0.6875, 1, 0.6875, 0, 0, 0],
  };
  for (const [kind, column] of Object.entries(expected)) {
    assertClose(values(HILL, { kind, from: -0.5, to: 3, fps: 2 }), column);
  }
  // 0.1 + 7 / 10 is a little less than 0.8.
  assert.deepEqual(values([[0.1, 0], [0.8, 1]], { kind: "step", fps: 10 }), [0, 0, 0, 0, 0, 0, 0, 1]);
  // The periodic spline through 0, 1, 0 is 3 t^2 - 2 t^3.
  assertClose(values(HILL, { kind: "cspline", from: 4.25, to: 4.25 }), [0.15625]);
  assert.equal(interpolateKeys(HILL, { to: 1.1, fps: 2 }).length, 4);
});

Deno.test("splines pass through their keys with no jump in slope or bend", async () => {
  const key = fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: -9, max: 9 }));
  await fc.assert(fc.property(fc.array(key, { minLength: 3, maxLength: 8 }), fc.boolean(), (steps, closed) => {
    let time = 0;
    const keys = steps.map(([span, value], i) => [time += span, i === steps.length - 1 ? steps[0][1] : value]);
    for (const [at, value] of closed ? keys : keys.slice(1, -1)) {
      const y = values(keys, { kind: closed ? "cspline" : "spline", from: at - 0.75, to: at + 0.75, fps: 4 });
      // Four samples on one side fix that side's cubic, and so its derivatives at the key.
      const slope = (a, b, c, d) => -11 * a + 18 * b - 9 * c + 2 * d;
      const bend = (a, b, c, d) => 2 * a - 5 * b + 4 * c - d;
      const after = y.slice(3);
      const before = y.slice(0, 4).reverse();
      assertClose([y[3], slope(...after), bend(...after)], [value, -slope(...before), bend(...before)], 1e-9);
    }
  }));
});

Deno.test("quaternions turn steadily through even keys, whatever their signs and lengths", () => {
  const turn = (angle) => [0.6 * Math.sin(angle / 2), 0, 0.8 * Math.sin(angle / 2), Math.cos(angle / 2)];
  const keys = [1, -2, 1, -1].map((factor, time) => [time, ...turn(time).map((value) => value * factor)]);
  const rows = interpolateKeys(keys, { kind: "quat", fps: 4 });
  for (const [time, ...q] of rows.slice(4, 9)) assertClose(q, turn(time));
  // An end span is a quadratic Bezier through 0, 2/3 and 1.
  assertClose(rows[2].slice(1), turn(7 / 12));
  assertClose(interpolateKeys(keys.slice(0, 2), { kind: "quat", fps: 4 })[1].slice(1), turn(0.25));
});

Deno.test("bad keys are refused", async () => {
  await assertRefused(() => interpolateKeys([[1, 0], [1, 2]]), /keys\[1\]: times must increase/);
  await assertRefused(() => interpolateKeys([[0, 0], [1, NaN]]), /finite/);
  await assertRefused(() => interpolateKeys(HILL, { kind: "quat" }), /four columns/);
  await assertRefused(() => interpolateKeys(HILL, { kind: "cubic" }), /one of step/);
  await assertRefused(() => interpolateKeys(HILL, { fps: 1e9 }), /limit/);
  await assertRefused(() => interpolateKeys([]), /expected rows/);
  await assertRefused(() => interpolateKeys(HILL, { method: "linear" }), /interpolateKeys has no option "method"/);
  await assertRefused(() => interpolateKeys(HILL, "linear"), /options such as \{ kind, from \}, found "linear"/);
  await assertRefused(() => mergeScripts(["end;"], { rate: 5 }), /no option "rate"/);
});

const COMMANDS =
  "file keys\\a.txt 0 - 2;\ntimes 0 2 1;\ninterp linear 0;\ninterp step 2;\nrate 3 1 2;\naccel 4 3 2;\nnext 5 0 1;\n";

Deno.test("a header shows a time that is not first, and a column with no values", async () => {
  const warnings = [];
  const read = (text) => readColumns(InputFile.of("keys.csv", text), (message) => warnings.push(message));
  await assertRefused(() => read("x,time\n1,0\n2,1\n"), /time is in column 2/);
  assert.deepEqual((await read("Keys for the time trial\n0 5\n1 6\n"))[0].values, [5, 6]);
  assert.deepEqual(warnings, []);
  assert.equal((await read("time (s),x,y\n0,5,\n1,6,\n")).length, 1);
  assert.match(warnings.join(), /"y" has no values/);
});

Deno.test("a file of tabinterp commands", async () => {
  using folder = tempFolder({ "keys/a.txt": "0 0 9 5\n2 4 9 6\n" });
  const rows = async (text) => {
    const { channels, times } = await readCommandFile(InputFile.of(folder.path("plan"), text), () => {});
    return [...sampledRows(channels, times)];
  };
  assert.deepEqual(await rows(COMMANDS), [[0, 0, NaN, 5, 1, 3, 2], [1, 2, NaN, 5, 3, 6, 4], [2, 4, NaN, 6, 5, 12, 4]]);
  await assertRefused(() => rows(`${COMMANDS}interp spline 1;`), /:8: interp: no "file" has filled channel 1/);
  await assertRefused(() => rows("file keys/a.txt 0 1 2 3;"), /3 columns after the time, not 4/);
  await assertRefused(() => rows("file b.txt 0;"), /no file "b.txt"/);
  await fuzz(COMMANDS.replace("times 0 2 1", "times 0 2 1 "), rows);
});

Deno.test("templates: channels, marks and matrices", async () => {
  assert.equal(fillTemplate("@(line) @(time) @0@(1) @@", [[0.5, 1, 2], [1, 3, 4]]), "0 0.5 12 @\n1 1 34 @\n");
  const quarter = (x, y, z) => [0, -1, 0, x, 1, 0, 0, y, 0, 0, 1, z, 0, 0, 0, 1];
  const macros = {
    "xlate @0 %1 3": shift(90, 2, 3),
    "rot 0 0 @0": quarter(0, 0, 0),
    "rot_at 1 0 0 0 0 @0": quarter(1, -1, 0),
    "orient 1 2 3 0 0 @0 @1": quarter(1, 2, 3).with(15, 0.5),
    "ae 0 @0": [0, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1],
    "quat 0 0 -1 1": quarter(0, 0, 0),
    "fromto +X 1 1 1 1 5 1": quarter(0, 0, 0),
    "arb_rot_pt 1 0 0 1 0 7 @0": quarter(1, -1, 0),
    "arb_rot_dir 1 0 0 0 0 7 @0": quarter(1, -1, 0),
  };
  for (const [macro, matrix] of Object.entries(macros)) {
    assertClose(fillTemplate(`@(${macro})`, [[0, 90, 2]]).trim().split(/\s+/).map(Number), matrix, 1e-12, macro);
  }
  await assertRefused(() => fillTemplate("\n@1", [[0, 1]]), /line 2: "@1": channel 1 has no value/);
  await assertRefused(() => fillTemplate("@(rott 1 2 3)", [[0, 1]]), /Did you mean "rot"/);
  const sample = Object.keys(macros).map((macro) => `@0 @(${macro})\n`).join("");
  await fuzz(sample, (bytes) => fillTemplate(new TextDecoder().decode(bytes), [[0, 90, 2]]));
});

Deno.test("merged scripts move everything in each frame", async () => {
  const arm = (n) => `start ${n}; clean; anim left/arm matrix rmul xlate ${n} 0 0; tree body; end;`;
  const other = (n) => `viewsize ${n}; start ${n}; anim "right/arm" matrix rmul xlate 0 0 ${n}; end;`;
  const scripts = [arm(2) + arm(1), other(1) + other(2) + other(4)];
  const warnings = [];
  const merged = mergeScripts(scripts, { onWarning: (message) => warnings.push(message) });
  const { world, at, warnings: complaints } = await open(ROBOT, merged);
  assert.deepEqual(merged.match(/start \d;\nclean;/g).map((start) => start[6]), ["1", "2", "4"]);
  assertClose([...world("/body/left/arm", 2), ...world("/body/right/arm", 2)], [...shift(3, 2, 0), ...shift(0, -2, 2)]);
  assert.deepEqual([cameraAt(at(2)).extent, complaints], [2, []]);
  assert.match(warnings[0], /no script has frame 3/);
  assert.equal(mergeScripts([scripts.join("")], quiet), merged);
  assert.equal(mergeScripts([merged], quiet), merged);
  await assertRefused(() => mergeScripts([arm(1), "start 1;\nanim x matrix rmul 1; end;"]), /scripts\[1\]:2: anim x/);
  await fuzz(scripts.join("\n"), (bytes) => mergeScripts([new TextDecoder().decode(bytes)], quiet));
});

Deno.test("merging warns where it changes what a script does", () => {
  const warningsOf = (script) => {
    const warnings = [];
    mergeScripts([script], { onWarning: (message) => warnings.push(message) });
    return warnings.join();
  };
  const anim = "anim arm matrix rmul scale 2;";
  assert.match(warningsOf(`clean; ${anim} end;\nclean; ${anim} end;`), /:2: end: this frame has no "start"/);
  assert.match(warningsOf(`${anim} start 0; end;\nstart 1; end;`), /:2: end: with no "clean", rt keeps/);
  assert.equal(warningsOf(`start 0; ${anim} end; start 1; clean; end; start 2; end;`), "");
});

Deno.test("views in a shell script are read, with the perspective of its rt command", async () => {
  const view = "16\n1 2 3\n1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1\n";
  const wrapped = (views) => `#!/bin/sh\n# try -p 5\n$RT -p90 -M \\\n m.g body <<EOF\n${views}EOF\necho done\n`;
  for (const text of [wrapped(view), wrapped(`0 ${view}1 ${view}`), mergeScripts([wrapped(view)])]) {
    const { eye, extent, projection } = cameraAt((await open(ROBOT, text)).at());
    assert.deepEqual([eye, extent, projection], [[1, 2, 3], Math.PI / 2, "perspective"]);
  }
  await assertRefused(() => open(ROBOT, wrapped(view.replace("3", "x"))), /:6: .*found "x"/);
});
