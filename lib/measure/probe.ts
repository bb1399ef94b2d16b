// What a trace follows, and which keys move it.
import { posedNodes } from "../model/coordinate_sources.ts";
import { centerOfMassAt } from "../pose/center_of_mass.ts";
import { ArcstackError, quote, UsageError } from "../base/errors.ts";
import { nearestNames } from "../base/suggestions.ts";
import { inverse, multiply, transformPoint } from "../math/matrix.ts";
import { decompose } from "../math/quaternion.ts";
import { type Vec3, vectorAt } from "../math/vector.ts";
import { verticesAt } from "../mesh/vertices.ts";
import { keysOf } from "../model/clip.ts";
import type { Keys } from "../model/keys.ts";
import { type Model, playingClips } from "../model/model.ts";
import { findNode, matchPath, pointForPath } from "../model/paths.ts";
import {
  DENSE_SECONDS,
  fillGaps,
  mergeTimes,
  recordedKeyTimes,
  recordedSpan,
  rowSlack,
} from "../model/sample_times.ts";
import { DEFAULT_FPS } from "../model/timeline.ts";
import { WORLD } from "../model/tree.ts";
import { instantAt, meshAt, pointAt, worldOf } from "../pose/instant.ts";
import { frameRates, type Probe, type Rates, smoothRates } from "./rates.ts";

/** A frame's origin, or a place that moves with the frame. */
export interface TraceTarget {
  name: string;
  node: number;
  /** An index into the model's points. */
  point?: number;
  offset?: Vec3;
  vertex?: { visual: number; index: number };
  /** It has the world's axes, and `WORLD` as its node. */
  isCenterOfMass?: boolean;
}

export const CENTER_OF_MASS: TraceTarget = { name: "centerOfMass", node: WORLD, isCenterOfMass: true };

/** The frame that a path matches or, failing that, the point of that name. */
export function findTarget(model: Model, path: string): TraceTarget {
  const { tree, points } = model;
  const point = pointForPath(model, path);
  if (point !== undefined) return { name: path, node: points[point].node, point };
  if (matchPath(model, path).length === 0) {
    const names = points.map(({ name }) => name);
    const [nearest] = nearestNames(path, [...tree.labels, ...names]);
    if (names.includes(nearest)) {
      throw new ArcstackError(`no frame or point matches ${quote(path)}. Did you mean ${quote(nearest)}?`);
    }
  }
  const node = findNode(model, path);
  return { name: tree.paths[node], node };
}

/** Narrows a target to one vertex, counted through the frame's visuals in order. */
export function vertexTarget(model: Model, target: TraceTarget, vertex: number): TraceTarget {
  const instant = instantAt(model, 0);
  let count = 0;
  for (const [visual, { node }] of model.visuals.entries()) {
    if (node !== target.node) continue;
    const index = vertex - count;
    count += meshAt(instant, visual).positions.length / 3;
    if (Number.isInteger(index) && index >= 0 && vertex < count) {
      return { name: `${target.name}[${vertex}]`, node, vertex: { visual, index } };
    }
  }
  throw new UsageError(`there is no vertex ${vertex}: ${quote(target.name)} has ${count}, counted from 0.`);
}

/** Whether lengths in a target's frame are the world's, to begin with. */
export function hasUnitScale(model: Model, { node }: TraceTarget): boolean {
  return decompose(worldOf(instantAt(model, 0), node)).scale.every((size) => Math.abs(Math.abs(size) - 1) < 1e-5);
}

function probeOf(model: Model, target: TraceTarget, base?: TraceTarget): Probe {
  const instant = instantAt(model, 0);
  let vertices: Float32Array | undefined;
  const frameOf = ({ node, point, offset, vertex, isCenterOfMass }: TraceTarget): Float64Array => {
    const frame = worldOf(instant, node).map((value, _, all) => value / all[15]);
    if (isCenterOfMass) frame.set(centerOfMassAt(instant), 12);
    if (point !== undefined) frame.set(pointAt(instant, point), 12);
    if (vertex) frame.set(vectorAt(vertices = verticesAt(instant, vertex.visual, vertices), vertex.index * 3), 12);
    if (offset) frame.set(transformPoint(frame, offset), 12);
    return frame;
  };
  const probe = (time: number): Float64Array => {
    instantAt(model, time, instant);
    const toBase = base && inverse(frameOf(base));
    const { translation, rotation } = decompose(toBase ? multiply(toBase, frameOf(target)) : frameOf(target));
    const value = Float64Array.of(...translation, ...rotation);
    if (value.every(Number.isFinite) && (toBase || !base)) return value;
    const { name } = base && !toBase ? base : target;
    throw new ArcstackError(`${quote(name)} cannot be measured at time ${time}: its matrix is singular there.`);
  };
  return Object.assign(probe, { isPose: true });
}

type TrackTimes = Pick<Keys, "times" | "interpolation">;

/** The tracks that move any of the targets. */
export function tracksMoving(model: Model, targets: Omit<TraceTarget, "name">[]): TrackTimes[] {
  // A reach or a centre of mass may depend on any frame.
  const dependsOnAll = model.reaches.length > 0 || targets.some(({ isCenterOfMass }) => isCenterOfMass);
  const above = new Set(
    dependsOnAll ? model.tree.names.keys() : targets.flatMap(({ node }) => model.tree.lineage(node)),
  );
  const jointKeys = [...posedNodes(model)].flatMap(([node, { keys }]) => above.has(node) ? keys : []);
  const clipKeys = playingClips(model).flatMap((clip) => [
    ...clip.motions.filter(({ node }) => above.has(node)).flatMap(keysOf),
    ...clip.points.filter(({ point }) => targets.some((target) => target.point === point)).map(({ keys }) => keys),
    ...clip.scripts
      .filter(({ operations }) => operations.flat().some(({ nodes }) => Array.from(nodes).some((at) => above.has(at))))
      .map(({ times }) => ({ times, interpolation: "step" as const })),
  ]);
  return [...jointKeys, ...clipKeys].filter(({ times }) => times.length > 1);
}

/** A target's position and orientation, with their rates, in the world or in another target's frame. */
export function ratesOf(model: Model, target: TraceTarget, base?: TraceTarget): (time: number) => Rates {
  const probe = probeOf(model, target, base);
  const tracks = tracksMoving(model, base ? [target, base] : [target]);
  // Vertices have 32 bits, too few for small steps in time.
  if (target.vertex) return frameRates(probe, fillGaps(recordedKeyTimes(model), DEFAULT_FPS, DENSE_SECONDS));
  return ratesAlong(model, probe, tracks);
}

/** The rates of a probe that bends or jumps only at the keys of some tracks. */
export function ratesAlong(model: Model, probe: Probe, tracks: TrackTimes[]): (time: number) => Rates {
  const { start, end } = recordedSpan(model);
  const keys = mergeTimes([[start, end], ...tracks.map(({ times }) => times)], rowSlack(model));
  if (!tracks.some(({ interpolation }) => interpolation === "step")) return smoothRates(probe, keys);
  const onlySteps = tracks.every(({ interpolation }) => interpolation === "step");
  return frameRates(probe, onlySteps ? keys : fillGaps(keys, DEFAULT_FPS));
}
