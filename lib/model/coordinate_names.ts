// From a user's name or pattern to coordinates.
import { ArcstackError, quote, UsageError } from "../base/errors.ts";
import { suggestion } from "../base/suggestions.ts";
import { coordinateSources } from "./coordinate_sources.ts";
import { coordinatesOfJoint } from "./joints.ts";
import type { Model } from "./model.ts";
import { matchPath, nameTest, parsePath } from "./paths.ts";

const MOST_NAMES_SHOWN = 7;

function namesText({ joints }: Model, coordinates: number[]): string {
  const names = coordinates.slice(0, MOST_NAMES_SHOWN).map((index) => quote(joints.coordinates[index].name));
  return names.join(", ") + (coordinates.length > MOST_NAMES_SHOWN ? ", ..." : "");
}

function unknownCoordinate(model: Model, name: string): ArcstackError {
  const { joints } = model;
  const cause = `there is no coordinate ${quote(name)}.`;
  if (joints.coordinates.length === 0) {
    const remedy = "Turn a frame with rmul, or give it a joint: frame(path, { joint }).";
    return new ArcstackError(`${cause} The scene has no joints. ${remedy}`);
  }

  // The name of a frame, or of a joint with several coordinates, is a near miss.
  const ofFrames = matchPath(model, name).flatMap((node) => joints.movingAt(node)).flatMap(coordinatesOfJoint);
  if (ofFrames.length > 0) return new ArcstackError(`${cause} That frame has ${namesText(model, ofFrames)}.`);
  return new ArcstackError(cause + suggestion(name, joints.coordinates.map((coordinate) => coordinate.name)));
}

/** The listed coordinates, and those others that are given a value. */
export function coordinatesInUse(model: Model): number[] {
  const { isGiven } = coordinateSources(model);
  const { coordinates } = model.joints;
  return [...coordinates.keys()].filter((index) => !coordinates[index].unlisted || isGiven[index]);
}

/**
 * The coordinates that a pattern matches, in order. `*` stands for any text, and a path before the name says which
 * frames to look below. None is an error. A star prefers the coordinates in `usual`.
 */
export function findCoordinates(model: Model, pattern: string, usual: number[] = model.joints.listed): number[] {
  if (typeof pattern !== "string") {
    throw new UsageError(`expected the name of a coordinate, found ${Deno.inspect(pattern)}.`);
  }
  const { coordinates } = model.joints;
  const exact = model.joints.named(pattern);
  if (exact !== undefined) return [exact];

  const matches = nameTest(model.tree, parsePath(pattern));
  for (const candidates of [usual, [...coordinates.keys()]]) {
    const found = candidates.filter((index) => matches(coordinates[index].name, coordinates[index].node));
    if (found.length > 0) return found;
  }
  throw unknownCoordinate(model, pattern);
}

/** The one coordinate that a name matches. */
export function findCoordinate(model: Model, name: string): number {
  const found = findCoordinates(model, name);
  if (found.length === 1) return found[0];
  const cause = `${quote(name)} matches ${found.length} coordinates, but one is needed`;
  throw new ArcstackError(`${cause}. Use one of ${namesText(model, found)}.`);
}

/** The coordinates that a value by this name goes to. Only a name with a star may stand for several. */
export function findCoordinatesToSet(model: Model, name: string, usual?: number[]): number[] {
  return name.includes("*") ? findCoordinates(model, name, usual) : [findCoordinate(model, name)];
}
