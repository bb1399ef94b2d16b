// Skinning on the CPU. The linear blend runs in the deformation kernel.
import * as kernel from "../kernels/deform.wasm";
import { isAffine, multiplyInto } from "../math/matrix.ts";
import type { Influences } from "../model/geometry.ts";
import { type Instant, placementAt } from "../pose/instant.ts";
import { allocateDeformMemory, floatsAt, integersAt, resident, store } from "./arena.ts";
import { blendDualQuaternions, DUAL_JOINT_FLOATS, dualJointsOf } from "./dual_quaternion.ts";

const MATRIX_BYTES = 64;
/** A position is three floats. */
const VERTEX_BYTES = 12;
/** A group's header: its number of matrices, the bytes of its records, and the byte offsets of up to 8 matrices. */
const HEADER_WORDS = 10;
/** The slot in the matrix palette for a vertex that has no weights. Joint j has slot j + 1. */
const RIGID = 0;

/** The visual's own placement, for vertices with no weights, and then world * inverse bind for each joint. */
export function paletteAt(instant: Instant, visual: number): Float64Array {
  const { joints, inverseBinds } = instant.model.visuals[visual].skin!;
  const palette = new Float64Array((joints.length + 1) * 16);
  palette.set(placementAt(instant, visual));
  for (let i = 0; i < joints.length; i++) {
    multiplyInto(palette, (i + 1) * 16, instant.matrices, joints[i] * 16, inverseBinds, i * 16);
  }

  // Scale each matrix so that its bottom-right entry is 1. Otherwise that entry would act as a second weight.
  for (let at = 0; at < palette.length; at += 16) {
    const w = palette[at + 15];
    if (w === 1 || w === 0) continue;
    for (let i = at; i < at + 16; i++) palette[i] /= w;
  }
  return palette;
}

/** Vertices that follow the same joints. */
interface Group {
  /** The joints' slots in the palette, in rising order. */
  slots: number[];
  vertices: number[];
}

/** A mesh's groups in the kernel's memory. */
interface PackedInfluences {
  /** The addresses of the first byte, and of the byte after the last. */
  start: number;
  end: number;
  vertexCount: number;
}

function groupsOf({ perVertex, joints, weights }: Influences): Group[] {
  const groups = new Map<string, Group>();
  for (let vertex = 0; vertex * perVertex < joints.length; vertex++) {
    const slots: number[] = [];
    for (let i = vertex * perVertex; i < (vertex + 1) * perVertex; i++) {
      if (weights[i] !== 0 && !slots.includes(joints[i] + 1)) slots.push(joints[i] + 1);
    }
    if (slots.length === 0) slots.push(RIGID);
    slots.sort((a, b) => a - b);

    const key = slots.join();
    if (!groups.has(key)) groups.set(key, { slots, vertices: [] });
    groups.get(key)!.vertices.push(vertex);
  }
  return [...groups.values()];
}

/** The size of a group's records, in 32-bit words. */
function recordWords({ slots, vertices }: Group): number {
  return vertices.length * (1 + slots.length);
}

/** The groups as the kernel's `skin` reads them. */
export const packedInfluences = resident((influences: Influences): PackedInfluences => {
  const { perVertex, joints, weights } = influences;
  const groups = groupsOf(influences);
  const words = groups.reduce((sum, group) => sum + HEADER_WORDS + recordWords(group), 0);
  const start = allocateDeformMemory(words * 4);
  const integers = integersAt(start, words).fill(0);
  const floats = floatsAt(start, words);
  let at = 0;
  for (const group of groups) {
    // Write the header.
    const { slots, vertices } = group;
    const matrixOffsets = slots.map((slot) => slot * MATRIX_BYTES);
    integers.set([slots.length, recordWords(group) * 4, ...matrixOffsets], at);
    at += HEADER_WORDS;

    // Write a record for each vertex: the byte offset of its position, then a weight for each slot.
    for (const vertex of vertices) {
      integers[at] = vertex * VERTEX_BYTES;
      at++;
      if (slots[0] === RIGID) floats[at] = 1;
      for (let i = vertex * perVertex; i < (vertex + 1) * perVertex; i++) {
        if (weights[i] !== 0) floats[at + slots.indexOf(joints[i] + 1)] += weights[i];
      }
      at += slots.length;
    }
  }
  return { start, end: start + words * 4, vertexCount: joints.length / perVertex };
});

/** The address of the positions at `source`, skinned into the world. The influences must be packed already. */
export function skin(instant: Instant, visual: number, influences: Influences, source: number): number {
  const packed = packedInfluences(influences);
  const palette = paletteAt(instant, visual);
  const out = allocateDeformMemory(packed.vertexCount * VERTEX_BYTES);
  let projective = false;
  for (let at = 0; at < palette.length; at += 16) projective ||= !isAffine(palette, at);
  kernel.skin(out, source, packed.start, packed.end, store(palette), Number(projective));

  const dualJoints = influences.dualQuaternion && dualJointsOf(palette)?.subarray(DUAL_JOINT_FLOATS);
  if (dualJoints) {
    const length = packed.vertexCount * 3;
    blendDualQuaternions(floatsAt(out, length), floatsAt(source, length), influences, dualJoints);
  }
  return out;
}
