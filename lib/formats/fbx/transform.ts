// A node's arc, from its properties and from the way in which it inherits its parent's scale.
import { compose, type Mat4, multiply, scaling, transformDirection, translation } from "../../math/matrix.ts";
import { add, type Vec3, vectorAt } from "../../math/vector.ts";
import { constantFunction, derived } from "../shared/time_function.ts";
import { hasRotationSpace, quaternionOfAngles, rotationAxesOf, undoAngles } from "./euler.ts";
import type { FbxObject } from "./objects.ts";
import type { Numbers, PropertyReader } from "./take.ts";

/**
 * FBX's T * Roff * Rp * Rpre * R * Rpost^-1 * Rp^-1 * Soff * Sp * S * Sp^-1, gathered into
 * T(position) * S(unscale) * R(rotation) * T(shift) * S(scale). So between keys a node still turns about its pivot.
 */
export interface ArcParts {
  position: Numbers;
  /** Takes an uneven scale of the parent out of the node's axes. */
  unscale?: Numbers;
  /** A unit quaternion. */
  rotation: Numbers;
  shift: Numbers;
  scale: Numbers;
}

/** The scales that a node's children may inherit. */
export interface InheritedScales {
  /** The last factor of the node's world matrix. */
  own: Numbers;
  /** What is left for a child that ignores this node's scale. */
  above: Numbers;
}

/** The values of InheritType that are not a plain product of matrices, which is RSrs. */
const RRSS = 0;
const RRS = 2;

const ONES = constantFunction([1, 1, 1]);
const ZEROS = constantFunction([0, 0, 0]);

function localParts(node: FbxObject, read: PropertyReader): ArcParts {
  const vector = (name: string, fallback = 0): Numbers => read(node, name, node.vector(name, fallback));
  const moves = vector("Lcl Translation");
  const offset = vector("RotationOffset");
  const pivot = vector("RotationPivot");
  const position = sum(moves, sum(offset, pivot));

  const angles = vector("Lcl Rotation");
  const axes = rotationAxesOf(node);
  const [pre, post] = ["PreRotation", "PostRotation"].map((name) => hasRotationSpace(node) ? vector(name) : ZEROS);
  const before = derived([pre], (time) => quaternionOfAngles(pre.at(time)));
  const rotation = derived([pre, angles, post], (time) => {
    return undoAngles(post.at(time), quaternionOfAngles(angles.at(time), axes, before.at(time)));
  });

  const scale = vector("Lcl Scaling", 1);
  const scaleOffset = vector("ScalingOffset");
  const scalePivot = vector("ScalingPivot");
  const inputs = [scaleOffset, pivot, scalePivot, isAlways(scalePivot, 0) ? ONES : scale];
  const shift = derived(inputs, (time) => {
    const [offsets, pivots, centres, factors] = inputs.map((input) => input.at(time));
    return offsets.map((value, axis) => value - pivots[axis] + centres[axis] * (1 - factors[axis]));
  });
  return { position, rotation, shift, scale };
}

/** Whether a function is not animated, and each of its numbers is `value`. */
export function isAlways(source: Numbers, value: number): boolean {
  return source.breaks.length === 0 && source.at(0).every((number) => number === value);
}

function sum(a: Numbers, b: Numbers): Numbers {
  if (isAlways(b, 0)) return a;
  return derived([a, b], (time) => add(vectorAt(a.at(time)), vectorAt(b.at(time))), true);
}

function product(a: Numbers, b: Numbers): Numbers {
  if (isAlways(b, 1)) return a;
  return derived([a, b], (time) => {
    const factors = b.at(time);
    return a.at(time).map((factor, axis) => factor * factors[axis]);
  });
}

/** Whether a scale that is linear between its breaks is the same along all axes. */
function isEven(scale: Numbers): boolean {
  const isEvenAt = (time: number): boolean => {
    const [x, y, z] = scale.at(time);
    return Math.abs(y - x) + Math.abs(z - x) <= 1e-6 * Math.abs(x);
  };
  return isEvenAt(0) && scale.breaks.every((times) => times.every(isEvenAt));
}

/**
 * A node's arc, and the scale that it passes on to a child that ignores its own. The parent's scales must be linear
 * between their breaks. `own` is the node's part of them, and is not yet so.
 */
export function arcPartsOf(
  node: FbxObject,
  read: PropertyReader,
  parent?: InheritedScales,
): { parts: ArcParts; scales: InheritedScales } {
  const local = localParts(node, read);
  const mode = node.number("InheritType", 1);
  if (!parent || (mode !== RRSS && mode !== RRS)) return { parts: local, scales: { own: local.scale, above: ONES } };

  // The parent's scale moves the node, but is taken out of its axes. RrSs applies it again after the node's rotation.
  // Rrs applies only what the parent inherited in that way.
  const above = mode === RRSS ? parent.own : parent.above;
  const scales = { own: product(local.scale, above), above };
  const isParentEven = isEven(parent.own);
  if (mode === RRSS && isParentEven) return { parts: local, scales };
  const unscale = derived([parent.own], (time) => parent.own.at(time).map((factor) => 1 / (factor || 1)));
  if (isParentEven) return { parts: { ...local, scale: product(scales.own, unscale) }, scales };

  // The pivots move the node along its parent's scaled axes, so they join the position.
  const { rotation, shift } = local;
  const position = isAlways(shift, 0) ? local.position : derived([local.position, rotation, shift], (time) => {
    const turned = transformDirection(compose([0, 0, 0], rotation.at(time)), vectorAt(shift.at(time)));
    return add(vectorAt(local.position.at(time)), turned);
  });
  return { parts: { position, unscale, rotation, shift: ZEROS, scale: scales.own }, scales };
}

export function arcAt({ position, unscale = ONES, rotation, shift, scale }: ArcParts, time: number): Mat4 {
  const at = (part: Numbers): Vec3 => vectorAt(part.at(time));
  const turn = compose([0, 0, 0], rotation.at(time));
  return multiply(translation(at(position)), scaling(at(unscale)), turn, translation(at(shift)), scaling(at(scale)));
}

/** Moves a node's mesh, but not its children. */
export function geometricOf(node: FbxObject): Mat4 {
  const rotation = quaternionOfAngles(node.vector("GeometricRotation"));
  return compose(node.vector("GeometricTranslation"), rotation, node.vector("GeometricScaling", 1));
}
