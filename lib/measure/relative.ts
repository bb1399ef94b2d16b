import { ArcstackError, quote } from "../base/errors.ts";
import { inverse, type Mat4, multiply, transformPoint, translation } from "../math/matrix.ts";
import { scaled } from "../math/vector.ts";
import { findNode, pointForPath } from "../model/paths.ts";
import { type Instant, pointAt, worldOf } from "../pose/instant.ts";

/** From the world to the coordinates of a frame, or of a point: its frame's axes, with the point as the origin. */
export function worldToLocal(instant: Instant, path: string): Mat4 {
  const { model } = instant;
  const point = pointForPath(model, path);
  const node = point === undefined ? findNode(model, path) : model.points[point].node;
  const toLocal = inverse(worldOf(instant, node));
  if (!toLocal) {
    throw new ArcstackError(`${quote(path)} has no size at time ${instant.time}, so nothing can be measured from it.`);
  }
  if (point === undefined) return toLocal;
  const origin = transformPoint(toLocal, pointAt(instant, point));
  return multiply(translation(scaled(origin, -1)), toLocal);
}
