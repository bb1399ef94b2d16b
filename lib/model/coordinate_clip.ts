// From the values of coordinates over time to the tracks of a clip.
import { polynomialAt } from "../math/polynomial.ts";
import type { Clip, CoordinateTrack, Motion } from "./clip.ts";
import { coordinatesOfJoint, followersInOrder, type Joint, type JointedArc, type JointSet } from "./joints.ts";
import { type Interpolation, type Keys, withTangents } from "./keys.ts";

/** A column of numbers for some coordinates. A quaternion has all four of its columns or none, and unit length. */
export interface CoordinateTable {
  /** Seconds. */
  times: Float64Array;
  columns: Map<number, Float64Array>;
  interpolation: Interpolation;
}

/** Keys with a row for each time, from some columns. */
function keysOfColumns({ times, interpolation }: CoordinateTable, columns: Float64Array[]): Keys {
  const width = columns.length;
  const values = width === 1 ? columns[0] : new Float64Array(times.length * width);
  for (let column = 0; width > 1 && column < width; column++) {
    for (let row = 0; row < times.length; row++) values[row * width + column] = columns[column][row];
  }
  return { times, values: interpolation === "cubic" ? withTangents(times, values) : values, interpolation };
}

function trackOf(table: CoordinateTable, coordinates: number[], blend: CoordinateTrack["blend"]): CoordinateTrack {
  return {
    keys: keysOfColumns(table, coordinates.map((coordinate) => table.columns.get(coordinate)!)),
    columns: coordinates.map((coordinate, column) => ({ column, coordinate, factor: 1, offset: 0 })),
    blend,
  };
}

/** A track for each quaternion, and one for each other coordinate. */
export function coordinateTracks({ coordinates }: JointSet, table: CoordinateTable): CoordinateTrack[] {
  return [...table.columns.keys()].flatMap((index) => {
    const { kind, part } = coordinates[index];
    if (kind !== "quaternion") return [trackOf(table, [index], "plain")];
    return part === "qx" ? [trackOf(table, [index, index + 1, index + 2, index + 3], "rotation")] : [];
  });
}

/** Adds the columns of followers. Undefined stands for one that does not move in straight lines between the rows. */
function withFollowers(joints: JointSet, table: CoordinateTable): Map<number, Float64Array | undefined> {
  const columns = new Map<number, Float64Array | undefined>(table.columns);
  for (const follower of followersInOrder(joints)) {
    const { leader, by } = joints.coordinates[follower].follows!;
    if (columns.has(follower) || !columns.has(leader)) continue;
    columns.set(follower, by.length > 2 ? undefined : columns.get(leader)?.map((value) => polynomialAt(by, value)));
  }
  return columns;
}

/** Makes the motions of nodes whose joints are simple enough for one. The pose kernel and writers take those as they are. */
class MotionMaker {
  readonly #columns: Map<number, Float64Array | undefined>;

  constructor(readonly joints: JointSet, readonly table: CoordinateTable) {
    this.#columns = withFollowers(joints, table);
  }

  motionOf(node: number, { joints, after }: JointedArc): Motion | undefined {
    const moving = joints.filter(({ type }) => type !== "fixed");
    const given = moving.flatMap(coordinatesOfJoint).filter((coordinate) => this.#columns.has(coordinate));
    const isLinear = given.every((coordinate) => this.#columns.get(coordinate)) &&
      moving.every(({ drive = [] }) => drive.length <= 2);
    if (given.length === 0 || !isLinear || after) return undefined;

    // A motion can hold any slides and then one hinge, or one ball or free joint.
    const motion: Motion = { node, operator: "rmul", movesJoints: true };
    const slides = moving.filter(({ type }) => type === "slide");
    const last = moving[moving.length - 1];
    if (slides.length === moving.length) return { ...motion, translation: this.#translation(slides) };
    if (slides.length !== moving.length - 1 || last.type === "slide") return undefined;
    if (last.type !== "hinge") return slides.length === 0 ? { ...motion, ...this.#ballParts(last) } : undefined;

    // The motion starts from the rest arc, so a hinge that is turned there would turn the slides.
    if (slides.length > 0 && this.#amountAtRest(last) !== 0) return undefined;
    const rotation = keysOfColumns(this.table, [this.#amounts(last)]);
    return { ...motion, axis: last.axis, rotation, ...slides.length > 0 && { translation: this.#translation(slides) } };
  }

  #column(coordinate: number): Float64Array {
    const rest = this.joints.coordinates[coordinate].default;
    return this.#columns.get(coordinate) ?? new Float64Array(this.table.times.length).fill(rest);
  }

  #amountAtRest({ coordinate, drive }: Joint): number {
    const rest = this.joints.coordinates[coordinate].default;
    return drive ? polynomialAt(drive, rest) : rest;
  }

  /** How far a hinge or a slide is from its rest, in each row. */
  #amounts(joint: Joint): Float64Array {
    const { coordinate, drive } = joint;
    const rest = this.#amountAtRest(joint);
    return this.#column(coordinate).map((value) => (drive ? polynomialAt(drive, value) : value) - rest);
  }

  #translation(slides: Joint[]): Keys {
    const amounts = slides.map((slide) => this.#amounts(slide));
    const along = (axis: number): Float64Array => {
      const shares = amounts.map((column, slide) => column.map((amount) => slides[slide].axis[axis] * amount));
      return shares.reduce((sum, share) => sum.map((value, row) => value + share[row]));
    };
    return keysOfColumns(this.table, [0, 1, 2].map(along));
  }

  #ballParts(joint: Joint): Pick<Motion, "translation" | "rotation"> {
    const coordinates = coordinatesOfJoint(joint);
    const keysOf = (some: number[]): Keys => keysOfColumns(this.table, some.map((index) => this.#column(index)));
    const quaternion = coordinates.slice(-4);
    return {
      translation: joint.type === "free" ? keysOf(coordinates.slice(0, 3)) : undefined,
      rotation: this.#columns.has(quaternion[0]) ? keysOf(quaternion) : undefined,
    };
  }
}

/** The tracks of a clip in which nothing but this table moves the joints. */
export function tracksOfTable(joints: JointSet, table: CoordinateTable): Pick<Clip, "coordinates" | "motions"> {
  const maker = new MotionMaker(joints, table);
  const motions = [...joints.byNode].flatMap(([node, arc]) => maker.motionOf(node, arc) ?? []);
  return { coordinates: coordinateTracks(joints, table), motions };
}
