// Writes a release's recorded.json and stored/ with the code of this checkout. Run it once, when that release is made:
// deno run -A tests/e2e/release/record.ts VERSION
import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import * as exported from "../../../mod.ts";
import { ROOT, run } from "../../support/run.ts";
import { commandsIn, flagsOf, outcomeOf, RELEASES_FOLDER, runLine, workFolder } from "./support.ts";

const [release] = Deno.args;
const target = RELEASES_FOLDER + release;
assert.ok(!existsSync(`${target}/recorded.json`), `${release} is recorded already, and a record is never made again`);
const { FOR_PROGRAMS, FOR_WINDOWS, STORED } = await import(`./${release}/commands.ts`);
using folder = workFolder(release);

const { stdout } = await run(Deno.execPath(), ["doc", "--quiet", "--json", "mod.ts"]);
const { symbols } = JSON.parse(stdout).nodes[new URL(`file://${ROOT}mod.ts`).href];
const names = symbols.filter(({ declarations }) => declarations[0].declarationKind === "export").map(({ name }) =>
  name
);
const recorded = { values: Object.keys(exported), types: names.filter((name) => !(name in exported)).sort() };

recorded.flags = {};
for (const command of commandsIn([...FOR_PROGRAMS, ...FOR_WINDOWS])) recorded.flags[command] = await flagsOf(command);

recorded.outcomes = {};
for (const line of FOR_PROGRAMS) recorded.outcomes[line] = await outcomeOf(line, folder);

for (const line of STORED.written) {
  const { code, stderr } = await runLine(line, folder);
  assert.equal(code, 0, stderr);
}
cpSync(folder.path("stored"), `${target}/stored`, { recursive: true });
Deno.writeTextFileSync(`${target}/recorded.json`, `${JSON.stringify(recorded, null, 1).replace(/\n {4,}/g, " ")}\n`);
