import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { ROOT } from "../support/run.ts";

// Users run without our lock file, so a range would give them code that we have not tested.
Deno.test("every dependency is named with an exact version", () => {
  for (const name of readdirSync(`${ROOT}lib/deps`)) {
    const specifiers = Deno.readTextFileSync(`${ROOT}lib/deps/${name}`).match(/(?<=")(npm|jsr):[^"]+/g);
    assert.ok(specifiers, `${name} imports no package`);
    for (const specifier of specifiers) assert.match(specifier, /@\d+\.\d+\.\d+(\/|$)/);
  }
});
