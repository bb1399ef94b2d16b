import { type Graph, groupByKey } from "./matrix.ts";

export const LEFT = 0, RIGHT = 1, SEPARATOR = 2;

const DIRECTIONS = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [
  0,
  1,
  -1,
]];

/** Lower is better: few separator vertices between two large sides. */
function cost(left: number, right: number, separator: number): number {
  return left > 0 && right > 0 ? separator / Math.sqrt(left * right) : Infinity;
}

/** Appends to `queue`, breadth first, the vertices that `from` reaches and `seen` does not mark. Returns its length. */
export function reach(graph: Graph, from: number, seen: Uint8Array, queue: Int32Array, length = 0): number {
  seen[from] = 1;
  queue[length] = from;
  for (let head = length++; head < length; head++) {
    for (let k = graph.starts[queue[head]]; k < graph.starts[queue[head] + 1]; k++) {
      const other = graph.columns[k];
      if (!seen[other]) seen[queue[length++] = other] = 1;
    }
  }
  return length;
}

/** Orders in which to sweep the vertices: along straight directions, and outward from the graph's two ends. */
function* sweeps(graph: Graph, points: Float64Array): Generator<Int32Array> {
  const size = points.length / 3, heights = new Float64Array(size), buckets = new Int32Array(size);
  for (const [x, y, z] of DIRECTIONS) {
    let low = Infinity, high = -Infinity;
    for (let i = 0; i < size; i++) {
      heights[i] = x * points[3 * i] + y * points[3 * i + 1] + z * points[3 * i + 2];
      low = Math.min(low, heights[i]);
      high = Math.max(high, heights[i]);
    }
    if (!(high > low)) continue;
    for (let i = 0; i < size; i++) buckets[i] = (heights[i] - low) / (high - low) * (size - 1);
    yield groupByKey(buckets, size).columns;
  }
  for (let round = 0, from = 0; round < 3; round++) {
    const queue = new Int32Array(size);
    reach(graph, from, new Uint8Array(size), queue);
    from = queue[size - 1];
    yield queue;
  }
}

/** The best place to stop a sweep. Vertices not yet swept that touch swept ones make the separator. */
function bestCut({ starts, columns }: Graph, order: Int32Array): Uint8Array {
  const size = order.length, touchedAt = new Int32Array(size).fill(size);
  let best = Infinity, stop = 0;
  for (let i = 0, touched = 0; i < size * 0.7; i++) {
    const vertex = order[i];
    if (touchedAt[vertex] === size) touchedAt[vertex] = i, touched++;
    for (let k = starts[vertex]; k < starts[vertex + 1]; k++) {
      if (touchedAt[columns[k]] === size) touchedAt[columns[k]] = i, touched++;
    }
    const value = cost(i + 1, size - touched, touched - i - 1);
    if (value < best) best = value, stop = i;
  }
  const sides = new Uint8Array(size);
  for (let i = stop + 1; i < size; i++) sides[order[i]] = touchedAt[order[i]] <= stop ? SEPARATOR : RIGHT;
  return sides;
}

function countSides(sides: Uint8Array): [number, number, number] {
  const counts: [number, number, number] = [0, 0, 0];
  for (let i = 0; i < sides.length; i++) counts[sides[i]]++;
  return counts;
}

/** Pushes the separator away from side `to`, cheapest vertex first, and keeps the best state met on the way. */
function push({ starts, columns }: Graph, sides: Uint8Array, to: number): boolean {
  const from = 1 - to, counts = countSides(sides), pulls = new Int32Array(sides.length);
  const front: number[] = [], moves: number[] = [];
  const enter = (vertex: number) => {
    front.push(vertex);
    for (let k = starts[vertex]; k < starts[vertex + 1]; k++) {
      if (sides[columns[k]] === from) pulls[vertex]++;
    }
  };
  sides.forEach((side, vertex) => side === SEPARATOR && enter(vertex));
  let best = cost(...counts), kept = 0;
  for (let patience = 2 * front.length, idle = 0; idle < patience && front.length > 0; idle++) {
    let pick = 0;
    for (let i = 1; i < front.length; i++) if (pulls[front[i]] < pulls[front[pick]]) pick = i;
    const [vertex] = front.splice(pick, 1);
    sides[vertex] = to;
    counts[to]++;
    moves.push(vertex);
    for (let k = starts[vertex]; k < starts[vertex + 1]; k++) {
      const other = columns[k];
      if (sides[other] !== from) continue;
      sides[other] = SEPARATOR;
      counts[from]--;
      moves.push(other);
      for (let j = starts[other]; j < starts[other + 1]; j++) if (sides[columns[j]] === SEPARATOR) pulls[columns[j]]--;
      enter(other);
    }
    const value = cost(counts[LEFT], counts[RIGHT], front.length);
    if (value < best) best = value, kept = moves.length, idle = 0;
  }
  while (moves.length > kept) {
    const vertex = moves.pop()!;
    sides[vertex] = sides[vertex] === to ? SEPARATOR : from;
  }
  return kept > 0;
}

/** Labels each vertex of a connected graph LEFT, RIGHT or SEPARATOR, so that no edge joins LEFT to RIGHT. */
export function findSeparator(graph: Graph, points: Float64Array): Uint8Array {
  const cuts = [...sweeps(graph, points)].map((order) => bestCut(graph, order));
  const ranked = (all: Uint8Array[]) =>
    all.map((sides) => ({ sides, value: cost(...countSides(sides)) })).sort((a, b) => a.value - b.value || 0)
      .map(({ sides }) => sides);
  const finalists = ranked(cuts).slice(0, 3);
  for (const sides of finalists) {
    for (let round = 0; round < 4; round++) {
      const moved = push(graph, sides, RIGHT);
      if (!push(graph, sides, LEFT) && !moved) break;
    }
  }
  return ranked(finalists)[0];
}
