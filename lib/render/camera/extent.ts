// Where a whole motion takes place. It depends on the model alone, so every frame of every run agrees on it.
import { cached } from "../../base/cached.ts";
import { originOf } from "../../math/matrix.ts";
import { add, dot, length, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import { boxAlong, hullOf, meshCorners, meshHull, pushTransformed, spanAlong } from "../../mesh/hull.ts";
import { deforms, verticesAt } from "../../mesh/vertices.ts";
import { bareBones } from "../../model/bones.ts";
import type { Mesh } from "../../model/geometry.ts";
import { leftOf, type Model } from "../../model/model.ts";
import { playTime } from "../../model/timeline.ts";
import {
  arrowsAt,
  type Instant,
  instantAt,
  isShown,
  meshAt,
  placementAt,
  pointAt,
  worldOf,
} from "../../pose/instant.ts";
import { backdropsAmong } from "./backdrops.ts";

export interface SceneExtent {
  /** The middle of the box around the whole motion. */
  centre: Vec3;
  /** That box's sides, along the model's left, up and front. */
  sides: Vec3;
  /** Half its diagonal. */
  radius: number;
  /** The diagonal of the box around a typical pose. */
  size: number;
  /** The height of the ground along the model's up. */
  ground: number;
  /** The outline of each pose that was looked at, as xyz triples. */
  poses: { time: number; outline: number[] }[];
  /** Visuals that are left out of all the above: floors, walls and skies much larger than the rest. */
  backdrops: Set<number>;
}

/** About how many points the sampling may transform. */
const BUDGET = 2e6;
/** Among this many parts, a box around each is close enough. */
const MANY_PARTS = 500;
const FEWEST_POSES = 5, MOST_POSES = 97;
/** A mesh that is made on demand, as a boolean is, can be slow, so it is made for only this many of the poses. */
const REMESHED_POSES = 9;

export function modelAxes(model: Model): Vec3[] {
  return [leftOf(model), model.up, model.front];
}

/** Outlines the poses of one model. */
class OutlineSampler {
  backdrops = new Set<number>();
  readonly work: number;
  /** Those of the first pose. */
  readonly #meshes: (Mesh | undefined)[];
  readonly #axes: Vec3[];

  constructor(first: Instant) {
    const { model } = first;
    this.#axes = modelAxes(model);
    this.#meshes = model.visuals.map(({ node }, visual) => isShown(first, node) ? meshAt(first, visual) : undefined);
    this.work = this.#meshes.reduce(
      (sum, mesh, visual) => sum + (mesh && deforms(model, visual, mesh) ? mesh.positions.length / 3 : 50),
      model.tree.size,
    );
    this.#findBackdrops(first);
  }

  #pushVisual(out: number[], instant: Instant, visual: number, remesh = false): void {
    if (!isShown(instant, instant.model.visuals[visual].node)) return;
    const mesh = remesh ? meshAt(instant, visual) : this.#meshes[visual] ??= meshAt(instant, visual);
    if (deforms(instant.model, visual, mesh)) {
      out.push(...hullOf(verticesAt(instant, visual)));
    } else {
      const outline = this.#meshes.length > MANY_PARTS ? meshCorners(mesh) : meshHull(mesh);
      pushTransformed(out, outline, placementAt(instant, visual));
    }
  }

  #findBackdrops(instant: Instant): void {
    const outlines = this.#meshes.map((_, visual) => {
      const points: number[] = [];
      this.#pushVisual(points, instant, visual);
      return points;
    });
    const rigid = this.#meshes.flatMap((mesh, visual) => mesh && !deforms(instant.model, visual, mesh) ? [visual] : []);
    this.backdrops = backdropsAmong(outlines, rigid, this.#axes);
  }

  sidesOf(points: number[]): Vec3 {
    return points.length > 0 ? boxAlong(points, this.#axes).sides : [0, 0, 0];
  }

  /** The outline of the meshes, sticks and points. Unless asked to `remesh`, it takes the meshes of the first pose. */
  body(instant: Instant, { remesh = true } = {}): number[] {
    const { model } = instant, points: number[] = [];
    for (const visual of model.visuals.keys()) {
      if (!this.backdrops.has(visual)) this.#pushVisual(points, instant, visual, remesh);
    }
    for (const node of bareBones(model).joints) {
      if (isShown(instant, node)) points.push(...originOf(worldOf(instant, node)));
    }
    for (const [point, { node }] of model.points.entries()) {
      if (isShown(instant, node)) points.push(...pointAt(instant, point));
    }
    return hullOf(points);
  }
}

/**
 * A body's outline with the arrows that act on it, held to a length that leaves the body in sight. A measured centre of
 * pressure flies off when its force is nearly zero, so arrows far from the body do not count.
 */
function withArrows(body: number[], instant: Instant, size: number): number[] {
  const { centre, sides } = boxAlong(body, modelAxes(instant.model));
  const near = arrowsAt(instant).filter(({ origin }) => length(subtract(origin, centre)) < 0.6 * length(sides));
  const shortened = (vector: Vec3): Vec3 => scaled(vector, Math.min(1, size / 2 / length(vector)));
  const ends = near.flatMap(({ origin, vector }) => [origin, add(origin, shortened(vector))]);
  return [...body, ...ends.filter((end) => end.every(Number.isFinite)).flat()];
}

const surveyorOf = cached((model: Model) => new OutlineSampler(instantAt(model, 0)));

/** The outline of one pose, as xyz triples. */
export function outlineAt(instant: Instant): number[] {
  const { size, centre } = extentOf(instant.model), body = surveyorOf(instant.model).body(instant);
  return withArrows(body.length > 0 ? body : centre, instant, size);
}

export const extentOf: (model: Model) => SceneExtent = cached((model: Model) => {
  const sampler = surveyorOf(model), duration = playTime(model);
  const count = duration > 0 ? Math.max(FEWEST_POSES, Math.min(MOST_POSES, Math.floor(BUDGET / sampler.work))) : 1;
  let instant: Instant | undefined;
  const poses = Array.from({ length: count }, (_, i) => {
    const time = duration * i / Math.max(1, count - 1);
    const remesh = i % Math.ceil(count / REMESHED_POSES) === 0 || i === count - 1;
    instant = instantAt(model, time, instant);
    return { time, outline: sampler.body(instant, { remesh }) };
  }).filter(({ outline }) => outline.length > 0);
  if (poses.length === 0) poses.push({ time: 0, outline: [0, 0, 0] });

  const bodies = poses.flatMap(({ outline }) => outline), [lowest] = spanAlong(bodies, model.up);
  const sizes = poses.map(({ outline }) => length(sampler.sidesOf(outline))).sort((a, b) => a - b);
  const size = sizes[sizes.length >> 1] || length(sampler.sidesOf(bodies)) / 4 || 1;
  // A model that stands near height 0 was made to stand on it, even if a foot dips below.
  const ground = lowest > -0.06 * size && lowest < 0.2 * size ? 0 : lowest;
  for (const pose of poses) {
    pose.outline = withArrows(pose.outline, instant = instantAt(model, pose.time, instant), size);
  }

  const { centre, sides } = boxAlong(poses.flatMap(({ outline }) => outline), modelAxes(model));
  return {
    centre,
    sides,
    radius: Math.max(length(sides), size) / 2,
    size,
    ground,
    poses,
    backdrops: sampler.backdrops,
  };
});

/** The place on the ground under a point. */
export function groundUnder(point: Vec3, up: Vec3, { ground }: SceneExtent): Vec3 {
  return add(point, scaled(up, ground - dot(point, up)));
}
