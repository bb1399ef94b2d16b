// Time and memory at one size and at ten times that size.
import assert from "node:assert/strict";
import { tempFolder } from "../tests/support/folder.ts";
import { ROOT, run } from "../tests/support/run.ts";
import { CASES } from "./growth_cases.ts";

const MOST_GROWTH = 12;
const MOST_HELD = 3;
const ROUNDS = 3;

interface Cost {
  milliseconds: number;
  /** Bytes above the process's size before the job: the most that were resident, and those still in use after it. */
  peak: number;
  held: number;
}

async function costOf(name: string, size: number): Promise<Cost> {
  using folder = tempFolder();
  CASES[name].write?.(size, folder.root);
  const costs: Cost[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const args = ["run", "-A", "--v8-flags=--expose-gc", `${ROOT}bench/growth_cases.ts`, name, String(size)];
    const { code, stdout, stderr } = await run(Deno.execPath(), args, { cwd: folder.root });
    assert.equal(code, 0, stderr);
    costs.push(JSON.parse(stdout));
  }
  const least = (part: keyof Cost): number => Math.min(...costs.map((cost) => cost[part]));
  return { milliseconds: least("milliseconds"), peak: least("peak"), held: least("held") };
}

function judged(ratio: number, most: number): string {
  return `${ratio.toFixed(1)}x${ratio > most ? " OVER" : ""}`;
}

export async function reportGrowth(names = Object.keys(CASES)): Promise<void> {
  console.log("| what grows | sizes | time, ms | growth | peak memory, MB | growth | held over packed |");
  console.log(`|${" --- |".repeat(7)}`);
  for (const name of names) {
    const { size, packedBytes } = CASES[name];
    const small = await costOf(name, size);
    const large = await costOf(name, size * 10);
    const pair = (part: keyof Cost, unit: number): string =>
      `${(small[part] / unit).toFixed(0)}, ${(large[part] / unit).toFixed(0)} | ` +
      judged(large[part] / small[part], MOST_GROWTH);
    const sizes = [size, size * 10].map((count) => count.toLocaleString("en")).join(" to ");
    const held = packedBytes ? judged(large.held / packedBytes(size * 10), MOST_HELD) : "";
    console.log(`| ${name} | ${sizes} | ${pair("milliseconds", 1)} | ${pair("peak", 1e6)} | ${held} |`);
  }
}

if (import.meta.main) await reportGrowth(Deno.args.length > 0 ? Deno.args : undefined);
