import { ArcstackError, type Warn } from "../../base/errors.ts";
import type { Element } from "../../codecs/xml/element.ts";
import type { Body } from "../../model/model.ts";

/** A link's mass and its centre. A robot can be shown without them, so a fault here is only a warning. */
export function bodyOf(link: Element, warn: Warn): Body | undefined {
  const inertial = link.first("inertial");
  const massElement = inertial?.first("mass");
  if (!inertial || !massElement) return undefined;
  try {
    const mass = massElement.number("value");
    if (mass < 0) throw massElement.error("the mass is negative.");
    const center = inertial.first("origin")?.vector("xyz", [0, 0, 0]) ?? [0, 0, 0];
    return mass > 0 ? { mass, center } : undefined;
  } catch (error) {
    if (!(error instanceof ArcstackError)) throw error;
    warn(`${error.message} The link has no mass.`);
    return undefined;
  }
}
