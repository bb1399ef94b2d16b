// A model's frames as TRS nodes: their own keys where those fit, and samples elsewhere.
import { posedNodes } from "../../../model/coordinate_sources.ts";
import { reachPlanOf } from "../../../pose/ik/chain.ts";
import { IDENTITY, inverse, type Mat4, matrixAt, multiply } from "../../../math/matrix.ts";
import { affine, hasPerspective } from "../../../math/trs.ts";
import { keysOf, type Motion } from "../../../model/clip.ts";
import type { Keys } from "../../../model/keys.ts";
import { type Model, playingClips } from "../../../model/model.ts";
import type { Operation } from "../../../model/operation.ts";
import { checkSampleMemory, fillGaps, mergeTimes, timeSlack } from "../../../model/sample_times.ts";
import { playTime } from "../../../model/timeline.ts";
import { WORLD } from "../../../model/tree.ts";
import { evaluatorOf, type Instant } from "../../../pose/instant.ts";
import type { Take } from "../takes.ts";
import { ownKeys } from "./own_keys.ts";
import type { Placement, Sampled, TrsScene } from "./types.ts";

export interface TrsSceneOptions {
  /** The pose that nodes have while no animation plays. */
  rest: Instant;
  turn: Mat4;
  /** Samples a second, where keys do not say enough. */
  fps: number;
  /** Whether cubic keys may stay so. */
  cubic: boolean;
}

/** Something that changes with time. A function of time has no keys. */
export type Driver = Pick<Keys, "times" | "interpolation">;

/** A matrix, its ten parts and their copies in the file; and the objects for one node's keys as they are split. */
const BYTES_PER_SAMPLE = 300;
const BYTES_PER_TIME = 600;

const FUNCTION: Driver = { times: new Float64Array(), interpolation: "linear" };

/** The times to sample at so as to follow all of the drivers, and how to get from one sample to the next. */
export function samplingFor(drivers: Iterable<Driver>, take: Take, fps: number): Omit<Sampled, "matrices"> {
  const moving = [...new Set(drivers)].filter(({ times }) => times.length !== 1);
  const end = playTime(take.model);
  const interpolation = moving.every((driver) => driver.interpolation === "step") ? "step" : "linear";
  if (take.times) return { times: take.times, interpolation };
  const keys = mergeTimes([[0, end], ...moving.map(({ times }) => times)]).filter((time) =>
    time >= 0 && time <= end + timeSlack(end)
  );
  if (interpolation === "step") return { times: keys, interpolation };
  // A jump among blended keys needs a key on each side.
  const nudge = (time: number): number => 8 * timeSlack(time) + 1e-6;
  const jumps = moving.map(({ times, interpolation }) =>
    interpolation === "step"
      ? times.map((time) => time - nudge(time))
      : times.filter((time, i) => time === times[i + 1]).map((time) => time + nudge(time))
  );
  const filled = fillGaps(keys, fps, moving.some(({ times }) => times.length === 0) ? 0 : undefined);
  return {
    times: mergeTimes([filled, ...jumps.map((times) => times.filter((time) => time > 0 && time < end))]),
    interpolation,
  };
}

/** What moves each node's arc. `motions` holds those that are alone on theirs. */
function driversOf(model: Model): { drivers: Map<number, Set<Driver>>; motions: Map<number, Motion> } {
  const drivers = new Map<number, Set<Driver>>();
  const motions = new Map<number, Motion>();
  const note = (node: number, list: Driver[]): void => {
    motions.delete(node);
    if (!drivers.has(node)) drivers.set(node, new Set());
    for (const driver of list) drivers.get(node)!.add(driver);
  };
  const noteAll = ({ nodes, matrix }: Operation, script?: Driver): void => {
    const list = [...script ? [script] : [], ...typeof matrix === "function" ? [FUNCTION] : []];
    for (const node of Array.from(nodes)) if (list.length > 0 || drivers.has(node)) note(node, list);
  };
  for (const motion of playingClips(model).flatMap((clip) => clip.motions)) {
    const isFirst = !drivers.has(motion.node);
    note(motion.node, keysOf(motion));
    if (isFirst) motions.set(motion.node, motion);
  }
  for (const [node, { keys, hasFunction }] of posedNodes(model)) note(node, hasFunction ? [...keys, FUNCTION] : keys);
  for (const { times, operations } of playingClips(model).flatMap((clip) => clip.scripts)) {
    const script: Driver = { times, interpolation: "step" };
    for (const operation of operations.flat()) noteAll(operation, script);
  }
  for (const operation of model.operations) noteAll(operation);

  // What a reach does may depend on anything that moves, and bends between its keys.
  if (model.reaches.length > 0) {
    const pointKeys = playingClips(model).flatMap((clip) => clip.points).map(({ keys }) => keys);
    const everything = new Set([...[...drivers.values()].flatMap((set) => [...set]), ...pointKeys]);
    if (model.reaches.some(({ goal }) => typeof goal === "function")) everything.add(FUNCTION);
    for (const node of reachPlanOf(model).moved) note(node, [...everything]);
  }
  return { drivers, motions };
}

/** Everything that moves a take's frames. */
export function allDrivers(model: Model): Driver[] {
  return [...driversOf(model).drivers.values()].flatMap((drivers) => [...drivers]);
}

/** Works out each node's matrix in its parent's frame, and notices the nodes for which there is none. */
class Locals {
  /** Their stack is replaced at some time, so their arc is not what they need. */
  readonly rerooted = new Set<number>();
  /** They cannot be placed relative to their parent, and hang from the top. */
  readonly detached = new Set<number>();
  /** They are under a perspective matrix, which only their origin can follow. */
  readonly warped = new Set<number>();

  constructor(readonly model: Model, readonly turn: Mat4) {
    const scripted = model.clips.flatMap((clip) => clip.scripts).flatMap((script) => script.operations.flat());
    for (const { operator, nodes } of [...scripted, ...model.operations]) {
      if (operator === "rstack" || operator === "rboth") {
        for (const node of Array.from(nodes)) this.rerooted.add(node);
      }
    }
  }

  parentOf(node: number): number {
    return this.detached.has(node) ? WORLD : this.model.tree.parents[node];
  }

  /** For each of the nodes, its matrices at the times. */
  sample(model: Model, nodes: number[], times: ArrayLike<number>): Float64Array[] {
    checkSampleMemory(times.length, nodes.length * BYTES_PER_SAMPLE + BYTES_PER_TIME);
    const rig = evaluatorOf(model);
    const arcs = new Float64Array(model.tree.size * 16);
    const world = arcs.slice();
    const results = nodes.map(() => new Float64Array(times.length * 16));
    for (let key = 0; key < times.length && nodes.length > 0; key++) {
      if (this.rerooted.size + this.detached.size > 0) rig.worldInto(world, times[key]);
      rig.arcsInto(arcs, times[key]);
      nodes.forEach((node, i) => {
        const isAbsolute = this.detached.has(node) || rig.rerooted[node] === 1;
        const parent = this.parentOf(node);
        const matrix = matrixAt(isAbsolute ? world : arcs, node);
        if (hasPerspective(matrix) && !this.warped.has(node)) this.#warp(node);
        const before = parent === WORLD ? this.turn : isAbsolute ? inverse(affine(matrixAt(world, parent))) : IDENTITY;
        if (before) results[i].set(multiply(before, affine(matrix)), key * 16);
        else this.detached.add(node);
      });
    }
    return results;
  }

  #warp(top: number): void {
    this.model.tree.subtrees([top]).forEach((inside, node) =>
      inside && this.warped.add(node) && this.detached.add(node)
    );
  }
}

function placementsOf(take: Take, locals: Locals, { fps, cubic, turn }: TrsSceneOptions): Map<number, Placement> {
  const { tree } = take.model;
  const { drivers, motions } = driversOf(take.model);
  const placements = new Map<number, Placement>();
  const everything = new Set([...drivers.values()].flatMap((set) => [...set]));
  for (const node of [...locals.rerooted, ...locals.detached]) {
    drivers.set(node, everything);
    motions.delete(node);
  }
  for (const [node, motion] of take.keepsKeys ? motions : []) {
    const keys = ownKeys(motion, { rest: tree.arc(node), turn: tree.parents[node] === WORLD ? turn : IDENTITY, cubic });
    if (keys) placements.set(node, keys);
  }
  // Nodes that only jump are sampled apart from those that glide; each group shares its times.
  const glides = (node: number): boolean =>
    [...drivers.get(node)!].some(({ interpolation }) => interpolation !== "step");
  for (const nodes of Map.groupBy([...drivers.keys()].filter((node) => !placements.has(node)), glides).values()) {
    const sampling = samplingFor(
      [...new Set(nodes.map((node) => drivers.get(node)!))].flatMap((set) => [...set]),
      take,
      fps,
    );
    locals.sample(take.model, nodes, sampling.times).forEach((matrices, i) =>
      placements.set(nodes[i], { ...sampling, matrices })
    );
  }
  return placements;
}

/** Adds the frames. Returns each one's TRS node, and the frames whose meshes a node cannot place. */
export function addTrsNodes(scene: TrsScene, options: TrsSceneOptions): { nodes: number[]; warped: Set<number> } {
  const { model, time } = options.rest;
  const locals = new Locals(model, options.turn);
  const all = [...model.tree.names.keys()];
  for (;;) {
    const detached = locals.detached.size;
    const warped = locals.warped.size;
    const rests = locals.sample(model, all, [time]);
    const takes = scene.takes.map((take) => placementsOf(take, locals, options));
    if (locals.detached.size > detached || locals.warped.size > warped) continue;
    if (warped > 0) {
      scene.losses.add("perspective in a frame's matrix (such frames hang from the top, and their meshes are baked)");
    }
    if (detached > warped) scene.losses.add("the parent of a frame that moves while that parent has no size");
    const nodes: number[] = [];
    for (const node of all) {
      const parent = nodes[locals.parentOf(node)] ?? WORLD;
      nodes.push(scene.add(model.tree.names[node], parent, rests[node], takes.map((take) => take.get(node))));
    }
    return { nodes, warped: locals.warped };
  }
}
