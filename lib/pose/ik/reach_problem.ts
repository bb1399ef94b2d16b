// A model's reaches as a problem of least squares: six errors for each, and their Jacobian.
import { type Mat4, multiplyInto } from "../../math/matrix.ts";
import { rotationBetweenInto } from "../../math/rotation_vector.ts";
import { playingClips } from "../../model/model.ts";
import { Cursor, type Keys, sampleInto } from "../../model/keys.ts";
import type { Miss, Reach } from "../../model/reach.ts";
import { TWIST_SIZE } from "../twists.ts";
import type { ReachPlan } from "./chain.ts";
import type { BoundedProblem } from "./least_squares.ts";
import type { Linkage } from "./linkage.ts";
import { Unknowns } from "./unknowns.ts";

/** Where a pose cannot be reached, one radian of error counts as much as this share of the limb's length. */
const ANGLE_WEIGHT = 0.3;

/** The end of a chain, and its goal at the current time. */
interface Effector {
  reach: Reach;
  /** The world matrices of its node and of its space, in the latest pose. */
  world: Mat4;
  spaceWorld: Mat4;
  /** The end in its node's coordinates, and the keys that move it there. */
  offset: Float64Array;
  offsetKeys?: { keys: Keys; cursor: Cursor };
  /** The end in the world, in the latest pose. */
  place: Float64Array;
  /** In the reach's own space. For a position, only the origin counts. */
  goal: Float64Array;
  hasOrientation: boolean;
}

const worldGoal = new Float64Array(16);

export class ReachProblem implements BoundedProblem {
  readonly unknowns: Unknowns;
  readonly rows: number;
  /** The coordinates of the latest evaluation. */
  readonly q: Float64Array;
  readonly #effectors: Effector[];
  readonly #twists: Float64Array;

  constructor(readonly linkage: Linkage, readonly plan: ReachPlan) {
    const { reaches, points } = linkage.model;
    const pointTracks = playingClips(linkage.model).flatMap((clip) => clip.points);
    this.unknowns = new Unknowns(linkage, plan);
    this.rows = reaches.length * TWIST_SIZE;
    this.q = new Float64Array(linkage.coordinateCount);
    this.#twists = new Float64Array(linkage.coordinateCount * TWIST_SIZE);
    this.#effectors = reaches.map((reach) => {
      const keys = pointTracks.findLast(({ point }) => point === reach.point)?.keys;
      return {
        reach,
        world: linkage.worldOf(reach.node),
        spaceWorld: linkage.worldOf(reach.space),
        offset: Float64Array.from(reach.point === undefined ? [0, 0, 0] : points[reach.point].position),
        offsetKeys: keys && { keys, cursor: new Cursor(keys.times) },
        place: new Float64Array(3),
        goal: new Float64Array(16),
        hasOrientation: false,
      };
    });
  }

  get lower(): Float64Array {
    return this.unknowns.lower;
  }

  get upper(): Float64Array {
    return this.unknowns.upper;
  }

  /** Takes the starting pose and the goals of a time. */
  start(arcs: Float64Array, coordinates: Float64Array, time: number): void {
    const { start } = this.unknowns;
    start.set(coordinates);
    this.q.set(start);
    this.linkage.start(arcs, start, time);
    this.unknowns.prepare();
    for (const effector of this.#effectors) {
      const { reach: { goal }, offset, offsetKeys } = effector;
      if (offsetKeys) sampleInto(offset, 0, offsetKeys.keys, 3, offsetKeys.cursor.seek(time));
      const given = typeof goal === "function" ? goal(time) : goal;
      effector.hasOrientation = given.length === 16;
      effector.goal[15] = 1;
      effector.goal.set(given, effector.hasOrientation ? 0 : 12);
    }
  }

  /** Takes the length of the longest chain, in the starting pose, as the unit of all distances. */
  measureLimb(): void {
    const { linkage, plan } = this;
    const { tree } = linkage.model;
    linkage.pose(this.unknowns.start);
    const lengths = this.#effectors.map((effector) => {
      const nodes = tree.lineage(effector.reach.node).filter((node) => plan.moved.has(node));
      const origins = nodes.map((node) => linkage.worldOf(node)).map((m) => [12, 13, 14].map((i) => m[i] / m[15]));
      const places = [...origins, [...this.#locate(effector)]];
      const gaps = places.slice(1).map((place, i) => Math.hypot(...place.map((part, axis) => part - places[i][axis])));
      return gaps.reduce((sum, gap) => sum + gap, 0);
    });
    this.unknowns.lengthScale = Math.max(...lengths) || 1;
    this.unknowns.prepare();
  }

  evaluate(x: Float64Array, errors: Float64Array): void {
    const { linkage } = this;
    this.unknowns.toCoordinates(this.q, x);
    linkage.pose(this.q);
    for (let i = 0; i < this.#effectors.length; i++) {
      const effector = this.#effectors[i];
      const at = i * TWIST_SIZE;
      const place = this.#locate(effector);
      multiplyInto(worldGoal, 0, effector.spaceWorld, 0, effector.goal, 0);

      // The position's error is a share of the limb, and the orientation's is a rotation vector.
      for (let axis = 0; axis < 3; axis++) {
        errors[at + axis] = (worldGoal[12 + axis] / worldGoal[15] - place[axis]) / this.unknowns.lengthScale;
        errors[at + 3 + axis] = 0;
      }
      if (!effector.hasOrientation) continue;
      rotationBetweenInto(errors, at + 3, effector.world, worldGoal);
      for (let axis = 3; axis < 6; axis++) errors[at + axis] *= ANGLE_WEIGHT;
    }
  }

  differentiate(x: Float64Array, jacobian: Float64Array): void {
    const { count, lengthScale } = this.unknowns;
    for (let i = 0; i < this.#effectors.length; i++) {
      const { reach, place, hasOrientation } = this.#effectors[i];
      const at = i * TWIST_SIZE * count;
      this.#twists.fill(0);
      this.linkage.addTwists(this.#twists, reach.node, reach.space, place, this.q);
      this.unknowns.writeRows(jacobian, at, this.#twists, this.q, x);

      // Weigh the rows as the errors are.
      const angleWeight = hasOrientation ? ANGLE_WEIGHT : 0;
      for (let entry = 0; entry < 3 * count; entry++) {
        jacobian[at + entry] /= lengthScale;
        jacobian[at + 3 * count + entry] *= angleWeight;
      }
    }
  }

  /** How far the reach at an index is from its goal, by some errors from `evaluate`. */
  missOf(index: number, errors: Float64Array, time: number): Miss {
    const size = (at: number): number => Math.sqrt(errors[at] ** 2 + errors[at + 1] ** 2 + errors[at + 2] ** 2);
    const at = index * TWIST_SIZE;
    return { time, distance: size(at) * this.unknowns.lengthScale, angle: size(at + 3) / ANGLE_WEIGHT };
  }

  /** Finds an effector's place in the latest pose. */
  #locate({ world: m, offset, place }: Effector): Float64Array {
    const w = m[3] * offset[0] + m[7] * offset[1] + m[11] * offset[2] + m[15];
    for (let i = 0; i < 3; i++) {
      place[i] = (m[i] * offset[0] + m[4 + i] * offset[1] + m[8 + i] * offset[2] + m[12 + i]) / w;
    }
    return place;
  }
}
