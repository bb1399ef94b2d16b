// The motions and morph weights of a take, as linear keys that follow its curves.
import { quote } from "../../base/errors.ts";
import { length, subtract, vectorAt } from "../../math/vector.ts";
import { type Clip, keysOf, type Motion } from "../../model/clip.ts";
import { type Mesh, setMorphWeight } from "../../model/geometry.ts";
import { sample } from "../../model/keys.ts";
import { checkFinite } from "../shared/checks.ts";
import { CURVE_TOLERANCE } from "../shared/curves.ts";
import { breakTimes, derived, linearKeys, rotationKeys, type Tolerance } from "../shared/time_function.ts";
import { restPercentOf } from "./blend_shapes.ts";
import type { FbxObject } from "./objects.ts";
import type { FbxTake, Numbers } from "./take.ts";
import { type ArcParts, arcPartsOf, type InheritedScales, isAlways } from "./transform.ts";
import { checkLimitsOf } from "./unused.ts";

export interface PlacedNode {
  node: number;
  parent?: FbxObject;
  /** At rest. */
  scales: InheritedScales;
}

export interface FbxTargets {
  /** Parents come first. */
  nodes: Map<FbxObject, PlacedNode>;
  /** By visual: its mesh, and the blend-shape channel behind each of its first morph targets. */
  channels: Map<number, { mesh: Mesh; channels: FbxObject[] }>;
  /** By node: the size of the whole model at rest, measured in the units of the node's parent. 0 if it has none. */
  sizes: number[];
}

/** The value of RotationOrder that asks for slerp between keys. */
const SPHERIC_ORDER = 6;
const SCALE_TOLERANCE: Tolerance = { absolute: 1e-9, relative: 2e-5 };
const WEIGHT_TOLERANCE: Tolerance = { absolute: 5e-5 };

/**
 * A part of the distance that is travelled, and at most a ten-thousandth of the model's size. Noise that is tiny beside
 * the node's own offset, or beside the model, gets no keys.
 */
function lengthTolerance(source: Numbers, size: number): Tolerance {
  if (source.isLinear) return { absolute: 0 };
  const times = breakTimes(source);
  const origin = vectorAt(source.at(times[0]));
  const distance = times.reduce((most, time) => Math.max(most, length(subtract(vectorAt(source.at(time)), origin))), 0);
  const wanted = Math.max(CURVE_TOLERANCE * distance, 1e-5 * length(origin), 1e-7 * size) || CURVE_TOLERANCE;
  return { absolute: size > 0 ? Math.min(wanted, 1e-4 * size) : wanted };
}

function motionsOf(parts: ArcParts, node: number, size: number, file: string): Motion[] {
  const { position, unscale, rotation, shift, scale } = parts;
  if ([position, unscale, rotation, shift, scale].every((part) => !part?.breaks.length)) return [];
  const translation = linearKeys(position, lengthTolerance(position, size), file);
  const turns = rotationKeys(rotation, file);
  const factors = linearKeys(scale, SCALE_TOLERANCE, file);
  if (unscale) {
    return [
      { node, operator: "rarc", translation, scale: linearKeys(unscale, SCALE_TOLERANCE, file) },
      { node, operator: "rmul", rotation: turns, scale: factors },
    ];
  }
  const shifts = linearKeys(shift, lengthTolerance(shift, size), file);
  if (isAlways(shift, 0) || shifts.values.every((value) => value === 0)) {
    return [{ node, operator: "rarc", translation, rotation: turns, scale: factors }];
  }
  return [
    { node, operator: "rarc", translation, rotation: turns },
    { node, operator: "rmul", translation: shifts, scale: factors },
  ];
}

/** A scale as keys, so that a chain of children need not compute it anew. Keys that never leave `rest` are dropped. */
function storedScale(scale: Numbers, rest: Numbers, file: string): Numbers {
  if (scale.breaks.length === 0) return scale;
  const keys = linearKeys(scale, SCALE_TOLERANCE, file);
  const atRest = rest.at(0);
  if (keys.values.every((factor, i) => Math.abs(factor - atRest[i % 3]) <= 1e-6 * Math.abs(factor))) return rest;
  return { at: (time) => vectorAt(sample(keys, time)), breaks: [keys.times], isLinear: true };
}

export function readMotions(take: FbxTake, { nodes, sizes }: FbxTargets): Clip["motions"] {
  const { file, omissions } = take.document;
  const inherited = new Map<FbxObject | undefined, InheritedScales>();
  const motions: Motion[] = [];
  for (const [object, placed] of nodes) {
    const read: FbxTake["property"] = (owner, property, rest) => {
      const value = take.property(owner, property, rest);
      checkLimitsOf(owner, property, value, omissions);
      return value;
    };
    const { parts, scales } = arcPartsOf(object, read, inherited.get(placed.parent));
    const isInherited = object.linked("Model").some((child) => child.number("InheritType", 1) !== 1);
    const own = isInherited ? storedScale(scales.own, placed.scales.own, file.name) : placed.scales.own;
    inherited.set(object, { own, above: scales.above });

    for (const motion of motionsOf(parts, placed.node, sizes[placed.node], file.name)) {
      for (const keys of keysOf(motion)) checkFinite(keys.values, `the motion of ${quote(object.name)}`, file.name);
      motions.push(motion);
    }
    const isSpheric = object.number("QuaternionInterpolate") || object.number("RotationOrder") === SPHERIC_ORDER;
    if (isSpheric && parts.rotation.breaks.length > 0) omissions.add("quaternion", object.name);
  }
  return motions;
}

export function readWeights(take: FbxTake, targets: FbxTargets): Clip["weights"] {
  const { file } = take.document;
  return [...targets.channels].flatMap(([visual, { mesh, channels }]) => {
    const percents = channels.map((channel) => take.property(channel, "DeformPercent", [restPercentOf(channel)]));
    const { morphs = [] } = mesh;
    const weightsAt = (time: number): Float64Array => {
      const weights = new Float64Array(morphs.length);
      percents.forEach((percent, target) => setMorphWeight(weights, morphs, target, percent.at(time)[0] / 100));
      return weights;
    };
    const weights = derived(percents, weightsAt, morphs.every(({ stops }) => !stops));
    if (weights.breaks.length === 0) return [];
    const keys = linearKeys(weights, WEIGHT_TOLERANCE, file.name);
    checkFinite(keys.values, `the weights of ${quote(channels[0].name)}`, file.name);
    return [{ visual, keys }];
  });
}
