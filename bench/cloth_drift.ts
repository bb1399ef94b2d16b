// How far the paper's large scenes drift from ProjectiveFriction's own output, and how fast they run.
//   deno run -A bench/cloth_drift.ts FOLDER...
// Each folder holds scene.json and expected.json. The run fails if a centroid is 1 cm off within the frames that must hold.
import { compare } from "../tests/cloth/reference.ts";

for (const folder of Deno.args) {
  // Buckling is chaotic, so of the draped squares only the first frames can be held to the reference.
  const heldFrames = /square/.test(folder) ? 30 : Infinity;
  const frames = await Array.fromAsync(compare(folder, `${folder}/expected.json`));
  const { totals, state } = frames[0].solver;
  const worst = (list: typeof frames) => Math.max(0, ...list.map(({ centroid }) => centroid));
  const held = worst(frames.slice(0, heldFrames));
  const each = (total: number) => (total / state.steps).toFixed(1);
  const mm = (metres: number) => `${(1000 * metres).toPrecision(3)} mm`;
  console.log(
    `${folder}: centroid within ${mm(held)} for ${Math.min(heldFrames, frames.length)} frames, ` +
      `${mm(worst(frames))} for all ${frames.length}, ${mm(frames.at(-1)!.centroid)} at the last. ` +
      `A step: ${each(totals.obstacleMs + totals.selfMs + totals.iterationMs)} ms ` +
      `(obstacle search ${each(totals.obstacleMs)}, self-contact search ${each(totals.selfMs)})`,
  );
  if (!(held < 0.01)) Deno.exitCode = 1;
}
