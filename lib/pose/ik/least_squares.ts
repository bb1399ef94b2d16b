// Least squares within bounds, by the method of Levenberg and Marquardt. Unknowns and errors should be of size 1.
import { clamp } from "../../math/clamp.ts";
import { DampedStep } from "./damped_step.ts";

export interface BoundedProblem {
  /** How many errors there are. */
  readonly rows: number;
  /** One for each unknown. They may change between solves, but stay the same arrays. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Writes what is wanted, less what x gives. */
  evaluate(x: Float64Array, errors: Float64Array): void;
  /** Writes the rates of what x gives, row by row. It follows an `evaluate` of the same x. */
  differentiate(x: Float64Array, jacobian: Float64Array): void;
}

/** How hard a descent tries. It gives up when three steps in a row each lower the cost by less than the share `stall`. */
export interface Effort {
  steps: number;
  stall: number;
}

/** A cost is a sum of squared errors. Below this one, only rounding is left. */
const EXACT_COST = 1e-26;
/** Below this cost, the problem counts as solved. */
export const SOLVED_COST = 1e-14;
/** Below this cost, a solution needs no more steps. */
export const CONVERGED_COST = SOLVED_COST ** 1.5;

/** No unknown changes by more than this in one step. Further away, the Jacobian says little. */
const LONGEST_STEP = 0.7;
/** Keeps the equations solvable where the Jacobian is singular. */
const LEAST_DAMPING = 1e-13;
const MOST_RETRIES = 12;

/** For the way back to the solutions, after a step along them. */
const CORRECTION: Effort = { steps: 10, stall: 0.1 };
const MOST_SLIDES = 40;

function dotProduct(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function squaredDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return sum;
}

/** Solves one problem again and again, without allocating. */
export class LeastSquares {
  /** Of the latest evaluation. */
  readonly errors: Float64Array;
  readonly #stepper: DampedStep;
  readonly #trial: Float64Array;
  readonly #keptErrors: Float64Array;
  readonly #candidate: Float64Array;
  readonly #slide: Float64Array;

  constructor(readonly problem: BoundedProblem) {
    const { rows, lower, upper } = problem;
    this.errors = new Float64Array(rows);
    this.#keptErrors = new Float64Array(rows);
    this.#stepper = new DampedStep(rows, lower, upper);
    this.#trial = new Float64Array(lower.length);
    this.#candidate = new Float64Array(lower.length);
    this.#slide = new Float64Array(lower.length);
  }

  costAt(x: Float64Array): number {
    this.problem.evaluate(x, this.errors);
    return dotProduct(this.errors, this.errors);
  }

  /** Moves x into its bounds, and downhill from there. Returns the cost where it stops. */
  descend(x: Float64Array, { steps, stall }: Effort): number {
    const stepper = this.#stepper;
    stepper.pull.fill(0);
    this.#move(x, x, stepper.pull, 0);
    let cost = this.costAt(x);
    let dampingFactor = 0.3;
    for (let taken = 0, stalls = 0; taken < steps && stalls < 3 && cost > EXACT_COST; taken++) {
      this.problem.differentiate(x, stepper.jacobian);
      this.#keptErrors.set(this.errors);

      // The damping falls with the cost, so that the last steps are Newton's. It rises until the step is a gain.
      let newCost = Infinity;
      for (let retries = 0; !(newCost < cost); retries++) {
        if (retries === MOST_RETRIES || (retries > 0 && cost < CONVERGED_COST)) return this.costAt(x);
        if (retries > 0) dampingFactor = Math.max(5 * dampingFactor, 0.3);
        stepper.solve(x, this.#keptErrors, dampingFactor * cost + LEAST_DAMPING);
        this.#move(this.#trial, x, stepper.step, 1);
        newCost = this.costAt(this.#trial);
      }

      // Damp more after a step that gained much less than the Jacobian promised, and less after one that kept its promise.
      const gain = (cost - newCost) / (cost - this.#predictedCost(x));
      dampingFactor *= gain > 0.75 ? 0.5 : gain < 0.4 ? 2.5 : 1;
      stalls = newCost > (1 - stall) * cost ? stalls + 1 : 0;
      x.set(this.#trial);
      cost = newCost;
    }
    return cost;
  }

  /**
   * x must be a solution. If there are more unknowns than it takes, this slides it to the solution that is nearest
   * `reference`, until it is within about `tolerance` of that.
   */
  approach(x: Float64Array, reference: Float64Array, tolerance: number): void {
    const stepper = this.#stepper;
    const slide = this.#slide;
    let distance = squaredDistance(x, reference);
    let share = 1;
    this.costAt(x);
    for (let slides = 0; slides < MOST_SLIDES; slides++) {
      // Take the part of the way to the reference that leaves the errors as they are.
      this.problem.differentiate(x, stepper.jacobian);
      for (let i = 0; i < x.length; i++) stepper.pull[i] = reference[i] - x[i];
      stepper.solve(x, this.errors, LEAST_DAMPING);
      if (dotProduct(stepper.step, stepper.step) < tolerance ** 2) return;

      // The solutions lie on a curved surface. What is left of the latest slide tells how much of one to take.
      if (slides > 0) {
        const left = dotProduct(stepper.step, slide) / dotProduct(slide, slide);
        share = left < 1 ? Math.min(share / (1 - left), 3) : 1;
      }
      slide.set(stepper.step);

      // Go back to the surface, and take less of the slide if that does not end nearer.
      for (let retries = 0;; retries++) {
        if (retries === 4) return;
        this.#move(this.#candidate, x, slide, share);
        const isSolved = this.descend(this.#candidate, CORRECTION) < CONVERGED_COST;
        if (isSolved && squaredDistance(this.#candidate, reference) < distance + 1e-11) break;
        share /= 3;
      }
      x.set(this.#candidate);
      distance = squaredDistance(x, reference);
    }
  }

  /** The cost at the latest trial, if the errors changed as the Jacobian at x says. */
  #predictedCost(x: Float64Array): number {
    const { jacobian } = this.#stepper;
    let cost = 0;
    for (let row = 0; row < this.errors.length; row++) {
      let error = this.#keptErrors[row];
      for (let i = 0; i < x.length; i++) error -= jacobian[row * x.length + i] * (this.#trial[i] - x[i]);
      cost += error * error;
    }
    return cost;
  }

  /** out = x + share * step, shortened if that is too long, and within the bounds. */
  #move(out: Float64Array, x: Float64Array, step: Float64Array, share: number): void {
    const { lower, upper } = this.problem;
    let longest = 0;
    for (let i = 0; i < x.length; i++) longest = Math.max(longest, Math.abs(step[i]));
    const factor = Math.min(share, LONGEST_STEP / longest);
    for (let i = 0; i < x.length; i++) out[i] = clamp(x[i] + factor * step[i], lower[i], upper[i]);
  }
}
