import assert from "node:assert/strict";
import { tempFolder } from "../../support/folder.ts";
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
