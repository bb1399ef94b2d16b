import { checkLimit } from "../../../base/limits.ts";
import { rotation, transformDirection } from "../../../math/matrix.ts";
import { add, cross, dot, length, normalize, scaled, subtract, type Vec3 } from "../../../math/vector.ts";
import { loft, NO_SURFACE, perpendicularAxes, ring, type Surface } from "./surface.ts";

/** With more corners than this, each is small in a picture and needs few sides. */
const LONG_PIPE = 200;

/** A corner of a pipe's path. */
export interface PipePoint {
  at: Vec3;
  /** Diameters. */
  outer: number;
  inner: number;
  bendRadius: number;
}

interface Section extends PipePoint {
  /** Unit vectors across the pipe, carried along it without twist. */
  frame: Vec3[];
}

/** Straight runs, and at each corner the circular bend that touches both. */
function sectionsOf(points: PipePoint[], segments: number): Section[] {
  const runs = points.slice(1).map(({ at }, i) => subtract(at, points[i].at));
  let frame: Vec3[] = perpendicularAxes(normalize(runs[0]));
  return points.flatMap((point, i) => {
    const from = normalize(runs[i - 1] ?? runs[i]);
    const to = normalize(runs[i] ?? runs[i - 1]);
    const normal = cross(from, to);
    if (length(normal) < 1e-7) return [{ ...point, frame }];
    const angle = Math.atan2(length(normal), dot(from, to));
    const axis = normalize(normal);
    const entering = frame;
    const setback = Math.min(point.bendRadius * Math.tan(angle / 2), length(runs[i - 1]), length(runs[i]));
    const spoke = scaled(cross(from, axis), setback / Math.tan(angle / 2));
    const centre = subtract(subtract(point.at, scaled(from, setback)), spoke);
    const steps = Math.ceil(angle / (2 * Math.PI) * segments);
    return Array.from({ length: steps + 1 }, (_, step) => {
      const turn = rotation(axis, angle * step / steps);
      frame = entering.map((direction) => transformDirection(turn, direction));
      return { ...point, at: add(centre, transformDirection(turn, spoke)), frame };
    });
  });
}

export function pipe(path: PipePoint[], segments: number): Surface {
  const points = path.filter(({ at }, i) => i === 0 || length(subtract(at, path[i - 1].at)) > 0);
  if (points.length < 2) return NO_SURFACE;
  if (points.length > LONG_PIPE) segments = Math.min(segments, 16);
  const sides = Math.ceil(segments / 8) * 4;
  // At most half a circle at each corner, inside and out.
  checkLimit("vertices", points.length * (segments / 2 + 1) * 2 * sides);
  const sections = sectionsOf(points, segments);
  const wall = (diameter: (section: Section) => number): Vec3[][] =>
    sections.map((section) => {
      const [a, b] = section.frame.map((direction) => scaled(direction, diameter(section) / 2));
      return ring(section.at, a, b, sides);
    });
  const outside = wall(({ outer }) => outer);
  if (points.every(({ inner }) => inner <= 0)) return loft(outside);
  // Where a bore closes it keeps a hair's width, so that the wall stays one surface.
  return loft([...outside, ...wall(({ inner, outer }) => Math.max(inner, outer * 1e-4)).reverse()], { loop: true });
}
