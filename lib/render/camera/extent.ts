// The space that a whole motion takes up. It depends on the model alone, so every picture of every run agrees on it.
import { cached } from "../../base/cached.ts";
import { add, dot, length, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import { boxAlong, spanAlong } from "../../mesh/hull.ts";
import { leftOf, type Model } from "../../model/model.ts";
import { playTime } from "../../model/timeline.ts";
import { arrowsAt, type Instant, instantAt } from "../../pose/instant.ts";
import type { Sky } from "./backdrops.ts";
import { OutlineSampler } from "./outline_sampler.ts";

/** In world coordinates and the model's units. */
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
  /** The sampled poses: a time in seconds, and an outline as xyz triples. */
  poses: { time: number; outline: number[] }[];
  /** Visuals that are left out of all the above: floors, walls and skies much larger than the rest. */
  backdrops: Set<number>;
  /** The sky among them, which a camera must stay inside. */
  sky?: Sky;
}

/** About how many points the sampling may transform. */
const BUDGET = 2e6;
const FEWEST_POSES = 5;
const MOST_POSES = 97;
/** A mesh that is made on demand, as a boolean is, can be slow, so it is made for only this many of the poses. */
const REMESHED_POSES = 9;
/** An arrow is framed up to this many times the size of the body. With more, the body would be too small to see. */
const LONGEST_ARROW = 10;

/** The models that `withShortArrows` made. */
const framedWithShortArrows = new WeakSet<Model>();

/** A copy that is framed as release 0.1.0 framed it: with arrows that start near the body, up to half its size. */
export function withShortArrows(model: Model): Model {
  const copy = { ...model };
  framedWithShortArrows.add(copy);
  return copy;
}

export function modelAxes(model: Model): Vec3[] {
  return [leftOf(model), model.up, model.front];
}

const samplerOf = cached((model: Model) => new OutlineSampler(instantAt(model, 0), modelAxes(model)));

/**
 * A body's outline with the visible arrows that act on it. A measured centre of pressure flies off when its force is
 * nearly zero, so an arrow does not count if it is further from the body than it is long.
 */
function withArrows(body: number[], instant: Instant, size: number): number[] {
  const { centre, sides } = boxAlong(body, modelAxes(instant.model));
  const isShort = framedWithShortArrows.has(instant.model);
  const longest = isShort ? size / 2 : LONGEST_ARROW * size;
  const bodyRadius = 0.6 * length(sides);
  const ends: Vec3[] = [];
  for (const { origin, vector, color } of arrowsAt(instant)) {
    const shown = scaled(vector, Math.min(1, longest / length(vector)));
    const reach = isShort ? bodyRadius : (bodyRadius || Infinity) + length(shown);
    if (length(subtract(origin, centre)) < reach && color[3] > 0) ends.push(origin, add(origin, shown));
  }
  return [...body, ...ends.filter((end) => end.every(Number.isFinite)).flat()];
}

/** The outline of one pose, as xyz triples. */
export function outlineAt(instant: Instant): number[] {
  const { size, centre } = extentOf(instant.model);
  const body = samplerOf(instant.model).outline(instant);
  return withArrows(body.length > 0 ? body : centre, instant, size);
}

/** Outlines evenly spaced poses, as many as the budget allows. There is always at least one. */
function samplePoses(model: Model): SceneExtent["poses"] {
  const sampler = samplerOf(model);
  const duration = playTime(model);
  const affordable = Math.floor(BUDGET / sampler.pointsPerPose);
  const count = duration > 0 ? Math.max(FEWEST_POSES, Math.min(MOST_POSES, affordable)) : 1;
  const remeshEvery = Math.ceil(count / REMESHED_POSES);

  const poses: SceneExtent["poses"] = [];
  let instant: Instant | undefined;
  for (let i = 0; i < count; i++) {
    const time = duration * i / Math.max(1, count - 1);
    instant = instantAt(model, time, instant);
    const outline = sampler.outline(instant, { remesh: i % remeshEvery === 0 || i === count - 1 });
    if (outline.length > 0) poses.push({ time, outline });
  }
  if (poses.length === 0) poses.push({ time: 0, outline: [0, 0, 0] });
  return poses;
}

export const extentOf: (model: Model) => SceneExtent = cached((model: Model) => {
  const axes = modelAxes(model);
  const poses = samplePoses(model);
  const bodies = poses.flatMap(({ outline }) => outline);

  // The size is the median over the poses. A single point has none, so it takes a share of the way that it travels.
  const diagonalOf = (points: number[]): number => length(boxAlong(points, axes).sides);
  const sizes = poses.map(({ outline }) => diagonalOf(outline)).sort((a, b) => a - b);
  const size = sizes[Math.floor(sizes.length / 2)] || diagonalOf(bodies) / 4 || 1;

  // A model that stands near height 0 was made to stand on it, even if a foot dips below.
  const [lowest] = spanAlong(bodies, model.up);
  const standsOnZero = lowest > -0.06 * size && lowest < 0.2 * size;
  const ground = standsOnZero ? 0 : lowest;

  // Add the arrows, whose length depends on the size.
  let instant: Instant | undefined;
  for (const pose of poses) {
    instant = instantAt(model, pose.time, instant);
    pose.outline = withArrows(pose.outline, instant, size);
  }

  // Put a box around it all.
  const { centre, sides } = boxAlong(poses.flatMap(({ outline }) => outline), axes);
  const radius = Math.max(length(sides), size) / 2;
  const { backdrops, sky } = samplerOf(model);
  return { centre, sides, radius, size, ground, poses, backdrops, sky };
});

/** The place on the ground under a point. */
export function groundUnder(point: Vec3, up: Vec3, { ground }: SceneExtent): Vec3 {
  return add(point, scaled(up, ground - dot(point, up)));
}
