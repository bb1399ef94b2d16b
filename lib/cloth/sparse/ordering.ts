import { type Graph, groupByKey, subgraph } from "./matrix.ts";
import { findSeparator, LEFT, reach, RIGHT, SEPARATOR } from "./separator.ts";

const LEAF_SIZE = 24;

/**
 * A fill-reducing elimination order by nested dissection: each part comes before the separator that cut it off.
 * `points` (x, y, z a vertex) only suggests cuts; any values give a valid order.
 */
export function nestedDissection(graph: Graph, points: Float64Array): Int32Array {
  const size = graph.starts.length - 1, scratch = new Int32Array(size);
  const order = Int32Array.from({ length: size }, (_, i) => i);
  // Each task is a stretch of `order`, rearranged in place.
  const tasks = [order];
  for (let vertices; (vertices = tasks.pop());) {
    if (vertices.length <= LEAF_SIZE) {
      minimumDegree(graph, vertices);
      continue;
    }
    const part = subgraph(graph, vertices, scratch);
    const { starts, columns, open } = components(part) ?? bisect(part, vertices, points);
    const before = vertices.slice();
    for (let i = 0; i < columns.length; i++) vertices[i] = before[columns[i]];
    for (let piece = 0; piece < open; piece++) tasks.push(vertices.subarray(starts[piece], starts[piece + 1]));
  }
  return order;
}

/** Groups of vertices, of which the first `open` are still to be ordered. */
type Pieces = Graph & { open: number };

function components(graph: Graph): Pieces | undefined {
  const size = graph.starts.length - 1, seen = new Uint8Array(size), columns = new Int32Array(size), starts = [0];
  for (let i = 0; i < size; i++) if (!seen[i]) starts.push(reach(graph, i, seen, columns, starts.at(-1)));
  return starts.length > 2 ? { starts: Int32Array.from(starts), columns, open: starts.length - 1 } : undefined;
}

function bisect(part: Graph, vertices: Int32Array, points: Float64Array): Pieces {
  const own = new Float64Array(3 * vertices.length);
  for (let i = 0; i < own.length; i++) own[i] = points[3 * vertices[i / 3 | 0] + i % 3];
  const sides = findSeparator(part, own);
  return { ...groupByKey(sides, SEPARATOR + 1), open: sides.includes(LEFT) && sides.includes(RIGHT) ? 2 : 0 };
}

/** Orders a few vertices by least degree, counting their neighbours in the separators around them too. */
function minimumDegree({ starts, columns }: Graph, vertices: Int32Array): void {
  const left = Array.from(vertices, (vertex) => ({
    vertex,
    around: new Set(columns.subarray(starts[vertex], starts[vertex + 1])),
  }));
  for (let i = 0; i < vertices.length; i++) {
    let pick = 0;
    for (let k = 1; k < left.length; k++) if (left[k].around.size < left[pick].around.size) pick = k;
    const [{ vertex, around }] = left.splice(pick, 1);
    vertices[i] = vertex;
    around.delete(vertex);
    for (const other of left) if (other.around.delete(vertex)) { for (const next of around) other.around.add(next); }
  }
}
