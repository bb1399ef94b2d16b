import assert from "node:assert/strict";
import { Matrix4 } from "../../../lib/deps/three.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { GRIPPER, joint, links, read, robot } from "../../support/urdf.ts";

Deno.test("a hinge turns all the way between rows, and mimics follow in chains with their offsets", async () => {
  const text = robot(
    links("o", "a", "b", "c"),
    joint("third", "prismatic", "o", "c", '<mimic joint="second" multiplier="3" offset="1"/>'),
    joint("second", "prismatic", "o", "b", '<mimic joint="first" multiplier="2" offset="0.5"/>'),
    joint("first", "continuous", "o", "a"),
  );
  assertClose((await read(text)).world("c")[12], 2.5);
  const { world } = await read(text, "t,first\n0,0\n1,10\n");
  assertClose(world("a", 0.25), new Matrix4().makeRotationX(2.5).elements);
  assertClose(world("c", 0.25)[12], 3 * (2 * 2.5 + 0.5) + 1);
});

Deno.test("a joint table reads the same however it was saved", async () => {
  const expected = (await read(GRIPPER, "time,turn,grip\n0,0,0.05\n0.5,1.5,0.025\n")).world("finger_l", 0.25);
  const degrees = 1.5 * 180 / Math.PI;
  const tables = [
    "\ufeffTrial 3\r\n\r\nTime (s);TURN;grip;;\r\n0;0;0,05;;\r\n0,5;1,5;0,025;;\r\n;;;;",
    '"grip","time","turn"\n"0.05","0","0"\n"0.025","0.5","1.5"\n',
    "# time turn grip\n0 0 5D-2\n5.0e-1 1.5 2.5D-2\n",
    `time_ms\tturn [deg]\tgrip_mm\n0\t0\t50\n500\t${degrees}\t25\n`,
    ",time,note,turn/position,grip,turn_velocity\n0,0,start,0,0.05,\n1,0.5,end,1.5,0.025,3\n".replace(",", "row,"),
    `time,turn,grip\n(ms),[DEG],-\n0,0,0.05\n500,${degrees},0.025\n`,
    "# made by numpy\n# time turn grip\n# s rad mm\n0 0 50\n0.5 1.5 25\n",
    "time（ms）,turn,grip（mm）\n0,0,50\n500,1.5,25\n",
    "%time,turn,grip\n1700000000000000000,0,0.05\n1700000000500000000,1.5,0.025\n",
  ];
  for (const table of tables) assertClose((await read(GRIPPER, table)).world("finger_l", 0.25), expected, 1e-6, table);
  assertClose((await read(GRIPPER, "turn,grip\n0,0.05\n1.5,0.025\n", { fps: 2 })).world("finger_l", 0.25), expected);
});

Deno.test("a joint table's faults are never passed over", async () => {
  const refusals = [
    ["0,1,2\n1,2,3\n", /must name the model's joints, as in "time,turn,shoulder,elbow"/],
    ["time,turn,elbow\n0,,1\n", /q.csv:2: column 2 is empty/],
    ["time,turn,elbow\n0,0,1\n1,NaN,1\n", /q.csv:3:/],
    ["time,turn,elbow\n0,0,1\n1,0", /cut short/],
    ["time,turn,turn\n0,0,1\n", /both give "turn"/],
    ["time,turn (mm)\n0,0\n", /unit of column "turn \(mm\)"/],
    ["time,turn\n0,0,1\n", /header has 2 names/],
    ["time,turn\ns,turns\n0,0\n", /must be one of rad.*found "turns"/],
    ["time,turn (deg)\ns,rad\n0,0\n", /Give it one unit/],
    ["time turn grip\ndeg mm\n0 0 0\n", /must name the model's joints/],
    ["time,turn\n", /no rows/],
  ];
  for (const [table, message] of refusals) await assertRefused(() => read(GRIPPER, table), message);
  const warnings = [
    ["time,turn,elbw\n0,0,1\n", /"elbw" names no joint.*Did you mean "elbow"/],
    ["time,elbow\n0,90\n", /outside its limits.*"elbow \(deg\)"/],
    ["time,turn\n1,0\n0,1\n", /q.csv:3: time 0 comes after 1/],
    ["turn,elbow\n1,0\n0,1\n", /no column is called time/],
  ];
  for (const [table, message] of warnings) assert.match((await read(GRIPPER, table)).warnings.join(), message);
});

Deno.test("a log's stamps tell their unit by their size, and its rows may start with labels", async () => {
  const slider = robot(links("a", "b"), joint("j", "prismatic", "a", "b"));
  for (const zeros of ["", "000", "000000", "000000000"]) {
    const table = `mode,state,stamp,j\nauto,ok,1700000000${zeros},1\nauto,ok,1700000002${zeros},5\n`;
    const { world } = await read(slider, table);
    assertClose([world("b", 0)[12], world("b", 1)[12]], [1, 3], 1e-6);
  }
});
