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
  const [xx, xy, xz, xw, yx, yy, yz, yw, zx, zy, zz, zw, tx, ty, tz, tw] = matrix, affine = isAffine(matrix);
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i], y = positions[i + 1], z = positions[i + 2];
    const scale = affine ? 1 : 1 / (xw * x + yw * y + zw * z + tw);
    out[i] = (xx * x + yx * y + zx * z + tx) * scale;
    out[i + 1] = (xy * x + yy * y + zy * z + ty) * scale;
    out[i + 2] = (xz * x + yz * y + zz * z + tz) * scale;
  }
  return out;
}

function place(source: number, count: number, matrix: Mat4): number {
  if (matrix.every((value, i) => value === IDENTITY[i])) return source;
  const out = allocateDeformMemory(count * 12);
  kernel.transform(out, source, count, store(matrix), +!isAffine(matrix));
  return out;
}

function blendFrames(cache: VertexCache, time: number): number {
  const { before, after, fraction, held } = new Cursor(cache.times).seek(time);
  if (fraction === 0 || fraction === 1) return store(cache.frame(held));
  const first = cache.frame(before), out = store(first);
  kernel.blend(out, store(cache.frame(after)), first.byteLength, fraction);
  return out;
}

/** Where the kernel left a visual's vertices in the world; undefined for one that does not deform. */
function deform(instant: Instant, visual: number, mesh: Mesh): number | undefined {
  const cache = cacheOf(instant.model, visual), count = mesh.positions.length / 3;
  const influences = instant.model.visuals[visual].skin && mesh.influences;
  if (!cache && !influences && !mesh.morphs?.length) return undefined;
  // A weight may be the user's function, which may itself ask for vertices: it runs before the memory is laid out.
  const weights = cache ? undefined : weightsAt(instant, visual), isMorphed = weights?.some((weight) => weight !== 0);
  if (!cache && !influences && !isMorphed) return undefined;
  begin();
  if (cache) return place(blendFrames(cache, instant.time), count, placementAt(instant, visual));
  const packed = influences && packedInfluences(influences);
  const source = isMorphed ? morph(packedMorphs(mesh), weights!) : packedPositions(mesh.positions);
  return packed ? skin(instant, visual, packed, source) : place(source, count, placementAt(instant, visual));
}

/**
 * A visual's vertices in the world, in the file's order: from its cache, or else morphed and then skinned. `into` is
 * reused if it has the right length.
 */
export function verticesAt(instant: Instant, visual: number, into?: Float32Array): Float32Array {
  const mesh = meshAt(instant, visual), { length } = mesh.positions, address = deform(instant, visual, mesh);
  if (into?.length !== length) into = undefined;
  if (address === undefined) {
    return placeRigidly(into ?? new Float32Array(length), mesh.positions, placementAt(instant, visual));
  }
  into?.set(floatsAt(address, length));
  return into ?? floatsAt(address, length).slice();
}

export function deforms(model: Model, visual: number, mesh: Mesh): boolean {
  return Boolean(cacheOf(model, visual) || mesh.morphs?.length || model.visuals[visual].skin && mesh.influences);
}
