// Notices two models that are put together although their lengths do not mean the same.
import { isSameUnit, unitText } from "../math/units.ts";
import { length, subtract } from "../math/vector.ts";
import type { Model } from "../model/model.ts";
import { instantAt } from "../pose/instant.ts";
import { sceneBounds } from "./bounds.ts";

/** A model that states no unit is suspected if it is this many times larger or smaller than the other. */
const SUSPECT_RATIO = 10;

export interface NamedModel {
  /** For messages. */
  name: string;
  model: Model;
}

/** The diagonal of the box around the model at time 0. It is 0 if there is nothing to measure. */
function sizeOfModel(model: Model): number {
  const box = sceneBounds(instantAt(model, 0));
  return box ? length(subtract(box.max, box.min)) : 0;
}

function differInSize(a: Model, b: Model): boolean {
  const [smaller, larger] = [a, b].map(sizeOfModel).sort((first, second) => first - second);
  return smaller > 0 && larger > SUSPECT_RATIO * smaller;
}

/** A warning if two models have different units, or seem to. Their lengths are taken to be used as they are. */
export function unitMismatch(a: NamedModel, b: NamedModel, { compareSizes = true } = {}): string | undefined {
  const [known, other] = a.model.metersPerUnit === undefined ? [b, a] : [a, b];
  const meters = known.model.metersPerUnit;
  const otherMeters = other.model.metersPerUnit;
  if (meters === undefined) return undefined;

  if (otherMeters !== undefined) {
    if (isSameUnit(meters, otherMeters)) return undefined;
    return `${known.name} is in ${unitText(meters)}, but ${other.name} is in ${unitText(otherMeters)}. ` +
      "To convert both, use --units (the option `units` of load).";
  }

  // Most files that state no unit are in metres.
  if (isSameUnit(meters, 1) && !(compareSizes && differInSize(a.model, b.model))) return undefined;
  return `${known.name} is in ${
    unitText(meters)
  }, but the unit of ${other.name} is not known, so it is not converted. ` +
    "Use --units and --input-units (the options `units` and `inputUnits` of load).";
}
