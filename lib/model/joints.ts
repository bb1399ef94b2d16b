// The joints of a model, and the coordinates that give their positions.
import type { Mat4 } from "../math/matrix.ts";
import type { Polynomial } from "../math/polynomial.ts";
import type { Vec3 } from "../math/vector.ts";

export const POSITION_PARTS = ["x", "y", "z"];
export const QUATERNION_PARTS = ["qx", "qy", "qz", "qw"];

/** One number that says where a joint is. */
export interface ModelCoordinate {
  /** `stem`, or `stem.part`. No two coordinates of a model have the same. */
  name: string;
  stem: string;
  /** Such as `ry` or `qw`. Empty if the joint's name is enough. */
  part: string;
  /** Whether the stem is the name of the frame, and changes with it. */
  takesFrameName?: boolean;
  /** The node whose joint it belongs to. */
  node: number;
  /** If it came with a model that was joined to another: the `actor` of that model's clips. */
  actor?: number;
  /** Radians, the model's unit of length, or one of the four numbers of a quaternion. */
  kind: "angle" | "length" | "quaternion";
  /** Its value at rest. */
  default: number;
  range?: [lower: number, upper: number];
  /** Inverse kinematics does not move it. */
  locked?: boolean;
  /** Unless it is given a value itself, it is a function of another coordinate. */
  follows?: { leader: number; by: Polynomial };
  /** It answers to its name, but is not among the numbers of a pose. */
  unlisted?: boolean;
  /** The model's file does not have it. A motion's column asked for it. */
  isFromMotion?: boolean;
}

export interface Joint {
  /** A fixed joint moves nothing. It is kept for its name. */
  type: "fixed" | "hinge" | "slide" | "ball" | "free";
  /** The name that a path may use for its frame. */
  name?: string;
  /** Of a hinge or a slide: a unit vector, in the axes that the joints before it leave. */
  axis: Vec3;
  /** Its first coordinate. A ball has qx, qy, qz and qw in a row, and a free joint has x, y and z before those. */
  coordinate: number;
  /** From the coordinate of a hinge or a slide to its angle or its distance. By default the two are the same. */
  drive?: Polynomial;
}

/** The joints of one node. Its arc is `before`, times each joint's matrix in order, times `after`. */
export interface JointedArc {
  before: Mat4;
  joints: Joint[];
  after?: Mat4;
}

/** How many coordinates a joint of each type has. */
export const COORDINATE_COUNTS: Record<Joint["type"], number> = { fixed: 0, hinge: 1, slide: 1, ball: 4, free: 7 };

/** The indices of a joint's coordinates. */
export function coordinatesOfJoint({ type, coordinate }: Joint): number[] {
  const indices: number[] = [];
  for (let part = 0; part < COORDINATE_COUNTS[type]; part++) indices.push(coordinate + part);
  return indices;
}

/** The index of the qx of a ball or a free joint. */
export function quaternionStart({ type, coordinate }: Joint): number {
  return type === "free" ? coordinate + 3 : coordinate;
}

/** The index of the qx that goes with the part of a quaternion at an index. */
export function quaternionStartOf({ part }: ModelCoordinate, index: number): number {
  return index - QUATERNION_PARTS.indexOf(part);
}

export function coordinateName(stem: string, part: string): string {
  return part ? `${stem}.${part}` : stem;
}

/** All the joints of a model. Copies of a model share it, as they share the tree: copy it before changing it. */
export class JointSet {
  /** In the order of the file. Entries are replaced, never changed, and keep their names. */
  readonly coordinates: ModelCoordinate[] = [];
  /** The indices of the coordinates that are listed: those that a user's `q` has numbers for. */
  readonly listed: number[] = [];
  /** Entries are replaced, never changed. */
  readonly byNode: Map<number, JointedArc> = new Map();
  readonly #byName = new Map<string, number>();
  /** The latest number that a repeated name got. */
  readonly #repeats = new Map<string, number>();

  /** Appends a coordinate and returns its index. If its name is taken, its stem gets `_2`, `_3`... */
  addCoordinate(coordinate: Omit<ModelCoordinate, "name">): number {
    const index = this.coordinates.length;
    const stem = this.#freeStem(coordinate);
    const name = coordinateName(stem, coordinate.part);
    this.coordinates.push({ ...coordinate, stem, name });
    this.#byName.set(name.normalize(), index);
    if (!coordinate.unlisted) this.listed.push(index);
    return index;
  }

  /** The index of the coordinate that has just this name. */
  named(name: string): number | undefined {
    return this.#byName.get(name) ?? this.#byName.get(name.normalize());
  }

  /** The joints of a node that move, in order. */
  movingAt(node: number): Joint[] {
    return this.byNode.get(node)?.joints.filter(({ type }) => type !== "fixed") ?? [];
  }

  /** The value of every coordinate at rest. */
  defaults(): Float64Array {
    const values = new Float64Array(this.coordinates.length);
    for (let i = 0; i < values.length; i++) values[i] = this.coordinates[i].default;
    return values;
  }

  copy(): JointSet {
    const copy = new JointSet();
    for (const coordinate of this.coordinates) copy.addCoordinate(coordinate);
    for (const [node, arc] of this.byNode) copy.byNode.set(node, arc);
    return copy;
  }

  #freeStem({ stem, part }: Pick<ModelCoordinate, "stem" | "part">): string {
    const name = coordinateName(stem, part);
    if (this.named(name) === undefined) return stem;
    let repeat = (this.#repeats.get(name) ?? 1) + 1;
    while (this.named(coordinateName(`${stem}_${repeat}`, part)) !== undefined) repeat++;
    this.#repeats.set(name, repeat);
    return `${stem}_${repeat}`;
  }
}

/** The coordinates that follow another, each after its leader. */
export function followersInOrder({ coordinates }: JointSet): number[] {
  const order = new Set<number>();
  for (let follower = 0; follower < coordinates.length; follower++) {
    // Climb to a leader that is free or placed already, and place those on the way from there down.
    const waiting: number[] = [];
    for (let at = follower; coordinates[at].follows && !order.has(at); at = coordinates[at].follows!.leader) {
      waiting.push(at);
    }
    for (const coordinate of waiting.reverse()) order.add(coordinate);
  }
  return [...order];
}
