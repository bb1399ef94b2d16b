// A program or a command line that was written against a release keeps working.
import assert from "node:assert/strict";
import * as exported from "../../../mod.ts";
import { run } from "../../support/run.ts";
import { start, virtualScreen } from "../../support/screen.ts";
import * as support from "./support.ts";

for (const release of support.RELEASES) {
  const { FOR_PROGRAMS, FOR_WINDOWS, LOOKS } = await import(`./${release}/commands.ts`);
  const recorded = JSON.parse(Deno.readTextFileSync(`${support.RELEASES_FOLDER}${release}/recorded.json`));
  const program = `${support.RELEASES_FOLDER}${release}/program.ts`;

  Deno.test(`${release}: the program uses every export, and the command lines every flag`, () => {
    const source = Deno.readTextFileSync(program);
    const body = source.slice(source.lastIndexOf('mod.ts";'));
    assert.deepEqual(recorded.values.filter((name) => !new RegExp(`\\b${name}\\b`).test(body)), []);
    assert.deepEqual(recorded.types.filter((name) => !new RegExp(`arcstack\\.${name}\\b`).test(body)), []);
    for (const [command, flags] of Object.entries(recorded.flags)) {
      const lines = [...FOR_PROGRAMS, ...FOR_WINDOWS].filter((line) => line.startsWith(`${command} `)).join(" ");
      const isUsed = (flag) => new RegExp(` ${flag}${flag.startsWith("--") ? "( |$)" : ""}`).test(lines);
      assert.deepEqual(flags.map((flag) => flag.split(" ")[0]).filter((flag) => !isUsed(flag)), [], command);
    }
  });

  Deno.test(`${release}: the program passes the type check and runs`, async () => {
    await using screen = await virtualScreen();
    using folder = support.workFolder(release);
    const args = ["run", "-A", "--quiet", "--check", "--unstable-webgpu", program];
    const { code, stdout, stderr } = await run(Deno.execPath(), args, { cwd: folder.root, env: screen.env });
    assert.equal(code, 0, stderr);
    assert.match(stdout, /scene\.rmul/);
  });

  Deno.test(`${release}: each command still lists its flags`, async () => {
    for (const [command, flags] of Object.entries(recorded.flags)) {
      const today = await support.flagsOf(command);
      assert.deepEqual(flags.filter((flag) => !today.includes(flag)), [], command);
    }
  });

  Deno.test(`${release}: each command line gives its exit code, its output and its files`, async () => {
    using folder = support.workFolder(release);
    assert.deepEqual(FOR_PROGRAMS, Object.keys(recorded.outcomes));
    for (const line of FOR_PROGRAMS) {
      support.assertKept(await support.outcomeOf(line, folder), recorded.outcomes[line], `"${line}"`);
    }
  });

  Deno.test(`${release}: the flags for pictures mean what their options mean`, async () => {
    using folder = support.workFolder(release);
    const post = await exported.load(...["post.lua", "slide.csv", "push.ff"].map(folder.path));
    for (const { flags, options } of LOOKS) {
      await support.runLine(`render post.lua slide.csv push.ff ${flags} -o flags.png`, folder);
      await post.render(folder.path("options.png"), options);
      assert.deepEqual(
        Deno.readFileSync(folder.path("flags.png")),
        Deno.readFileSync(folder.path("options.png")),
        flags,
      );
    }
  });

  Deno.test(`${release}: each command line for a window opens one`, async () => {
    await using screen = await virtualScreen();
    using folder = support.workFolder(release);
    for (const line of FOR_WINDOWS) {
      await using app = start("sh", support.shellArguments(line), { cwd: folder.root, env: screen.env });
      const window = await screen.window(() => app.stderr);
      await window.key("Escape");
      assert.equal((await app.ended()).code, 0, app.stderr);
    }
  });
}
