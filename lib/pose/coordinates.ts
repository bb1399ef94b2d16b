// From a time to the value of every coordinate: its default, then the clips, then the user's values, then followers.
import { eulerHingesAt, rotationOfHinges, turnHingesTo } from "../model/euler_joints.ts";
import { compose } from "../math/matrix.ts";
import { decompose } from "../math/quaternion.ts";
import { polynomialAt } from "../math/polynomial.ts";
import { TURN, wholeTurnsIn } from "../math/units.ts";
import type { CoordinateColumn, CoordinateTrack } from "../model/clip.ts";
import { coordinateSources } from "../model/coordinate_sources.ts";
import type { Joint, JointSet, ModelCoordinate } from "../model/joints.ts";
import { Cursor, type Keys, keyWidth, sampleInto, sampleRotation, sampleRotationInto } from "../model/keys.ts";
import { type JointValue, type Model, playingClips } from "../model/model.ts";

/** If two of three Euler angles change by more than this from row to row, straight lines stray from the rotation. */
const WIDE_STEP = 0.35;

/** Three hinges that a track turns together, as one rotation, and their columns. */
interface EulerColumns {
  hinges: Joint[];
  columns: CoordinateColumn[];
}

function eulerColumnsOf(joints: JointSet, track: CoordinateTrack): EulerColumns[] {
  if (track.blend !== "short way") return [];
  const columnOf = new Map(track.columns.map((column) => [column.coordinate, column]));
  const nodes = new Set(track.columns.map(({ coordinate }) => joints.coordinates[coordinate].node));
  return [...nodes].flatMap((node) => {
    const hinges = eulerHingesAt(joints, node) ?? [];
    const columns = hinges.flatMap(({ coordinate }) => columnOf.get(coordinate) ?? []);
    return columns.length === 3 ? { hinges, columns } : [];
  });
}

/** Near gimbal lock a file's angles may jump while its rotation does not. There the angles are those of the slerp. */
function mendEulerAngles(q: Float64Array, keys: Keys, { hinges, columns }: EulerColumns, cursor: Cursor): void {
  const width = keyWidth(keys);
  let wideSteps = 0;
  for (let i = 0; i < 3; i++) {
    const { column, factor } = columns[i];
    const step = (keys.values[cursor.after * width + column] - keys.values[cursor.before * width + column]) * factor;
    if (Math.abs(step - wholeTurnsIn(step)) > WIDE_STEP) wideSteps++;
  }
  if (wideSteps < 2) return;

  const quaternions: number[] = [];
  for (const row of [cursor.before, cursor.after]) {
    const angles: number[] = [];
    for (const { column, coordinate, factor, offset } of columns) {
      angles[coordinate] = keys.values[row * width + column] * factor + offset;
    }
    quaternions.push(...decompose(rotationOfHinges(hinges, angles)).rotation);
  }
  const ends: Keys = { times: Float64Array.of(0, 1), values: Float64Array.from(quaternions), interpolation: "linear" };
  turnHingesTo(q, hinges, compose([0, 0, 0], sampleRotation(ends, cursor.fraction)), q);
}

/** Gives each of the followers its value. Each must come after its leader. */
export function follow(q: Float64Array, coordinates: ModelCoordinate[], followers: number[]): void {
  for (let i = 0; i < followers.length; i++) {
    const { leader, by } = coordinates[followers[i]].follows!;
    q[followers[i]] = polynomialAt(by, q[leader]);
  }
}

/** Samples the coordinates of one model without allocating, unless its Euler angles jump. */
export class CoordinateSampler {
  readonly #coordinates: ModelCoordinate[];
  readonly #defaults: Float64Array;
  /** `row` is room for one row of the track. */
  readonly #tracks: { track: CoordinateTrack; cursor: Cursor; row: Float64Array; eulers: EulerColumns[] }[];
  readonly #values: { coordinate: number; value: JointValue }[];
  readonly #following: number[];

  constructor(model: Model) {
    this.#coordinates = model.joints.coordinates;
    this.#defaults = model.joints.defaults();
    this.#tracks = playingClips(model).flatMap((clip) => clip.coordinates).map((track) => {
      const row = new Float64Array(keyWidth(track.keys));
      return { track, cursor: new Cursor(track.keys.times), row, eulers: eulerColumnsOf(model.joints, track) };
    });
    this.#values = [...model.jointValues].map(([coordinate, value]) => ({ coordinate, value }));
    this.#following = coordinateSources(model).following;
  }

  /** Writes a number for each coordinate, listed or not. */
  sampleInto(q: Float64Array, time: number): void {
    q.set(this.#defaults);
    for (let i = 0; i < this.#tracks.length; i++) {
      const { track, cursor, row, eulers } = this.#tracks[i];
      this.#sampleTrack(q, track, cursor.seek(time), row);
      const isBetweenRows = cursor.fraction > 0 && cursor.held === cursor.before;
      for (let j = 0; isBetweenRows && j < eulers.length; j++) mendEulerAngles(q, track.keys, eulers[j], cursor);
    }
    for (let i = 0; i < this.#values.length; i++) {
      const { coordinate, value } = this.#values[i];
      q[coordinate] = typeof value === "function" ? value(time) : value;
    }
    follow(q, this.#coordinates, this.#following);
  }

  #sampleTrack(q: Float64Array, { keys, columns, blend }: CoordinateTrack, cursor: Cursor, row: Float64Array): void {
    if (blend === "rotation") sampleRotationInto(row, 0, keys, cursor);
    else sampleInto(row, 0, keys, row.length, cursor);

    // On a row, every number is the file's own.
    const turnsShortWay = blend === "short way" && cursor.held === cursor.before;
    for (let i = 0; i < columns.length; i++) {
      const { column, coordinate, factor, offset } = columns[i];
      q[coordinate] = row[column] * factor + offset;
      if (!turnsShortWay || this.#coordinates[coordinate].kind !== "angle") continue;

      // Leave out the whole turns of the step from one row to the next.
      const before = keys.values[cursor.before * row.length + column];
      const after = keys.values[cursor.after * row.length + column];
      const step = (after - before) * factor;
      if (Math.abs(step) > Math.PI) q[coordinate] -= cursor.fraction * TURN * Math.round(step / TURN);
    }
  }
}
