// A whole cloth iteration against Eigen's solve alone, on the same matrix. Needs g++ and Debian's libeigen3-dev.
// Both sides count processor time, ours with the threads of the compiler and the garbage collector.
import process from "node:process";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { prepare } from "../lib/cloth/simulate.ts";
import { Dynamics } from "../lib/cloth/solver/dynamics.ts";
import { systemMatrix } from "../lib/cloth/solver/fabric.ts";
import { assertClose } from "../tests/support/assert.ts";
import { solve } from "../tests/support/cloth_scenes.ts";
import { sheetOnSphere } from "./cloth_sheet.ts";
import { type Contest, report, type Row } from "./harness.ts";

const STEPS = 7;

async function startEigen(folder: string) {
  const source = fileURLToPath(new URL("cloth_eigen.cpp", import.meta.url));
  const program = `${folder}/eigen`;
  const args = ["-O3", "-march=native", "-DNDEBUG", "-I/usr/include/eigen3", source, "-o", program];
  const build = await new Deno.Command("g++", { args, stderr: "inherit" }).output();
  if (!build.success) throw new Error("cannot build the peer: install g++ and libeigen3-dev");
  const child = new Deno.Command(program, { stdin: "piped", stdout: "piped" }).spawn();
  const input = child.stdin.getWriter();
  const lines = createInterface({ input: Readable.from(child.stdout) })[Symbol.asyncIterator]();
  return {
    async ask(text: string): Promise<number[]> {
      await input.write(new TextEncoder().encode(`${text}\n`));
      return (await lines.next()).value.split(" ").map(Number);
    },
    close: () => input.close().then(() => child.status),
  };
}

async function contest(): Promise<Contest> {
  const { solver, settings: { parameters } } = await prepare(sheetOnSphere(71));
  const { fabric } = solver;
  const held = new Uint8Array(fabric.size);
  const { starts, columns, values } = systemMatrix(fabric, parameters.timestep, held);
  const entries = [...held.keys()].flatMap((row) =>
    Array.from(
      columns.subarray(starts[row], starts[row + 1]),
      (column, k) => `${row} ${column} ${values[starts[row] + k]}`,
    )
  );
  const right = fabric.rest.map((_, i) => Math.sin(i));
  const folder = Deno.makeTempDirSync();
  const eigen = await startEigen(folder);
  const solution = await eigen.ask(`${fabric.size} ${entries.length}\n${entries.join("\n")}\n${right.join(" ")}`);
  // The sheet is timed as it lies on the sphere, with its contacts, and not in free fall.
  for (let i = 0; i < 140; i++) solver.step();
  return {
    rounds: 20,
    ours() {
      const start = process.cpuUsage();
      for (let i = 0; i < STEPS; i++) solver.step();
      const { user, system } = process.cpuUsage(start);
      return { milliseconds: (user + system) / 1000 / STEPS / parameters.localGlobal };
    },
    theirs: async () => ({ milliseconds: (await eigen.ask("35"))[0] }),
    agree: () => assertClose(solve(new Dynamics(fabric, parameters.timestep, held), right), solution, 1e-9),
    async [Symbol.asyncDispose]() {
      await eigen.close();
      Deno.removeSync(folder, { recursive: true });
    },
  };
}

export const rows: Row[] = [{
  work: "a cloth iteration of a 71x71 sheet on a sphere, with its share of the collision search",
  peer: "Eigen's SimplicialLDLT solve alone",
  floor: 1.7,
  goal: 5,
  prepare: contest,
}];

if (import.meta.main) await report(rows);
