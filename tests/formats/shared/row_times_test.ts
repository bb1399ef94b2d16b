import assert from "node:assert/strict";
import { assertClose } from "../../support/assert.ts";
import { ARM } from "../../support/meshup.ts";
import { open } from "../../support/open.ts";
import { joint, links, robot } from "../../support/urdf.ts";

const URDF = { "r.urdf": robot(links("a", "b"), joint("j", "prismatic", "a", "b")) };
const LUA = { "m.lua": ARM };

/** A model and a table of each kind, with rows at these times. */
function tablesAt(heading, times) {
  const table = (names, values) => `${heading},${names}\n${times.map((time) => `${time},${values}\n`).join("")}`;
  return [
    { ...URDF, "q.csv": table("j", "1") },
    { ...LUA, "q.csv": table("x,angle", "1,1") },
    { ...LUA, "f.ff": table("a,b,c,d,e,f,g,h,i", "0,0,0,0,9,0,0,0,0") },
    { ...LUA, "c.cam": table("a,b,c,d,e,f", "0,0,0,1,1,1") },
  ];
}

Deno.test("ROS's %time is in nanoseconds, however small it is", async () => {
  for (const start of [0, 12e9, 5e12, 1.7e18]) {
    for (const files of tablesAt("%time", [start, start + 1e9])) {
      assertClose((await open(files)).scene.duration, 1, 1e-6);
    }
  }
});

Deno.test("a %time with fractions is a MATLAB comment, in seconds", async () => {
  for (const files of tablesAt("%time", [0, 0.5])) assert.equal((await open(files)).scene.duration, 0.5);
});

Deno.test("a long wait for the first row gets a warning, whose remedy works", async () => {
  const keys = [5120.25, 5121.25].map((time) => `${time}\n100\n0 0 100\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n`);
  for (const files of [...tablesAt("time", [5120.25, 5121.25]), { ...LUA, "a.key": keys.join("\n") }]) {
    const late = await open(files);
    assert.equal(late.scene.duration, 5121.25);
    const [, origin] = /nothing moves until 5120.25 s.*--time-origin (\S+)/.exec(late.warnings.join());
    const { scene, warnings } = await open(files, { timeOrigin: Number(origin) });
    assert.deepEqual([scene.duration, warnings], [1, []]);
  }
});

Deno.test("a short wait gets none, and nor do forces that start during the motion", async () => {
  for (const files of tablesAt("time", [1, 1.5])) assert.deepEqual((await open(files)).warnings, []);
  const files = { ...tablesAt("time", [0, 60])[1], ...tablesAt("time", [40, 41])[2] };
  assert.deepEqual((await open(files)).warnings, []);
});

Deno.test("the time origin is in seconds in a table of any unit, and may lie between rows", async () => {
  const files = { ...URDF, "q.csv": "time (ms),j\n7000,0\n9000,4\n" };
  assert.equal((await open(files, { timeOrigin: 8 })).scene.at(0).position("b").x, 2);
  assert.match((await open(files, { timeOrigin: 7000 })).warnings.join(), /all rows come before/);
});
