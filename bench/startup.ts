// How much longer `info` takes than Deno needs to start at all.
import assert from "node:assert/strict";
import { tempFolder } from "../tests/support/folder.ts";
import { ROOT, run } from "../tests/support/run.ts";
import { type Contest, race } from "./harness.ts";
import { generatedBvh } from "./inputs.ts";

const MOST = 3;

function prepare(): Contest {
  const folder = tempFolder({ "small.bvh": generatedBvh(30), "empty.ts": "" });
  const deno = (...args: string[]) => run(Deno.execPath(), ["run", "-A", ...args], { cwd: folder.root });
  return {
    rounds: 40,
    ours: () => deno(`${ROOT}cli.ts`, "info", "small.bvh"),
    theirs: () => deno("empty.ts"),
    agree: (ours) => assert.match((ours as { stdout: string }).stdout, /j4_5/),
    [Symbol.asyncDispose]: () => Promise.resolve(folder[Symbol.dispose]()),
  };
}

export async function reportStartup(): Promise<void> {
  const { ours, theirs } = await race({ prepare });
  const ratio = ours / theirs;
  console.log(
    `Start-up: \`info\` on a small BVH takes ${ours.toFixed(0)} ms and an empty \`deno run\` ${
      theirs.toFixed(0)
    } ms: ` +
      `${ratio.toFixed(1)} times as long, ${ratio <= MOST ? "within" : "OVER"} the bound of ${MOST}.`,
  );
}

if (import.meta.main) await reportStartup();
