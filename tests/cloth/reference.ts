import { prepare } from "../../lib/cloth/simulate.ts";
import { InputFile } from "../../lib/io/input.ts";
import { boundsOf } from "../../lib/mesh/bounds.ts";
import { distance, mean, rows } from "../support/cloth_scenes.ts";

/** Where the original's result depends on the order of its broad phase, there is one made in index order. */
export function referenceFile(folder, name) {
  const ordered = name.replace(".", "_index_order.");
  return `${folder}/${[...Deno.readDirSync(folder)].some((entry) => entry.name === ordered) ? ordered : name}`;
}

/** Runs a folder's scene.json, and yields for each frame how far its centroid and box are from the original's. */
export async function* compare(folder, expected = referenceFile(folder, "expected.json")) {
  const { solver } = await prepare(new InputFile(`${folder}/scene.json`));
  const { positions } = solver.state;
  for (const { frame, steps, centroid, min, max } of JSON.parse(Deno.readTextFileSync(expected)).frames) {
    while (solver.state.steps < steps) solver.step();
    const ours = boundsOf(positions);
    const corners = [...min, ...max];
    const box = Math.max(...[...ours.min, ...ours.max].map((value, i) => Math.abs(value - corners[i])));
    yield { frame, centroid: distance(mean(rows(positions)), centroid), box, positions, solver };
  }
}
