// The lights, the shadow map's projection and the ground grid, all in drawing space.
import { type Mat4, transposed } from "../../math/matrix.ts";
import { add, cross, dot, normalize, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import { leftOf, type Model } from "../../model/model.ts";
import { groundUnder, type SceneExtent } from "../camera/extent.ts";
import { type CameraAxes, unitNormalTo } from "../camera/projection.ts";
import { type DrawingSpace, toDrawingSpace } from "./space.ts";

/** The width and the height of the shadow map. */
export const SHADOW_TEXELS = 1024;

/** Half the width of a shadow's soft edge, as a share of the model's size. */
const PENUMBRA = 0.009;

/** Unit vectors that point to the lights. */
export interface Lights {
  /** The main light, which casts the shadows. */
  key: Vec3;
  fill: Vec3;
}

/** The key light stands high, over the viewer's left shoulder, and the fill light low on the right. */
export function lightsFor({ right, up: screenUp, back }: CameraAxes, up: Vec3): Lights {
  // Two directions along the ground: to the picture's right, and towards the viewer.
  const level = normalize(subtract(right, scaled(up, dot(right, up))));
  const side = cross(level, up);
  const towards = dot(side, subtract(back, screenUp)) < 0 ? scaled(side, -1) : side;
  return {
    key: normalize(add(up, add(scaled(towards, 0.45), scaled(level, -0.42)))),
    fill: normalize(add(back, add(scaled(right, 0.22), scaled(screenUp, 0.1)))),
  };
}

/** The least and the greatest reach along a unit vector of spheres given as xyz and radius. */
export function sphereSpan(spheres: number[], [x, y, z]: Vec3): [number, number] {
  let low = Infinity;
  let high = -Infinity;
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
  /** From drawing space to the clip space of the shadow map. */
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

  // Measure the spheres as the light sees them, along its axes u and v, with room for the soft edge.
  const u = unitNormalTo(up, key);
  const v = cross(key, u);
  const spans = [u, v].map((axis) => sphereSpan(spheres, axis));
  const halves = spans.map(([low, high]) => (high - low) / 2 + 4 * PENUMBRA);
  const [x, y] = spans.map(([low, high]) => (low + high) / 2);

  // Sizes go in steps of a third of an octave, and centres by whole texels, so that a still shadow does not shimmer.
  const neededHalf = Math.max(...halves, 0.9) * 1.02;
  const half = 2 ** (Math.ceil(3 * Math.log2(neededHalf)) / 3);
  const texel = 2 * half / SHADOW_TEXELS;
  const snap = (at: number): number => Math.round(at / texel) * texel;

  // Project along the light's rays. Depth rises from 0 nearest the light to 1.
  const [far, near] = sphereSpan(spheres, key);
  const depth = near - far + 2 * texel;
  const matrix = transposed([
    [...scaled(u, 1 / half), -snap(x) / half],
    [...scaled(v, 1 / half), -snap(y) / half],
    [...scaled(key, -1 / depth), (near + texel) / depth],
    [0, 0, 0, 1],
  ].flat());

  // Follow the rays down to the ground, to find the patch that the shadow can fall on.
  const ontoGround = (offset: Vec3): Vec3 => subtract(offset, scaled(key, dot(offset, up) / dot(key, up)));
  const mapCentre = add(scaled(u, x), scaled(v, y));
  const centre = add(ground, ontoGround(subtract(mapCentre, ground)));
  const patch: Patch = [centre, ontoGround(scaled(u, halves[0])), ontoGround(scaled(v, halves[1]))];

  const blur = Math.min(6, Math.max(1.5, PENUMBRA / texel));
  return { matrix, texel, blur, patch };
}

export interface Grid {
  patch: Patch;
  /** The patch's centre, then its half sides, counted in cells. */
  cells: [number, number, number, number];
}

/** Cells are 1, 2 or 5 times a power of ten in the model's units, with a line through the world's origin. */
export function gridFor(model: Model, extent: SceneExtent, space: DrawingSpace): Grid {
  // Round the side of a cell down.
  const wanted = Math.max(extent.size / 7, extent.radius / 25);
  const power = 10 ** Math.floor(Math.log10(wanted));
  const cell = power * [5, 2, 1].find((factor) => factor * power <= wanted * 1.0001)!;

  // Cover the ground under the motion, with a margin.
  const centre = groundUnder(extent.centre, model.up, extent);
  const axes = [leftOf(model), model.front];
  const [width, , depth] = extent.sides;
  const halves = [width, depth].map((side) => side * 0.75 + extent.radius * 0.5 + extent.size * 0.7);
  const [u, v] = axes.map((axis, i) => scaled(axis, halves[i] / space.unit));

  // Count in cells. The centre is taken modulo 10, which moves no line and keeps it small enough for 32 bits.
  const [centreU, centreV] = axes.map((axis) => dot(centre, axis) / cell % 10);
  const [halfU, halfV] = halves.map((half) => half / cell);
  return { patch: [toDrawingSpace(centre, space), u, v], cells: [centreU, centreV, halfU, halfV] };
}
