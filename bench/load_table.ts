// A MeshUp animation from the disk to keys that are ready to play, against a CSV parser that only makes numbers.
import assert from "node:assert/strict";
import { inferSchema, initParser } from "npm:udsv@0.7.3";
import { Euler, Quaternion } from "../lib/deps/three.ts";
import { readMeshUpAnimation } from "../lib/formats/meshup/animation.ts";
import { readContext } from "../lib/formats/read_context.ts";
import { InputFile } from "../lib/io/input.ts";
import type { Clip } from "../lib/model/clip.ts";
import { assertClose } from "../tests/support/assert.ts";
import { tempFolder } from "../tests/support/folder.ts";
import { type Contest, report, type Row } from "./harness.ts";
import { meshupMotion } from "./inputs.ts";

const ROWS = 100_000;

async function prepare(): Promise<Contest> {
  const texts = meshupMotion(ROWS);
  const folder = tempFolder({ "chain.lua": texts.model, "motion.csv": texts.motion });
  const context = readContext({});
  const model = await context.readModel(new InputFile(folder.path("chain.lua")));
  return {
    ours: () => readMeshUpAnimation(new InputFile(folder.path("motion.csv")), model, context),
    theirs() {
      const text = Deno.readTextFileSync(folder.path("motion.csv"));
      return initParser(inferSchema(text, { header: () => [] })).typedArrs(text);
    },
    agree(ours, theirs) {
      const { motions } = ours as Clip;
      const table = theirs as number[][];
      const root = motions[0].translation!;
      assert.deepEqual([root.times.length, table.length], [ROWS, ROWS]);
      for (let row = 0; row < ROWS; row += 997) {
        assertClose([root.times[row], ...root.values.subarray(row * 3, row * 3 + 3)], table[row].slice(0, 4), 0);
        motions.slice(1).forEach(({ rotation }, joint) => {
          const [z, y, x] = table[row].slice(4 + joint * 3);
          const expected = new Quaternion().setFromEuler(new Euler(x, y, z, "ZYX"));
          assertClose(rotation!.values.subarray(row * 4, row * 4 + 4), expected.toArray());
        });
      }
    },
    [Symbol.asyncDispose]: () => Promise.resolve(folder[Symbol.dispose]()),
  };
}

export const rows: Row[] = [
  { work: "load an animation of 100,000 rows and 40 columns", peer: "udsv, to numbers", floor: 1, goal: 2, prepare },
];

if (import.meta.main) await report(rows);
