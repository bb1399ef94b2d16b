// Checks on numbers that arrive in bulk, from binary files or from another library.
import { ArcstackError } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { normalizeInPlace } from "../../math/quaternion.ts";
import type { Mesh } from "../../model/geometry.ts";
import { type Keys, keyWidth } from "../../model/keys.ts";

export function checkFinite<T extends ArrayLike<number>>(values: T, what: string, file?: string): T {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) {
      throw new ArcstackError(`expected finite numbers in ${what}, found ${values[i]}. Export it again.`, { file });
    }
  }
  return values;
}

/** Checks that a mesh with one of everything for each vertex is whole. */
export function checkMesh(mesh: Mesh, what: string, file?: string): Mesh {
  const count = mesh.positions.length / 3;
  checkLimit("vertices", count, { file });
  const lists: [string, Float32Array | undefined, number][] = [
    ["positions", mesh.positions, 3],
    ["normals", mesh.normals?.values, 3],
    ["texture coordinates", mesh.uvs?.values, 2],
    ["tangents", mesh.tangents, 4],
    ["colours", mesh.colors, 4],
    ["weights", mesh.influences?.weights, mesh.influences?.perVertex ?? 0],
  ];
  for (const values of mesh.moreUvs ?? []) lists.push(["texture coordinates", values, 2]);
  for (const { positions, normals, tangents } of mesh.morphs ?? []) {
    lists.push(["morphs", positions, 3], ["morphs", normals, 3], ["morphs", tangents, 3]);
  }
  for (const [name, values, width] of lists) {
    if (values && checkFinite(values, `the ${name} of ${what}`, file).length !== Math.floor(count) * width) {
      throw new ArcstackError(`${what} has ${count} vertices, but ${name} for ${values.length / width}.`, { file });
    }
  }
  if (mesh.triangles.length % 3 !== 0) {
    throw new ArcstackError(`${what} has ${mesh.triangles.length} corners, which are not whole triangles.`, { file });
  }
  for (const vertex of mesh.triangles) {
    if (vertex >= count) throw new ArcstackError(`${what} uses vertex ${vertex}, but has only ${count}.`, { file });
  }
  return mesh;
}

export function checkTimes(times: Float64Array, what: string, file?: string): Float64Array {
  checkLimit("frames", checkFinite(times, `the times of ${what}`, file).length, { file });
  const back = times.findIndex((time, i) => i > 0 && time < times[i - 1]);
  if (back < 0) return times;
  throw new ArcstackError(`the times of ${what} are out of order: ${times[back]} follows ${times[back - 1]}.`, {
    file,
  });
}

/** Checks keys of `width` numbers each. */
export function checkKeys(keys: Keys, width: number, what: string, file?: string): Keys {
  checkTimes(keys.times, what, file);
  checkFinite(keys.values, `the keys of ${what}`, file);
  if (keyWidth(keys) === width) return keys;
  throw new ArcstackError(
    `${what} has ${keys.values.length} numbers for ${keys.times.length} keys; expected ${width} a value.`,
    { file },
  );
}

/** Gives rounded or quantised quaternions unit length, in place. A cubic curve is normalised as it is sampled. */
export function unitRotations(keys: Keys): Keys {
  if (keys.interpolation !== "cubic") {
    for (let at = 0; at < keys.values.length; at += 4) normalizeInPlace(keys.values, at);
  }
  return keys;
}
