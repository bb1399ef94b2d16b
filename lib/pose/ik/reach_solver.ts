// Solves a model's reaches at any time.
import { type Model, playingClips } from "../../model/model.ts";
import type { Operation } from "../../model/operation.ts";
import { hasFunctionsOfTime, playTime } from "../../model/timeline.ts";
import { reachPlanOf } from "./chain.ts";
import { Linkage } from "./linkage.ts";
import { ReachProblem } from "./reach_problem.ts";
import { Trajectory } from "./trajectory.ts";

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
  readonly #trajectory: Trajectory;
  /** The array of the current call, which also holds the starting poses of other times on the way. */
  #arcs?: Float64Array;

  /** `coordinates` is the array that `startingPose` fills. The result goes there too. */
  constructor(readonly model: Model, readonly coordinates: Float64Array, startingPose: StartingPose) {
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
    const startAt = (time: number): void => {
      startingPose(this.#arcs!, time);
      this.#problem.start(this.#arcs!, coordinates, time);
    };
    const moves = hasFunctionsOfTime(model) || playingClips(model).some(({ duration }) => duration > 0);
    this.#trajectory = new Trajectory(this.#problem, startAt, moves ? playTime(model) : undefined);
  }

  /** Writes the starting pose of a time into `arcs` and the coordinates, and then changes it to reach the goals. */
  solveInto(arcs: Float64Array, time: number): void {
    const { linkage, unknowns, q } = this.#problem;
    const { search, x } = this.#trajectory;
    this.#arcs = arcs;
    this.#trajectory.solve(time);
    search.leastSquares.costAt(x);
    unknowns.keepInRanges(q);
    linkage.writeArcs(arcs, q);
    linkage.writeEulerAngles(q);
    for (let i = 0; i < this.coordinates.length; i++) this.coordinates[i] = q[i];
    this.#reportMisses(time);
  }

  #reportMisses(time: number): void {
    const { errors } = this.#trajectory.search.leastSquares;
    if (errors.every((error) => Math.abs(error) < MISS_DISTANCE / 2)) return;
    for (const [index, reach] of this.model.reaches.entries()) {
      const miss = this.#problem.missOf(index, errors, time);
      const isNear = miss.distance <= MISS_DISTANCE * this.#problem.unknowns.lengthScale && miss.angle <= MISS_ANGLE;
      if (!isNear) reach.onMiss(miss);
    }
  }
}
