import { quote } from "../../base/errors.ts";
import { checkLimit } from "../../base/limits.ts";
import { add, subtract, type Vec3, vectorAt } from "../../math/vector.ts";
import { type Clip, createClip, type Motion } from "../../model/clip.ts";
import { type Keys, sample } from "../../model/keys.ts";
import { commonTimes, joinCurves } from "../shared/curves.ts";
import { readCurve, SAMPLED_SECONDS, TICKS_PER_SECOND } from "./curve.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import { compensatesScale, fbxArcOf, LOCALS, restOf, unscaling } from "./transform.ts";

export interface FbxTargets {
  nodes: Map<FbxObject, { node: number; parent?: FbxObject }>;
  /** The blend-shape channel behind each morph target of a visual. */
  channels: Map<number, FbxObject[]>;
}

/** The times of keys of three numbers, with each stretch cut into as many steps as `stepsOf` its two ends. */
function subdivided({ times, values }: Keys, stepsOf: (from: Vec3, to: Vec3) => number, file: string): Float64Array {
  const all = [times[0]];
  for (let key = 1; key < times.length; key++) {
    const span = times[key] - times[key - 1];
    const steps = span < SAMPLED_SECONDS
      ? 1
      : Math.ceil(stepsOf(vectorAt(values, key * 3 - 3), vectorAt(values, key * 3)));
    checkLimit("frames", all.length + steps, { file });
    for (let step = 1; step < steps; step++) all.push(times[key - 1] + span * step / steps);
    all.push(times[key]);
  }
  return Float64Array.from(all);
}

/** FBX blends each angle by itself. Slerp follows by quarter turns while one moves, and by degrees while more do. */
function turningSteps(from: Vec3, to: Vec3): number {
  const [most, second] = subtract(to, from).map(Math.abs).sort((a, b) => b - a);
  return Math.max(most / 90, Math.sqrt(most * second));
}

/** Straight lines follow the inverse of a scale by steps of one per cent. */
function scalingSteps(from: Vec3, to: Vec3): number {
  const change = (factor: number, axis: number): number =>
    Math.abs(to[axis] - factor) / Math.min(Math.abs(factor), Math.abs(to[axis])) || 0;
  return 100 * Math.min(10, Math.max(...from.map(change)));
}

/** Turns each key of three numbers into one of `width`. */
function mapKeys(keys: Keys, width: number, map: (value: Vec3) => ArrayLike<number>): Keys {
  const values = new Float64Array(keys.times.length * width);
  for (let key = 0; key < keys.times.length; key++) values.set(map(vectorAt(keys.values, key * 3)), key * width);
  return { ...keys, values };
}

/** The motion that takes a parent's scale out of a node, if there is any to take. */
function compensation(node: number, moves: Keys, parentScale: Keys, file: string): Motion[] {
  if (parentScale.values.every((factor) => factor === 1)) return [];
  const times = commonTimes([moves.times, subdivided(parentScale, scalingSteps, file)]);
  const values = new Float64Array(times.length * 16);
  times.forEach((time, key) =>
    values.set(unscaling(vectorAt(sample(moves, time)), vectorAt(sample(parentScale, time))), key * 16)
  );
  return [{ node, operator: "lmul", matrix: { times, values, interpolation: "linear" } }];
}

export function readClip(stack: FbxObject, { nodes, channels }: FbxTargets, { file, warn }: FbxDocument): Clip {
  const layers = stack.linked("AnimationLayer").map((layer) => new Set(layer.linked("AnimationCurveNode")));
  const [layer = new Set(), ...others] = layers.filter(({ size }) => size > 0);
  if (others.length > 0) warn(`${file.name}: only the first layer of ${quote(stack.name)} plays. Bake its layers.`);
  const stop = stack.number("LocalStop");
  const hasSpan = stop > stack.number("LocalStart");
  const start = hasSpan ? stack.number("LocalStart") : 0;
  /** A property's curves, and its values where it has none. */
  const animated = (object: FbxObject, property: string, parts: string[], rest: number[]) => {
    const group = object.linked("AnimationCurveNode", property).find((candidate) => layer.has(candidate));
    const curves = parts.map((part) =>
      group?.linked("AnimationCurve", `d|${part}`).map((curve) => readCurve(curve, start))[0]
    );
    return { curves, rest: parts.map((part, i) => group?.number(`d|${part}`, rest[i]) ?? rest[i]) };
  };
  const local = (object: FbxObject, part: number) =>
    animated(object, LOCALS[part], ["X", "Y", "Z"], restOf(object)[part]);

  const motions = [...nodes].flatMap(([object, { node, parent }]): Motion[] => {
    const [position, angles, size] = LOCALS.map((_, part) => local(object, part));
    const { offset, turn, shift } = fbxArcOf(object);
    const above = parent && compensatesScale(object) ? local(parent, 2) : { curves: [], rest: [1, 1, 1] };
    if (![position, angles, size, above].some(({ curves }) => curves.some(Boolean))) return [];
    const moves = joinCurves(position.curves, position.rest);
    const scale = joinCurves(size.curves, size.rest);
    const turnTimes = subdivided(joinCurves(angles.curves, angles.rest), turningSteps, file.name);
    const turns = joinCurves(angles.curves, angles.rest, turnTimes);
    const shifts = mapKeys(scale, 3, shift);
    const main: Motion = {
      node,
      operator: "rarc",
      translation: mapKeys(moves, 3, (position) => add(position, offset)),
      rotation: mapKeys(turns, 4, turn),
    };
    const parts: Motion[] = shifts.values.every((value) => value === 0)
      ? [{ ...main, scale }]
      : [main, { node, operator: "rmul", translation: shifts, scale }];
    return [...parts, ...compensation(node, moves, joinCurves(above.curves, above.rest), file.name)];
  });
  const weights = [...channels].flatMap(([visual, list]) => {
    const all = list.map((channel) =>
      animated(channel, "DeformPercent", ["DeformPercent"], [channel.number("DeformPercent")])
    );
    if (!all.some(({ curves }) => curves[0])) return [];
    const keys = joinCurves(all.map(({ curves }) => curves[0]), all.map(({ rest }) => rest[0]));
    return [{ visual, keys: { ...keys, values: keys.values.map((percent) => percent / 100) } }];
  });
  const clip = createClip(stack.name || file.stem, { motions, weights });
  return hasSpan ? { ...clip, duration: (stop - start) / TICKS_PER_SECOND } : clip;
}
