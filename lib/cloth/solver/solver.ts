import { ArcstackError } from "../../base/errors.ts";
import type { Vec3 } from "../../math/vector.ts";
import { CONTACT_SIZE, Contacts, type Obstacle } from "../collision/contacts.ts";
import { orderPairs, SelfCollision } from "../collision/self.ts";
import { Dynamics } from "./dynamics.ts";
import type { Fabric } from "./fabric.ts";
import { Friction } from "./friction.ts";

/** Vertices that follow a given motion exactly. */
export interface Pin {
  vertices: ArrayLike<number> & Iterable<number>;
  /** x, y, z of each vertex at a time. Without it they stay where they are. */
  at?(time: number): ArrayLike<number>;
}

/** Everything but the cloth itself. */
export interface Conditions {
  step: number;
  iterations: number;
  gravity: Vec3;
  airDamping: number;
  /** The self-collision tolerance, or 0 for none. */
  selfTolerance: number;
  /** By material, then material. */
  friction: number[][];
  obstacles: Obstacle[];
  pins: Pin[];
}

/** All that changes in a run. The next step depends on nothing else, so a run can go on from a copy of it. */
export interface SolverState {
  steps: number;
  /** A running sum of time steps, rounding included, as in ProjectiveFriction. */
  time: number;
  /** The highest speed that anything outside the cloth has had. */
  drivingSpeed: number;
  positions: Float64Array;
  velocities: Float64Array;
}

/** Steps cloth through time: Projective Dynamics with dry frictional contact. */
export class Solver {
  readonly state: SolverState;
  /** Totals since this solver was made. */
  readonly totals = { contacts: 0, pairs: 0, obstacleMs: 0, selfMs: 0, iterationMs: 0 };
  readonly dynamics: Dynamics;
  readonly fabric: Fabric;
  readonly #conditions: Conditions;
  readonly #held: Uint8Array;
  readonly #free: Int32Array;
  readonly #friction: Friction;
  readonly #self?: SelfCollision;
  readonly #contacts = new Contacts();
  readonly #pairs = new Contacts();
  readonly #extent: number;
  readonly #guess: Float64Array;

  constructor(
    fabric: Fabric,
    conditions: Conditions,
    start: { positions?: Float64Array; velocities?: Float64Array } = {},
  ) {
    const positions = (start.positions ?? fabric.rest).slice();
    const velocities = start.velocities?.slice() ?? new Float64Array(positions.length);
    const held = this.#held = Uint8Array.from(fabric.masses, (mass) => Number(mass === 0));
    for (const pin of conditions.pins) for (const vertex of pin.vertices) held[vertex] = 1;
    this.state = { steps: 0, time: 0, drivingSpeed: largest(velocities), positions, velocities };
    this.#guess = new Float64Array(positions.length);
    this.fabric = fabric;
    this.#conditions = conditions;
    this.#free = Int32Array.from(held.keys()).filter((i) => !held[i]);
    this.#extent = Math.max(extentOf(positions), extentOf(fabric.rest));
    this.dynamics = new Dynamics(fabric, conditions.step, held);
    this.#friction = new Friction(fabric, conditions.friction, held, this.dynamics.slots);
    if (conditions.selfTolerance > 0) this.#self = new SelfCollision(fabric, conditions.selfTolerance);
  }

  /** Takes one time step. If the run diverges it throws, and the state stays that of the step before. */
  step(): void {
    const { state, totals } = this;
    const { step, iterations, obstacles, airDamping } = this.#conditions;
    const { positions, time } = state;
    const contacts = this.#contacts;
    const pairs = this.#pairs;

    const began = performance.now();
    const anchored = this.#held.slice();
    contacts.count = 0;
    for (const obstacle of obstacles) obstacle.touch({ positions, free: this.#free, time, step }, contacts);
    for (let k = 0; k < contacts.count; k++) anchored[contacts.ends[2 * k]] = 1;
    const touched = performance.now();
    this.#self?.find(positions, pairs);
    const levels = pairs.count > 0 ? orderPairs(pairs, anchored) : undefined;
    const paired = performance.now();

    const velocities = this.#firstGuess();
    const drags = airDamping > 0 ? this.#drags(anchored) : undefined;
    const impulses = this.#friction.impulses({ contacts, pairs, levels });
    this.dynamics.run({ positions, velocities, drags }, iterations, impulses);
    this.#checkSpeed(velocities);
    state.velocities.set(velocities);
    for (let i = 0; i < positions.length; i++) positions[i] += step * velocities[i];
    state.steps++;
    state.time += step;

    totals.contacts += contacts.count;
    totals.pairs += pairs.count;
    totals.obstacleMs += touched - began;
    totals.selfMs += paired - touched;
    totals.iterationMs += performance.now() - paired;
  }

  /** The time step times each vertex's air damping, which is 0 for one that touches anything. */
  #drags(anchored: Uint8Array): Float64Array {
    const { step, airDamping } = this.#conditions;
    const { count, ends } = this.#pairs;
    const drags = new Float64Array(anchored).map((flag) => flag ? 0 : step * airDamping);
    for (let k = 0; k < 2 * count; k++) drags[ends[k]] = 0;
    return drags;
  }

  /** Free fall for free vertices; for pinned ones, the velocity that takes them to their place. */
  #firstGuess(): Float64Array {
    const { state } = this;
    const { step, gravity, pins } = this.#conditions;
    const free = this.#free;
    const guess = this.#guess.fill(0);
    const v = state.velocities;
    const x = step * gravity[0];
    const y = step * gravity[1];
    const z = step * gravity[2];
    for (let n = 0; n < free.length; n++) {
      const i = 3 * free[n];
      guess[i] = v[i] + x, guess[i + 1] = v[i + 1] + y, guess[i + 2] = v[i + 2] + z;
    }
    for (const { vertices, at } of pins) {
      const targets = at?.(state.time + step) ?? [];
      for (let k = 0; k < targets.length; k++) {
        const i = 3 * vertices[k / 3 | 0] + k % 3;
        guess[i] = (targets[k] - state.positions[i]) / step;
        state.drivingSpeed = Math.max(state.drivingSpeed, Math.abs(guess[i]));
      }
    }
    return guess;
  }

  /** A run has diverged when the cloth moves far faster than gravity, obstacles, pins or its own springs explain. */
  #checkSpeed(velocities: Float64Array): void {
    const { state } = this;
    const { step, gravity, airDamping, selfTolerance } = this.#conditions;
    const { count, numbers } = this.#contacts;
    state.drivingSpeed = Math.max(state.drivingSpeed, largest(numbers.subarray(0, CONTACT_SIZE * count)));
    const explained = state.drivingSpeed + Math.max(...gravity.map(Math.abs)) * (state.time + step);
    if (largest(velocities) <= Math.min(20 * explained + this.#extent / step, 1e30)) return;
    const lightest = this.#free.reduce((least, i) => Math.min(least, this.fabric.masses[i]), Infinity);
    const advice = airDamping * step > lightest
      ? `Lower "Air damping" below ${(lightest / step).toPrecision(3)} (the lightest vertex's mass over "Timestep")`
      : this.#pairs.count > 0
      ? `Lower "Self-collision tolerance" (now ${selfTolerance}) or "Timestep" (now ${step})`
      : `Lower "Timestep" (now ${step}), and check that no two obstacles hold the same vertices`;
    const when = Number((state.time + step).toPrecision(6));
    throw new ArcstackError(`the cloth diverged in step ${state.steps + 1}, at ${when} s. ${advice}`);
  }
}

/** The largest magnitude, or NaN if there is one. */
function largest(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) {
    if (!(Math.abs(values[i]) <= most)) most = Math.max(most, Math.abs(values[i]));
  }
  return most;
}

function extentOf(points: Float64Array): number {
  return 2 * largest(points.map((value, i) => value - points[i % 3]));
}
