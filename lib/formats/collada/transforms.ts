// A node's arc is the product of its transform elements, any number of which may be animated.
import { checkLimit } from "../../base/limits.ts";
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
import { decompose } from "../../math/quaternion.ts";
import { DEGREE } from "../../math/units.ts";
import { cross, length, normalize, subtract, vectorAt } from "../../math/vector.ts";
import type { Motion } from "../../model/clip.ts";
import { constantKeys, type Keys } from "../../model/keys.ts";
import { type Curve, joinCurves, keysOfCurves } from "../shared/curves.ts";
import { derived, rotationKeys } from "../shared/time_function.ts";
import { childOf, type Collada } from "./document.ts";

const SIZES = new Map([["translate", 3], ["scale", 3], ["rotate", 4], ["lookat", 9], ["matrix", 16]]);

/** For each animated element, a curve for some of its numbers. */
export type Curves = Map<XmlElement, (Curve | undefined)[]>;

function matrixOf(kind: string, values: ArrayLike<number>): Mat4 {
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

/** Matrices as keys of their parts, so that they turn between keys and do not shrink. */
function splitMatrices(kind: string, { times, values }: Keys): Partial<Motion> {
  const width = values.length / times.length;
  const parts = Array.from(times, (_, key) => decompose(matrixOf(kind, values.subarray(key * width))));
  const keysOf = (name: keyof typeof parts[0]): Keys => ({
    times,
    values: Float64Array.from(parts.flatMap((part) => part[name])),
    interpolation: "linear",
  });
  return { translation: keysOf("translation"), rotation: keysOf("rotation"), scale: keysOf("scale") };
}

/** A `<rotate>`: an axis and an angle in degrees. The angle may make any number of turns between two keys. */
function animatedTurn(rest: Float64Array, curves: (Curve | undefined)[], file: string): Partial<Motion> {
  const numbers = joinCurves(curves, rest);
  const axis = vectorAt(numbers.at(0));

  // About a fixed axis, the keys are angles.
  if (curves.slice(0, 3).every((curve) => !curve?.range) && length(axis) > 0) {
    const keys = keysOfCurves(curves.slice(3), rest.subarray(3), file);
    return { axis: normalize(axis), rotation: { ...keys, values: keys.values.map((angle) => angle * DEGREE) } };
  }
  checkLimit("frames", (curves[3]?.range ?? 0) / 90, { file });
  const turn = derived([numbers], (time) => decompose(matrixOf("rotate", numbers.at(time))).rotation);
  return { rotation: rotationKeys(turn, file) };
}

function animatedPart(kind: string, rest: Float64Array, curves: (Curve | undefined)[], file: string): Partial<Motion> {
  if (kind === "rotate") return animatedTurn(rest, curves, file);
  const keys = keysOfCurves(curves, rest, file);
  if (kind === "translate") return { translation: keys };
  return kind === "scale" ? { scale: keys } : splitMatrices(kind, keys);
}

/** A motion for each animated element and each run of still ones; none for a node that does not move. */
export function motionsOf(collada: Collada, element: XmlElement, node: number, curves: Curves): Motion[] {
  if (!element.children.some((step) => curves.has(step))) return [];
  const parts: Partial<Motion>[] = [];
  for (const { element: step, values } of stepsOf(collada, element)) {
    if (curves.has(step)) parts.push(animatedPart(step.name, values, curves.get(step)!, collada.file));
    else {
      const before = parts.at(-1)?.matrix ? parts.pop()!.matrix!.values : IDENTITY;
      parts.push({ matrix: constantKeys(multiply(before, matrixOf(step.name, values))) });
    }
  }
  return parts.map((part, i) => ({ ...part, node, operator: i === 0 ? "rarc" : "rmul" }));
}
