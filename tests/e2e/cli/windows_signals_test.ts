// Windows is played by stand-ins for its signals and for kernel32.dll.
import assert from "node:assert/strict";
import { tempFolder } from "../../support/folder.ts";
import { run } from "../../support/run.ts";

const url = (name) => JSON.stringify(new URL(`../../../lib/io/${name}`, import.meta.url));
const WINDOWS = `
  Deno.build = { ...Deno.build, os: "windows" };
  const listeners = {};
  Deno.addSignalListener = (signal, listener) => listeners[signal] = listener;
  Deno.removeSignalListener = (signal) => delete listeners[signal];
  Deno.kill = () => Deno.exit(1);
`;

async function runOnWindows(code) {
  using folder = tempFolder({ "script.js": WINDOWS + code });
  const result = await run(Deno.execPath(), ["run", "-A", "--quiet", "script.js"], { cwd: folder.root });
  return { ...result, files: folder.list() };
}

Deno.test("on Windows, each stop signal removes the file that is being written", async () => {
  for (const [signal, number] of Object.entries({ SIGHUP: 1, SIGINT: 2, SIGTERM: 15, SIGBREAK: 21 })) {
    const { code, files } = await runOnWindows(`
      const { writeOutput } = await import(${url("output.ts")});
      function* rows() {
        yield "half";
        listeners.${signal}();
      }
      await writeOutput("out.csv", rows());
    `);
    assert.deepEqual({ code, files }, { code: 128 + number, files: ["script.js"] });
  }
});

Deno.test("on Windows, the watcher ends a computation with the signal's own exit code", async () => {
  for (const [signal, expected] of [["SIGINT", 130], ["SIGBREAK", 149]]) {
    const { code, stderr } = await runOnWindows(`
      const kernel32 = {
        GetCurrentProcess: () => "this process",
        TerminateProcess: (process, code) => process === "this process" && Deno.exit(code),
      };
      Deno.dlopen = (name) => ({ "kernel32.dll": { symbols: kernel32 } })[name];
      await import(${url("interrupt_watcher.ts")});
      globalThis.Worker = class {
        postMessage = (data) => self.onmessage({ data });
      };
      (await import(${url("interrupt.ts")})).watchInterrupts();
      listeners.${signal}();
    `);
    assert.equal(code, expected, stderr);
    assert.match(stderr, /interrupted/);
  }
});
