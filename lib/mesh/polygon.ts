// Triangles for polygons. Readers split each as a fan, which is right for most; the concave ones are split anew here.
import { ArcstackError } from "../base/errors.ts";
import type { Mesh } from "../model/geometry.ts";

/** Tests of a corner against an ear that one polygon may take. That is enough for about 20,000 corners. */
const MOST_TESTS = 3e8;

/** A polygon's corners in a plane, counterclockwise. */
interface Outline {
  x: Float64Array;
  y: Float64Array;
}

/** Twice the area of a triangle of corners; negative if it is clockwise. */
function area({ x, y }: Outline, a: number, b: number, c: number): number {
  return (x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a]);
}

/** The polygon as seen along the axis that shows most of it. */
function flatten(positions: Float32Array, corners: number[]): Outline {
  const coordinates = [0, 1, 2].map(() => new Float64Array(corners.length));
  for (let i = 0; i < corners.length; i++) {
    for (let axis = 0; axis < 3; axis++) coordinates[axis][i] = positions[corners[i] * 3 + axis];
  }

  // Take the view with the largest area. Swapping x and y makes a clockwise one counterclockwise.
  let best = { x: coordinates[0], y: coordinates[1] };
  let largest = 0;
  for (let axis = 0; axis < 3; axis++) {
    const view = { x: coordinates[(axis + 1) % 3], y: coordinates[(axis + 2) % 3] };
    let sum = 0;
    for (let i = 2; i < corners.length; i++) sum += area(view, 0, i - 1, i);
    if (Math.abs(sum) <= largest) continue;
    largest = Math.abs(sum);
    best = sum > 0 ? view : { x: view.y, y: view.x };
  }
  return best;
}

/** Whether one of the `others` lies in the triangle or on its edges. */
function covers(outline: Outline, [a, b, c]: number[], others: number[]): boolean {
  const { x, y } = outline;
  // A hole is joined to the outline by an edge that is walked both ways, so corners may coincide.
  const coincide = (p: number, q: number): boolean => x[p] === x[q] && y[p] === y[q];
  for (const p of others) {
    if (area(outline, c, a, p) < 0 || area(outline, a, b, p) < 0 || area(outline, b, c, p) < 0) continue;
    if (!coincide(p, a) && !coincide(p, b) && !coincide(p, c)) return true;
  }
  return false;
}

/** Cuts off one ear after another. What is left of an outline that crosses itself becomes a fan. */
function clipEars(outline: Outline, file?: string): number[] {
  const remaining = [...outline.x.keys()];
  const triangles: number[] = [];
  let at = 0;
  let misses = 0;
  let tests = 0;
  while (remaining.length > 3 && misses < remaining.length) {
    if (tests > MOST_TESTS) {
      const message = `a concave polygon of ${outline.x.length} corners takes too long to split. Export triangles.`;
      throw new ArcstackError(message, { file });
    }

    // Three corners in a row are an ear if they turn left and their triangle holds no other corner.
    const ear = [0, 1, 2].map((step) => remaining[(at + step) % remaining.length]);
    const isConvex = area(outline, ear[0], ear[1], ear[2]) > 0;
    if (isConvex) tests += remaining.length;
    if (isConvex && !covers(outline, ear, remaining)) {
      triangles.push(...ear);
      remaining.splice((at + 1) % remaining.length, 1);
      misses = 0;
    } else {
      misses++;
    }
    at = (at + 1) % remaining.length;
  }
  for (let i = 2; i < remaining.length; i++) triangles.push(remaining[0], remaining[i - 1], remaining[i]);
  return triangles;
}

/** Whether the two triangles of a quad's fan face the same way: the common case, told without allocating. */
function isPlainQuad(p: Float32Array, a: number, b: number, c: number, d: number): boolean {
  // Dot products of the vectors from a to the other corners.
  let bc = 0;
  let cd = 0;
  let bd = 0;
  let cc = 0;
  for (let axis = 0; axis < 3; axis++) {
    const origin = p[a * 3 + axis];
    const toB = p[b * 3 + axis] - origin;
    const toC = p[c * 3 + axis] - origin;
    const toD = p[d * 3 + axis] - origin;
    bc += toB * toC;
    cd += toC * toD;
    bd += toB * toD;
    cc += toC * toC;
  }
  // By Lagrange's identity, (b x c) . (c x d) = bc * cd - bd * cc.
  return bc * cd >= bd * cc;
}

/** A polygon's corners in order, from the triangles of its fan. */
function cornersOfFan(list: Uint32Array, start: number, length: number): number[] {
  // The first triangle gives three corners, and each later one adds its last.
  return Array.from({ length }, (_, i) => list[start + (i < 3 ? i : i * 3 - 4)]);
}

/**
 * Splits anew, in place, the polygons that a fan does not cover. `fans` holds the first corner and the number of
 * corners of each.
 */
export function triangulateConcave(
  { positions, triangles, uvs, normals }: Mesh,
  fans: Uint32Array,
  file?: string,
): void {
  const lists = [triangles, uvs?.indices, normals?.indices].filter((list) => list !== undefined);
  for (let i = 0; i < fans.length; i += 2) {
    const at = fans[i];
    const count = fans[i + 1];

    // A fan is right if none of its triangles is flipped.
    if (count === 4 && isPlainQuad(positions, triangles[at], triangles[at + 1], triangles[at + 2], triangles[at + 5])) {
      continue;
    }
    const outline = flatten(positions, cornersOfFan(triangles, at, count));
    const hasFlipped = outline.x.some((_, corner) => corner >= 2 && area(outline, 0, corner - 1, corner) < 0);
    if (!hasFlipped) continue;

    // Write the new triangles over the fan, in the indices of positions, uvs and normals alike.
    const order = clipEars(outline, file);
    for (const list of lists) {
      const corners = cornersOfFan(list, at, count);
      list.set(order.map((corner) => corners[corner]), at);
    }
  }
}
