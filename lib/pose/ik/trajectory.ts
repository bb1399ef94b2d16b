// Solves a problem that changes with time, so that the solution changes smoothly.
//
// A limb can often reach a goal in several ways. Solved by itself, each time might pick another, and the limb would
// jump. So a motion is solved in steps from time 0, each starting from the one before, and the steps are kept. A time
// starts from the step before it. The result then depends on the time alone, and not on what was asked earlier.
import { clamp } from "../../math/clamp.ts";
import { CONVERGED_COST, SOLVED_COST } from "./least_squares.ts";
import { ArcstackError } from "../../base/errors.ts";
import { Growing } from "../../base/growing.ts";
import type { ReachProblem } from "./reach_problem.ts";
import { Search, type Strategy } from "./search.ts";

const STEPS_PER_SECOND = 30;
/** Steps are taken to the end of the motion, but for at least and at most so many seconds. A later time starts from 0. */
const LEAST_STEPPED_SECONDS = 30;
const MOST_STEPPED_SECONDS = 3600;
/** In each step a limb gives back this share of what it has moved, but no unknown gives back more than the second number. */
const RETURN_SHARE = 0.15;
const LONGEST_RETURN = 0.1;

/** In a motion a restart is a jump, so it must gain much. The rates of a motion would magnify any noise. */
const AT_START: Strategy = { restarts: 200, gain: 1e-3, tolerance: 1e-5 };
const IN_MOTION: Strategy = { restarts: 12, gain: 0.75, tolerance: 1e-10 };
/** For a goal that was met a moment ago, so that it is not given up too soon. */
const AFTER_SUCCESS: Strategy = { ...IN_MOTION, restarts: 100 };
const WITHOUT_RESTARTS: Strategy = { ...IN_MOTION, restarts: 0 };

/** An unknown that changes by more than this in one step jumps. */
const JUMP = 0.35;
/** The steps of so many seconds are solved ahead, in order to avoid jumps. */
const LONGEST_PLAN_SECONDS = 20;
/** How many solutions are tried to avoid one jump, and how many for all of them. */
const DETOURS_PER_JUMP = 8;
const MOST_DETOURS = 40;
/** A detour has met the old way once no unknown differs by more than this. */
const MERGED = 0.01;

function largestDifference(a: Float64Array, b: Float64Array): number {
  return a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
}

export class Trajectory {
  readonly search: Search;
  /** The unknowns at the latest time that was solved. */
  readonly x: Float64Array;
  readonly #reference: Float64Array;
  /** All zeros. */
  readonly #atRest: Float64Array;
  /** The unknowns at each step so far. */
  readonly #steps = new Growing(Float64Array, 64);
  /** The cost that is left at each of those. */
  readonly #costs: number[] = [];
  /** The steps that a detour leads to from the one before. Going forwards from that one would not give them. */
  readonly #detoured = new Set<number>();
  #detoursLeft = MOST_DETOURS;

  /** `startAt` gives the problem the starting pose and the goals of a time. With no `duration`, nothing ever changes. */
  constructor(readonly problem: ReachProblem, readonly startAt: (time: number) => void, readonly duration?: number) {
    this.search = new Search(problem);
    this.x = new Float64Array(problem.unknowns.count);
    this.#reference = this.x.slice();
    this.#atRest = this.x.slice();
  }

  /** Fills `x`, and leaves the problem at that time. */
  solve(time: number): void {
    if (this.#costs.length === 0) this.#plan();
    const position = this.duration === undefined ? 0 : time * STEPS_PER_SECOND;
    const isLate = position > clamp(this.duration ?? 0, LEAST_STEPPED_SECONDS, MOST_STEPPED_SECONDS) * STEPS_PER_SECOND;
    const step = isLate ? 0 : Math.max(0, Math.floor(position));
    while (this.#costs.length <= step) this.#takeStep();
    this.startAt(time);

    // On a step, its result stands, unless a function that reads a variable has changed the problem since.
    if (position === step) {
      this.x.set(this.#step(step));
      const cost = this.search.leastSquares.costAt(this.x);
      if (cost <= CONVERGED_COST || cost === this.#costs[step]) return;
    }
    this.#findReference(step, isLate ? 0 : position);
    this.search.solve(this.x, this.#reference, this.#strategyAfter(step), step + 1);
  }

  #strategyAfter(step: number): Strategy {
    return this.#costs[step] <= SOLVED_COST ? AFTER_SUCCESS : IN_MOTION;
  }

  #step(step: number): Float64Array {
    return this.#steps.values.subarray(step * this.x.length, (step + 1) * this.x.length);
  }

  #keepStep(): void {
    this.#steps.reserve(this.x.length).set(this.x, this.#steps.length);
    this.#steps.length += this.x.length;
    this.#costs.push(this.search.leastSquares.costAt(this.x));
  }

  #takeStep(): void {
    const step = this.#costs.length;
    this.startAt(step / STEPS_PER_SECOND);
    this.#drift(this.#step(step - 1), 1);
    this.search.solve(this.x, this.#reference, this.#strategyAfter(step - 1), step);
    this.#keepStep();
  }

  /** Where to start from, at a position that counts steps. */
  #findReference(step: number, position: number): void {
    const before = this.#step(step);
    if (position < 0 || !this.#detoured.has(step + 1)) return this.#drift(before, Math.abs(position - step));
    const after = this.#step(step + 1);
    for (let i = 0; i < before.length; i++) this.#reference[i] = before[i] + (position - step) * (after[i] - before[i]);
  }

  /** The reference drifts from some unknowns back towards the starting pose, so that the limb moves no more than it must. */
  #drift(from: Float64Array, steps: number): void {
    // Whole turns are no movement.
    const moved = this.#reference;
    this.problem.unknowns.unwindInto(moved, from, this.#atRest);
    let most = 0;
    for (let i = 0; i < from.length; i++) most = Math.max(most, Math.abs(moved[i]));
    const share = Math.min(1, steps * Math.min(RETURN_SHARE, LONGEST_RETURN / most));
    for (let i = 0; i < from.length; i++) this.#reference[i] = from[i] - share * moved[i];
  }

  /** Solves time 0. A limb with ranges may run into one later, so its further steps are taken at once. */
  #plan(): void {
    this.startAt(0);
    this.problem.measureLimb();
    this.search.solve(this.x, this.#atRest, AT_START);
    this.#keepStep();

    const { lower, upper } = this.problem;
    const hasRanges = lower.some(Number.isFinite) || upper.some(Number.isFinite);
    const lastStep = hasRanges ? Math.ceil(Math.min(this.duration ?? 0, LONGEST_PLAN_SECONDS) * STEPS_PER_SECOND) : 0;
    try {
      for (let step = 1; step <= lastStep; step++) {
        this.#takeStep();
        const isFar = largestDifference(this.#step(step), this.#step(step - 1)) > JUMP;
        if (isFar || this.search.hasRestarted) this.#avoidJump(step);
      }
    } catch (error) {
      // A function that fails at a later time will say so when that time is asked for.
      if (!(error instanceof ArcstackError)) throw error;
    }
  }

  /** Looks for a solution of a step that can be reached without a jump, by another way through the steps before it. */
  #avoidJump(step: number): void {
    const end = this.#step(step).slice();
    for (let seed = 1; seed <= DETOURS_PER_JUMP && this.#detoursLeft > 0; seed++, this.#detoursLeft--) {
      this.startAt(step / STEPS_PER_SECOND);
      const from = seed === 1 ? end : this.search.anywhere(this.#reference, seed);
      if (!this.search.solve(this.x, from, IN_MOTION, seed)) return;
      if (seed > 1) this.problem.unknowns.unwindInto(this.x, this.x, end);
      const detour = this.#wayBack(step);
      if (!detour) continue;
      for (const [back, unknowns] of detour.entries()) {
        this.#step(step - back).set(unknowns);
        this.#detoured.add(step - back);
      }
      return;
    }
  }

  /** From `x` at a step, backwards to time 0 or to where that meets the old way. Undefined if it would jump too. */
  #wayBack(last: number): Float64Array[] | undefined {
    const detour = [this.x.slice()];
    for (let step = last - 1; step >= 0; step--) {
      const later = detour[detour.length - 1];
      this.startAt(step / STEPS_PER_SECOND);
      this.#drift(later, 1);
      const isSolved = this.search.solve(this.x, this.#reference, WITHOUT_RESTARTS);
      if (!isSolved || largestDifference(this.x, later) > JUMP) return undefined;
      if (largestDifference(this.x, this.#step(step)) < MERGED) break;
      detour.push(this.x.slice());
    }
    return detour;
  }
}
