// The columns of an animation as coordinates. A column that the model has no joint for gets one.
import type { Table } from "../../codecs/table/read.ts";
import type { Mat4 } from "../../math/matrix.ts";
import { dot, scaled } from "../../math/vector.ts";
import { createJoint, placeJoints } from "../../model/add_joints.ts";
import type { CoordinateColumn, CoordinateTrack } from "../../model/clip.ts";
import { followersInOrder, type Joint } from "../../model/joints.ts";
import { constantKeys, type Keys } from "../../model/keys.ts";
import type { Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import { type MeshUpChannel, quaternionRows } from "./channels.ts";
import { jointOfChannel } from "./model_joints.ts";

/** An animation's rows, and what their columns drive. */
interface Animation {
  table: Table;
  times: Float64Array;
  channels: MeshUpChannel[];
}

function isAllZero({ values, columns, rows }: Table, column: number): boolean {
  for (let row = 0; row < rows; row++) {
    if (values[row * columns + column] !== 0) return false;
  }
  return true;
}

/** Finds or makes the joint of each column of a COLUMNS: section, one column after another. */
class ColumnBinder {
  /** The joints that a column has taken. */
  readonly #taken = new Set<Joint>();
  /** The nodes that had joints before. */
  readonly #jointed: Set<number>;

  constructor(readonly model: Model, readonly table: Table, readonly axes: Mat4) {
    this.#jointed = new Set(model.joints.byNode.keys());
  }

  bind(channel: MeshUpChannel): CoordinateColumn | undefined {
    const { node, column, factor } = channel;
    const { type, axis } = jointOfChannel(channel, this.axes);
    const joints = this.model.joints.byNode.get(node)?.joints ?? [];

    // Slides come first, in any order. Hinges must keep the order of their columns.
    const firstTurn = joints.findIndex((joint) => joint.type === "hinge" || joint.type === "ball");
    const slidesEnd = firstTurn < 0 ? joints.length : firstTurn;
    const lastTaken = joints.findLastIndex((joint) => joint.type === "hinge" && this.#taken.has(joint));
    const place = type === "slide" ? slidesEnd : Math.max(slidesEnd, lastTaken + 1);
    const candidates = type === "slide" ? joints.slice(0, place) : joints.slice(place);
    let joint = candidates.find((other) => other.type === type && this.#fits(other, joints, axis));

    // A new joint leaves the poses of other clips as they are, as it is at rest in them.
    if (!joint) {
      if (this.#jointed.has(node) && isAllZero(this.table, column)) return undefined;
      joint = createJoint(this.model, node, { type, axis: scaled(axis, Math.sign(factor)), isFromMotion: true });
      placeJoints(this.model, node, joints.toSpliced(place, 0, joint));
    }
    this.#taken.add(joint);

    // A column moves its frame from the rest pose.
    const { coordinate, drive } = joint;
    const offset = this.model.joints.coordinates[coordinate].default;
    return { column, coordinate, factor: factor * Math.sign(dot(axis, joint.axis)) / (drive?.[1] ?? 1), offset };
  }

  /** Whether a joint is free, lies along an axis, and has a coordinate of its own that it moves in step with. */
  #fits(joint: Joint, joints: Joint[], axis: Joint["axis"]): boolean {
    const { coordinate, drive = [0, 1] } = joint;
    const isShared = joints.some((other) =>
      other !== joint && other.coordinate === coordinate && other.type !== "fixed"
    );
    const isAlong = Math.abs(dot(axis, joint.axis)) > 1 - 1e-12;
    return isAlong && !isShared && !this.#taken.has(joint) && drive.length === 2 && drive[1] !== 0;
  }
}

/** An animation moves only what it has columns for, so the followers that have none stay at rest. */
function stillFollowers({ joints }: Model, columns: CoordinateColumn[]): CoordinateTrack[] {
  const moved = new Set(columns.map(({ coordinate }) => coordinate));
  const still = followersInOrder(joints).filter((follower) => !moved.has(follower));
  if (still.length === 0) return [];
  const atRest = still.map((coordinate) => {
    return { column: 0, coordinate, factor: 0, offset: joints.coordinates[coordinate].default };
  });
  return [{ keys: constantKeys([0]), columns: atRest, blend: "plain" }];
}

export function coordinateTracksOf(model: Model, { table, times, channels }: Animation, axes: Mat4): CoordinateTrack[] {
  const keysOf = (values: Float64Array): Keys => ({ times, values, interpolation: "linear" });
  const tracks: CoordinateTrack[] = [];

  // Hinges and slides share the table's rows. A screw has two channels in one column.
  const binder = new ColumnBinder(model, table, axes);
  const byColumn = new Map<number, CoordinateColumn>();
  for (const channel of channels) {
    const { kind, node, column, coordinate } = channel;
    if (node === WORLD || kind === "scale" || kind === "quaternion") continue;
    const bound = coordinate === undefined ? binder.bind(channel) : { column, coordinate, factor: 1, offset: 0 };
    if (bound) byColumn.set(column, bound);
  }
  const columns = [...byColumn.values()];
  if (columns.length > 0) tracks.push({ keys: keysOf(table.values), columns, blend: "short way" });

  // Each quaternion has a track of its own.
  const quaternionChannels = channels.filter(({ kind }) => kind === "quaternion");
  for (const parts of Map.groupBy(quaternionChannels, ({ node }) => node).values()) {
    const own = parts.map(({ coordinate }, column) => ({ column, coordinate: coordinate!, factor: 1, offset: 0 }));
    tracks.push({ keys: keysOf(quaternionRows(table, parts)), columns: own, blend: "rotation" });
  }
  return tracks.length > 0 ? [...tracks, ...stillFollowers(model, columns)] : [];
}
