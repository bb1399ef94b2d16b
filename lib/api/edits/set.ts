// The edit that gives coordinates values.
import { ArcstackError, quote, UsageError } from "../../base/errors.ts";
import { counted, inspectBriefly } from "../../base/format_text.ts";
import { isPlainObject } from "../../base/plain_object.ts";
import { printWarning } from "../../io/messages.ts";
import { findCoordinatesToSet } from "../../model/coordinate_names.ts";
import { type ModelCoordinate, quaternionStartOf } from "../../model/joints.ts";
import type { JointValue, Model } from "../../model/model.ts";
import { actsOn, replacesArc } from "../../model/operation.ts";
import { type Excess, excessWarning, isOutOfRange } from "../../model/ranges.ts";
import { callAt } from "../matrix_argument.ts";
import type { Change, History } from "./history.ts";

/** Values by the names of coordinates: numbers, or functions of time. `null` hands a coordinate back to the clip. */
export type CoordinateValues = Record<string, number | ((time: number) => number) | null>;

export function isList(value: unknown): value is ArrayLike<number> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function notFinite(call: string, name: string, value: unknown): UsageError {
  return new UsageError(
    `${call}: the value of ${quote(name)} must be a finite number, found ${inspectBriefly(value)}.`,
  );
}

/** Checks a number for each listed coordinate. It allocates nothing, unless it throws. */
export function checkCoordinateList({ joints }: Model, q: ArrayLike<number>, call: string): void {
  const { listed, coordinates } = joints;
  if (q.length !== listed.length) {
    const counts = `found ${counted(q.length, "number")}, but the scene has ${counted(listed.length, "coordinate")}`;
    throw new UsageError(`${call}: ${counts}. Give one for each of scene.coordinates, or give them by name.`);
  }
  for (let i = 0; i < listed.length; i++) {
    const { name, kind, part } = coordinates[listed[i]];
    if (!Number.isFinite(q[i])) throw notFinite(call, name, q[i]);
    const isZeroQuaternion = kind === "quaternion" && part === "qw" && !(q[i] || q[i - 1] || q[i - 2] || q[i - 3]);
    if (isZeroQuaternion) throw zeroQuaternion(call, coordinates[listed[i]]);
  }
}

export function zeroQuaternion(call: string, { stem }: ModelCoordinate): UsageError {
  return new UsageError(
    `${call}: the quaternion of ${quote(stem)} is all zeros. For no turn, give its qw the value 1.`,
  );
}

export function valuesByName(model: Model, q: ArrayLike<number>): CoordinateValues {
  checkCoordinateList(model, q, "set");
  const { listed, coordinates } = model.joints;
  return Object.fromEntries(listed.map((index, i) => [coordinates[index].name, q[i]]));
}

/** The later values come last, as names with a star may overlap with others. */
export function mergeValues(earlier: CoordinateValues, later: CoordinateValues): CoordinateValues {
  const kept = Object.entries(earlier).filter(([name]) => later[name] === undefined || !Object.hasOwn(later, name));
  return Object.fromEntries([...kept, ...Object.entries(later).filter(([, value]) => value !== undefined)]);
}

/** One warning for those of the coordinates that have not had one. */
export function warnOfExcesses(history: History, excesses: Excess[]): void {
  const fresh = excesses.filter(({ coordinate }) => !history.warned.has(coordinate.name));
  for (const { coordinate } of fresh) history.warned.add(coordinate.name);
  if (fresh.length > 0) printWarning(excessWarning(fresh, () => "convert them with deg()"));
}

function checkedFunction(ofTime: (time: number) => number, coordinate: ModelCoordinate, history: History): JointValue {
  const what = `the value of ${quote(coordinate.name)}`;
  return (time) => {
    const value = callAt(time, ofTime, what);
    if (!Number.isFinite(value)) {
      throw new ArcstackError(`${what} at time ${time} must be a finite number, found ${inspectBriefly(value)}.`);
    }
    if (isOutOfRange(coordinate, value)) warnOfExcesses(history, [{ coordinate, worst: value }]);
    return value;
  };
}

function warnIfReplaced(model: Model, coordinate: ModelCoordinate, history: History): void {
  const operation = model.operations.find((one) => replacesArc(one) && actsOn(one, coordinate.node));
  if (!operation) return;
  history.warnOnce(`replaced ${coordinate.name}`, () => {
    const cause = `an ${operation.operator} has replaced the arc of ${quote(model.tree.labels[coordinate.node])}`;
    return `${quote(coordinate.name)} moves nothing, as ${cause}. clean() drops it.`;
  });
}

/** Checks what a user gave, and returns its entries. `undefined` leaves a coordinate as it is. */
function checkedEntries(call: string, values: CoordinateValues): [string, CoordinateValues[string]][] {
  if (!isPlainObject(values)) {
    const expected = "values by name, such as { elbow: 0.5 }, or a number for each of scene.coordinates";
    throw new UsageError(`${call} takes ${expected}; found ${inspectBriefly(values)}.`);
  }
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    if (value !== null && typeof value !== "function" && !Number.isFinite(value)) throw notFinite(call, name, value);
  }
  return entries;
}

export function setEdit(values: CoordinateValues, call = "set"): Change {
  const entries = checkedEntries(call, values);
  return (model, history) => {
    const { coordinates } = model.joints;

    // Find every coordinate, before anything changes.
    const changes = new Map<number, CoordinateValues[string]>();
    for (const [name, value] of entries) {
      const candidates = value === null ? [...coordinates.keys()] : undefined;
      for (const index of findCoordinatesToSet(model, name, candidates)) changes.set(index, value);
    }
    const isZero = (index: number): boolean => (changes.has(index) ? changes : model.jointValues).get(index) === 0;
    for (const index of changes.keys()) {
      if (coordinates[index].kind !== "quaternion") continue;
      const start = quaternionStartOf(coordinates[index], index);
      if ([0, 1, 2, 3].every((part) => isZero(start + part))) throw zeroQuaternion(call, coordinates[index]);
    }

    const excesses: Excess[] = [];
    for (const [index, value] of changes) {
      const coordinate = coordinates[index];
      if (value === null) {
        model.jointValues.delete(index);
        continue;
      }
      model.jointValues.set(index, typeof value === "function" ? checkedFunction(value, coordinate, history) : value);
      if (typeof value === "number" && isOutOfRange(coordinate, value)) excesses.push({ coordinate, worst: value });
      warnIfReplaced(model, coordinate, history);
    }
    warnOfExcesses(history, excesses);
  };
}
