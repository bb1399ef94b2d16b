// A take (an AnimationStack): the value of any property at any time, from the curves of all its layers.
import { checkLimit } from "../../base/limits.ts";
import { type Curve, joinCurves } from "../shared/curves.ts";
import { constantFunction, derived, slerp, type TimeFunction } from "../shared/time_function.ts";
import { readCurve, type TakeSpan } from "./curve.ts";
import { anglesOfQuaternion, quaternionOfAngles, rotationAxesOf } from "./euler.ts";
import type { FbxDocument, FbxObject } from "./objects.ts";
import { numbersIn } from "./records.ts";

export type Numbers = TimeFunction<number[]>;

/** A property of an object, which has the value `rest` where it is not animated. */
export type PropertyReader = (object: FbxObject, property: string, rest: number[]) => Numbers;

/** Reads each property as if no take played. */
export const restProperty: PropertyReader = (_object, _property, rest) => constantFunction(rest);

/** The values of BlendMode. The one between them replaces what is below, whatever its weight. */
const ADDITIVE = 0;
const PASSTHROUGH = 2;

/** Puts a layer's value on top of that of the layers below it, with a weight from 0 to 1. */
type Blend = (below: number[], own: number[], weight: number) => number[];

/** A power that keeps the sign of a scale factor. */
function power(factor: number, exponent: number): number {
  return exponent <= 0 ? 1 : Math.sign(factor) * Math.abs(factor) ** exponent;
}

/** An accumulation mode of 0 multiplies rotations or scales. Otherwise each number is blended by itself. */
function blendOf(layer: FbxObject, object: FbxObject, property: string): Blend {
  const isAdditive = layer.number("BlendMode") === ADDITIVE;
  const kept = (weight: number): number => isAdditive ? 1 : 1 - weight;
  if (property === "Lcl Scaling" && layer.number("ScaleAccumulationMode") === 0) {
    return (below, own, weight) => below.map((factor, i) => power(factor, kept(weight)) * power(own[i], weight));
  }
  if (property === "Lcl Rotation" && layer.number("RotationAccumulationMode") === 0) {
    const axes = rotationAxesOf(object);
    return (below, own, weight) => {
      // The whole effect of an additive layer is the turn below, and then its own.
      const start = quaternionOfAngles(below, axes);
      const whole = quaternionOfAngles(own, axes, isAdditive ? start : undefined);
      return anglesOfQuaternion(slerp(start, whole, weight), axes);
    };
  }
  return (below, own, weight) => below.map((value, i) => value * kept(weight) + own[i] * weight);
}

/** The first of the take's stated spans that is not empty, in ticks. */
function statedSpan(stack: FbxObject): number[] | undefined {
  const spans = [
    [stack.number("LocalStart"), stack.number("LocalStop")],
    [stack.number("ReferenceStart"), stack.number("ReferenceStop")],
    [...numbersIn(stack.record, "LocalTime").subarray(0, 2)],
  ];
  return spans.find(([start, stop]) => stop > start && Number.isFinite(stop - start));
}

interface Layer {
  object: FbxObject;
  curveNodes: Set<FbxObject>;
}

export class FbxTake {
  readonly span: TakeSpan;
  /** Whether the file states the span. Otherwise it runs from 0 to the last key. */
  readonly isSpanStated: boolean;
  /** The layers that play, from the bottom up. */
  readonly #layers: Layer[];
  readonly #base: Layer | undefined;
  readonly #weights = new Map<Layer, Numbers>();

  /** `played` collects the curve nodes whose property was asked for. */
  constructor(stack: FbxObject, readonly document: FbxDocument, readonly played: Set<FbxObject>) {
    const objects = [...new Set(stack.linked("AnimationLayer"))];
    checkLimit("nesting", objects.length, stack);
    const layers = objects.map((object) => ({ object, curveNodes: new Set(object.linked("AnimationCurveNode")) }));

    // A solo layer silences all the others but the base.
    const hasSolo = objects.some((object) => object.number("Solo"));
    this.#layers = layers.filter(({ object }, i) =>
      !object.number("Mute") && (!hasSolo || !i || object.number("Solo"))
    );
    this.#base = layers[0];
    for (const layer of layers.filter((layer) => !this.#layers.includes(layer))) {
      for (const curveNode of layer.curveNodes) played.add(curveNode);
    }

    const stated = statedSpan(stack);
    const [start, stop] = stated ?? [0, this.#lastTick()];
    this.isSpanStated = stated !== undefined;
    this.span = { start, duration: (stop - start) / document.ticksPerSecond };
  }

  #lastTick(): number {
    const curves = this.#layers.flatMap(({ curveNodes }) => [...curveNodes]).flatMap(({ sources }) => sources);
    return curves.reduce((last, { object }) => Math.max(last, numbersIn(object.record, "KeyTime").at(-1) || 0), 0);
  }

  /** Warns of an angle that may only have wrapped round, and refuses one with more turns than keys could follow. */
  #checkAngle(curve: Curve, object: FbxObject): void {
    checkLimit("frames", curve.range / 90, object);
    if (curve.range <= 180) return;
    const [times] = curve.breaks;
    const frame = 1 / this.document.framesPerSecond;
    const wraps = times.some((time, i) => {
      const frames = (time - times[i - 1]) / frame;
      return frames > 0.01 && frames < 1.01 && Math.abs(curve.at(time) - curve.at(times[i - 1])) > 180;
    });
    if (wraps) this.document.omissions.add("wrap", object.name);
  }

  /** A property in one layer. A number with no curve has the curve node's own value, or else that in `fallback`. */
  #inLayer(layer: Layer, object: FbxObject, property: string, fallback: number[]): Numbers | undefined {
    const curveNode = object.linked("AnimationCurveNode", property).find((it) => layer.curveNodes.has(it));
    if (!curveNode) return undefined;
    this.played.add(curveNode);

    // The one curve of a single number may have any name.
    const links = curveNode.sources.filter((link) => link.object.kind === "AnimationCurve");
    const parts = fallback.length === 1 ? [links[0]?.property ?? `d|${property}`] : ["d|X", "d|Y", "d|Z"];
    const curves = parts.map((part) => {
      const link = links.find(({ property }) => property === part || `d|${property}` === part);
      return link && readCurve(link.object, this.span, this.document);
    });
    if (property.endsWith("Rotation")) curves.forEach((curve) => curve && this.#checkAngle(curve, object));
    return joinCurves(curves, parts.map((part, i) => curveNode.number(part, fallback[i])));
  }

  /** In per cent. */
  #weightOf(layer: Layer): Numbers {
    if (!this.#weights.has(layer)) {
      const rest = [layer.object.number("Weight", 100)];
      const owners = [layer, ...this.#layers];
      const animated = owners.values().map((owner) => this.#inLayer(owner, layer.object, "Weight", rest)).find(Boolean);
      this.#weights.set(layer, animated?.breaks.length ? animated : constantFunction(rest));
    }
    return this.#weights.get(layer)!;
  }

  /** `below` with one more layer on it. */
  #withLayer(below: Numbers, layer: Layer, object: FbxObject, property: string, rest: number[]): Numbers {
    // The base layer sets the value, whatever its mode and weight.
    const mode = layer === this.#base ? undefined : layer.object.number("BlendMode");
    const neutral = rest.map(() => Number(property === "Lcl Scaling" && !layer.object.number("ScaleAccumulationMode")));
    const own = this.#inLayer(layer, object, property, mode === ADDITIVE ? neutral : rest);
    if (!own) return below;
    if (mode !== ADDITIVE && mode !== PASSTHROUGH) return own;

    const percent = this.#weightOf(layer);
    const blend = blendOf(layer.object, object, property);
    const weightAt = (time: number): number => Math.min(1, Math.max(0, percent.at(time)[0] / 100));
    return derived([below, own, percent], (time) => blend(below.at(time), own.at(time), weightAt(time)));
  }

  readonly property: PropertyReader = (object, property, rest) => {
    let value = constantFunction(rest);
    for (const layer of this.#layers) value = this.#withLayer(value, layer, object, property, rest);
    if (value.breaks.length > 0) return value;

    // With no keys, the take may still hold another value than the rest pose. Rounding to 32 bits does not count.
    const isAtRest = value.at(0).every((number, i) => Math.abs(number - rest[i]) <= 1e-6 * (1 + Math.abs(rest[i])));
    return isAtRest ? constantFunction(rest) : { ...value, breaks: [new Float64Array(1)] };
  };
}
