import { type Clip, createClip, type Motion } from "../../../core/clip.ts";
import { quote } from "../../../core/errors.ts";
import type { Keys } from "../../../core/keys.ts";
import { checkLimit } from "../../../core/limits.ts";
import { subtract, type Vec3, vectorAt } from "../../../core/vector.ts";
import { joinCurves } from "../curves.ts";
import { readCurve, SAMPLED_SECONDS, TICKS_PER_SECOND } from "./curve.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import { type Arc, arcOf, compensatesScale, LOCALS, restOf, unscaling } from "./transform.ts";

export interface Placed {
  nodes: Map<FbxObject, { node: number; parent?: FbxObject }>;
  /** The blend-shape channel behind each morph target of a visual. */
  channels: Map<number, FbxObject[]>;
}

/**
 * FBX blends each angle by itself. Adds times between keys that were set by hand, so that slerp follows that: a quarter
 * turn apart while one angle moves, and a degree apart while several do.
 */
function withTurns({ times, values }: Keys, file: string): Float64Array {
  const all = [times[0]];
  for (let key = 1; key < times.length; key++) {
    const span = times[key] - times[key - 1];
    const [most, second] = subtract(vectorAt(values, key * 3), vectorAt(values, key * 3 - 3)).map(Math.abs).sort((
      a,
      b,
    ) => b - a);
    const steps = span < SAMPLED_SECONDS ? 1 : Math.ceil(Math.max(most / 90, Math.sqrt(most * second)));
    checkLimit("frames", all.length + steps, { file });
    for (let step = 1; step < steps; step++) all.push(times[key - 1] + span * step / steps);
    all.push(times[key]);
  }
  return Float64Array.from(all);
}

function quaternionsOf(angles: Float64Array, turn: Arc["turn"]): Float64Array {
  const quaternions = new Float64Array(angles.length / 3 * 4);
  for (let key = 0; key * 3 < angles.length; key++) quaternions.set(turn(vectorAt(angles, key * 3)), key * 4);
  return quaternions;
}

function vectorsOf({ times, values }: Keys): Vec3[] {
  return Array.from(times, (_, key) => vectorAt(values, key * 3));
}

export function readClip(stack: FbxObject, { nodes, channels }: Placed, { file, warn }: FbxDocument): Clip {
  const layers = stack.linked("AnimationLayer").map((layer) => new Set(layer.linked("AnimationCurveNode")));
  const [layer = new Set(), ...others] = layers.filter(({ size }) => size > 0);
  if (others.length > 0) warn(`${file.name}: only the first layer of ${quote(stack.name)} plays. Bake its layers.`);
  const stop = stack.number("LocalStop"), hasSpan = stop > stack.number("LocalStart");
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
    const [position, angles, size] = LOCALS.map((_, part) => local(object, part)),
      { offset, turn, shift } = arcOf(object);
    const above = parent && compensatesScale(object) ? local(parent, 2) : { curves: [], rest: [1, 1, 1] };
    if (![position, angles, size, above].some(({ curves }) => curves.some(Boolean))) return [];
    const moves = joinCurves(position.curves, position.rest), scale = joinCurves(size.curves, size.rest);
    const turns = joinCurves(angles.curves, angles.rest, withTurns(joinCurves(angles.curves, angles.rest), file.name));
    const shifts = Float64Array.from(vectorsOf(scale).flatMap(shift));
    const main: Motion = {
      node,
      operator: "rarc",
      translation: { ...moves, values: moves.values.map((value, i) => value + offset[i % 3]) },
      rotation: { ...turns, values: quaternionsOf(turns.values, turn) },
    };
    const parts: Motion[] = shifts.every((value) => value === 0)
      ? [{ ...main, scale }]
      : [main, { node, operator: "rmul", translation: { ...scale, values: shifts }, scale }];
    if (!above.curves.some(Boolean) && above.rest.every((factor) => factor === 1)) return parts;
    const both = joinCurves([...position.curves, ...above.curves], [...position.rest, ...above.rest]);
    if (both.values.every((value, i) => i % 6 < 3 || value === 1)) return parts;
    const matrices = [...both.times.keys()].flatMap((
      key,
    ) => [...unscaling(vectorAt(both.values, key * 6), vectorAt(both.values, key * 6 + 3))]);
    return [...parts, { node, operator: "lmul", matrix: { ...both, values: Float64Array.from(matrices) } }];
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
