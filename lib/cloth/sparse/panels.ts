import type { Graph } from "./matrix.ts";

/** Columns of the factor are stored four side by side, over the union of their rows. */
export const WIDTH = 4;

/** What a panel costs the solve besides its rows, in rows. */
const PANEL_OVERHEAD = 14;

/** Where the factor has entries. Panel p owns the slots 4p to 4p + 3, of which the last ones may be empty. */
export interface Panels {
  /** The slot of each unknown. */
  slots: Int32Array;
  /** For each panel, the slots of its rows below the diagonal block, rising. */
  rows: Int32Array[];
}

/** The rows of each column of the factor, and the columns in an order that keeps each subtree together. */
function eliminate({ starts, columns }: Graph, order: Int32Array): { below: Int32Array[]; postorder: Int32Array } {
  const size = order.length;
  const rank = new Int32Array(size);
  const mark = new Int32Array(size).fill(-1);
  order.forEach((unknown, i) => rank[unknown] = i);
  const below = new Array<Int32Array>(size);
  const found = new Int32Array(size);
  const children = Array.from({ length: size + 1 }, (): number[] => []);
  order.forEach((unknown, i) => {
    let count = 0;
    let parent = size;
    const take = (rows: Int32Array) => {
      for (let k = 0; k < rows.length; k++) {
        const row = rows[k];
        if (rank[row] <= i || mark[row] === i) continue;
        mark[found[count++] = row] = i;
        parent = Math.min(parent, rank[row]);
      }
    };
    take(columns.subarray(starts[unknown], starts[unknown + 1]));
    for (const child of children[i]) take(below[order[child]]);
    below[unknown] = found.slice(0, count);
    children[parent].push(i);
  });
  const postorder = new Int32Array(size);
  const stack = children[size];
  for (let i = size - 1; i >= 0; i--) {
    const next = stack.pop()!;
    postorder[i] = order[next];
    for (const child of children[next]) stack.push(child);
  }
  return { below, postorder };
}

/** Cuts the columns into the panels that make the solve cheapest, by dynamic programming. */
export function planPanels(graph: Graph, order: Int32Array): Panels {
  const { below, postorder } = eliminate(graph, order);
  const size = order.length;
  const mark = new Int32Array(size);
  const union = new Int32Array(size);
  let stamp = 0;
  let count = 0;
  // A panel grows backward, so that its own columns are marked before they can turn up as rows.
  const include = (unknown: number) => {
    mark[unknown] = stamp;
    const rows = below[unknown];
    for (let k = 0; k < rows.length; k++) if (mark[rows[k]] !== stamp) mark[union[count++] = rows[k]] = stamp;
  };
  const costs = new Float64Array(size + 1).fill(Infinity, 1);
  const widths = new Uint8Array(size + 1);
  for (let end = 1; end <= size; end++) {
    stamp++, count = 0;
    for (let width = 1; width <= Math.min(WIDTH, end); width++) {
      include(postorder[end - width]);
      const cost = costs[end - width] + count + PANEL_OVERHEAD;
      if (cost < costs[end]) costs[end] = cost, widths[end] = width;
    }
  }
  const members: Int32Array[] = [];
  const slots = new Int32Array(size);
  for (let end = size; end > 0; end -= widths[end]) members.push(postorder.subarray(end - widths[end], end));
  members.reverse().forEach((unknowns, panel) => unknowns.forEach((unknown, i) => slots[unknown] = WIDTH * panel + i));
  const rows = members.map((unknowns) => {
    stamp++, count = 0;
    unknowns.toReversed().forEach(include);
    return union.subarray(0, count).map((unknown) => slots[unknown]).sort();
  });
  return { slots, rows };
}
