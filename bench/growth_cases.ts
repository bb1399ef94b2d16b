// The jobs of the growth table. Each writes its input for a size, and then, in a process of its own, loads and plays it.
import { load, rotateZ, Scene, translate } from "../mod.ts";
import { lines, meshupMotion } from "./inputs.ts";
import { objText, writeBakeXml } from "./load_meshes_inputs.ts";

export interface GrowthCase {
  /** The smaller of the two sizes. */
  size: number;
  write?(size: number, folder: string): void;
  /** Runs in the folder that was written. */
  run(size: number): Scene | Promise<Scene>;
  /** The bytes of the input's numbers when packed, for the cases that have a bound on the memory held. */
  packedBytes?(size: number): number;
}

const BAKE_VERTICES = 1000;

function play(scene: Scene, poses: number, use = (_pose: ReturnType<Scene["at"]>): unknown => undefined): Scene {
  const pose = scene.at(0);
  for (let i = 0; i < poses; i++) use(scene.at(scene.duration * i / poses, pose));
  return scene;
}

function binaryTree(nodes: number): Scene {
  const scene = new Scene().frame("/n0");
  const matrix = translate(0, 0, 1);
  for (let i = 1; i < nodes; i++) scene.frame(`n${(i - 1) >> 1}/n${i}`, { matrix });
  return scene;
}

function writeChain(rows: number, folder: string): void {
  const { model, motion } = meshupMotion(rows);
  Deno.writeTextFileSync(`${folder}/chain.lua`, model);
  Deno.writeTextFileSync(`${folder}/motion.csv`, motion);
}

export const CASES: Record<string, GrowthCase> = {
  nodes: { size: 20_000, run: (nodes) => play(binaryTree(nodes), 100) },
  keys: {
    size: 50_000,
    write: writeChain,
    run: async (rows) => play(await load("chain.lua", "motion.csv"), rows),
    packedBytes: (rows) => rows * 40 * 8,
  },
  vertices: {
    size: 100_000,
    write: (vertices, folder) => Deno.writeTextFileSync(`${folder}/sheet.obj`, objText(Math.round(vertices ** 0.5))),
    run: async () => play(await load("sheet.obj"), 10, (pose) => pose.vertices("*")),
  },
  operations: {
    size: 20_000,
    run(operations) {
      const scene = binaryTree(1000);
      for (let i = 0; i < operations; i++) scene.rmul(`n${i % 1000}`, rotateZ(i));
      return play(scene, 100);
    },
  },
  "script frames": {
    size: 5000,
    write(frames, folder) {
      writeChain(1, folder);
      const frame = (index: number): string =>
        `start ${index}; clean;\n${lines(4, (i) => `anim f${i}/f${i + 1} matrix rmul rot 0 ${index} 0;`)}end;`;
      Deno.writeTextFileSync(`${folder}/script.rt`, lines(frames, frame));
    },
    run: async (frames) => play(await load("chain.lua", "script.rt"), frames),
  },
  "cached frames": {
    size: 200,
    write: (frames, folder) => writeBakeXml(`${folder}/bake.xml`, { vertices: BAKE_VERTICES, frames }),
    run: async (frames) => play(await load("bake.xml"), frames, (pose) => pose.vertices("*")),
    packedBytes: (frames) => frames * BAKE_VERTICES * 3 * 4,
  },
};

async function heldBytes(): Promise<number> {
  // Buffers are freed by a background thread, some time after they are collected.
  for (let round = 0; round < 3; round++) {
    (globalThis as unknown as { gc(): void }).gc();
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  const { heapUsed, external } = Deno.memoryUsage();
  return heapUsed + external;
}

/** From Linux's own accounts; NaN elsewhere. */
function residentBytes(kind: "VmRSS" | "VmHWM"): number {
  if (Deno.build.os !== "linux") return NaN;
  return 1024 * Number(new RegExp(`${kind}:\\s*(\\d+)`).exec(Deno.readTextFileSync("/proc/self/status"))?.[1]);
}

if (import.meta.main) {
  const [name, size] = Deno.args;
  const heldBefore = await heldBytes();
  const resident = residentBytes("VmRSS");
  const start = performance.now();
  const scene = await CASES[name].run(Number(size));
  const milliseconds = performance.now() - start;
  const peak = residentBytes("VmHWM") - resident;
  const held = await heldBytes() - heldBefore;
  console.log(JSON.stringify({ milliseconds, peak, held, duration: scene.duration }));
}
