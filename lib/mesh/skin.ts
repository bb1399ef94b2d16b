import * as kernel from "../kernels/deform.wasm";
import { isAffine, multiplyInto } from "../math/matrix.ts";
import type { Influences } from "../model/geometry.ts";
import { type Instant, placementAt } from "../pose/instant.ts";
import { allocateDeformMemory, floatsAt, integersAt, resident, store } from "./arena.ts";

const MATRIX_BYTES = 64, HEADER_WORDS = 10;
/** The place in the palette for a vertex that has no weights. */
const RIGID = 0;

/** The visual's own placement, for vertices with no weights, and then world * inverse bind for each joint. */
function paletteAt(instant: Instant, visual: number): Float64Array {
  const { joints, inverseBinds } = instant.model.visuals[visual].skin!;
  const palette = new Float64Array((joints.length + 1) * 16);
  palette.set(placementAt(instant, visual));
  for (let i = 0; i < joints.length; i++) {
    multiplyInto(palette, (i + 1) * 16, instant.matrices, joints[i] * 16, inverseBinds, i * 16);
  }
  // Only as points do matrices with different elements 15 blend by their weights.
  for (let at = 0; at < palette.length; at += 16) {
    const w = palette[at + 15];
    if (w === 1 || w === 0) continue;
    for (let i = at; i < at + 16; i++) palette[i] /= w;
  }
  return palette;
}

/** Vertices that follow the same joints, given as places in the palette. */
interface Group {
  places: number[];
  vertices: number[];
}

function groupsOf({ perVertex, joints, weights }: Influences): Group[] {
  const groups = new Map<string, Group>();
  for (let vertex = 0, first = 0; first < joints.length; vertex++, first += perVertex) {
    const places: number[] = [];
    for (let i = first; i < first + perVertex; i++) {
      if (weights[i] !== 0 && !places.includes(joints[i] + 1)) places.push(joints[i] + 1);
    }
    if (places.length === 0) places.push(RIGID);
    const key = places.sort((a, b) => a - b).join();
    if (!groups.has(key)) groups.set(key, { places, vertices: [] });
    groups.get(key)!.vertices.push(vertex);
  }
  return [...groups.values()];
}

/** The groups as the kernel's `skin` reads them. */
export const packedInfluences = resident((influences: Influences) => {
  const { perVertex, joints, weights } = influences, groups = groupsOf(influences);
  const recordWords = ({ places, vertices }: Group): number => vertices.length * (1 + places.length);
  const size = groups.reduce((sum, group) => sum + HEADER_WORDS + recordWords(group), 0),
    start = allocateDeformMemory(size * 4);
  const integers = integersAt(start, size).fill(0), floats = floatsAt(start, size);
  let at = 0;
  for (const group of groups) {
    const { places, vertices } = group;
    integers.set([places.length, recordWords(group) * 4, ...places.map((place) => place * MATRIX_BYTES)], at);
    at += HEADER_WORDS;
    for (const vertex of vertices) {
      integers[at++] = vertex * 12;
      if (places[0] === RIGID) floats[at] = 1;
      for (let i = vertex * perVertex; i < (vertex + 1) * perVertex; i++) {
        if (weights[i] !== 0) floats[at + places.indexOf(joints[i] + 1)] += weights[i];
      }
      at += places.length;
    }
  }
  return { start, end: start + size * 4, count: joints.length / perVertex };
});

/** The address of the positions at `source`, skinned into the world. */
export function skin(
  instant: Instant,
  visual: number,
  packed: ReturnType<typeof packedInfluences>,
  source: number,
): number {
  const palette = paletteAt(instant, visual), out = allocateDeformMemory(packed.count * 12);
  let projective = false;
  for (let at = 0; at < palette.length; at += 16) projective ||= !isAffine(palette, at);
  kernel.skin(out, source, packed.start, packed.end, store(palette), +projective);
  return out;
}
