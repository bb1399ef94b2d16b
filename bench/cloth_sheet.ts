// The time of a step, of its self-contact search, and the memory, for a sheet of a given number of vertices a side.
// Usage: cloth_sheet.ts [SIDE...]
import process from "node:process";
import { type ClothScene, prepare } from "../lib/cloth/simulate.ts";
import { cloth, FLOOR, scene, sheet } from "../tests/support/cloth_scenes.ts";

/** A 2.4 m sheet that falls on a sphere over a floor. */
export function sheetOnSphere(side: number, selfCollisionTolerance?: number): ClothScene {
  const geometry = sheet(side, side, (u: number, v: number) => [2.4 * u - 1.2, 2.4 * v - 1.2, 0.1]);
  return scene(cloth(geometry, { areaDensity: 3, stretching: 200 }), {
    obstacles: [{ type: "Sphere", position: [0, 0, -0.5], radius: 0.5 }, { ...FLOOR, point: [0, 0, -1] }],
    selfCollision: selfCollisionTolerance !== undefined,
    selfCollisionTolerance,
  });
}

if (import.meta.main) {
  const STEPS = 280;
  for (const side of Deno.args.length > 0 ? Deno.args.map(Number) : [71, 224]) {
    const start = performance.now();
    const { solver } = await prepare(sheetOnSphere(side, 1.4 / (side - 1)));
    const setup = performance.now() - start;
    for (let i = 0; i < STEPS; i++) solver.step();
    const { contacts, pairs, obstacleMs, selfMs, iterationMs } = solver.totals;
    const each = (total: number) => Number((total / STEPS).toPrecision(3));
    console.log(
      `${side * side} vertices: set-up ${Math.round(setup)} ms; a step ${
        each(obstacleMs + selfMs + iterationMs)
      } ms, ` +
        `of which self-contact search ${each(selfMs)} ms; ${each(contacts)} contacts, ${each(pairs)} pairs; ` +
        `peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`,
    );
  }
}
