// Prints the tables of docs/performance.md. Each part runs in a process of its own, so that none warms up another.
import { cpus, totalmem } from "node:os";
import { gpuDevice } from "../lib/render/gpu/device.ts";
import { ROOT } from "../tests/support/run.ts";

const CONTESTS = ["pose", "deform", "load_meshes", "load_table", "draw", "cloth"];
const OTHERS = ["cloth_sheet", "live", "startup", "growth"];

async function runPart(name: string): Promise<void> {
  const args = [
    "run",
    "-A",
    "--quiet",
    "--unstable-webgpu",
    ...name === "live" ? ["--v8-flags=--expose-gc"] : [],
    `${ROOT}bench/${name}.ts`,
  ];
  if (!(await new Deno.Command(Deno.execPath(), { args }).spawn().status).success) Deno.exitCode = 1;
}

const parts = [...CONTESTS, ...OTHERS];
const chosen = Deno.args.length > 0 ? Deno.args : parts;
if (!chosen.every((name) => parts.includes(name))) {
  console.error(`usage: deno task bench [${parts.join(" | ")}]...`);
  Deno.exit(2);
}
const adapter = await gpuDevice().then(({ adapterInfo }) => adapterInfo.description, () => "no GPU adapter");
console.log(
  `${cpus()[0].model}, ${navigator.hardwareConcurrency} cores, ${Math.round(totalmem() / 2 ** 30)} GiB; ` +
    `Deno ${Deno.version.deno} on ${Deno.build.os}; ${adapter}\n`,
);
if (chosen.some((name) => CONTESTS.includes(name))) {
  console.log(`| work | peer | arcstack | peer's time | ratio | floor, goal |\n|${" --- |".repeat(6)}`);
}
for (const name of parts.filter((name) => chosen.includes(name))) {
  if (OTHERS.includes(name)) console.log();
  await runPart(name);
}
