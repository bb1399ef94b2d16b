// A model's coordinates as users see them.
import { cached } from "../base/cached.ts";
import type { Model } from "../model/model.ts";
import { coordinatesAt, type Instant } from "../pose/instant.ts";

/** One number that says where a joint is. */
export interface Coordinate {
  /** The name of a hinge or a slide, or a name with a part, such as `thigh.ry` or `base.qw`. */
  name: string;
  /** The full path of the frame that it moves. */
  path: string;
  /** An angle in radians, a length in the scene's unit, or one of the four numbers of a quaternion. */
  kind: "angle" | "length" | "quaternion";
  /** The least and the greatest value, if it has limits. */
  range?: [lower: number, upper: number];
  /** Its value when neither a clip nor `set` gives it one. */
  default: number;
  /** Whether `reach` leaves it alone. */
  locked: boolean;
  /** The name of the coordinate that it follows, unless it is given a value itself. */
  follows?: string;
}

/** The listed coordinates, in order. Nothing in the list can be changed. */
export const coordinateList: (model: Model) => readonly Coordinate[] = cached(({ joints, tree }: Model) => {
  return Object.freeze(joints.listed.map((index): Coordinate => {
    const { name, node, kind, range, default: rest, locked = false, follows } = joints.coordinates[index];
    return Object.freeze({
      name,
      path: tree.paths[node],
      kind,
      range: range && Object.freeze([...range]) as [number, number],
      default: rest,
      locked,
      follows: follows && joints.coordinates[follows.leader].name,
    });
  }));
});

/** Every coordinate's value by its name. Those that are not listed can be read, but are not among the keys. */
export function coordinateValues(instant: Instant): Record<string, number> {
  const q = coordinatesAt(instant);
  const values = {};
  for (const [index, { name, unlisted }] of instant.model.joints.coordinates.entries()) {
    Object.defineProperty(values, name, { value: q[index], enumerable: !unlisted, writable: true, configurable: true });
  }
  return values;
}
