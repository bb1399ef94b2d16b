// Finds the solution that is nearest a reference, and starts again elsewhere when it is stuck.
import type { ReachProblem } from "./reach_problem.ts";
import { clamp } from "../../math/clamp.ts";
import { type Effort, LeastSquares, SOLVED_COST } from "./least_squares.ts";

export interface Strategy {
  /** How often to start again when stuck, and by what share of the cost that must do better. */
  restarts: number;
  gain: number;
  /** How near the least movement to get. */
  tolerance: number;
}

const SEARCH: Effort = { steps: 40, stall: 0.02 };
const FINISH: Effort = { steps: 300, stall: 1e-12 };

/** The first restart is this near. Each further one goes so many times as far, until it may be anywhere. */
const FIRST_SPREAD = 0.1;
const SPREAD_GROWTH = 5;

export class Search {
  readonly leastSquares: LeastSquares;
  /** Whether the latest result came from a restart. */
  hasRestarted = false;
  readonly #attempt: Float64Array;
  #randomState = 0;

  constructor(readonly problem: ReachProblem) {
    this.leastSquares = new LeastSquares(problem);
    this.#attempt = new Float64Array(problem.lower.length);
  }

  /** Writes the result into x, and returns whether it meets the goals. Restarts draw the same numbers for the same `seed`. */
  solve(x: Float64Array, reference: Float64Array, { restarts, gain, tolerance }: Strategy, seed = 1): boolean {
    const { leastSquares } = this;
    x.set(reference);
    let cost = leastSquares.descend(x, SEARCH);

    // When stuck, start again further and further away.
    this.hasRestarted = false;
    this.#randomState = seed;
    for (let restart = 0; restart < restarts && cost > SOLVED_COST; restart++) {
      this.#scatter(reference, FIRST_SPREAD * SPREAD_GROWTH ** restart);
      const attemptCost = leastSquares.descend(this.#attempt, SEARCH);
      if (!(attemptCost < (1 - gain) * cost)) continue;
      x.set(this.#attempt);
      cost = attemptCost;
      this.hasRestarted = true;
    }

    if (cost > SOLVED_COST) cost = leastSquares.descend(x, FINISH);
    this.problem.unknowns.unwindInto(x, x, reference);
    if (!(cost <= SOLVED_COST)) return false;
    leastSquares.approach(x, reference, tolerance);
    return true;
  }

  /** Moves x to a place within the bounds that depends on the seed, and returns it. */
  anywhere(x: Float64Array, seed: number): Float64Array {
    this.#randomState = Math.imul(seed, 0x9e3779b9);
    this.#scatter(x, Infinity);
    x.set(this.#attempt);
    return x;
  }

  /** Draws a starting place within the bounds, at most `spread` from the reference in each unknown. */
  #scatter(reference: Float64Array, spread: number): void {
    const { lower, upper } = this.problem;
    for (let i = 0; i < lower.length; i++) {
      const reach = Math.min(spread, upper[i] - lower[i] < Infinity ? Infinity : Math.PI);
      const centre = clamp(reference[i], lower[i], upper[i]);
      const least = Math.max(lower[i], centre - reach);
      const most = Math.min(upper[i], centre + reach);

      // A linear congruential generator.
      this.#randomState = (Math.imul(this.#randomState, 1664525) + 1013904223) >>> 0;
      this.#attempt[i] = least + (most - least) * this.#randomState / 2 ** 32;
    }
  }
}
