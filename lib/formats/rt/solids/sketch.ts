// The curves of a sketch as points in the xy plane, and the loops that they make.
import { add, length, normalize, scaled, subtract, type Vec3 } from "../../../math/vector.ts";
import { ring } from "./surface.ts";

const FULL_TURN = 2 * Math.PI;

/** Ends this close, as a share of the sketch's size, are one point. */
const TOLERANCE = 1e-6;

/** It ends on its first point. */
export function circle(centre: Vec3, radius: number, sides: number): Vec3[] {
  const points = ring(centre, [radius, 0, 0], [0, radius, 0], sides);
  return [...points, points[0]];
}

export interface Bend {
  radius: number;
  /** As seen from the start, looking at the end. */
  centreIsLeft: boolean;
  clockwise: boolean;
}

/** A radius too short to join the ends gives half a circle. */
export function arc([start, end]: Vec3[], { radius, centreIsLeft, clockwise }: Bend, sides: number): Vec3[] {
  const halfChord = scaled(subtract(end, start), 0.5);
  const left = normalize([-halfChord[1], halfChord[0], 0]);
  const depth = Math.sqrt(Math.max(0, radius ** 2 - length(halfChord) ** 2));
  const centre = add(add(start, halfChord), scaled(left, centreIsLeft ? depth : -depth));
  const shortWay = 2 * Math.atan2(length(halfChord), depth);
  const sweep = centreIsLeft === clockwise ? FULL_TURN - shortWay : shortWay;
  const steps = Math.max(2, Math.ceil(sweep / FULL_TURN * sides));
  const spoke = subtract(start, centre);
  const onward = scaled([-spoke[1], spoke[0], 0], clockwise ? -1 : 1);
  const between = Array.from({ length: steps - 1 }, (_, i) => {
    const angle = sweep * (i + 1) / steps;
    return add(centre, add(scaled(spoke, Math.cos(angle)), scaled(onward, Math.sin(angle))));
  });
  return [start, ...between, end];
}

export function bezier(controls: Vec3[], steps: number): Vec3[] {
  return Array.from({ length: steps + 1 }, (_, step) => {
    const share = step / steps;
    let points = controls;
    while (points.length > 1) {
      points = points.slice(1).map((point, i) => add(scaled(points[i], 1 - share), scaled(point, share)));
    }
    return points[0];
  });
}

/** Joins curves, given in any order and direction, end to end. `closed` is false if one of the loops has a gap. */
export function chained(curves: Vec3[][]): { loops: Vec3[][]; closed: boolean } {
  const size = curves.reduce((most, [first]) => Math.max(most, length(first)), 0) || 1;
  const placeOf = (point: Vec3): string => point.map((value) => Math.round(value / size / TOLERANCE)).join();
  const endingAt = new Map<string, Vec3[][]>();
  const unused = new Set(curves);
  for (const curve of curves) {
    for (const place of [curve[0], curve.at(-1)!].map(placeOf)) {
      if (!endingAt.has(place)) endingAt.set(place, []);
      endingAt.get(place)!.push(curve);
    }
  }
  const extend = (loop: Vec3[]): void => {
    for (let place = placeOf(loop.at(-1)!), next; (next = endingAt.get(place)!.pop());) {
      if (!unused.delete(next)) continue;
      loop.push(...(placeOf(next[0]) === place ? next : next.toReversed()).slice(1));
      place = placeOf(loop.at(-1)!);
    }
  };
  const loops: Vec3[][] = [];
  for (const first of unused) {
    const loop = [...first];
    unused.delete(first);
    extend(loop);
    extend(loop.reverse());
    loops.push(loop);
  }
  return { loops, closed: loops.every((loop) => length(subtract(loop[0], loop.at(-1)!)) < 2 * size * TOLERANCE) };
}

function isLeftOf([from, to]: Vec3[], point: Vec3): boolean {
  return (to[0] - from[0]) * (point[1] - from[1]) > (to[1] - from[1]) * (point[0] - from[0]);
}

/** How often the loops' sides cross or touch. The count stops soon after it passes `most`. */
export function crossings(loops: Vec3[][], most: number): number {
  const sides = loops
    .flatMap((loop) => loop.map((point, i) => [loop.at(i - 1)!, point].sort((a, b) => a[0] - b[0])))
    .sort((a, b) => a[0][0] - b[0][0]);
  const parts = (line: Vec3[], other: Vec3[]): boolean => isLeftOf(line, other[0]) !== isLeftOf(line, other[1]);
  let count = 0;
  for (let i = 0; i < sides.length && count <= most; i++) {
    const side = sides[i];
    for (let j = i + 1; j < sides.length && sides[j][0][0] < side[1][0]; j++) {
      if (parts(side, sides[j]) && parts(sides[j], side)) count++;
    }
  }
  return count;
}
