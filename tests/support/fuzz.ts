import assert from "node:assert/strict";
import { ArcstackError } from "../../lib/base/errors.ts";
import { runsToTry } from "./quick.ts";

const SCALE = Number(Deno.env.get("ARCSTACK_FUZZ_SCALE") ?? 1);
const TOKENS = [
  "-1",
  "0",
  "1e999",
  "4000000000",
  "NaN",
  "0.5",
  "",
  "{",
  "}",
  '"',
  ";",
  ",",
  "\n",
  "/",
  "<",
  "__proto__",
];

/** A seeded generator of numbers from 0 up to 1. */
export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

function mutate(text, pick) {
  const at = pick(text.length);
  const replaceOne = (pattern, replace) => {
    const found = [...text.matchAll(pattern)];
    const match = found[pick(found.length)];
    return match
      ? text.slice(0, match.index) + replace(match[0], found) + text.slice(match.index + match[0].length)
      : text;
  };
  const token = TOKENS[pick(TOKENS.length)];
  const mutations = [
    () => text.slice(0, at),
    () => text.slice(0, at) + String.fromCharCode(pick(256)) + text.slice(at + 1),
    () => text.slice(0, at & ~3) + "\xff\xff\xff\x7f" + text.slice((at & ~3) + 4),
    () => text.slice(0, at) + text.slice(at + 1 + pick(20)),
    () => text.slice(0, at) + token + text.slice(at),
    () => replaceOne(/[-\d.]+/g, () => token),
    () => replaceOne(/\w+/g, (_, words) => words[pick(words.length)][0]),
    () => replaceOne(/.*\n/g, (line) => line.repeat(pick(3))),
  ];
  return mutations[pick(mutations.length)]();
}

/**
 * Gives `read` seeded mutations of a sample, as bytes. Only our own error may come out. ARCSTACK_FUZZ_SCALE multiplies
 * the number of runs.
 */
export async function fuzz(sample, read, { runs = 200, seed = 1 } = {}) {
  const bytes = typeof sample === "string" ? new TextEncoder().encode(sample) : sample;
  const original = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  await read(bytes);
  const random = seededRandom(seed);
  const pick = (count) => Math.floor(random() * count);
  let refused = 0;
  for (let run = 0; run < runsToTry(runs * SCALE); run++) {
    let text = original;
    for (let count = 1 + pick(3); count > 0; count--) text = mutate(text, pick);
    try {
      await read(Uint8Array.from(text, (character) => character.charCodeAt(0)));
    } catch (error) {
      if (error instanceof ArcstackError) refused++;
      else assert.fail(`run ${run} threw ${error.stack}\non ${JSON.stringify(text.slice(0, 3000))}`);
    }
  }
  assert.ok(refused > 0, "no mutation was refused: is the reader being run?");
  if (SCALE !== 1) console.log(`fuzzed ${runs * SCALE} inputs, ${refused} refused`);
}
