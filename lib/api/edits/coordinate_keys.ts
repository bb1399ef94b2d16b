// The edit that makes a clip from the values of coordinates.
import { quote, UsageError } from "../../base/errors.ts";
import { inspectBriefly } from "../../base/format_text.ts";
import { withDefaults } from "../../base/options.ts";
import { isPlainObject } from "../../base/plain_object.ts";
import { normalizeInPlace } from "../../math/quaternion.ts";
import { besideJoints, type Clip, createClip } from "../../model/clip.ts";
import { type CoordinateTable, coordinateTracks, tracksOfTable } from "../../model/coordinate_clip.ts";
import { findCoordinate } from "../../model/coordinate_names.ts";
import { followersInOrder, type JointSet, quaternionStartOf } from "../../model/joints.ts";
import { type Model, playingClips } from "../../model/model.ts";
import { excessOf } from "../../model/ranges.ts";
import type { CoordinateKeys } from "../option_types.ts";
import { COORDINATE_KEYS } from "../options.ts";
import type { Change } from "./history.ts";
import { toKeyTimes } from "./keyframes.ts";
import { checkCoordinateList, isList, warnOfExcesses, zeroQuaternion } from "./set.ts";

type Columns = Map<number, Float64Array>;

function toNumbers(list: unknown, what: string): Float64Array {
  const isValid = isList(list) && Array.from(list).every(Number.isFinite);
  if (isValid) return Float64Array.from(list);
  throw new UsageError(`keys: ${what} must be a list of finite numbers, found ${inspectBriefly(list)}.`);
}

/** Checks and copies the user's values. Returns a function that finds their coordinates in a model. */
function columnFinder(values: CoordinateKeys["values"], count: number): (model: Model) => Columns {
  if (Array.isArray(values)) {
    if (values.length !== count) throw new UsageError(`keys: there are ${count} times, but ${values.length} rows.`);
    const rows = values.map((row, i) => toNumbers(row, `row ${i + 1} of the values`));
    return (model) => {
      for (const row of rows) checkCoordinateList(model, row, "keys");
      return new Map(model.joints.listed.map((index, i) => [index, Float64Array.from(rows, (row) => row[i])]));
    };
  }

  const isByName = isPlainObject(values) && Object.keys(values).length > 0;
  if (!isByName) {
    const expected = "lists by name, such as { elbow: [0, 1] }, or a row of all coordinates for each time";
    throw new UsageError(`keys: \`values\` must be ${expected}; found ${inspectBriefly(values)}.`);
  }
  const lists = Object.entries(values).map(([name, list]) => {
    const column = toNumbers(list, `the values of ${quote(name)}`);
    if (column.length === count) return { name, column };
    throw new UsageError(`keys: there are ${count} times, but ${column.length} values of ${quote(name)}.`);
  });
  return (model) => new Map(lists.map(({ name, column }) => [findCoordinate(model, name), column]));
}

/** Gives each quaternion unit length, and the sign that is nearer to the row before. */
function normalizeQuaternions({ coordinates }: JointSet, columns: Columns): void {
  const given = [...columns.keys()].filter((index) => coordinates[index].kind === "quaternion");
  for (const start of new Set(given.map((index) => quaternionStartOf(coordinates[index], index)))) {
    const parts = [0, 1, 2, 3].map((part) => columns.get(start + part)?.slice()!);
    if (!parts.every(Boolean)) {
      throw new UsageError(`keys: give ${quote(coordinates[start].stem)} all of qx, qy, qz and qw.`);
    }
    for (let row = 0; row < parts[0].length; row++) {
      const q = Float64Array.from(parts, (column) => column[row]);
      if (q.every((part) => part === 0)) throw zeroQuaternion("keys", coordinates[start]);
      normalizeInPlace(q, 0);
      const agreement = row === 0 ? 1 : q.reduce((sum, part, i) => sum + part * parts[i][row - 1], 0);
      for (let i = 0; i < 4; i++) parts[i][row] = agreement < 0 ? -q[i] : q[i];
    }
    for (let i = 0; i < 4; i++) columns.set(start + i, parts[i]);
  }
}

/** The actor whose clips a coordinate's keys go into. A joint that was made in code belongs with the joints above it. */
function actorOf({ joints, tree, clips }: Model, coordinate: number): number {
  const own = joints.coordinates[coordinate];
  if (own.actor !== undefined) return own.actor;
  const above = tree.lineage(own.node).flatMap((node) => joints.movingAt(node)).map((joint) =>
    joints.coordinates[joint.coordinate]
  );
  const earlierActors = clips.map(({ actor }) => actor).filter((actor) => actor <= above[0].node);
  return above.findLast(({ actor }) => actor !== undefined)?.actor ?? Math.max(0, ...earlierActors);
}

/** A clip in which the table takes the place of any earlier keys of its coordinates. */
function withTable(clip: Clip, joints: JointSet, table: CoordinateTable): Clip {
  const others = clip.coordinates
    .map((track) => ({ ...track, columns: track.columns.filter(({ coordinate }) => !table.columns.has(coordinate)) }))
    .filter(({ columns }) => columns.length > 0);

  // The motions of the frames that the table moves are out of date. Those frames are posed from their coordinates.
  const changed = new Set(table.columns.keys());
  for (const follower of followersInOrder(joints)) {
    if (changed.has(joints.coordinates[follower].follows!.leader)) changed.add(follower);
  }
  const nodes = new Set([...changed].map((index) => joints.coordinates[index].node));
  const motions = clip.motions.flatMap((motion) => nodes.has(motion.node) ? besideJoints(motion) : motion);

  const added = others.length === 0
    ? tracksOfTable(joints, table)
    : { coordinates: coordinateTracks(joints, table), motions: [] };
  return createClip(clip.name, {
    ...clip,
    duration: clip.frames ? clip.duration : 0,
    coordinates: [...others, ...added.coordinates],
    motions: [...added.motions, ...motions],
  });
}

export function keysEdit(keys: CoordinateKeys): Change {
  const { interpolation, clip: wantedName } = withDefaults(COORDINATE_KEYS, keys);
  const times = toKeyTimes("keys", keys.times);
  const findColumns = columnFinder(keys.values, times.length);

  return (model, history) => {
    const { joints } = model;
    const columns = findColumns(model);
    if (columns.size === 0) throw new UsageError("keys: the scene has no joints. Give a frame keys with animate.");
    normalizeQuaternions(joints, columns);

    // Each actor has clips of its own.
    const byActor = Map.groupBy(columns, ([index]) => actorOf(model, index));
    for (const [actor, own] of byActor) {
      // Keys join those that `animate` made. They do not join a motion that was loaded, unless that is named.
      const current = playingClips(model).find((clip) => clip.actor === actor);
      const name = wantedName ?? (current?.name === "default" ? "default" : "keys");
      let index = model.clips.findIndex((clip) => clip.name === name && clip.actor === actor);
      if (index < 0) index = model.clips.push(createClip(name, { actor })) - 1;
      model.playing = model.playing.filter((other) => model.clips[other].actor !== actor).concat(index)
        .sort((a, b) => model.clips[a].actor - model.clips[b].actor);
      model.clips[index] = withTable(model.clips[index], joints, { times, columns: new Map(own), interpolation });
    }

    warnOfExcesses(
      history,
      [...columns].flatMap(([index, column]) => excessOf(joints.coordinates[index], column) ?? []),
    );
    const overridden = [...columns.keys()].find((index) => model.jointValues.has(index));
    if (overridden === undefined) return;
    const name = quote(joints.coordinates[overridden].name);
    history.warnOnce(
      `keys of ${name}`,
      () => `${name} has been set, which wins over keys. set({ ${name}: null }) frees it.`,
    );
  };
}
