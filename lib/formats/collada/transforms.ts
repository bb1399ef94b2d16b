// A node's arc is the product of its transform elements, any number of which may be animated.
import type { XmlElement } from "../../codecs/xml/parse.ts";
import {
  fromColumns,
  IDENTITY,
  type Mat4,
  multiply,
  rotation,
  scaling,
  translation,
  transposed,
} from "../../math/matrix.ts";
import { DEGREE } from "../../math/units.ts";
import { cross, length, normalize, subtract, vectorAt } from "../../math/vector.ts";
import type { Motion } from "../../model/clip.ts";
import { constantKeys } from "../../model/keys.ts";
import { type Curve, joinCurves, splitMatrices } from "../shared/curves.ts";
import { childOf, type Collada } from "./document.ts";

const SIZES = new Map([["translate", 3], ["scale", 3], ["rotate", 4], ["lookat", 9], ["matrix", 16]]);

/** For each animated element, a curve for some of its numbers. */
export type Curves = Map<XmlElement, (Curve | undefined)[]>;

function matrixOf(kind: string, values: Float64Array): Mat4 {
  const vector = vectorAt(values);
  if (kind === "translate") return translation(vector);
  if (kind === "scale") return scaling(vector);
  if (kind === "matrix") return transposed(values);
  if (kind === "rotate") return length(vector) > 0 ? rotation(normalize(vector), values[3] * DEGREE) : IDENTITY;
  const back = normalize(subtract(vector, vectorAt(values, 3)));
  const right = normalize(cross(vectorAt(values, 6), back));
  return fromColumns(right, cross(back, right), back, vector);
}

function stepsOf(collada: Collada, node: XmlElement): { element: XmlElement; values: Float64Array }[] {
  return node.children.filter(({ name }) => SIZES.has(name))
    .map((element) => ({ element, values: collada.fixed(element, SIZES.get(element.name)!) }));
}

export function colladaArcOf(collada: Collada, node: XmlElement): Mat4 {
  const skew = childOf(node, "skew");
  if (skew) collada.warn(`${collada.file}:${skew.line}: <skew> is left out. Export with matrices.`);
  return stepsOf(collada, node).reduce(
    (arc, { element, values }) => multiply(arc, matrixOf(element.name, values)),
    IDENTITY,
  );
}

function animatedPart(kind: string, rest: Float64Array, curves: (Curve | undefined)[]): Partial<Motion> {
  if (kind === "rotate" && !curves.slice(0, 3).some(Boolean) && length(vectorAt(rest)) > 0) {
    const keys = joinCurves(curves.slice(3), rest.subarray(3));
    return {
      axis: normalize(vectorAt(rest)),
      rotation: { ...keys, values: keys.values.map((angle) => angle * DEGREE) },
    };
  }
  const keys = joinCurves(curves, rest);
  const { times, values } = keys;
  const width = rest.length;
  if (kind === "translate" || kind === "scale") return kind === "scale" ? { scale: keys } : { translation: keys };
  return splitMatrices(
    times,
    Array.from(times, (_, key) => matrixOf(kind, values.subarray(key * width, (key + 1) * width))),
  );
}

/** A motion for each animated element and each run of still ones; none for a node that does not move. */
export function motionsOf(collada: Collada, element: XmlElement, node: number, curves: Curves): Motion[] {
  if (!element.children.some((step) => curves.has(step))) return [];
  const parts: Partial<Motion>[] = [];
  for (const { element: step, values } of stepsOf(collada, element)) {
    if (curves.has(step)) parts.push(animatedPart(step.name, values, curves.get(step)!));
    else {
      const before = parts.at(-1)?.matrix ? parts.pop()!.matrix!.values : IDENTITY;
      parts.push({ matrix: constantKeys(multiply(before, matrixOf(step.name, values))) });
    }
  }
  return parts.map((part, i) => ({ ...part, node, operator: i === 0 ? "rarc" : "rmul" }));
}
