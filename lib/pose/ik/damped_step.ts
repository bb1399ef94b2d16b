// One step of damped least squares, within bounds.
import { clamp } from "../../math/clamp.ts";

/** Solves A y = b in place, by Cholesky's factoring. A is symmetric and positive definite, and only its lower half is read. */
function solveSymmetric(a: Float64Array, b: Float64Array): void {
  const size = b.length;

  // Factor A = L * transposed(L), and solve with L on the way.
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = a[i * size + j];
      for (let k = 0; k < j; k++) sum -= a[i * size + k] * a[j * size + k];
      a[i * size + j] = i === j ? Math.sqrt(Math.max(sum, 1e-20)) : sum / a[j * size + j];
    }
    for (let k = 0; k < i; k++) b[i] -= a[i * size + k] * b[k];
    b[i] /= a[i * size + i];
  }

  // Solve with transposed(L).
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) b[i] -= a[k * size + i] * b[k];
    b[i] /= a[i * size + i];
  }
}

/** Finds the step d that minimises |J d - errors|^2 + damping * |d - pull|^2, and keeps x + d within bounds. */
export class DampedStep {
  /** J, row by row. */
  readonly jacobian: Float64Array;
  /** The step that would be taken if there were no errors to mend. */
  readonly pull: Float64Array;
  readonly step: Float64Array;
  /** 1 for an unknown that is free, and 0 for one that is held at a bound. */
  readonly #isFree: Uint8Array;
  readonly #normal: Float64Array;
  readonly #multipliers: Float64Array;

  constructor(readonly rows: number, readonly lower: Float64Array, readonly upper: Float64Array) {
    const count = lower.length;
    this.jacobian = new Float64Array(rows * count);
    this.pull = new Float64Array(count);
    this.step = new Float64Array(count);
    this.#isFree = new Uint8Array(count);
    this.#normal = new Float64Array(rows * rows);
    this.#multipliers = new Float64Array(rows);
  }

  /** Fills `step`. */
  solve(x: Float64Array, errors: Float64Array, damping: number): void {
    const { step, lower, upper } = this;
    this.#isFree.fill(1);
    while (true) {
      this.#solveFree(errors, damping);

      // Find the unknown that goes furthest past a bound.
      let worst = -1;
      let mostExcess = 0;
      for (let i = 0; i < step.length; i++) {
        const excess = Math.max(lower[i] - x[i] - step[i], x[i] + step[i] - upper[i]);
        if (!(excess > mostExcess) || !this.#isFree[i]) continue;
        worst = i;
        mostExcess = excess;
      }
      if (worst < 0) return;

      // Hold it at that bound, and let the others make up for it.
      step[worst] = clamp(x[worst] + step[worst], lower[worst], upper[worst]) - x[worst];
      this.#isFree[worst] = 0;
    }
  }

  /** For the free unknowns: d = pull + transposed(J) y, where (J transposed(J) + damping) y = errors - J pull. */
  #solveFree(errors: Float64Array, damping: number): void {
    const { jacobian, step, pull, rows } = this;
    const isFree = this.#isFree;
    const normal = this.#normal;
    const y = this.#multipliers;
    const count = step.length;
    for (let row = 0; row < rows; row++) {
      y[row] = errors[row];
      for (let other = 0; other <= row; other++) normal[row * rows + other] = other === row ? damping : 0;
    }

    // Add each unknown's column. Most entries are 0 if there are several limbs, or no orientation.
    for (let i = 0; i < count; i++) {
      if (isFree[i]) step[i] = pull[i];
      for (let row = 0; row < rows; row++) {
        const entry = jacobian[row * count + i];
        y[row] -= entry * step[i];
        if (entry === 0 || !isFree[i]) continue;
        for (let other = 0; other <= row; other++) normal[row * rows + other] += entry * jacobian[other * count + i];
      }
    }
    solveSymmetric(normal, y);

    for (let i = 0; i < count; i++) {
      if (!isFree[i]) continue;
      for (let row = 0; row < rows; row++) step[i] += jacobian[row * count + i] * y[row];
    }
  }
}
