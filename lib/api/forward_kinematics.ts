// From a user's coordinates to a pose, with no edit.
import { UsageError } from "../base/errors.ts";
import { copyModel, type Model } from "../model/model.ts";
import { type Excess, isOutOfRange } from "../model/ranges.ts";
import { type Instant, instantAt, instantOfCoordinates } from "../pose/instant.ts";
import type { History } from "./edits/history.ts";
import { checkCoordinateList, isList, setEdit, warnOfExcesses } from "./edits/set.ts";

function excessesIn({ joints }: Model, q: ArrayLike<number>): Excess[] {
  const all = joints.listed.map((index, i) => ({ coordinate: joints.coordinates[index], worst: q[i] }));
  return all.filter(({ coordinate, worst }) => isOutOfRange(coordinate, worst));
}

export function instantOfValues(
  history: History,
  q: ArrayLike<number> | Record<string, number>,
  into?: Instant,
): Instant {
  const { model } = history;
  if (typeof q === "number") throw new UsageError(`pose takes coordinates. For the pose at a time, write at(${q}).`);
  if (!isList(q)) {
    const changed = { ...copyModel(model), reaches: [] };
    setEdit(q, "pose")(changed, history);
    return instantAt(changed, 0, into);
  }

  checkCoordinateList(model, q, "pose");
  const { listed, coordinates } = model.joints;
  let isNewExcess = false;
  for (let i = 0; i < listed.length; i++) {
    const coordinate = coordinates[listed[i]];
    isNewExcess ||= isOutOfRange(coordinate, q[i]) && !history.warned.has(coordinate.name);
  }
  if (isNewExcess) warnOfExcesses(history, excessesIn(model, q));
  return instantOfCoordinates(model, q, into);
}
