import type { SparseMatrix } from "./matrix.ts";
import { type Panels, WIDTH } from "./panels.ts";

/** A panel's values start with the six entries below its diagonal, row by row, and its four inverse pivots. */
const HEAD = 10;
const PIVOTS = 6;

/** L D Lᵀ, laid out for the kernel's `solve`. */
export interface Factor {
  /** The number of rows in each panel, which is even. */
  counts: Int32Array;
  /** The slot of each row, panel after panel. */
  rows: Int32Array;
  /** For each panel its head, then four values a row. */
  values: Float64Array;
}

/** The lengths of a factor's arrays, at most. */
export function factorSize({ rows }: Panels): { counts: number; rows: number; values: number } {
  const total = rows.reduce((sum, list) => sum + list.length + list.length % 2, 0);
  return { counts: rows.length, rows: total, values: HEAD * rows.length + WIDTH * total };
}

/**
 * Factors a symmetric matrix into `factor`, panel by panel, looking left. An unknown with an empty row is held: the
 * solve gives it 0. A row is left out if that changes no entry of the matrix by more than `negligible`.
 * Returns false if the rest is not positive definite to working precision.
 */
export function factorize(matrix: SparseMatrix, plan: Panels, factor: Factor, negligible: number): boolean {
  const { counts, rows, values } = factor;
  const panels = plan.rows.length;
  const unknowns = new Int32Array(WIDTH * panels).fill(-1);
  plan.slots.forEach((slot, unknown) =>
    matrix.starts[unknown + 1] > matrix.starts[unknown] && (unknowns[slot] = unknown)
  );
  const work = new Float64Array(WIDTH * WIDTH * panels);
  const pivots = new Float64Array(WIDTH * panels);
  const block = new Float64Array(WIDTH * WIDTH);
  const diagonal = new Float64Array(WIDTH);
  // Each finished panel waits in a linked list at the next panel that its rows reach.
  const waiting = new Int32Array(panels).fill(-1);
  const next = new Int32Array(panels);
  const cursor = new Int32Array(panels);
  const ends = new Int32Array(panels);
  const wait = (panel: number, row: number) => {
    if (row === ends[panel]) return;
    cursor[panel] = row;
    next[panel] = waiting[rows[row] >> 2];
    waiting[rows[row] >> 2] = panel;
  };

  for (let panel = 0, used = 0; panel < panels; panel++) {
    const first = WIDTH * panel;
    for (let c = 0; c < WIDTH; c++) {
      const unknown = unknowns[first + c];
      if (unknown < 0) continue;
      for (let k = matrix.starts[unknown]; k < matrix.starts[unknown + 1]; k++) {
        work[WIDTH * plan.slots[matrix.columns[k]] + c] = matrix.values[k];
      }
      diagonal[c] = work[WIDTH * (first + c) + c];
    }
    for (let source = waiting[panel]; source >= 0;) {
      const following = next[source];
      const base = HEAD * (source + 1);
      const from = cursor[source];
      let row = from;
      block.fill(0);
      for (; row < ends[source] && rows[row] < first + WIDTH; row++) {
        for (let k = 0; k < WIDTH; k++) {
          block[WIDTH * (rows[row] - first) + k] = values[base + WIDTH * row + k] * pivots[WIDTH * source + k];
        }
      }
      subtractProduct(work, factor, base, from, ends[source], block);
      wait(source, row);
      source = following;
    }

    const head = HEAD * panel + WIDTH * used;
    // Turns the first `width` entries of a row of `work` into the factor's, in place.
    const reduce = (slot: number, width: number) => {
      const at = WIDTH * slot;
      for (let c = 1; c < width; c++) {
        for (let k = 0; k < c; k++) work[at + c] -= work[at + k] * work[WIDTH * (first + c) + k];
      }
      for (let c = 0; c < width; c++) work[at + c] *= values[head + PIVOTS + c];
    };
    for (let c = 0, entry = head; c < WIDTH; c++) {
      const at = WIDTH * (first + c);
      reduce(first + c, c);
      let pivot = work[at + c];
      for (let k = 0; k < c; k++) {
        values[entry++] = work[at + k];
        pivot -= work[at + k] * work[at + k] * pivots[first + k];
      }
      const held = unknowns[first + c] < 0;
      if (!held && !(pivot > 1e-13 * diagonal[c] && pivot < Infinity)) return false;
      pivots[first + c] = pivot;
      values[head + PIVOTS + c] = held ? 0 : 1 / pivot;
    }
    const start = used;
    for (const slot of plan.rows[panel]) {
      reduce(slot, WIDTH);
      let largest = 0;
      for (let c = 0; c < WIDTH; c++) {
        largest = Math.max(largest, Math.abs(work[WIDTH * slot + c] * pivots[first + c]));
        values[HEAD * (panel + 1) + WIDTH * used + c] = work[WIDTH * slot + c];
        work[WIDTH * slot + c] = 0;
      }
      if (largest > negligible) rows[used++] = slot;
    }
    ends[panel] = used;
    // The kernel takes rows in twos. The spare one is zeros, at the panel's own last slot.
    if (used % 2) {
      values.fill(0, HEAD * (panel + 1) + WIDTH * used, HEAD * (panel + 1) + WIDTH * (used + 1));
      rows[used++] = first + WIDTH - 1;
    }
    counts[panel] = used - start;
    wait(panel, start);
  }
  return true;
}

/** work −= (rows of a finished panel) × blockᵀ. Nearly all the time of a factorization is spent here. */
function subtractProduct(
  work: Float64Array,
  factor: Factor,
  base: number,
  from: number,
  to: number,
  block: Float64Array,
) {
  const { rows, values } = factor;
  for (let c = 0; c < WIDTH; c += 2) {
    const a0 = block[4 * c];
    const a1 = block[4 * c + 1];
    const a2 = block[4 * c + 2];
    const a3 = block[4 * c + 3];
    const b0 = block[4 * c + 4];
    const b1 = block[4 * c + 5];
    const b2 = block[4 * c + 6];
    const b3 = block[4 * c + 7];
    for (let row = from, at = base + WIDTH * from; row < to; row++, at += WIDTH) {
      const l0 = values[at];
      const l1 = values[at + 1];
      const l2 = values[at + 2];
      const l3 = values[at + 3];
      const target = WIDTH * rows[row] + c;
      work[target] -= l0 * a0 + l1 * a1 + (l2 * a2 + l3 * a3);
      work[target + 1] -= l0 * b0 + l1 * b1 + (l2 * b2 + l3 * b3);
    }
  }
}
