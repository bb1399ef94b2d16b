import { nearestPoint, normalOf, OFFSET } from "./triangle.ts";

const LEAF_SIZE = 4;

/** Squared distances closer than this share are a tie, as at an edge or a corner. */
const TIE = 1e-9;

/** A tree of boxes over the triangles of a mesh. It is built once, and refitted when the mesh moves. */
export class TriangleTree {
  /** The positions of the mesh. Call `refit` after changing them. */
  readonly points: Float64Array;
  /** After `nearest`: where the triangle's corners start in `points`. */
  readonly corners = new Int32Array(3);
  /** After `nearest`: the weights of the nearest point, then the way from it to the query. */
  readonly hit = new Float64Array(6);
  /** After `nearest`: the triangle's unit normal. */
  readonly normal = new Float64Array(3);
  /** Six a node, low corner then high corner. The root is first, and a node's first child follows it. */
  readonly boxes: Float64Array;
  /** Two a node: its second child and 0, or for a leaf its first triangle and their number. */
  readonly #links: Int32Array;
  readonly #triangles: Int32Array;
  readonly #stack = new Int32Array(64);

  constructor(points: ArrayLike<number>, triangles: ArrayLike<number>) {
    this.points = Float64Array.from(points);
    const count = triangles.length / 3;
    const order = Int32Array.from({ length: count }, (_, t) => t);
    const links: number[] = [];
    const centres = [0, 1, 2].map((axis) =>
      Float64Array.from(order, (t) => [0, 1, 2].reduce((sum, k) => sum + points[3 * triangles[3 * t + k] + axis], 0))
    );
    const split = (from: number, to: number) => {
      const node = links.push(from, to - from) - 2;
      if (to - from <= LEAF_SIZE) return;
      const part = order.subarray(from, to);
      const spreads = centres.map((centre) => {
        let low = Infinity;
        let high = -Infinity;
        for (const t of part) low = Math.min(low, centre[t]), high = Math.max(high, centre[t]);
        return high - low || 0;
      });
      const key = centres[spreads.indexOf(Math.max(...spreads))];
      part.sort((a, b) => key[a] - key[b] || a - b);
      split(from, from + to >> 1);
      links[node] = links.length / 2, links[node + 1] = 0;
      split(from + to >> 1, to);
    };
    if (count > 0) split(0, count);
    this.#links = Int32Array.from(links);
    this.#triangles = Int32Array.from({ length: 3 * count }, (_, k) => 3 * triangles[3 * order[k / 3 | 0] + k % 3]);
    this.boxes = new Float64Array(3 * links.length);
    this.refit();
  }

  refit(): void {
    const { boxes, points } = this;
    const links = this.#links;
    const triangles = this.#triangles;
    for (let node = links.length / 2 - 1; node >= 0; node--) {
      const link = links[2 * node];
      const count = links[2 * node + 1];
      for (let axis = 0, at = 6 * node; axis < 3; axis++, at++) {
        if (count === 0) {
          boxes[at] = boxes[at + 6] < boxes[6 * link + axis] ? boxes[at + 6] : boxes[6 * link + axis];
          boxes[at + 3] = boxes[at + 9] > boxes[6 * link + axis + 3] ? boxes[at + 9] : boxes[6 * link + axis + 3];
          continue;
        }
        let low = points[triangles[3 * link] + axis];
        let high = low;
        for (let k = 3 * link + 1; k < 3 * (link + count); k++) {
          const value = points[triangles[k] + axis];
          low = value < low ? value : low;
          high = value > high ? value : high;
        }
        boxes[at] = low, boxes[at + 3] = high;
      }
    }
  }

  /**
   * The distance from the point at `q` to the nearest triangle with an area, or Infinity if none is within `reach`.
   * Of triangles equally near, it takes the one that faces the point most squarely.
   */
  nearest(query: Float64Array, q: number, reach: number): number {
    const { boxes, points, hit, normal, corners } = this;
    const links = this.#links;
    const triangles = this.#triangles;
    const stack = this.#stack;
    const x = query[q];
    const y = query[q + 1];
    const z = query[q + 2];
    let best = reach * reach;
    let bound = best;
    let facing = Infinity;
    let found = -1;
    stack[0] = 0;
    for (let depth = links.length > 0 ? 1 : 0; depth > 0;) {
      const node = stack[--depth];
      const link = links[2 * node];
      const count = links[2 * node + 1];
      if (gap(boxes, node, x, y, z) > bound) continue;
      if (count === 0) {
        const firstIsNearer = gap(boxes, node + 1, x, y, z) <= gap(boxes, link, x, y, z);
        stack[depth++] = firstIsNearer ? link : node + 1;
        stack[depth++] = firstIsNearer ? node + 1 : link;
      }
      for (let k = 3 * link; k < 3 * (link + count); k += 3) {
        const squared = nearestPoint(points, triangles[k], triangles[k + 1], triangles[k + 2], query, q, hit);
        if (!(squared < bound)) continue;
        normalOf(points, triangles[k], triangles[k + 1], triangles[k + 2], normal);
        const height = Math.abs(normal[0] * hit[OFFSET] + normal[1] * hit[OFFSET + 1] + normal[2] * hit[OFFSET + 2]);
        if (Number.isNaN(height) || found >= 0 && squared > best * (1 - TIE) && height <= facing) continue;
        best = squared, bound = squared * (1 + TIE), facing = height, found = k;
      }
    }
    if (found < 0) return Infinity;
    for (let k = 0; k < 3; k++) corners[k] = triangles[found + k];
    normalOf(points, corners[0], corners[1], corners[2], normal);
    return Math.sqrt(nearestPoint(points, corners[0], corners[1], corners[2], query, q, hit));
  }

  /** One coordinate of a per-vertex vector at the point last found. */
  blend(vectors: ArrayLike<number>, axis: number): number {
    const { hit, corners } = this;
    return hit[0] * vectors[corners[0] + axis] + hit[1] * vectors[corners[1] + axis] +
      hit[2] * vectors[corners[2] + axis];
  }
}

/** The squared distance from a point to a node's box. */
function gap(boxes: Float64Array, node: number, x: number, y: number, z: number): number {
  const at = 6 * node;
  const dx = outside(boxes[at] - x, x - boxes[at + 3]);
  const dy = outside(boxes[at + 1] - y, y - boxes[at + 4]);
  const dz = outside(boxes[at + 2] - z, z - boxes[at + 5]);
  return dx * dx + dy * dy + dz * dz;
}

/** The positive one of two numbers of which at most one is, or 0. It has no branch to mispredict. */
function outside(below: number, above: number): number {
  return 0.5 * (below + Math.abs(below) + (above + Math.abs(above)));
}
