import { ArcstackError } from "../base/errors.ts";
import { transformPoint } from "../math/matrix.ts";
import { add, scaled, type Vec3 } from "../math/vector.ts";
import type { Model } from "../model/model.ts";
import { type Instant, worldOf } from "./instant.ts";

export function totalMass({ bodies }: Model): number {
  return [...bodies.values()].reduce((sum, { mass }) => sum + mass, 0);
}

/** The mean of the bodies' centres, weighted by their masses, in the world. A model with no mass is an error. */
export function centerOfMassAt(instant: Instant): Vec3 {
  const total = totalMass(instant.model);
  if (total === 0) {
    throw new ArcstackError(
      "the scene has no masses, so it has no centre of mass. They come from a URDF's <inertial>, a Lua model's " +
        "`body`, or frame(path, { mass }).",
    );
  }
  let sum: Vec3 = [0, 0, 0];
  for (const [node, { mass, center }] of instant.model.bodies) {
    sum = add(sum, scaled(transformPoint(worldOf(instant, node), center), mass));
  }
  return scaled(sum, 1 / total);
}
