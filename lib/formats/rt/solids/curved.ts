// The quadrics and tori. `segments` is how many sides a full circle gets, a multiple of 4.
import { add, cross, dot, length, normalize, scaled, type Vec3 } from "../../../math/vector.ts";
import { loft, perpendicularAxes, ring, type Surface } from "./surface.ts";

/** A point of an outline: how far out, and how far along the axis. */
type Outline = [radius: number, height: number][];

function spun(origin: Vec3, [a, b, axis]: Vec3[], outline: Outline, segments: number, loop = false): Surface {
  const rings = outline.map(([radius, height]) =>
    ring(add(origin, scaled(axis, height)), scaled(a, radius), scaled(b, radius), segments)
  );
  return loft(rings, { loop });
}

/** Part of a circle, between two latitudes. */
function meridian(radius: number, lift: number, from: number, to: number, segments: number): Outline {
  const rows = Math.max(1, Math.round((to - from) / (2 * Math.PI) * segments));
  return Array.from({ length: rows + 1 }, (_, row) => {
    const latitude = from + (to - from) * row / rows;
    const out = Math.cos(latitude);
    return [out < 1e-9 ? 0 : radius * out, lift + radius * Math.sin(latitude)];
  });
}

export function ellipsoid(centre: Vec3, axes: Vec3[], segments: number): Surface {
  return spun(centre, axes, meridian(1, 0, -Math.PI / 2, Math.PI / 2, segments), segments);
}

/** Joins the ellipse with semi-axes a, b at the base to the one with c, d at the top. */
export function cone(base: Vec3, height: Vec3, [a, b, c, d]: Vec3[], segments: number): Surface {
  return loft([ring(base, a, b, segments), ring(add(base, height), c, d, segments)]);
}

/** Two spheres and the cone that touches both. */
export function particle(base: Vec3, height: Vec3, [low, high]: number[], segments: number): Surface {
  const distance = length(height);
  const axis: Vec3 = distance > 0 ? normalize(height) : [0, 0, 1];
  const pole = Math.PI / 2;
  const seam = Math.asin((low - high) / distance);
  const outline = Math.abs(low - high) < distance
    ? [...meridian(low, 0, -pole, seam, segments), ...meridian(high, distance, seam, pole, segments)]
    : meridian(Math.max(low, high), high > low ? distance : 0, -pole, pole, segments);
  const distinct = outline.filter(([radius, at], i) => radius !== outline[i - 1]?.[0] || at !== outline[i - 1][1]);
  return spun(base, [...perpendicularAxes(axis), axis], distinct, segments);
}

export interface Tube {
  /** From the axis to the tube's centre. */
  radius: number;
  /** One semi-axis of the tube's section; only its length and its tilt toward the torus's axis count. */
  major: Vec3;
  minor: number;
}

export function torus(centre: Vec3, normal: Vec3, { radius, major, minor }: Tube, segments: number): Surface {
  const axis = normalize(normal);
  const along = dot(major, axis);
  const out = length(cross(major, axis));
  const turned = scaled(normalize([-along, out, 0]), minor);
  const reach = radius + length(major);
  // A tube that reaches the axis is stopped just short of it, so that the surface does not cross itself.
  const section = ring([radius, 0, 0], [out, along, 0], turned, Math.ceil(segments / 8) * 4);
  const outline: Outline = section.map(([x, y]) => [Math.max(x, reach * 1e-4), y]);
  return spun(centre, [...perpendicularAxes(axis), axis], outline, segments, true);
}

/**
 * Half of a parabola or hyperbola from its rim [1, 0] to its apex [0, 1]. `gap` is the distance from a hyperbola's apex
 * to where its asymptotes meet, in heights; a parabola's is infinite.
 */
function conic(gap: number, segments: number): Outline {
  const rows = Math.ceil(segments / 4);
  return Array.from({ length: rows + 1 }, (_, row) => {
    const out = 1 - row / rows;
    const depth = gap === Infinity ? out * out : Math.sqrt(gap * gap + out * out * (1 + 2 * gap)) - gap;
    return [out, 1 - depth];
  });
}

/** An elliptical paraboloid or hyperboloid on a base with the semi-axes `radii`, the first along `major`. */
export function dome(base: Vec3, [height, major]: Vec3[], [r1, r2, c]: number[], segments: number): Surface {
  const a = normalize(major);
  const b = normalize(cross(height, a));
  return spun(base, [scaled(a, r1), scaled(b, r2), height], conic(c / length(height), segments), segments);
}

/** A hyperboloid of one sheet. Its ends have the semi-axes `major` and `minor`, and its waist `neck` times those. */
export function hourglass(base: Vec3, [height, major]: Vec3[], [minor, neck]: number[], segments: number): Surface {
  const rows = segments / 2;
  const outline: Outline = Array.from({ length: rows + 1 }, (_, row) => {
    const fromWaist = 2 * row / rows - 1;
    return [Math.sqrt(neck ** 2 + (1 - neck ** 2) * fromWaist ** 2), row / rows];
  });
  return spun(base, [major, scaled(normalize(cross(height, major)), minor), height], outline, segments);
}

/** A parabolic or hyperbolic section with its apex at `breadth`, drawn out along `height`. */
export function trough(base: Vec3, [height, breadth]: Vec3[], [halfWidth, c]: number[], segments: number): Surface {
  const side = scaled(normalize(cross(breadth, height)), halfWidth);
  const half = conic(c / length(breadth), segments);
  const section = [...half, ...half.slice(0, -1).reverse().map(([out, up]) => [-out, up])]
    .map(([out, up]) => add(base, add(scaled(side, out), scaled(breadth, up))));
  return loft([section, section.map((point) => add(point, height))]);
}
