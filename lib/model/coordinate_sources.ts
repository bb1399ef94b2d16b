// Where each coordinate gets its value from, and which nodes are posed from their coordinates.
import { cached } from "../base/cached.ts";
import type { CoordinateTrack } from "./clip.ts";
import { coordinatesOfJoint, followersInOrder } from "./joints.ts";
import type { Keys } from "./keys.ts";
import { type JointValue, type Model, playingClips } from "./model.ts";

/** The user's value, or the track of a playing clip. */
export type CoordinateSource = JointValue | CoordinateTrack;

export interface CoordinateSources {
  /** Flags the coordinates that are given a value themselves. */
  isGiven: Uint8Array;
  /** The followers that are not, each after its leader. */
  following: number[];
  /** For each coordinate: its own source, or that of its leader. Undefined if it stays at its default. */
  sources: (CoordinateSource | undefined)[];
}

export const coordinateSources: (model: Model) => CoordinateSources = cached((model: Model) => {
  const { coordinates } = model.joints;
  const sources = new Array<CoordinateSource | undefined>(coordinates.length).fill(undefined);

  // The user's values win over the clips'.
  for (const track of playingClips(model).flatMap((clip) => clip.coordinates)) {
    for (const { coordinate } of track.columns) sources[coordinate] = track;
  }
  for (const [coordinate, value] of model.jointValues) sources[coordinate] = value;
  const isGiven = new Uint8Array(sources.length).map((_, index) => Number(sources[index] !== undefined));

  const following = followersInOrder(model.joints).filter((follower) => !isGiven[follower]);
  for (const follower of following) sources[follower] = sources[coordinates[follower].follows!.leader];
  return { isGiven, following, sources };
});

/** What moves the joints of a node that is posed from its coordinates. */
export interface JointDrivers {
  keys: Keys[];
  hasFunction: boolean;
}

/**
 * The nodes whose arcs are computed from their coordinates: those that the user set, and those for which a clip has
 * coordinates and no motion.
 */
export const posedNodes: (model: Model) => Map<number, JointDrivers> = cached((model: Model) => {
  const clips = playingClips(model);
  const posed = new Map<number, JointDrivers>();
  if (model.jointValues.size === 0 && clips.every((clip) => clip.coordinates.length === 0)) return posed;

  const { sources } = coordinateSources(model);
  const jointMotions = clips.flatMap((clip) => clip.motions).filter((motion) => motion.movesJoints);
  const hasMotion = new Set(jointMotions.map(({ node }) => node));
  for (const [node, { joints }] of model.joints.byNode) {
    const own = new Set(joints.flatMap(coordinatesOfJoint).map((coordinate) => sources[coordinate]));
    own.delete(undefined);
    const tracks = [...own].filter((source) => typeof source === "object");
    const isSet = tracks.length < own.size;
    if (own.size === 0 || (!isSet && hasMotion.has(node))) continue;
    const hasFunction = [...own].some((source) => typeof source === "function");
    posed.set(node, { keys: tracks.map(({ keys }) => keys), hasFunction });
  }
  return posed;
});
