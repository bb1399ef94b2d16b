import { type Clip, createClip, type Motion } from "../../../core/clip.ts";
import { quote } from "../../../core/errors.ts";
import type { Keys } from "../../../core/keys.ts";
import { checkLimit } from "../../../core/limits.ts";
import { type Vec3, vectorAt } from "../../../core/vector.ts";
import { checkKeys } from "../../../io/checks.ts";
import { type Curve, curveOf, joinCurves, splitMatrices } from "../curves.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import { numbersIn } from "./records.ts";
import { arcOf, compensatesScale, LOCALS, restOf, unscaling } from "./transform.ts";

const TICKS_PER_SECOND = 46_186_158_000, CONSTANT = 2;
/** Keys closer than this are sampled motion, where a jump of 360 degrees is only a change of spelling. */
const SAMPLED_SECONDS = 0.09;

export interface Placed {
  nodes: Map<FbxObject, { node: number; parent?: FbxObject }>;
  /** The blend-shape channel behind each morph target of a visual. */
  channels: Map<number, FbxObject[]>;
}

function readCurve({ record, name, file }: FbxObject): Curve | undefined {
  const times = numbersIn(record, "KeyTime").map((ticks) => ticks / TICKS_PER_SECOND),
    values = numbersIn(record, "KeyValueFloat");
  if (times.length === 0) return undefined;
  checkKeys({ times, values, interpolation: "linear" }, 1, `the curve ${quote(name)}`, file);
  const flags = numbersIn(record, "KeyAttrFlags"), runs = numbersIn(record, "KeyAttrRefCount");
  let run = 0, end = runs[0];
  return curveOf(times, values, (key) => {
    while (key >= end) end += runs[++run];
    return flags[run] & CONSTANT ? "held" : [];
  });
}

/** Adds times wherever an angle moves half a turn or more between keys, which slerp would take the short way. */
function withTurns({ times, values }: Keys, file: string): Float64Array {
  const all = [times[0]];
  for (let key = 1; key < times.length; key++) {
    const span = times[key] - times[key - 1];
    const turn = Math.max(...[0, 1, 2].map((axis) => Math.abs(values[key * 3 + axis] - values[key * 3 - 3 + axis])));
    const steps = turn < 180 || span < SAMPLED_SECONDS ? 1 : Math.ceil(turn / 30);
    checkLimit("frames", (all.length + steps) * 10, { file });
    for (let step = 1; step <= steps; step++) {
      all.push(step === steps ? times[key] : times[key - 1] + span * step / steps);
    }
  }
  return Float64Array.from(all);
}

function vectorsOf({ times, values }: Keys): Vec3[] {
  return Array.from(times, (_, key) => vectorAt(values, key * 3));
}

export function readClip(stack: FbxObject, { nodes, channels }: Placed, { file, warn }: FbxDocument): Clip {
  const layers = stack.linked("AnimationLayer").map((layer) => new Set(layer.linked("AnimationCurveNode")));
  const [layer = new Set(), ...others] = layers.filter(({ size }) => size > 0);
  if (others.length > 0) warn(`${file.name}: only the first layer of ${quote(stack.name)} plays. Bake its layers.`);
  /** A property's curves, and its values where it has none. */
  const animated = (object: FbxObject, property: string, parts: string[], rest: number[]) => {
    const group = object.linked("AnimationCurveNode", property).find((candidate) => layer.has(candidate));
    const curves = parts.map((part) => group?.linked("AnimationCurve", `d|${part}`).map(readCurve)[0]);
    return { curves, rest: parts.map((part, i) => group?.number(`d|${part}`, rest[i]) ?? rest[i]) };
  };
  const local = (object: FbxObject, part: number) =>
    animated(object, LOCALS[part], ["X", "Y", "Z"], restOf(object)[part]);

  const motions = [...nodes].flatMap(([object, { node, parent }]): Motion[] => {
    const [position, angles, size] = LOCALS.map((_, part) => local(object, part)), { outer, shift } = arcOf(object);
    const above = parent && compensatesScale(object) ? local(parent, 2) : { curves: [], rest: [1, 1, 1] };
    if (![position, angles, size, above].some(({ curves }) => curves.some(Boolean))) return [];
    const moves = joinCurves(position.curves, position.rest), scale = joinCurves(size.curves, size.rest);
    const turns = joinCurves(angles.curves, angles.rest, withTurns(joinCurves(angles.curves, angles.rest), file.name));
    const shifts = Float64Array.from(vectorsOf(scale).flatMap(shift));
    const main: Motion = {
      node,
      operator: "rarc",
      translation: splitMatrices(moves.times, vectorsOf(moves).map((to) => outer(to, [0, 0, 0]))).translation,
      rotation: splitMatrices(turns.times, vectorsOf(turns).map((degrees) => outer([0, 0, 0], degrees))).rotation,
    };
    const parts: Motion[] = shifts.every((value) => value === 0)
      ? [{ ...main, scale }]
      : [main, { node, operator: "rmul", translation: { ...scale, values: shifts }, scale }];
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
  return createClip(stack.name || file.stem, { motions, weights });
}
