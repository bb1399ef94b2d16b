// From a time to the value of every coordinate: its default, then the clips, then the user's values, then followers.
import { polynomialAt } from "../math/polynomial.ts";
import type { CoordinateTrack } from "../model/clip.ts";
import { coordinateSources } from "../model/coordinate_sources.ts";
import type { ModelCoordinate } from "../model/joints.ts";
import { Cursor, keyWidth, sampleInto, sampleRotationInto } from "../model/keys.ts";
import { type JointValue, type Model, playingClips } from "../model/model.ts";

const TURN = 2 * Math.PI;

/** Gives each of the followers its value. Each must come after its leader. */
export function follow(q: Float64Array, coordinates: ModelCoordinate[], followers: number[]): void {
  for (let i = 0; i < followers.length; i++) {
    const { leader, by } = coordinates[followers[i]].follows!;
    q[followers[i]] = polynomialAt(by, q[leader]);
  }
}

/** Samples the coordinates of one model without allocating. */
export class CoordinateSampler {
  readonly #coordinates: ModelCoordinate[];
  readonly #defaults: Float64Array;
  /** `row` is room for one row of the track. */
  readonly #tracks: { track: CoordinateTrack; cursor: Cursor; row: Float64Array }[];
  readonly #values: { coordinate: number; value: JointValue }[];
  readonly #following: number[];

  constructor(model: Model) {
    this.#coordinates = model.joints.coordinates;
    this.#defaults = model.joints.defaults();
    this.#tracks = playingClips(model).flatMap((clip) => clip.coordinates).map((track) => {
      return { track, cursor: new Cursor(track.keys.times), row: new Float64Array(keyWidth(track.keys)) };
    });
    this.#values = [...model.jointValues].map(([coordinate, value]) => ({ coordinate, value }));
    this.#following = coordinateSources(model).following;
  }

  /** Writes a number for each coordinate, listed or not. */
  sampleInto(q: Float64Array, time: number): void {
    q.set(this.#defaults);
    for (let i = 0; i < this.#tracks.length; i++) {
      const { track, cursor, row } = this.#tracks[i];
      this.#sampleTrack(q, track, cursor.seek(time), row);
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
