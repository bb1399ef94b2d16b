// `--set NAME=VALUE`.
import { ArcstackError, quote, UsageError } from "../base/errors.ts";
import { parseNumber } from "../base/parse_number.ts";
import { printWarning } from "../io/messages.ts";
import { DEGREE } from "../math/units.ts";
import { findCoordinatesToSet } from "../model/coordinate_names.ts";
import type { ModelCoordinate } from "../model/joints.ts";
import { copyModel, type Model } from "../model/model.ts";
import { type Excess, excessWarning, isOutOfRange } from "../model/ranges.ts";

/** An angle is in degrees, unless it ends in `rad`. */
function valueOf(text: string, { name, kind }: ModelCoordinate): number {
  const [, digits, unit = ""] = /^(.*?)\s*(deg|rad)?$/s.exec(text)!;
  const value = parseNumber(digits);
  if (!Number.isFinite(value) || (unit !== "" && kind !== "angle")) {
    const expected = kind === "angle" ? "an angle, such as 90 or 1.57rad" : "a number";
    throw new UsageError(`--set: the value of ${quote(name)} must be ${expected}; found ${quote(text)}.`);
  }
  return kind === "angle" && unit !== "rad" ? value * DEGREE : value;
}

function coordinatesNamed(model: Model, name: string): number[] {
  try {
    return findCoordinatesToSet(model, name);
  } catch (error) {
    throw error instanceof ArcstackError ? new ArcstackError(`--set: ${error.message}`) : error;
  }
}

/** The warning gives an angle as the flag does. */
function inFlagUnits({ coordinate, worst }: Excess): Excess {
  if (coordinate.kind !== "angle") return { coordinate, worst };
  const [lower, upper] = coordinate.range!;
  return { coordinate: { ...coordinate, range: [lower / DEGREE, upper / DEGREE] }, worst: worst / DEGREE };
}

/** A copy in which the coordinates have the flags' values. */
export function withSetFlags(original: Model, assignments: [name: string, value: string][]): Model {
  const model = copyModel(original);
  const { coordinates } = model.joints;
  const values = new Map<number, number>();
  for (const [name, text] of assignments) {
    for (const index of coordinatesNamed(model, name)) values.set(index, valueOf(text, coordinates[index]));
  }
  for (const [index, value] of values) model.jointValues.set(index, value);

  const all = [...values].map(([index, worst]) => ({ coordinate: coordinates[index], worst }));
  const excesses = all.filter(({ coordinate, worst }) => isOutOfRange(coordinate, worst));
  if (excesses.length > 0) printWarning(`--set: ${excessWarning(excesses.map(inFlagUnits))}`);
  return model;
}
