// Random programs, run by us and by the real Lua 5.1.
import assert from "node:assert/strict";
import { fc } from "../../support/fast_check.ts";
import { tempFolder } from "../../support/folder.ts";
import { cli, run } from "../../support/run.ts";

const SCALE = Number(Deno.env.get("ARCSTACK_FUZZ_SCALE") ?? 1);

/** One of the forms, with N, S and T replaced by a number, a string and a table. */
function filled(tie, forms) {
  return fc.constantFrom(...forms).chain((form) =>
    fc.tuple(...form.split(/\b([NST])\b/).map((part) => /^[NST]$/.test(part) ? tie(part) : fc.constant(part)))
  ).map((parts) => parts.join(""));
}

// Multiples of pi keep exact ties, which C and JavaScript round differently, out of string.format.
// deno-fmt-ignore
const FORMS = {
  N: [
    ["i", "x", "0", "1", "2", "3", "7", "0.5", "0.1", "1e3", "65536", "2147483647", "4294967296", "0xff", "(#t)", "t[2]"],
    ["(N + N)", "(N - N)", "(N * N)", "(N / 3)", "(N % 7)", "(0 - N)", "(- x)", "(N ^ 2)", "(#(S))", "(#(T))", "(N % 0.1)", "math.floor(N)",
      "math.ceil(N)", "math.abs(N)", "math.max(N, N)", "math.min(N, N)", "math.fmod(N, 5)", "(math.modf(N))",
      "(tonumber(S) or 1)", "('12' * N)", "select('#', N, S)", "(N < N and N or N)", "(S):len()", "((S):byte() or 0)",
      "((S):find('1', 1, true) or 0)", "table.maxn(T)", "((T)[N] and 1 or 0)", "math.sqrt(math.abs(N))"],
  ],
  S: [
    ["s", "'leg'", "''", "'1.50'", "'a_b c'"],
    ["(S .. N)", "(N .. S)", "(S .. N .. S .. N)", "tostring(N)", "(S):upper()", "(S):sub(2, -2)", "(S):rep(2)",
      "('%s|%.3f|%5s'):format(N, N % 9 * math.pi, S)", "('%02d'):format(N % 100)", "table.concat(T, S)", "type(N)",
      "((S):gsub('%d', N))", "((S):gsub('%d+', function(d) return #d * N end))", "((S):match('%d+') or S)",
      "('%g'):format(N * math.pi)", "('%.2e'):format(N * math.pi)", "('%+012.3E|%-9.3g|%%e|%.17g'):format(N * math.pi, N * math.pi, N % 9 * math.pi)",
      "('%x'):format(N % 4096)", "('%d'):format(N % 1e12)"],
  ],
  T: [["t", "{}"], ["{ N, N, N }", "{ S, N }", "{ unpack(T) }", "{ [1] = N, [2] = S, key = N }"]],
};

// deno-fmt-ignore
const STATEMENTS = [
  "return N", "return S", "return N == N, S < S", "local f = {} for i = 1, 3 do f[i] = { name = S .. i } end return f[3].name",
  "local r = '' for k = 2, N % 3, -0.5 do r = r .. k end return r", "local r = '' for k, v in ipairs(T) do r = r .. k .. v end return r",
  "local u = { N, N, N } table.sort(u) return u[1], u[3]", "local u = { S } table.insert(u, 1, N) return table.remove(u), #u",
  "local u = {} u[N] = S for k, v in pairs(u) do return k * k, v end", "local a, b = S, N return (function(...) return a .. b .. select(2, ...) end)(N, N)",
  "local u = setmetatable({}, { __index = function(_, k) return k .. N end, __mul = function(_, b) return b + N end }) return u[N], u * N",
];

const { statement } = fc.letrec((tie) => ({
  ...Object.fromEntries(
    Object.entries(FORMS).map(([kind, [leaves, forms]]) => [
      kind,
      fc.oneof({ maxDepth: 3, depthIdentifier: "lua" }, fc.constantFrom(...leaves), {
        arbitrary: filled(tie, forms),
        weight: 3,
      }),
    ]),
  ),
  statement: filled(tie, STATEMENTS),
}));

async function compare(statements) {
  const program = statements.map((body) =>
    `print(pcall(function(i, x, s, t) ${body} end, 4, -2.5, "n7", { 3, 1.5 }));`
  );
  using folder = tempFolder({
    "m.lua": `${program.join("\n")}\nreturn { frames = { { name = "a", parent = "ROOT" } } }`,
  });
  const real = await run("lua5.1", ["m.lua"], { cwd: folder.root });
  const ours = await cli(["pose", "m.lua", "--limit", "luaSeconds=600"], { cwd: folder.root });
  assert.deepEqual([real.code, ours.code], [0, 0], ours.stderr.slice(-500));
  // The sign of a zero depends on how Lua 5.1 pools its constants, so it is left out.
  const [expected, found] = [real.stdout, ours.stderr].map((text) => text.split("\n"));
  const differences = statements.map((body, i) => ({ body, expected: expected[i], found: found[i] }))
    .filter(({ expected, found }) => expected !== found && !/-0(?![.\d]*[1-9])/.test(expected + found));
  assert.deepEqual(differences.sort((a, b) => a.body.length - b.body.length).slice(0, 12), []);
}

Deno.test("random arithmetic, strings and tables give what the real Lua 5.1 gives", async () => {
  // In batches, because what a model may print is limited.
  for (let seed = 0; seed < 2 * SCALE; seed++) await compare(await fc.sample(statement, { numRuns: 600, seed }));
});
