import { compose, type Mat4, multiply, scaling, translation } from "../../math/matrix.ts";
import { turnInPlace } from "../../math/quaternion.ts";
import { add, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import type { FbxObject } from "./objects.ts";

/** The axes in the order that they turn, by the value of RotationOrder. */
const ORDERS = [[0, 1, 2], [0, 2, 1], [1, 2, 0], [1, 0, 2], [2, 0, 1], [2, 1, 0]];

/** The properties of a node that are animated. */
export const LOCALS = ["Lcl Translation", "Lcl Rotation", "Lcl Scaling"];

/** The quaternion of turns about coordinate axes, from left to right. */
function turning(...turns: [axis: number, degrees: number][]): Float64Array {
  const quaternion = Float64Array.of(0, 0, 0, 1);
  for (const [axis, degrees] of turns) if (degrees !== 0) turnInPlace(quaternion, 0, axis, degrees * Math.PI / 180);
  return quaternion;
}

function turnsOf(degrees: Vec3, order = 0): [axis: number, degrees: number][] {
  return (ORDERS[order] ?? ORDERS[0]).toReversed().map((axis) => [axis, degrees[axis]]);
}

export function restOf(node: FbxObject): Vec3[] {
  return LOCALS.map((name, i) => node.vector(name, +(i === 2)));
}

/**
 * A node's arc is T * Roff * Rp * Rpre * R * Rpost^-1 * Rp^-1 * Soff * Sp * S * Sp^-1. It is split after Rpost^-1, so
 * that between keys the node still turns about its pivot.
 */
export interface Arc {
  /** The part before the split is T(position + offset) * turn. */
  offset: Vec3;
  turn(degrees: Vec3): Float64Array;
  /** The part after the split is T(shift) * S. */
  shift(scale: Vec3): Vec3;
}

export function fbxArcOf(node: FbxObject): Arc {
  const pivot = node.vector("RotationPivot");
  const scalePivot = node.vector("ScalingPivot");
  const offset = add(node.vector("RotationOffset"), pivot);
  const order = node.number("RotationOrder");
  const before = turnsOf(node.vector("PreRotation"));
  const after = turnsOf(scaled(node.vector("PostRotation"), -1)).reverse();
  const toScalePivot = subtract(add(node.vector("ScalingOffset"), scalePivot), pivot);
  return {
    offset,
    turn: (degrees) => turning(...before, ...turnsOf(degrees, order), ...after),
    shift: (scale) => toScalePivot.map((value, axis) => value - scale[axis] * scalePivot[axis]) as Vec3,
  };
}

/** Whether a node undoes its parent's own scale, as Maya's joints do. */
export function compensatesScale(node: FbxObject): boolean {
  return node.number("InheritType") === 2;
}

/** Whether a node wants its parent's uneven scale along its own turned axes, which a product of arcs cannot give. */
export function inheritsScaleUnturned(node: FbxObject, parent: FbxObject): boolean {
  const scale = restOf(parent)[2];
  const isUneven = scale.some((factor) => Math.abs(factor / scale[0] - 1) > 1e-3);
  return isUneven && node.number("InheritType") === 0 && Math.abs(fbxArcOf(node).turn(restOf(node)[1])[3]) < 1 - 1e-9;
}

/** Takes the parent's scale out of a node's axes, but not out of its position. */
export function unscaling(position: Vec3, parentScale: Vec3): Mat4 {
  const factors = parentScale.map((factor) => 1 / (factor || 1)) as Vec3;
  return multiply(translation(position), scaling(factors), translation(scaled(position, -1)));
}

export function restArc(node: FbxObject, parent?: FbxObject): Mat4 {
  const [position, degrees, scale] = restOf(node);
  const { offset, turn, shift } = fbxArcOf(node);
  const arc = multiply(compose(add(position, offset), turn(degrees)), translation(shift(scale)), scaling(scale));
  return parent && compensatesScale(node) ? multiply(unscaling(position, restOf(parent)[2]), arc) : arc;
}

/** Moves a node's mesh, but not its children. */
export function geometricOf(node: FbxObject): Mat4 {
  const rotation = turning(...turnsOf(node.vector("GeometricRotation")));
  return compose(node.vector("GeometricTranslation"), rotation, node.vector("GeometricScaling", 1));
}
