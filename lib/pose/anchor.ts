import { originOf } from "../math/matrix.ts";
import type { Vec3 } from "../math/vector.ts";
import type { Model } from "../model/model.ts";
import { findNodes, pointForPath } from "../model/paths.ts";
import { type Instant, pointAt, worldOf } from "./instant.ts";

/** A place that moves: a frame's origin or a named point. */
export type Anchor = (instant: Instant) => Vec3;

/** The frames that a path matches or, if there are none, the point of that name. */
export function findAnchors(model: Model, path: string): Anchor[] {
  const point = pointForPath(model, path);
  if (point !== undefined) return [(instant) => pointAt(instant, point)];
  return findNodes(model, path).map((node) => (instant) => originOf(worldOf(instant, node)));
}
