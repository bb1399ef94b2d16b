import { distance, type Fabric } from "../solver/fabric.ts";
import { type Graph, groupByKey } from "../sparse/matrix.ts";
import type { Contacts } from "./contacts.ts";
import { nearestPoint, OFFSET } from "./triangle.ts";
import { VertexGrid } from "./vertex_grid.ts";

/** Pairs each vertex with a corner of the triangles that it hovers over, by ProjectiveFriction's rules. */
export class SelfCollision {
  readonly #triangles: Int32Array;
  readonly #neighbours: Graph;
  readonly #tolerance: number;
  readonly #grid: VertexGrid;
  readonly #hit = new Float64Array(6);
  // Linked lists of each vertex's partners. Entry e is an end of pair e >> 1, and e ^ 1 is the other end.
  readonly #heads: Int32Array;
  readonly #next: number[] = [];

  constructor({ triangles, springs, rest, masses, size }: Fabric, tolerance: number) {
    this.#triangles = triangles;
    this.#neighbours = springs;
    this.#tolerance = tolerance;
    this.#heads = new Int32Array(size);
    let edges = 0;
    for (let t = 0; t < triangles.length; t += 3) edges += distance(rest, triangles[t], triangles[t + 1]);
    const used = Int32Array.from(masses.keys()).filter((i) => masses[i] > 0);
    this.#grid = new VertexGrid(used, Math.max(3 * edges / triangles.length, tolerance));
  }

  /** Fills `pairs`, in order of vertex and then of triangle. */
  find(positions: Float64Array, pairs: Contacts): void {
    const triangles = this.#triangles;
    const hit = this.#hit;
    const heads = this.#heads.fill(-1);
    const next = this.#next;
    const { starts, columns } = this.#neighbours;
    const near = this.#grid.hovering(positions, triangles, this.#tolerance);
    // Bit k is set if the vertex is paired with corner k of the triangle.
    const pairedCorners = (vertex: number, t: number) => {
      let bits = 0;
      for (let entry = heads[vertex]; entry >= 0; entry = next[entry]) {
        const other = pairs.ends[entry ^ 1];
        bits |= other === triangles[t] ? 1 : other === triangles[t + 1] ? 2 : other === triangles[t + 2] ? 4 : 0;
      }
      return bits;
    };
    pairs.count = 0;
    for (const candidate of groupByKey(near.vertices, heads.length).columns) {
      const a = near.vertices[candidate];
      const t = near.triangles[candidate];
      if (pairedCorners(a, t)) continue;
      const gap = Math.sqrt(
        nearestPoint(positions, 3 * triangles[t], 3 * triangles[t + 1], 3 * triangles[t + 2], positions, 3 * a, hit),
      );
      if (!(gap < this.#tolerance && gap > 0 && hit[0] > 0 && hit[1] > 0 && hit[2] > 0)) continue;
      let taken = 0;
      let corner = -1;
      for (let k = starts[a]; k < starts[a + 1]; k++) {
        const bits = pairedCorners(columns[k], t);
        // Each neighbour rules out only the first of its corners: the lowest bit.
        taken |= bits & -bits;
      }
      for (let k = 0; k < 3; k++) if (!(taken >> k & 1) && (corner < 0 || hit[k] > hit[corner])) corner = k;
      if (corner < 0) continue;
      const b = triangles[t + corner];
      const entry = 2 * pairs.count;
      next[entry] = heads[a], next[entry + 1] = heads[b];
      heads[a] = entry, heads[b] = entry + 1;
      pairs.add(a, b, hit[OFFSET] / gap, hit[OFFSET + 1] / gap, hit[OFFSET + 2] / gap);
    }
  }
}

/**
 * Sorts pairs into levels by their distance, through other pairs, from the `anchored` vertices. Impulses then travel
 * through a stack of layers in one sweep. A stack with no anchor is searched from its ends.
 */
export function orderPairs(pairs: Contacts, anchored: Uint8Array): Graph {
  const size = anchored.length;
  const ends = pairs.ends.subarray(0, 2 * pairs.count);
  const { starts, columns } = groupByKey(ends, size);
  const levels = new Int32Array(pairs.count).fill(-1);
  const depths = new Int32Array(size).fill(-1);
  const queue = new Int32Array(size);
  let head = 0;
  let tail = 0;
  let deepest = 0;
  const reach = (vertex: number, depth: number) => {
    depths[vertex] = depth;
    queue[tail++] = vertex;
  };
  const search = () => {
    for (; head < tail; head++) {
      const vertex = queue[head];
      const depth = depths[vertex];
      for (let k = starts[vertex]; k < starts[vertex + 1]; k++) {
        const pair = columns[k] >> 1;
        const other = ends[columns[k] ^ 1];
        if (levels[pair] < 0) {
          levels[pair] = depth;
          deepest = Math.max(deepest, depth);
        }
        if (depths[other] < 0) reach(other, depth + 1);
      }
    }
  };
  for (let i = 0; i < size; i++) if (anchored[i]) reach(i, 0);
  search();
  // First from the vertices that have one pair, then from any that is left.
  for (const mostPairs of [1, Infinity]) {
    for (let i = 0; i < size; i++) {
      const count = starts[i + 1] - starts[i];
      if (depths[i] >= 0 || count === 0 || count > mostPairs) continue;
      reach(i, 0);
      search();
    }
  }
  return groupByKey(levels, deepest + 1);
}
