import assert from "node:assert/strict";
import { limits, load } from "../../../mod.ts";
import { assertRefused } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { loadFixture } from "../../support/meshup.ts";
import { cli, run } from "../../support/run.ts";

const MODEL = `\nreturn { frames = { { name = "a", parent = "ROOT" } } }`;

const PROGRAM = String.raw`
print(65536 * 65536, 2^53, 7 / 2, 1e15, 1e-5, 123456789012, 10 / 2, -7 % 3, 1 / 0, 0.1 + 0.2, (#"abc") ^ 40)
print("n" .. 1, "n" .. 4 / 2, "10" + 5, tostring(3), table.concat({ 1, 2.5, 2^31 }, ","), math.floor(2^40 + 0.5))
print(string.format("%d %s %5.2f %s", 3.7, 4, 1 / 3, 2^32), ("x"):rep(2.9), ("hello"):sub(2.0, 3), tonumber("0x10"))
for i in ipairs { 0 } do print(i * 65536 * 65536) end
for k in pairs { [70000] = 0 } do print(k * k) end
print(unpack { 1, 2 }, math.pow(2, 10), math.mod(7, 4), table.getn { 1, 2 }, table.maxn { [5] = 1 }, math.log10(1000))
print(math.atan2(1, -1), math.ldexp(3, 4), math.frexp(8), math.tanh(0.5), math.cosh(1), math.fmod(-7, 4), math.huge)
for word in string.gfind("a b", "%a") do io.write(word, 1, "\n") end
for cell in ("a,,b"):gmatch("[^,]*") do print(cell) end for at, c in ("^x^y"):gmatch("()^(.)") do print(at, c) end
print(math.atan(1, 2))
local goto = "a\_b\q" print(goto, [[\q]], _VERSION)
local f = loadstring("return x") setfenv(f, { x = 5 }) print(f(), getfenv(f).x, x)
local list = {} table.insert(list, 3, "c") print(list[3], table.remove({}))
print(require("parts.leg").length, require("parts.leg") == package.loaded["parts.leg"], dofile("size.lua"))
require "old" print(old.twice(4), twice)
for line in io.lines("data.txt") do print(line) end
local file = io.open("data.txt") print(file:read("*n", "*n", "*l", "*a")) print((io.open("none.txt")))
print(debug.getinfo(1).source, debug.getinfo(1, "l").currentline, select("#", ...))
print(coroutine.wrap(function(a) coroutine.yield(a * 2) end)(21), pcall(error, "oops"))
`;

Deno.test("a script prints, to standard error, what the real Lua 5.1 prints", async () => {
  using folder = tempFolder({
    "model.lua": PROGRAM + MODEL,
    "parts/leg.lua": "return { length = 0.4 }",
    "size.lua": "return 1, 2",
    "old.lua": "module(..., package.seeall)\nfunction twice(x) return math.abs(x) * 2 end",
    "data.txt": "1.5 -2\nlast",
  });
  const real = await run("lua5.1", ["model.lua"], { cwd: folder.root });
  const ours = await cli(["pose", "model.lua", "--json"], { cwd: folder.root });
  assert.deepEqual([real.code, ours.code], [0, 0], real.stderr + ours.stderr);
  assert.equal(ours.stderr, real.stdout);
  assert.deepEqual(Object.keys(JSON.parse(ours.stdout)[0].world), ["/a"]);
});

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
  const attempt = (script) => load(folder.write("model/m.lua", script + MODEL)), made = folder.path("model/made");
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

  const warnings = [],
    script = `return { frames = { { name = "a", parent = "ROOT", visuals = { { src = "../outside.obj" } } } } }`;
  const scene = await load(folder.write("model/m.lua", script), { onWarning: (message) => warnings.push(message) });
  assert.match(warnings[0], /may not read outside/);
  assert.ok(scene.at(0).bounds().max[0] < 1);
});

Deno.test("a runaway script ends in an error, even inside pcall or a pattern", async () => {
  const refused = (script, message) => assertRefused(() => loadFixture({ "m.lua": script }), message),
    usual = { ...limits };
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
