// Lights and ground, in drawing space.
import { type Mat4, transposed } from "../../math/matrix.ts";
import { add, cross, dot, normalize, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import { leftOf, type Model } from "../../model/model.ts";
import { groundUnder, type SceneExtent } from "../camera/extent.ts";
import { type CameraAxes, unitNormalTo } from "../camera/projection.ts";
import { type Space, toSpace } from "./parts.ts";

export const SHADOW_TEXELS = 1024;

/** Half the width of a shadow's soft edge, as a share of the model's size. */
const PENUMBRA = 0.009;

/** The main light stands high, over the viewer's left shoulder; the second one low on the right. */
export function lightsFor({ right, up: screenUp, back }: CameraAxes, up: Vec3): { key: Vec3; fill: Vec3 } {
  const level = normalize(subtract(right, scaled(up, dot(right, up))));
  const side = cross(level, up), towards = dot(side, subtract(back, screenUp)) < 0 ? scaled(side, -1) : side;
  return {
    key: normalize(add(up, add(scaled(towards, 0.45), scaled(level, -0.42)))),
    fill: normalize(add(back, add(scaled(right, 0.22), scaled(screenUp, 0.1)))),
  };
}

/** The least and the greatest reach along a unit vector of spheres given as xyz and radius. */
export function sphereSpan(spheres: number[], [x, y, z]: Vec3): [number, number] {
  let low = Infinity, high = -Infinity;
  for (let at = 0; at < spheres.length; at += 4) {
    const along = x * spheres[at] + y * spheres[at + 1] + z * spheres[at + 2];
    low = Math.min(low, along - spheres[at + 3]);
    high = Math.max(high, along + spheres[at + 3]);
  }
  return [low, high];
}

/** A parallelogram: its centre, and from there to the middles of two sides. */
export type Patch = [centre: Vec3, u: Vec3, v: Vec3];

export interface Shadow {
  /** To the clip space of the shadow map. */
  matrix: Mat4;
  /** The length that one texel covers. */
  texel: number;
  /** The radius of the blur, in texels. */
  blur: number;
  /** The part of the ground that the shadow can fall on. */
  patch: Patch;
}

/** Fits the shadow map around the spheres. `ground` is a point on the ground. */
export function shadowFor(spheres: number[], key: Vec3, up: Vec3, ground: Vec3): Shadow {
  if (spheres.length === 0) spheres = [0, 0, 0, 1];
  const u = unitNormalTo(up, key), v = cross(key, u), spans = [u, v].map((axis) => sphereSpan(spheres, axis));
  const halves = spans.map(([low, high]) => (high - low) / 2 + 4 * PENUMBRA);
  // Sizes go in steps and centres by whole texels, so that the edges of a still shadow do not crawl.
  const half = 2 ** (Math.ceil(3 * Math.log2(Math.max(...halves, 0.9) * 1.02)) / 3), texel = 2 * half / SHADOW_TEXELS;
  const [x, y] = spans.map(([low, high]) => (low + high) / 2);
  const snap = (at: number): number => Math.round(at / texel) * texel;
  const [far, near] = sphereSpan(spheres, key), depth = near - far + 2 * texel;
  const matrix = transposed([
    [...scaled(u, 1 / half), -snap(x) / half],
    [...scaled(v, 1 / half), -snap(y) / half],
    [...scaled(key, -1 / depth), (near + texel) / depth],
    [0, 0, 0, 1],
  ].flat());
  const dropped = (offset: Vec3): Vec3 => subtract(offset, scaled(key, dot(offset, up) / dot(key, up)));
  const centre = add(ground, dropped(subtract(add(scaled(u, x), scaled(v, y)), ground)));
  const patch: Patch = [centre, dropped(scaled(u, halves[0])), dropped(scaled(v, halves[1]))];
  return { matrix, texel, blur: Math.min(6, Math.max(1.5, PENUMBRA / texel)), patch };
}

export interface Grid {
  patch: Patch;
  /** The patch's centre, then its half sides, counted in cells. */
  cells: [number, number, number, number];
}

/** Cells are 1, 2 or 5 times a power of ten in the model's units, with a line through the world's origin. */
export function gridFor(model: Model, sceneExtent: SceneExtent, space: Space): Grid {
  const wanted = Math.max(sceneExtent.size / 7, sceneExtent.radius / 25), power = 10 ** Math.floor(Math.log10(wanted));
  const cell = power * [5, 2, 1].find((factor) => factor * power <= wanted * 1.0001)!;
  const centre = groundUnder(sceneExtent.centre, model.up, sceneExtent), axes = [leftOf(model), model.front];
  const halves = [sceneExtent.sides[0], sceneExtent.sides[2]].map((side) =>
    side * 0.75 + sceneExtent.radius * 0.5 + sceneExtent.size * 0.7
  );
  const [u, v] = axes.map((axis, i) => scaled(axis, halves[i] / space.unit));
  const cells = [...axes.map((axis) => dot(centre, axis) / cell % 10), ...halves.map((half) => half / cell)];
  return { patch: [toSpace(centre, space), u, v], cells: cells as Grid["cells"] };
}
