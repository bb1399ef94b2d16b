// A visual's vertices in the world, computed on the CPU. Pictures deform on the GPU instead (render/gpu/deformer.ts).
// Cloth checkpoints hold a digest of these exact bits, so the order of the arithmetic must not change.
import * as kernel from "../kernels/deform.wasm";
import { IDENTITY, isAffine, type Mat4 } from "../math/matrix.ts";
import type { Mesh, VertexCache } from "../model/geometry.ts";
import { Cursor } from "../model/keys.ts";
import type { Model } from "../model/model.ts";
import { cacheOf, type Instant, meshAt, placementAt, weightsAt } from "../pose/instant.ts";
import { allocateDeformMemory, begin, floatsAt, resident, store } from "./arena.ts";
import { morph, packedMorphs } from "./morph.ts";
import { packedInfluences, skin } from "./skin.ts";

const packedPositions = resident((positions: Float32Array) => store(positions));

/** In 64 bits: a rigid part may lie far from the origin, and is not worth a copy into the kernel. */
function placeRigidly(out: Float32Array, positions: Float32Array, matrix: Mat4): Float32Array {
  const [xx, xy, xz, xw, yx, yy, yz, yw, zx, zy, zz, zw, tx, ty, tz, tw] = matrix;
  const affine = isAffine(matrix);
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i];
    const y = positions[i + 1];
    const z = positions[i + 2];
    const scale = affine ? 1 : 1 / (xw * x + yw * y + zw * z + tw);
    out[i] = (xx * x + yx * y + zx * z + tx) * scale;
    out[i + 1] = (xy * x + yy * y + zy * z + ty) * scale;
    out[i + 2] = (xz * x + yz * y + zz * z + tz) * scale;
  }
  return out;
}

/** The address of the `count` positions at `source`, transformed by a matrix. */
function transform(source: number, count: number, matrix: Mat4): number {
  if (matrix.every((value, i) => value === IDENTITY[i])) return source;
  const out = allocateDeformMemory(count * 12);
  const projective = !isAffine(matrix);
  kernel.transform(out, source, count, store(matrix), Number(projective));
  return out;
}

/** The address of a vertex cache's positions at a time, interpolated between its two nearest samples. */
function sampleCache(cache: VertexCache, time: number): number {
  const { before, after, fraction, held } = new Cursor(cache.times).seek(time);
  if (fraction === 0 || fraction === 1) return store(cache.frame(held));
  const first = cache.frame(before);
  const out = store(first);
  kernel.blend(out, store(cache.frame(after)), first.byteLength, fraction);
  return out;
}

/** Where the kernel left a visual's vertices in the world; undefined for one that does not deform. */
function deform(instant: Instant, visual: number, mesh: Mesh): number | undefined {
  const cache = cacheOf(instant.model, visual);
  const count = mesh.positions.length / 3;
  const influences = instant.model.visuals[visual].skin && mesh.influences;
  if (!cache && !influences && !mesh.morphs?.length) return undefined;

  // A vertex cache takes the place of morph targets and skin.
  if (cache) {
    begin();
    return transform(sampleCache(cache, instant.time), count, placementAt(instant, visual));
  }

  // A weight may be the user's function, which may itself ask for vertices: it runs before the memory is laid out.
  const weights = weightsAt(instant, visual);
  const isMorphed = weights.some((weight) => weight !== 0);
  if (!influences && !isMorphed) return undefined;

  // Morph, then skin. What stays in memory is packed before any scratch space is taken.
  begin();
  if (influences) packedInfluences(influences);
  const source = isMorphed ? morph(packedMorphs(mesh), weights) : packedPositions(mesh.positions);
  if (influences) return skin(instant, visual, influences, source);
  return transform(source, count, placementAt(instant, visual));
}

/**
 * A visual's vertices in the world, in the file's order: from its cache, or else morphed and then skinned. `into` is
 * reused if it has the right length.
 */
export function verticesAt(instant: Instant, visual: number, into?: Float32Array): Float32Array {
  const mesh = meshAt(instant, visual);
  const { length } = mesh.positions;
  const out = into?.length === length ? into : undefined;
  const address = deform(instant, visual, mesh);
  if (address === undefined) {
    return placeRigidly(out ?? new Float32Array(length), mesh.positions, placementAt(instant, visual));
  }

  // Copy the result out of the kernel's memory.
  const deformed = floatsAt(address, length);
  if (!out) return deformed.slice();
  out.set(deformed);
  return out;
}

/** Whether a visual has a vertex cache, morph targets, or a skin with weights. */
export function deforms(model: Model, visual: number, mesh: Mesh): boolean {
  return Boolean(cacheOf(model, visual) || mesh.morphs?.length || (model.visuals[visual].skin && mesh.influences));
}
