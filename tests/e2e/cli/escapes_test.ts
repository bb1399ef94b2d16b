// Escape codes in a file, or in its name, never reach the terminal.
import assert from "node:assert/strict";
import { tempFolder } from "../../support/folder.ts";
import { cli } from "../../support/run.ts";

/** Red, a new title, a carriage return, the one-byte form of ESC [, and a reversal of the text that follows. */
const CODES = "\x1b[31m\x1b]0;title\x07\r\x9b2J\u202e";
const IN_LUA = [...new TextEncoder().encode(CODES)].map((byte) => `\\${String(byte).padStart(3, "0")}`).join("");

const FILES = {
  "names.lua": `return {
    frames = {
      { name = "a${IN_LUA}", parent = "ROOT", visuals = { { src = "gone${IN_LUA}.obj" } } },
      { name = "b", parent = "a${IN_LUA}" },
    },
    points = { { name = "p${IN_LUA}", body = "b", point = { 0, 0, 1 } } },
  }`,
  "other.lua": `return { frames = { { name = "b", parent = "ROOT" } } }`,
  "fails.lua": `error("no${IN_LUA}\\nwarning: forged")`,
  "prints.lua": `print("hello${IN_LUA}") return { frames = { { name = "b", parent = "ROOT" } } }`,
  [`file${CODES}.obj`]: "v 0 0 0\nf 1 2 3\n",
};

const LINES = [
  ["info", "names.lua"],
  ["info", "names.lua", "--json"],
  ["pose", "names.lua"],
  ["pose", "names.lua", "--json"],
  ["trace", "names.lua", "--path", "**"],
  ["trace", "names.lua", "--path", "b", "--json"],
  ["trace", "names.lua", "--path", "b/a*"],
  ["diff", "names.lua", "other.lua"],
  ["info", "fails.lua"],
  ["info", "prints.lua"],
  ["info", `file${CODES}.obj`],
  ["convert", "other.lua", "-o", `out${CODES}.glb`],
  ["info", "other.lua", `--time=${CODES}`],
];

Deno.test("names, paths and Lua's messages are shown as text", async () => {
  using folder = tempFolder(FILES);
  const results = LINES.map((args) => [args, undefined]);
  results.push([["repl", "names.lua"], 'scene\nscene.at(0)\nscene.trace("b")\nscene.find("b/a*")\n']);
  for (const [args, stdin] of results) {
    const { stdout, stderr } = await cli([...args, ...args.includes("names.lua") ? ["--quiet"] : []], {
      cwd: folder.root,
      stdin,
    });
    const shown = stdout + stderr;
    assert.doesNotMatch(shown, /[^\P{Cc}\n]|\u202e|^warning: forged/mu, args.join(" "));
    if (args[0] !== "diff") assert.match(shown, /\\u001b\[31m/, args.join(" "));
  }

  const warned = await cli(["diff", "names.lua", "other.lua"], { cwd: folder.root });
  assert.match(warned.stderr, /only in the first: \/a\\u001b\[31m/);
  assert.doesNotMatch(warned.stderr, /[^\P{Cc}\n]|\u202e/u);

  // JSON still holds the names as they are.
  const { paths } = JSON.parse((await cli(["info", "names.lua", "--json"], { cwd: folder.root })).stdout);
  assert.equal(paths[0], `/a${CODES}`);
});
