import assert from "node:assert/strict";
import { limits, load } from "../../../mod.ts";
import { assertRefused } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { loadFixture } from "../../support/meshup.ts";
import { slowTest } from "../../support/quick.ts";

const MODEL = `\nreturn { frames = { { name = "a", parent = "ROOT" } } }`;

Deno.test("a number joins a string in the last register of a function, as in a loop that names frames", async () => {
  const { scene } = await loadFixture({
    "m.lua": `local f = {} for i = 1, 3 do f[i] = { name = "n" .. i, parent = "ROOT" } end return { frames = f }`,
  }, ["m.lua"]);
  assert.deepEqual(scene.paths, ["/n1", "/n2", "/n3"]);
});

Deno.test("Fortran exponents are numbers in a model and in rows with no header, but not in names", async () => {
  const { scene } = await loadFixture({
    "m.lua": `local a1d2 = 0x1d2
      return { frames = { {
        name = "1d2", parent = "ROOT", joint = { { 0, 0, 0, 1, 0, 0 } }, joint_frame = { r = { 0, 2.5D-1, a1d2 } },
      } } }`,
    "m.csv": "0.0D+00, 5.0D-01\n1.0d+00, 1.5d+00\n",
  }, ["m.lua", "m.csv"]);
  assert.deepEqual(scene.at(0.5).position("1d2").toArray(), [1, 0.25, 466]);
});

Deno.test("modules beside the model are found from any working directory, and globals stand for a missing return", async () => {
  const { scene } = await loadFixture({
    "m.lua": `local Frame = require "lib.frame"\nframes = { setmetatable({ name = dofile("name.lua") }, Frame) }`,
    "lib/frame.lua": `return { __index = { parent = "ROOT" } }`,
    "name.lua": `return "hip"`,
  }, ["m.lua"]);
  assert.deepEqual(scene.paths, ["/hip"]);
});

Deno.test("an error names its file and line", async () => {
  await assertRefused(
    () => loadFixture({ "m.lua": "x = 1\ny = = 2" }),
    /m\.lua:2: Lua error: unexpected symbol near '='/,
  );
  await assertRefused(
    () => loadFixture({ "m.lua": "\n\nx = nil + 1" }),
    /m\.lua:3: Lua error: attempt to perform arithmetic/,
  );
  await assertRefused(() => loadFixture({ "m.lua": "\nrequire 'gone'" }), /m\.lua:2: .*'gone' was not found/);
  await assertRefused(
    () => loadFixture({ "m.lua": "require 'b'", "b.lua": "\n\n\nx(" }, ["m.lua"]),
    /b\.lua:4: Lua error/,
  );
  await assertRefused(() => loadFixture({ "m.lua": "require 'b'", "b.lua": "require 'b'" }, ["m.lua"]), /cycle/);
  await assertRefused(() => loadFixture({ "m.lua": "return 5" }), /gives no frames/);
});

Deno.test("a model cannot run commands, write, reach JavaScript or read elsewhere", async () => {
  using folder = tempFolder({ "outside.lua": "return 1", "outside.obj": "v 0 0 0\nv 9 0 0\nv 0 9 0\nf 1 2 3\n" });
  const attempt = (script) => load(folder.write("model/m.lua", script + MODEL));
  const made = folder.path("model/made");
  await assertRefused(() => attempt(`os.execute("touch ${made}")`), /os\.execute is not allowed/);
  await assertRefused(() => attempt(`io.popen("touch ${made}")`), /io\.popen is not allowed/);
  await assertRefused(() => attempt(`io.open("${made}", "w")`), /writing to a file is not allowed/);
  await assertRefused(() => attempt(`require "js"`), /'js' was not found/);
  await assertRefused(() => attempt(`assert(loadstring("\\27Lua"))`), /binary chunk/);
  await assertRefused(() => attempt(`dofile("${folder.path("outside.lua")}")`), /may only read below/);
  await assertRefused(() => attempt(`dofile("../outside.lua")`), /may only read below/);
  await assertRefused(() => attempt(`package.path = "${folder.root}/?.lua" require "outside"`), /was not found/);
  Deno.symlinkSync(folder.path("outside.lua"), folder.path("model/link.lua"));
  await assertRefused(() => attempt(`dofile("link.lua")`), /cannot read "link.lua"/);
  assert.deepEqual(folder.list("model"), ["link.lua", "m.lua"]);

  const warnings = [];
  const script = `return { frames = { { name = "a", parent = "ROOT", visuals = { { src = "../outside.obj" } } } } }`;
  const scene = await load(folder.write("model/m.lua", script), { onWarning: (message) => warnings.push(message) });
  assert.match(warnings[0], /may not read outside/);
  assert.ok(scene.at(0).bounds().max[0] < 1);
});

slowTest("a runaway script ends in an error, even inside pcall or a pattern", async () => {
  const refused = (script, message) => assertRefused(() => loadFixture({ "m.lua": script }), message);
  const usual = { ...limits };
  try {
    Object.assign(limits, { luaSeconds: 60, luaBytes: 32 << 20 });
    await refused(`local s = "x"\nwhile true do s = s .. s end`, /m\.lua:2: .*Lua memory.*--limit luaBytes/);
    await refused(`x = ("x"):rep(2e9)`, /Lua memory/);
    await refused(`t = {} while true do t[#t + 1] = {} end`, /Lua memory/);
    Object.assign(limits, usual, { luaSteps: 500_000 });
    await refused("\nwhile true do end", /m\.lua:2: .*endless loop.*--limit luaSteps/);
    await refused("while true do pcall(function() while true do end end) end", /Lua steps/);
    await refused("coroutine.wrap(function() while true do end end)()", /Lua steps/);
    await refused("local function f() return f() + 1 end f()", /Lua/);
    limits.luaSeconds = 0.5;
    await refused(`("a"):rep(200):find(("a*"):rep(30) .. "b")`, /seconds of Lua/);
  } finally {
    Object.assign(limits, usual);
  }
});

Deno.test("time in which the process gets no processor does not count against a script", async () => {
  const { cpuUsage } = process;
  const usual = { ...limits };
  try {
    process.cpuUsage = () => ({ user: 0, system: 0 });
    limits.luaSeconds = 0.001;
    const script = `for i = 1, 2e6 do end return { frames = { { name = "a", parent = "ROOT" } } }`;
    assert.deepEqual((await loadFixture({ "m.lua": script })).scene.paths, ["/a"]);
  } finally {
    process.cpuUsage = cpuUsage;
    Object.assign(limits, usual);
  }
});
