import type { Influences } from "../core/geometry.ts";
import { type Instant, placementAt } from "../core/instant.ts";
import { isAffine, multiplyInto } from "../core/matrix.ts";
import * as kernel from "../kernels/deform.wasm";
import { allocate, floatsAt, integersAt, resident, store } from "./arena.ts";

const MATRIX_BYTES = 64;

/** The visual's own placement, for vertices with no weights, and then world * inverse bind for each joint. */
function paletteAt(instant: Instant, visual: number): Float64Array {
  const { joints, inverseBinds } = instant.model.visuals[visual].skin!;
  const palette = new Float64Array((joints.length + 1) * 16);
  palette.set(placementAt(instant, visual));
  for (let i = 0; i < joints.length; i++) {
    multiplyInto(palette, (i + 1) * 16, instant.matrices, joints[i] * 16, inverseBinds, i * 16);
  }
  return palette;
}

/** Sets of four: the joints as byte offsets into the palette, then the weights. */
export const packedInfluences = resident(({ perVertex, joints, weights }: Influences) => {
  const address = allocate(joints.length * 8);
  const integers = integersAt(address, joints.length * 2), floats = floatsAt(address, joints.length * 2);
  for (let first = 0; first < joints.length; first += perVertex) {
    let isRigid = true;
    for (let i = first; i < first + perVertex; i++) {
      const to = (i & ~3) * 2 + (i & 3);
      integers[to] = weights[i] === 0 ? 0 : (joints[i] + 1) * MATRIX_BYTES;
      floats[to + 4] = weights[i];
      isRigid &&= weights[i] === 0;
    }
    if (isRigid) floats[first * 2 + 4] = 1;
  }
  return { address, count: joints.length / perVertex, eight: perVertex === 8 };
});

/** The address of the positions at `source`, skinned into the world. */
export function skin(
  instant: Instant,
  visual: number,
  packed: ReturnType<typeof packedInfluences>,
  source: number,
): number {
  const palette = paletteAt(instant, visual), out = allocate(packed.count * 12);
  let projective = false;
  for (let at = 0; at < palette.length; at += 16) projective ||= !isAffine(palette, at);
  kernel.skin(out, source, packed.count, packed.address, store(palette), +packed.eight, +projective);
  return out;
}
