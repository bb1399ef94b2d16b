// Where and when two motions differ most.
import { ArcstackError } from "../base/errors.ts";
import type { SamplingOptions } from "../formats/option_types.ts";
import { printWarning } from "../io/messages.ts";
import { turnToYUp } from "../math/axis.ts";
import { IDENTITY, type Mat4, multiply, originOf, transformPoint, transposed } from "../math/matrix.ts";
import { affine, toTrs } from "../math/trs.ts";
import { length, subtract, type Vec3 } from "../math/vector.ts";
import { isDeforming } from "../mesh/posed_meshes.ts";
import { unitMismatch } from "../mesh/unit_mismatch.ts";
import { verticesAt } from "../mesh/vertices.ts";
import type { Model } from "../model/model.ts";
import { inUnit } from "../model/rescale.ts";
import { evenSamples, fillGaps, mergeTimes, recordedKeyTimes, rowSlack } from "../model/sample_times.ts";
import { DEFAULT_FPS, hasFunctionsOfTime } from "../model/timeline.ts";
import { WORLD } from "../model/tree.ts";
import { type Instant, instantAt, isShown, meshAt, placementAt, pointAt, worldOf } from "../pose/instant.ts";
import { farthestVertex } from "./farthest.ts";
import { type Mark, type Matching, matchModels, type MeshPair } from "./match.ts";

/** The worst case of one kind of difference. */
export interface Deviation {
  /** A distance in the first scene's units, or an angle in radians. */
  value: number;
  /** The frame's path in the first scene, or a point's name. */
  path: string;
  /** Seconds. */
  time: number;
  /** The vertex, counted from 0 through the frame's meshes, if the distance is between vertices. */
  vertex?: number;
}

/** How two scenes differ. Everything is measured in the world. */
export interface Difference {
  /** The largest distance between matched frames, points or vertices. */
  position: Deviation;
  /** The largest angle between matched frames, at the highest frame that has it. */
  angle: Deviation;
  /** How many of each were compared. */
  compared: { frames: number; points: number; meshes: number; times: number };
  /** The frames that only the first scene has, and only the second, less those that just carry a compared mesh. */
  unmatched: [string[], string[]];
  /** The frames of meshes that deform, or make up a still scene, but have no counterpart with the same vertices. */
  incomparable: string[];
  /** Whether the second scene was turned so that its up axis is the first one's. */
  turned: boolean;
  /** Whether the second scene was converted to the first one's unit of length. */
  converted: boolean;
}

/** Of angles that differ by less than this part, the higher frame's counts: those below it only inherit the turn. */
const INHERITED = 1e-3;

/** Of equal differences the first stays, even if rounding makes a later one look larger. */
function keepWorst(worst: Deviation, value: number, describe: () => Omit<Deviation, "value">): void {
  if (Number.isNaN(value)) value = Infinity;
  if (value > worst.value * (1 + 1e-9)) Object.assign(worst, { vertex: undefined, ...describe() });
  worst.value = Math.max(worst.value, value);
}

function angleBetween(a: Mat4, b: Mat4): number {
  const [p, q] = [a, b].map((matrix) => toTrs(affine(matrix)).subarray(3, 7));
  const [apart, together] = [-1, 1].map((sign) => Math.hypot(...p.map((value, i) => value + sign * q[i])));
  return 4 * Math.atan2(Math.min(apart, together), Math.max(apart, together));
}

class Comparison {
  readonly position: Deviation = { value: -1, path: "", time: 0 };
  readonly angle: Deviation = { value: -1, path: "", time: 0 };
  readonly #a: Instant;
  readonly #b: Instant;
  readonly #angles: Float64Array;
  /** Where each pair of rigid meshes lay when it was last compared. */
  readonly #placements = new Map<MeshPair, Mat4[]>();

  constructor(a: Model, b: Model, readonly matching: Matching, readonly turn: Mat4) {
    [this.#a, this.#b, this.#angles] = [instantAt(a, 0), instantAt(b, 0), new Float64Array(a.tree.size).fill(NaN)];
  }

  visit(time: number): void {
    const a = instantAt(this.#a.model, time, this.#a);
    const b = instantAt(this.#b.model, time, this.#b);
    const { paths } = a.model.tree;
    let worst = WORLD;
    for (const [first, second] of this.matching.frames) {
      const here = worldOf(a, first);
      const there = multiply(this.turn, worldOf(b, second));
      // An element 15 of 0 hides a frame, which then has no place.
      const isPlaced = here[15] !== 0 && there[15] !== 0;
      this.#angles[first] = isPlaced ? angleBetween(here, there) : NaN;
      const distance = isPlaced
        ? length(subtract(originOf(here), originOf(there)))
        : hasSize(here) || hasSize(there)
        ? Infinity
        : 0;
      keepWorst(this.position, distance, () => ({ path: paths[first], time }));
      if (isPlaced && !(this.#angles[first] <= this.#angles[worst])) worst = first;
    }
    if (worst !== WORLD) {
      keepWorst(this.angle, this.#angles[worst], () => ({ path: paths[this.#originOfTurn(worst)], time }));
    }
    for (const [first, second] of this.matching.points) {
      const distance = length(subtract(placeOf(a, first), transformPoint(this.turn, placeOf(b, second))));
      const path = "point" in first ? a.model.points[first.point].name : paths[first.node];
      keepWorst(this.position, distance, () => ({ path, time }));
    }
    for (const pair of this.matching.meshes) this.#visitMesh(pair);
  }

  #originOfTurn(worst: number): number {
    const { parents } = this.#a.model.tree;
    let origin = worst;
    for (
      let node = parents[worst];
      node !== WORLD && !(this.#angles[node] < this.#angles[worst] * (1 - INHERITED));
      node = parents[node]
    ) {
      if (!Number.isNaN(this.#angles[node])) origin = node;
    }
    return origin;
  }

  #visitMesh(pair: MeshPair): void {
    const { visuals, starts, count, firstVertex } = pair;
    const instants = [this.#a, this.#b];
    if (!instants.every((instant, side) => isShown(instant, instant.model.visuals[visuals[side]].node))) return;
    const isRigid = !instants.some((instant, side) => isDeforming(instant, visuals[side]));
    const matrices = instants.map((instant, side) => isRigid ? placementAt(instant, visuals[side]) : IDENTITY);
    if (isRigid) {
      const before = this.#placements.get(pair);
      if (before?.every((matrix, side) => matrix.every((value, i) => value === matrices[side][i]))) return;
      this.#placements.set(pair, matrices);
    }
    const [here, there] = instants.map((instant, side) => {
      const all = isRigid ? meshAt(instant, visuals[side]).positions : verticesAt(instant, visuals[side]);
      const matrix = side === 0 ? matrices[0] : multiply(this.turn, matrices[1]);
      return { positions: all.subarray(starts[side] * 3, (starts[side] + count) * 3), matrix };
    });
    const { vertex, distance } = farthestVertex(here, there);
    const { model, time } = this.#a;
    const path = model.tree.paths[model.visuals[visuals[0]].node];
    keepWorst(this.position, distance, () => ({ path, time, vertex: firstVertex + vertex }));
  }
}

function placeOf(instant: Instant, mark: Mark): Vec3 {
  return "point" in mark ? pointAt(instant, mark.point) : originOf(worldOf(instant, mark.node));
}

function hasSize(matrix: Mat4): boolean {
  return affine(matrix).some((value, i) => i < 12 && value !== 0);
}

/** By default every key of either model, so that no planted change can fall between two samples. */
function timesFor(a: Model, b: Model, options: SamplingOptions): Float64Array {
  if (options.times || options.fps !== undefined) {
    return mergeTimes([a, b].map((model) => evenSamples(model, options).times));
  }
  const keys = mergeTimes([a, b].map(recordedKeyTimes), Math.min(rowSlack(a), rowSlack(b)));
  return [a, b].some(hasFunctionsOfTime) ? fillGaps(keys, DEFAULT_FPS, 0) : fillGaps(keys, DEFAULT_FPS);
}

export function compareModels(a: Model, second: Model, options: SamplingOptions = {}): Difference {
  // Measure both in the first one's unit, if both units are known.
  const b = a.metersPerUnit === undefined ? second : inUnit(second, a.metersPerUnit);
  const mismatch = unitMismatch({ name: "the first scene", model: a }, { name: "the second scene", model: b });
  if (mismatch) printWarning(mismatch);

  const matching = matchModels(a, b);
  const times = timesFor(a, b, options);
  const { frames, points, meshes, unmatched, incomparable } = matching;
  if (frames.length + points.length + meshes.length === 0) {
    throw new ArcstackError(
      "the two scenes have no frame, point or mesh in common. Frames are matched by name: see `info` for each.",
    );
  }
  const run = (turn: Mat4): Comparison => {
    const comparison = new Comparison(a, b, matching, turn);
    for (const time of times) comparison.visit(time);
    return comparison;
  };
  // Several formats do not record their up axis, so a file may only seem to have another. The closer reading counts.
  let best = run(IDENTITY);
  if (length(subtract(a.up, b.up)) > 1e-9) {
    const turned = run(multiply(transposed(turnToYUp(a.up)), turnToYUp(b.up)));
    const gain = best.position.value - turned.position.value;
    if (gain > 1e-9 || (!(gain < -1e-9) && turned.angle.value <= best.angle.value)) best = turned;
  }
  const [position, angle] = [best.position, best.angle].map(({ value, vertex, ...rest }) => ({
    value: Math.max(0, value),
    ...rest,
    ...vertex !== undefined && { vertex },
  }));
  const compared = { frames: frames.length, points: points.length, meshes: meshes.length, times: times.length };
  return {
    position,
    angle,
    compared,
    unmatched,
    incomparable,
    turned: best.turn !== IDENTITY,
    converted: b !== second,
  };
}
