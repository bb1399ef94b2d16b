// Before a leader is removed, its followers get its values as their own, so that they go on moving as they did.
import { type Polynomial, polynomialAt } from "../math/polynomial.ts";
import type { Clip, CoordinateTrack } from "./clip.ts";
import { followersInOrder } from "./joints.ts";
import { sample } from "./keys.ts";
import { type Model, playingClips } from "./model.ts";

function trackOf(clip: Clip, coordinate: number): CoordinateTrack | undefined {
  return clip.coordinates.findLast(({ columns }) => columns.some((column) => column.coordinate === coordinate));
}

/** A track for a follower, from its leader's. A curved one is exact at the keys. */
function followerTrack(track: CoordinateTrack, leader: number, follower: number, by: Polynomial): CoordinateTrack {
  const { column, factor, offset } = track.columns.findLast(({ coordinate }) => coordinate === leader)!;
  if (by.length <= 2) {
    const own = { column, coordinate: follower, factor: factor * (by[1] ?? 0), offset: polynomialAt(by, offset) };
    return { ...track, columns: [own] };
  }
  const { times, interpolation } = track.keys;
  const values = times.map((time) => polynomialAt(by, sample(track.keys, time)[column] * factor + offset));
  return {
    keys: { times, values, interpolation: interpolation === "step" ? "step" : "linear" },
    columns: [{ column: 0, coordinate: follower, factor: 1, offset: 0 }],
    blend: "plain",
  };
}

/** Replaces the model's clips and values, and changes none of the old ones. */
export function detachFollowers(model: Model, goes: (coordinate: number) => boolean): void {
  const jointValues = new Map(model.jointValues);
  for (const follower of followersInOrder(model.joints)) {
    const { leader, by } = model.joints.coordinates[follower].follows!;
    if (!goes(leader)) continue;

    const value = jointValues.get(leader);
    const isGiven = jointValues.has(follower) || playingClips(model).some((clip) => trackOf(clip, follower));
    if (value !== undefined && !isGiven) {
      jointValues.set(
        follower,
        typeof value === "function" ? (time) => polynomialAt(by, value(time)) : polynomialAt(by, value),
      );
    }
    model.clips = model.clips.map((clip) => {
      const track = trackOf(clip, follower) ? undefined : trackOf(clip, leader);
      return track ? { ...clip, coordinates: [...clip.coordinates, followerTrack(track, leader, follower, by)] } : clip;
    });
  }
  model.jointValues = jointValues;
}
