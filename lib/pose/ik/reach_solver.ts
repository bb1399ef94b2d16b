// Solves a model's reaches at any time.
//
// A limb can often reach a goal in several ways. Solved by itself, each time might pick another, and the limb would
// jump. So a motion is solved in steps from time 0, each starting from the one before, and the steps are kept. A time
// starts from the step before it. The result then depends on the time alone, and not on what was asked earlier.
import { Growing } from "../../base/growing.ts";
import { hasFunctionsOfTime } from "../../model/timeline.ts";
import { type Model, playingClips } from "../../model/model.ts";
import type { Operation } from "../../model/operation.ts";
import { reachPlanOf } from "./chain.ts";
import { type Effort, LeastSquares, SOLVED_COST } from "./least_squares.ts";
import { Linkage } from "./linkage.ts";
import { ReachProblem } from "./reach_problem.ts";

const STEPS_PER_SECOND = 30;
/** A time after so many steps, which is an hour, is solved by itself. */
const MOST_STEPS = 108_000;
/** In each step a limb gives back this share of what it has moved, but no unknown gives back more than the second number. */
const RETURN_SHARE = 0.15;
const LONGEST_RETURN = 0.1;

const SEARCH: Effort = { steps: 40, stall: 0.02 };
const FINISH: Effort = { steps: 300, stall: 1e-12 };

/** How a time is solved. */
interface Strategy {
  /** How often to start again when stuck, and by what share of the cost that must do better. In a motion it is a jump. */
  restarts: number;
  gain: number;
  /** How near the least movement to get. In a motion, the rates of the result would magnify any noise. */
  tolerance: number;
}
const AT_START: Strategy = { restarts: 200, gain: 1e-3, tolerance: 1e-5 };
const IN_MOTION: Strategy = { restarts: 12, gain: 0.75, tolerance: 1e-10 };
/** The first restart is this near, in radians. Each further one goes so many times as far, until it may be anywhere. */
const FIRST_SPREAD = 0.1;
const SPREAD_GROWTH = 5;

/** A goal is missed by more than this share of the limb's length, or by more than this many radians. */
const MISS_DISTANCE = 1e-5;
const MISS_ANGLE = 1e-4;

/** Fills `arcs` and the coordinates with the pose at a time, before any reach. */
export type StartingPose = (arcs: Float64Array, time: number) => void;

export class ReachSolver {
  /** The nodes whose arcs it reads, parents first. */
  readonly nodes: number[];
  /** The user's operations that it must see: those on the frames that it does not move, and frames' own matrices. */
  readonly earlierOperations: Operation[] = [];
  /** The others, which apply to its result. */
  readonly laterOperations: Operation[] = [];
  readonly #problem: ReachProblem;
  readonly #solver: LeastSquares;
  readonly #moves: boolean;
  /** The unknowns at each step so far. */
  readonly #steps = new Growing(Float64Array, 64);
  #stepCount = 0;
  readonly #x: Float64Array;
  readonly #reference: Float64Array;
  readonly #attempt: Float64Array;
  #randomState = 0;

  /** `coordinates` is the array that `startingPose` fills. The result goes there too. */
  constructor(readonly model: Model, readonly coordinates: Float64Array, readonly startingPose: StartingPose) {
    const plan = reachPlanOf(model);
    for (const operation of model.operations) {
      const isLater = (node: number): boolean => plan.moved.has(node) && !operation.placesFrame;
      const { true: later, false: earlier } = Object.groupBy(Array.from(operation.nodes), (node) => `${isLater(node)}`);
      if (earlier) this.earlierOperations.push({ ...operation, nodes: earlier });
      if (later) this.laterOperations.push({ ...operation, nodes: later });
    }

    const nodes = new Set<number>();
    for (const end of [...plan.moved, ...model.reaches.map(({ space }) => space)]) {
      for (let node = end; node >= 0 && !nodes.has(node); node = model.tree.parents[node]) nodes.add(node);
    }
    this.nodes = [...nodes].sort((a, b) => a - b);
    this.#problem = new ReachProblem(new Linkage(model, this.nodes, plan, this.earlierOperations), plan);
    this.#solver = new LeastSquares(this.#problem);
    this.#moves = hasFunctionsOfTime(model) || playingClips(model).some(({ duration }) => duration > 0);
    this.#x = new Float64Array(this.#problem.unknowns.count);
    this.#reference = this.#x.slice();
    this.#attempt = this.#x.slice();
  }

  /** Writes the starting pose of a time into `arcs` and the coordinates, and then changes it to reach the goals. */
  solveInto(arcs: Float64Array, time: number): void {
    // Take the steps up to the time.
    const position = this.#moves ? time * STEPS_PER_SECOND : 0;
    const isAlone = position > MOST_STEPS;
    const step = isAlone ? 0 : Math.max(0, Math.floor(position));
    while (this.#stepCount <= step) this.#takeStep(arcs);

    // Go on from the last of them.
    this.#startAt(arcs, time);
    if (isAlone) this.#solveFromRest();
    else if (position === step) this.#recall(this.#x, step);
    else this.#solveFromStep(step, Math.abs(position - step));

    const { linkage, unknowns, q } = this.#problem;
    this.#solver.costAt(this.#x);
    unknowns.keepInRanges(q);
    linkage.writeArcs(arcs, q);
    for (let i = 0; i < this.coordinates.length; i++) this.coordinates[i] = q[i];
    this.#reportMisses(time);
  }

  #startAt(arcs: Float64Array, time: number): void {
    this.startingPose(arcs, time);
    this.#problem.start(arcs, this.coordinates, time);
  }

  #takeStep(arcs: Float64Array): void {
    const step = this.#stepCount;
    this.#startAt(arcs, step / STEPS_PER_SECOND);
    if (step === 0) {
      this.#problem.measureLimb();
      this.#solveFromRest();
    } else {
      this.#solveFromStep(step - 1, 1);
    }
    this.#steps.reserve(this.#x.length).set(this.#x, this.#steps.length);
    this.#steps.length += this.#x.length;
    this.#stepCount++;
  }

  #recall(out: Float64Array, step: number): void {
    for (let i = 0; i < out.length; i++) out[i] = this.#steps.values[step * out.length + i];
  }

  #solveFromRest(): void {
    this.#reference.fill(0);
    this.#solveNearReference(AT_START);
  }

  /** `elapsed` counts steps. The limb drifts back towards the starting pose, so that it moves no more than it must. */
  #solveFromStep(step: number, elapsed: number): void {
    const reference = this.#reference;
    const { isPeriodic } = this.#problem.unknowns;
    this.#recall(reference, step);
    const movedBy = (i: number): number => {
      const wholeTurns = isPeriodic[i] ? Math.round(reference[i] / (2 * Math.PI)) : 0;
      return reference[i] - 2 * Math.PI * wholeTurns;
    };
    let most = 0;
    for (let i = 0; i < reference.length; i++) most = Math.max(most, Math.abs(movedBy(i)));
    const share = Math.min(1, elapsed * Math.min(RETURN_SHARE, LONGEST_RETURN / most));
    for (let i = 0; i < reference.length; i++) reference[i] -= share * movedBy(i);
    this.#solveNearReference(IN_MOTION);
  }

  #solveNearReference({ restarts, gain, tolerance }: Strategy): void {
    const solver = this.#solver;
    const x = this.#x;
    x.set(this.#reference);
    let cost = solver.descend(x, SEARCH);

    // When stuck, start again further and further away. The same numbers are drawn each time.
    this.#randomState = 1;
    for (let restart = 0; restart < restarts && cost > SOLVED_COST; restart++) {
      this.#scatter(FIRST_SPREAD * SPREAD_GROWTH ** restart);
      const attemptCost = solver.descend(this.#attempt, SEARCH);
      if (!(attemptCost < (1 - gain) * cost)) continue;
      x.set(this.#attempt);
      cost = attemptCost;
    }

    if (cost > SOLVED_COST) cost = solver.descend(x, FINISH);
    if (cost <= SOLVED_COST) solver.approach(x, this.#reference, tolerance);
  }

  /** Draws a starting place within the bounds, at most `spread` from the reference in each unknown. */
  #scatter(spread: number): void {
    const { lower, upper } = this.#problem;
    for (let i = 0; i < lower.length; i++) {
      const reach = Math.min(spread, upper[i] - lower[i] < Infinity ? Infinity : Math.PI);
      const centre = Math.min(upper[i], Math.max(lower[i], this.#reference[i]));
      const least = Math.max(lower[i], centre - reach);
      const most = Math.min(upper[i], centre + reach);

      // The linear congruential generator of Numerical Recipes.
      this.#randomState = (Math.imul(this.#randomState, 1664525) + 1013904223) >>> 0;
      this.#attempt[i] = least + (most - least) * this.#randomState / 2 ** 32;
    }
  }

  #reportMisses(time: number): void {
    const { errors } = this.#solver;
    if (errors.every((error) => Math.abs(error) < MISS_DISTANCE / 2)) return;
    for (const [index, reach] of this.model.reaches.entries()) {
      const miss = this.#problem.missOf(index, errors, time);
      const isNear = miss.distance <= MISS_DISTANCE * this.#problem.unknowns.lengthScale && miss.angle <= MISS_ANGLE;
      if (!isNear) reach.onMiss(miss);
    }
  }
}
