// A model's frames for formats whose joints only move and turn, or at most scale along their own axes.
import { type Instant, instantAt, worldOf } from "../../core/instant.ts";
import { IDENTITY, inverse, type Mat4, matrixAt, multiply } from "../../core/matrix.ts";
import type { Model } from "../../core/model.ts";
import { WORLD } from "../../core/tree.ts";
import { affine, differ, hasPerspective, matrixOf, toTrs, type Trs } from "./trs.ts";

/** Keeps a shrunken joint invertible, so that its children still have a place in it. */
const LEAST_SCALE = 1e-9;

export interface SkeletonPose {
  /** Each joint in its parent's frame. */
  locals: Trs[];
  worlds: Mat4[];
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
  #instant?: Instant;

  /** With `scales`, a joint's scale is its frame's relative to the reference pose. */
  constructor(reference: Instant, readonly options: { turn: Mat4; scales?: boolean }) {
    this.reference = this.#solve(reference);
    this.residuals = this.reference.worlds.map((world, node) =>
      multiply(inverse(world)!, this.#target(reference, node))
    );
  }

  /** Quaternions follow the signs of `previous`. */
  at(model: Model, time: number, previous = this.reference): SkeletonPose {
    const instant = this.#instant = instantAt(model, time, this.#instant), pose = this.#solve(instant, previous);
    this.inexact ||= pose.worlds.some((world, node) =>
      hasPerspective(worldOf(instant, node)) ||
      differ(this.#target(instant, node), multiply(world, this.residuals[node]))
    );
    return pose;
  }

  /** For each node, its ten numbers at each of the times. */
  tracks(model: Model, times: Float64Array): Float64Array[] {
    const tracks = this.residuals.map(() => new Float64Array(times.length * 10));
    let pose = this.reference;
    times.forEach((time, key) =>
      (pose = this.at(model, time, pose)).locals.forEach((trs, node) => tracks[node].set(trs, key * 10))
    );
    return tracks;
  }

  #target(instant: Instant, node: number): Mat4 {
    return multiply(this.options.turn, affine(matrixAt(instant.matrices, node)));
  }

  #solve(instant: Instant, previous?: SkeletonPose): SkeletonPose {
    const { parents, size } = instant.model.tree, locals: Trs[] = [], worlds: Mat4[] = [], inverses: Mat4[] = [];
    for (let node = 0; node < size; node++) {
      const parent = parents[node], above = worlds[parent] ?? IDENTITY;
      const toParent = parent === WORLD ? IDENTITY : inverses[parent] ??= inverse(above) ?? IDENTITY;
      const trs = toTrs(multiply(toParent, this.#target(instant, node)), previous?.locals[node]);
      const sizes = this.#sizes[node] ??= trs.slice();
      for (let i = 7; i < 10; i++) {
        trs[i] = this.options.scales && sizes[i] !== 0 ? trs[i] / sizes[i] || LEAST_SCALE : 1;
      }
      locals.push(trs);
      worlds.push(multiply(above, matrixOf(trs)));
    }
    return { locals, worlds };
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
