// Runs a release's command lines, and compares what they give with what the release gave.
import assert from "node:assert/strict";
import { cpSync, readdirSync } from "node:fs";
import { tempFolder } from "../../support/folder.ts";
import { cli, ROOT, run } from "../../support/run.ts";

export const RELEASES_FOLDER = `${ROOT}tests/e2e/release/`;

/** The versions that have a folder here. */
export const RELEASES = readdirSync(RELEASES_FOLDER).filter((name) => /^\d/.test(name));

/** A temporary folder with a release's inputs and, if asked, the files that it stored. */
export function workFolder(release, { stored = false } = {}) {
  const folder = tempFolder();
  cpSync(`${RELEASES_FOLDER}${release}/inputs`, folder.root, { recursive: true });
  if (stored) cpSync(`${RELEASES_FOLDER}${release}/stored`, folder.path("stored"), { recursive: true });
  return folder;
}

/** The arguments for `sh` that run a command line. */
export function shellArguments(line) {
  return ["-c", `exec "$0" run -A --quiet "$1" ${line}`, Deno.execPath(), `${ROOT}cli.ts`];
}

export function runLine(line, folder) {
  return run("sh", shellArguments(line), { cwd: folder.root });
}

/** JSON as its value, and any other text as a list of its words and numbers. */
function parseOutput(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text.split(/[\s,;]+/).filter(Boolean).map((word) => isNaN(word) ? word : Number(word));
  }
}

/** What a program that runs this line can rely on: the exit code, the output, and the names of the new files. */
export async function outcomeOf(line, folder) {
  const before = new Set(readdirSync(folder.root, { recursive: true }));
  const { code, stdout } = await runLine(line, folder);
  const files = readdirSync(folder.root, { recursive: true }).filter((name) => !before.has(name)).sort();
  return { code, output: parseOutput(stdout), files };
}

/** A command's flags, from its help: `--size` is "--size <>" if it takes a value, and "--size []" if it may. */
export async function flagsOf(command) {
  const { stdout } = await cli([command, "--help"]);
  const lines = stdout.matchAll(/^ {2}(-[\w-]+(?:, --[\w-]+)?)(?: ([<[]))?/gm);
  const flags = [...lines].flatMap(([, names, bracket]) =>
    names.split(", ").map((name) => name + ({ "<": " <>", "[": " []" }[bracket] ?? ""))
  );
  return flags.filter((flag) => !["-h", "--help"].includes(flag));
}

/** Objects may gain keys, and numbers may differ by rounding. Nothing else may change. */
export function assertKept(actual, recorded, where) {
  if (typeof recorded === "number") {
    const isClose = typeof actual === "number" && Math.abs(actual - recorded) <= 1e-6 * Math.max(1, Math.abs(recorded));
    assert.ok(isClose, `${where} is ${actual}, and was ${recorded}`);
  } else if (typeof recorded === "object" && recorded !== null) {
    assert.equal(typeof actual, "object", `${where} is ${actual}`);
    assert.equal(Array.isArray(actual) && actual.length, Array.isArray(recorded) && recorded.length, `${where}.length`);
    for (const [key, value] of Object.entries(recorded)) assertKept(actual?.[key], value, `${where}.${key}`);
  } else {
    assert.equal(actual, recorded, where);
  }
}

/** The commands that a list of lines uses. */
export function commandsIn(lines) {
  return [...new Set(lines.map((line) => line.split(" ")[0]))];
}
