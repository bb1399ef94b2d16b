// The numbers that inverse kinematics solves for. Each says how far something has moved from the starting pose.
//
// An angle is in radians. A length is a share of the limb's, so that the result does not depend on the unit. A ball has
// three unknowns: a rotation vector, which turns it about the axes before the joint.
import { clamp } from "../../math/clamp.ts";
import { polynomialAt } from "../../math/polynomial.ts";
import { wholeTurnsIn } from "../../math/units.ts";
import { type ModelCoordinate, quaternionStart } from "../../model/joints.ts";
import { follow } from "../coordinates.ts";
import { foldFollowers, TWIST_SIZE } from "../twists.ts";
import type { ReachPlan } from "./chain.ts";
import type { Linkage } from "./linkage.ts";

/** A follower that is given a value still follows, if that value is within so much of what it would have had. */
const FOLLOWING_SLACK = 1e-6;

/** q = exp(v) * start, for the rotation vector v at index `from` of x. */
function turnQuaternion(q: Float64Array, start: Float64Array, at: number, x: Float64Array, from: number): void {
  const angle = Math.sqrt(x[from] ** 2 + x[from + 1] ** 2 + x[from + 2] ** 2);
  const factor = angle > 0 ? Math.sin(angle / 2) / angle : 0;
  const w = Math.cos(angle / 2);
  q[at + 3] = w * start[at + 3];
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    const crossed = x[from + j] * start[at + k] - x[from + k] * start[at + j];
    q[at + i] = w * start[at + i] + factor * (x[from + i] * start[at + 3] + crossed);
    q[at + 3] -= factor * x[from + i] * start[at + i];
  }
}

/** The left Jacobian of the rotation vector at index `from` of x, row by row: from its rate to an angular velocity. */
function leftJacobianInto(out: Float64Array, x: Float64Array, from: number): void {
  const angle = Math.sqrt(x[from] ** 2 + x[from + 1] ** 2 + x[from + 2] ** 2);
  const isSmall = angle < 1e-4;
  const first = isSmall ? 1 / 2 : (1 - Math.cos(angle)) / angle ** 2;
  const second = isSmall ? 1 / 6 : (angle - Math.sin(angle)) / angle ** 3;

  // It is I + first * V + second * V * V, where V is the matrix of the cross product with the vector.
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    out[i * 3 + i] = 1 + second * (x[from + i] ** 2 - angle ** 2);
    out[i * 3 + j] = second * x[from + i] * x[from + j] - first * x[from + k];
    out[i * 3 + k] = second * x[from + i] * x[from + k] + first * x[from + j];
  }
}

const leftJacobian = new Float64Array(9);

export class Unknowns {
  readonly count: number;
  /** Of each unknown, for the current starting pose. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Flags the hinges that are in the same place after a whole turn. */
  readonly #isPeriodic: Uint8Array;
  /** The starting pose, with the assumed joints at rest. */
  readonly start: Float64Array;
  /** The length of the limb, in the model's unit. */
  lengthScale = 1;
  /** The plain unknowns come first. Then come three for each ball, which is known by its qx. */
  readonly #plain: { coordinate: number; isLength: boolean }[] = [];
  readonly #balls: number[] = [];
  readonly #coordinates: ModelCoordinate[];
  readonly #allFollowers: number[];
  /** Those that follow in the current starting pose. */
  readonly #followers: number[] = [];

  constructor(linkage: Linkage, { free, followers }: ReachPlan) {
    const { coordinates, byNode } = linkage.model.joints;
    this.#coordinates = coordinates;
    this.#allFollowers = followers;
    this.start = new Float64Array(linkage.coordinateCount);
    for (const coordinate of free) {
      const { kind } = coordinates[coordinate];
      if (kind === "quaternion") this.#balls.push(coordinate);
      else this.#plain.push({ coordinate, isLength: kind === "length" });
    }
    for (const joint of linkage.assumedJoints) {
      const ball = quaternionStart(joint);
      for (let slide = joint.coordinate; slide < ball; slide++) this.#plain.push({ coordinate: slide, isLength: true });
      this.#balls.push(ball);
      this.start[ball + 3] = 1;
    }

    this.count = this.#plain.length + 3 * this.#balls.length;
    this.lower = new Float64Array(this.count).fill(-Infinity);
    this.upper = new Float64Array(this.count).fill(Infinity);
    this.#isPeriodic = new Uint8Array(this.count);
    for (const [i, { coordinate, isLength }] of this.#plain.entries()) {
      if (isLength) continue;
      const leads = followers.some((follower) => coordinates[follower].follows!.leader === coordinate);
      const { joints } = byNode.get(coordinates[coordinate].node)!;
      this.#isPeriodic[i] = Number(!leads && !joints.some((joint) => joint.coordinate === coordinate && joint.drive));
    }
  }

  /** Finds the followers and the bounds, once `start` has the model's coordinates. */
  prepare(): void {
    const { start } = this;
    this.#followers.length = 0;
    for (const follower of this.#allFollowers) {
      const { leader, by } = this.#coordinates[follower].follows!;
      const offBy = Math.abs(start[follower] - polynomialAt(by, start[leader]));
      if (offBy <= FOLLOWING_SLACK) this.#followers.push(follower);
    }
    for (let i = 0; i < this.#plain.length; i++) {
      const { coordinate, isLength } = this.#plain[i];
      const scale = isLength ? this.lengthScale : 1;
      this.lower[i] = (this.#limitOf(coordinate, 0) - start[coordinate]) / scale;
      this.upper[i] = (this.#limitOf(coordinate, 1) - start[coordinate]) / scale;
    }
  }

  /** Writes the unknowns that give the same pose as x, and that are nearest a reference. `out` may be x. */
  unwindInto(out: Float64Array, x: Float64Array, reference: Float64Array): void {
    const firstBall = this.#plain.length;
    for (let i = 0; i < firstBall; i++) {
      const unwound = x[i] - wholeTurnsIn(x[i] - reference[i]);
      out[i] = this.#isPeriodic[i] && unwound >= this.lower[i] && unwound <= this.upper[i] ? unwound : x[i];
    }

    // A rotation vector may lose whole turns about its own axis.
    for (let at = firstBall; at < this.count; at += 3) {
      const angle = Math.sqrt(x[at] ** 2 + x[at + 1] ** 2 + x[at + 2] ** 2);
      const wanted = (x[at] * reference[at] + x[at + 1] * reference[at + 1] + x[at + 2] * reference[at + 2]) / angle;
      const factor = angle > 0 ? 1 - wholeTurnsIn(angle - wanted) / angle : 1;
      for (let i = at; i < at + 3; i++) out[i] = factor * x[i];
    }
  }

  /** The coordinates that some values of the unknowns stand for. */
  toCoordinates(q: Float64Array, x: Float64Array): void {
    const { start } = this;
    const firstBall = this.#plain.length;
    for (let i = 0; i < firstBall; i++) {
      const { coordinate, isLength } = this.#plain[i];
      q[coordinate] = start[coordinate] + x[i] * (isLength ? this.lengthScale : 1);
    }
    for (let i = 0; i < this.#balls.length; i++) turnQuaternion(q, start, this.#balls[i], x, firstBall + 3 * i);
    follow(q, this.#coordinates, this.#followers);
  }

  /** Rounding may leave a coordinate a hair outside the range whose end it is at. This puts it back. */
  keepInRanges(q: Float64Array): void {
    for (const { coordinate } of this.#plain) {
      const range = this.#coordinates[coordinate]?.range;
      if (range) q[coordinate] = clamp(q[coordinate], range[0], range[1]);
    }
    follow(q, this.#coordinates, this.#followers);
  }

  /** Writes six rows of a Jacobian by the unknowns, from index `at` on. It takes the twists of the coordinates. */
  writeRows(jacobian: Float64Array, at: number, twists: Float64Array, q: Float64Array, x: Float64Array): void {
    const { count } = this;
    const firstBall = this.#plain.length;
    foldFollowers(twists, this.#coordinates, this.#followers, q);
    for (let i = 0; i < firstBall; i++) {
      const { coordinate, isLength } = this.#plain[i];
      const scale = isLength ? this.lengthScale : 1;
      for (let row = 0; row < TWIST_SIZE; row++) {
        jacobian[at + row * count + i] = twists[coordinate * TWIST_SIZE + row] * scale;
      }
    }
    for (let ball = 0; ball < this.#balls.length; ball++) {
      const first = firstBall + 3 * ball;
      const turns = this.#balls[ball] * TWIST_SIZE;
      leftJacobianInto(leftJacobian, x, first);
      for (let row = 0; row < TWIST_SIZE; row++) {
        for (let i = 0; i < 3; i++) {
          let sum = 0;
          for (let axis = 0; axis < 3; axis++) {
            sum += twists[turns + axis * TWIST_SIZE + row] * leftJacobian[axis * 3 + i];
          }
          jacobian[at + row * count + first + i] = sum;
        }
      }
    }
  }

  /** One end of a coordinate's range: 0 for the lower, 1 for the upper. The ranges of linear followers narrow it. */
  #limitOf(coordinate: number, end: number): number {
    const range = this.#coordinates[coordinate]?.range;
    let limit = range?.[end] ?? (end === 0 ? -Infinity : Infinity);
    for (const follower of this.#followers) {
      const { leader, by } = this.#coordinates[follower].follows!;
      if (leader !== coordinate || by.length !== 2 || by[1] === 0) continue;
      const implied = (this.#limitOf(follower, by[1] > 0 ? end : 1 - end) - by[0]) / by[1];

      // Files often give a follower a range that its leader can never put it in. That one is passed over.
      if (range && !(implied > range[0] && implied < range[1])) continue;
      limit = end === 0 ? Math.max(limit, implied) : Math.min(limit, implied);
    }
    return limit;
  }
}
