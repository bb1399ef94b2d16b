// A model's frames for formats whose joints only move and turn, or at most scale along their own axes.
import { composeInto, IDENTITY, identity, inverse, type Mat4, multiply, multiplyInto } from "../../math/matrix.ts";
import { affine, differ, hasPerspective, toTrs, type Trs } from "../../math/trs.ts";
import type { Model } from "../../model/model.ts";
import { checkSampleMemory } from "../../model/sample_times.ts";
import { type Instant, instantAt, worldOf } from "../../pose/instant.ts";

/** Keeps a shrunken joint invertible, so that its children still have a place in it. */
const LEAST_SCALE = 1e-9;

export interface SkeletonPose {
  /** Each joint in its parent's frame. */
  locals: Trs[];
  worlds: Mat4[];
}

/** The inverse of a matrix whose columns are at right angles, and have the lengths that `trs` gives. */
function invertInto(out: Mat4, m: Mat4, trs: Trs): void {
  for (let row = 0; row < 3; row++) {
    const at = row * 4;
    const square = trs[7 + row] ** 2;
    for (let column = 0; column < 3; column++) out[column * 4 + row] = m[at + column] / square;
    out[12 + row] = -(m[at] * m[12] + m[at + 1] * m[13] + m[at + 2] * m[14]) / square;
  }
  out[3] = out[7] = out[11] = 0;
  out[15] = 1;
}

/**
 * Every joint lies at its frame's origin and has its orientation. The scale and shear that frames have in the reference
 * pose go into the joints' offsets and into `residuals`, for a writer to bake into the meshes.
 */
export class Skeleton {
  readonly reference: SkeletonPose;
  /** A frame's world matrix is its joint's times this. */
  readonly residuals: Mat4[];
  /** Whether a pose has needed other residuals. */
  inexact = false;
  readonly #sizes: Trs[] = [];
  /** Of the latest pose: each frame's world matrix after the turn, and the inverse of its joint's. */
  readonly #targets: Mat4[];
  readonly #inverses: Mat4[];

  /** With `scales`, a joint's scale is its frame's relative to the reference pose. */
  constructor(reference: Instant, readonly options: { turn: Mat4; scales?: boolean }) {
    const { names } = reference.model.tree;
    this.#targets = names.map(identity);
    this.#inverses = names.map(identity);
    this.reference = { locals: names.map(() => toTrs(IDENTITY)), worlds: names.map(identity) };
    this.#solve(reference, this.reference);
    this.residuals = this.reference.worlds.map((world, node) => multiply(inverse(world)!, this.#targets[node]));
  }

  /** For each node, its ten numbers at each of the times. Quaternions keep their sign from one to the next. */
  tracks(model: Model, times: Float64Array): Float64Array[] {
    checkSampleMemory(times.length, model.tree.size * 80);
    const { locals, worlds } = structuredClone(this.reference);
    const tracks = locals.map(() => new Float64Array(times.length * 10));
    const instant = instantAt(model, 0);
    const rebuilt = identity();
    times.forEach((time, key) => {
      this.#solve(instantAt(model, time, instant), { locals, worlds });
      locals.forEach((trs, node) => {
        tracks[node].set(trs, key * 10);
        multiplyInto(rebuilt, 0, worlds[node], 0, this.residuals[node], 0);
        this.inexact ||= differ(this.#targets[node], rebuilt);
      });
    });
    return tracks;
  }

  /** Moves `pose` on to an instant, in place: a long capture has millions of joint poses. */
  #solve(instant: Instant, { locals, worlds }: SkeletonPose): void {
    const { parents, size } = instant.model.tree;
    const { turn, scales } = this.options;
    const local = identity();
    for (let node = 0; node < size; node++) {
      const frame = worldOf(instant, node);
      const parent = parents[node];
      const toParent = this.#inverses[parent] ?? IDENTITY;
      this.inexact ||= hasPerspective(frame);
      multiplyInto(this.#targets[node], 0, turn, 0, affine(frame), 0);
      multiplyInto(local, 0, toParent, 0, this.#targets[node], 0);
      const trs = toTrs(local, locals[node], locals[node]);
      const sizes = this.#sizes[node] ??= trs.slice();
      for (let i = 7; i < 10; i++) trs[i] = scales && sizes[i] !== 0 ? trs[i] / sizes[i] || LEAST_SCALE : 1;
      composeInto(local, 0, trs);
      multiplyInto(worlds[node], 0, worlds[parent] ?? IDENTITY, 0, local, 0);
      invertInto(this.#inverses[node], local, trs);
      multiplyInto(this.#inverses[node], 0, this.#inverses[node], 0, toParent, 0);
    }
  }
}

/** The largest translation in the tracks: the scale against which a change of one counts as rounding. */
export function reachOf(tracks: Float64Array[]): number {
  let reach = 0;
  for (const track of tracks) track.forEach((value, i) => i % 10 < 3 && (reach = Math.max(reach, Math.abs(value))));
  return reach;
}

/** Whether any of the numbers `from` up to `to` of a track ever leaves its first value by more than `tolerance`. */
export function varies(track: Float64Array, [from, to]: readonly [number, number], tolerance: number): boolean {
  return track.some((value, i) => i % 10 >= from && i % 10 < to && Math.abs(value - track[i % 10]) > tolerance);
}
