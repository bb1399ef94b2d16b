import * as three from "../../lib/deps/three.ts";
import { assertClose } from "./assert.ts";
import { corpus, corpusNames } from "./corpus.ts";
import { sizeOf } from "./open.ts";

export const path = (name) => corpus(`meshes/${name}`);
export const namesIn = (folder, pattern) => corpusNames(`meshes/${folder}`, pattern).map((name) => `${folder}/${name}`);
/** None but the first falls on a key. */
export const timesIn = (duration, count = 23) =>
  Array.from({ length: count }, (_, i) => duration * i / (count - 0.618));

/** Compares a list of points within 1e-4 of their size, and returns the error as a share of that. */
export function compare(ours, theirs, what, size = sizeOf(theirs)) {
  assertClose(ours, theirs, 1e-4 * size, what);
  return theirs.reduce((worst, value, i) => Math.max(worst, Math.abs(value - ours[i]) / size), 0);
}

/** The origin of a frame, and a point along each of its axes. */
export function marks(matrix, reach) {
  const length = reach / (matrix.getMaxScaleOnAxis() || 1);
  return [[0, 0, 0], [length, 0, 0], [0, length, 0], [0, 0, length]]
    .flatMap((mark) => new three.Vector3(...mark).applyMatrix4(matrix).toArray());
}
