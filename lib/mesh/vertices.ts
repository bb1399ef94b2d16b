import { type Instant, meshAt, placementAt } from "../core/instant.ts";

/** A visual's vertices in the world, in the file's order. `into` is reused if it has the right length. */
export function verticesAt(instant: Instant, visual: number, into?: Float32Array): Float32Array {
  const { positions } = meshAt(instant, visual), m = placementAt(instant, visual);
  const out = into?.length === positions.length ? into : new Float32Array(positions.length);
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i], y = positions[i + 1], z = positions[i + 2];
    const w = m[3] * x + m[7] * y + m[11] * z + m[15];
    for (let row = 0; row < 3; row++) out[i + row] = (m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row]) / w;
  }
  return out;
}
