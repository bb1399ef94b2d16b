// Sorts the triangles of a transparent batch from back to front.
import type { Vec3 } from "../../math/vector.ts";
import type { Batch } from "../drawing/batches.ts";
import { vertexLayoutOf } from "./vertex_layout.ts";

/** Depths are rounded to at most this many steps, so that a counting sort can order them in linear time. */
const MOST_STEPS = 2 ** 16;
const STEPS_PER_TRIANGLE = 64;

/** Writes the batch's indices into `out`. Triangles at one depth keep their order. */
export function sortTriangles(out: Uint32Array, { mesh, start, count }: Batch, [x, y, z]: Vec3): void {
  const { positions, triangles } = mesh;

  // Measure how far each triangle's centre lies towards the eye.
  const nearness = new Float64Array(count);
  let low = Infinity;
  let high = -Infinity;
  for (let triangle = 0; triangle < count; triangle++) {
    for (let corner = 0; corner < 3; corner++) {
      const at = triangles[(start + triangle) * 3 + corner] * 3;
      nearness[triangle] += positions[at] * x + positions[at + 1] * y + positions[at + 2] * z;
    }
    low = Math.min(low, nearness[triangle]);
    high = Math.max(high, nearness[triangle]);
  }

  // Count the triangles in each step. The running sum gives where each step starts.
  const steps = Math.min(MOST_STEPS, count * STEPS_PER_TRIANGLE);
  const scale = high > low ? (steps - 1) / (high - low) : 0;
  const stepOf = (triangle: number): number => Math.floor((nearness[triangle] - low) * scale);
  const starts = new Uint32Array(steps + 1);
  for (let triangle = 0; triangle < count; triangle++) starts[stepOf(triangle) + 1]++;
  for (let step = 1; step <= steps; step++) starts[step] += starts[step - 1];

  // Copy each triangle to its place.
  const drawn = vertexLayoutOf(mesh).triangles;
  for (let triangle = 0; triangle < count; triangle++) {
    const step = stepOf(triangle);
    for (let corner = 0; corner < 3; corner++) out[starts[step] * 3 + corner] = drawn[(start + triangle) * 3 + corner];
    starts[step]++;
  }
}
