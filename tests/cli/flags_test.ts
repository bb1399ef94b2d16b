// The command line's parsing, with no process.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { withInputFlags } from "../../lib/cli/flags.ts";
import { loadOptions } from "../../lib/cli/input.ts";
import { Command } from "../../lib/deps/commander.ts";
import { fc } from "../support/fast_check.ts";
import { ROOT } from "../support/run.ts";

function parse(...args) {
  const command = new Command("test").exitOverride().configureOutput({ writeErr() {} });
  return withInputFlags(command).parse(args, { from: "user" }).opts();
}

Deno.test("times are gathered in order from lists and from repeated flags", () => {
  const time = fc.integer({ min: -999, max: 999 }).map((eighths) => eighths / 8);
  const lists = fc.array(fc.array(time, { minLength: 1 }), { minLength: 1 });
  fc.assert(fc.property(lists, (lists) => {
    const flags = parse(...lists.map((times) => `--time=${times}`));
    assert.deepEqual(flags.time, lists.flat());
  }));
});

Deno.test("flags become options, and only those that were given", () => {
  assert.deepEqual(loadOptions(parse("--json")), {});
  assert.deepEqual(loadOptions(parse("--object", "a", "--object", "b")), { objects: ["a", "b"] });
});

Deno.test("a wrong value, an unknown limit and flags that clash are refused", () => {
  assert.throws(() => parse("--time", "soon"), /Expected/);
  assert.throws(() => parse("--limit", "nodez=5"), /Did you mean "nodes"/);
  assert.throws(() => parse("--time", "1", "--frame", "2"), /cannot be used with/);
});

Deno.test("every command can be defined, and explains each of its flags", async () => {
  const defined = [];
  for (const file of readdirSync(`${ROOT}lib/cli/commands`)) {
    const { define } = await import(`../../lib/cli/commands/${file}`);
    // The other files there hold parts of commands.
    if (!define) continue;
    const command = new Command(file);
    define(command);
    defined.push(file);
    for (const option of command.createHelp().visibleOptions(command)) {
      assert.ok(option.description, `${file}: ${option.flags}`);
    }
  }
  assert.ok(defined.length >= 12, defined.join());
});
