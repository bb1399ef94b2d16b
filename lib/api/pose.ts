import { centerOfMassAt } from "../pose/center_of_mass.ts";
import { jacobianAt } from "../pose/jacobian.ts";
import { TWIST_SIZE } from "../pose/twists.ts";
import { findTarget } from "../measure/probe.ts";
import { coordinateValues } from "./coordinate_list.ts";
import { ArcstackError, quote, UsageError } from "../base/errors.ts";
import { inspectBriefly } from "../base/format_text.ts";
import { checkOptions } from "../base/options.ts";
import { suggestion } from "../base/suggestions.ts";
import * as three from "../deps/three.ts";
import { checkArgumentCount } from "../io/extra_arguments.ts";
import { type Mat4, multiply, originOf, transformPoint } from "../math/matrix.ts";
import type { Vec3 } from "../math/vector.ts";
import { frameVertices } from "../measure/frame_vertices.ts";
import { worldToLocal } from "../measure/relative.ts";
import { type Bounds, sceneBounds } from "../mesh/bounds.ts";
import { findNode, pointForPath } from "../model/paths.ts";
import { type Instant, pointAt, posedArcOf, worldOf } from "../pose/instant.ts";
import { describePose } from "./describe.ts";
import { INSTANT } from "./internal.ts";
import type { PoseOptions } from "./option_types.ts";
import { POSE_OPTIONS } from "./options.ts";
import type { Matrix4, Vector3 } from "./three_types.ts";

/** How a frame or a point moves as the coordinates change. */
export interface Jacobian {
  /** The name of each column's coordinate, in the order of `Scene.coordinates`. */
  columns: string[];
  /** Six rows: the velocity along x, y and z, and then the angular velocity about them, in the world's axes. */
  matrix: number[][];
}

/**
 * A scene at one time, from `Scene.at` or `Scene.pose`. Later edits to the scene do not change it.
 *
 * @example
 * ```ts
 * import { load } from "../../mod.ts";
 * const pose = (await load("examples/walker.lua", "examples/walk.csv")).at(0.5);
 * console.log(pose.position("foot_r"), pose.point("heel_r"), pose.bounds());
 * ```
 */
export class Pose {
  /** @ignore */
  readonly [INSTANT]: Instant;

  /** @ignore */
  constructor(instant: Instant) {
    this[INSTANT] = instant;
  }

  /** Seconds. */
  get time(): number {
    return this[INSTANT].time;
  }

  /** Every frame's world matrix, in the order of `Scene.paths`: 16 numbers each, like `Matrix4.elements`. */
  get matrices(): Float64Array {
    return this[INSTANT].matrices;
  }

  /** The value of each of `Scene.coordinates`, by name. */
  get coordinates(): Record<string, number> {
    return coordinateValues(this[INSTANT]);
  }

  /**
   * The world matrix of the one frame that a path matches, or its matrix relative to another frame.
   *
   * @example
   * ```ts
   * import { Scene, translate } from "../../mod.ts";
   * new Scene().frame("/hand", { matrix: translate(1, 0, 0) }).at(0).world("hand").invert();
   * ```
   */
  world(path: string, options?: PoseOptions): Matrix4 {
    checkArgumentCount("world", 2, arguments);
    const world = worldOf(this[INSTANT], this.#node(path));
    const toLocal = this.#toLocal("world", options);
    return new three.Matrix4().fromArray(toLocal ? multiply(toLocal, world) : world);
  }

  /**
   * The arc of the one frame that a path matches: its matrix in its parent, after joints, clips and operations.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * (await load("examples/gripper.urdf", "examples/gripper.csv")).at(1).local("elbow");
   * ```
   */
  local(path: string): Matrix4 {
    checkArgumentCount("local", 1, arguments);
    return new three.Matrix4().fromArray(posedArcOf(this[INSTANT], this.#node(path)));
  }

  /**
   * Where the origin of the one frame that a path matches lies in the world or, failing that, the point of that name.
   *
   * @example
   * ```ts
   * import { Scene, translate } from "../../mod.ts";
   * new Scene().frame("/hand", { matrix: translate(1, 0, 0) }).at(0).position("hand").x; // 1
   * ```
   */
  position(path: string, options?: PoseOptions): Vector3 {
    checkArgumentCount("position", 2, arguments);
    const instant = this[INSTANT];
    const point = pointForPath(instant.model, path);
    const place = point === undefined ? originOf(worldOf(instant, this.#node(path))) : pointAt(instant, point);
    return this.#vector(place, this.#toLocal("position", options));
  }

  /**
   * Where a named point of the model lies in the world.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * (await load("examples/walker.lua")).at(0).point("heel_r");
   * ```
   */
  point(name: string, options?: PoseOptions): Vector3 {
    checkArgumentCount("point", 2, arguments);
    const names = this[INSTANT].model.points.map((point) => point.name);
    if (!names.includes(name)) {
      throw new ArcstackError(`there is no point ${quote(name)}.${suggestion(name, names) || " The scene has none."}`);
    }
    return this.#vector(pointAt(this[INSTANT], names.indexOf(name)), this.#toLocal("point", options));
  }

  /**
   * The centre of all the scene's masses, in the world. A scene with no mass is an error.
   *
   * @example
   * ```ts
   * import { Scene, translate } from "../../mod.ts";
   * new Scene().frame("/ball", { matrix: translate(0, 0, 2), mass: 3 }).at(0).centerOfMass().z; // 2
   * ```
   */
  centerOfMass(options?: PoseOptions): Vector3 {
    checkArgumentCount("centerOfMass", 1, arguments);
    return this.#vector(centerOfMassAt(this[INSTANT]), this.#toLocal("centerOfMass", options));
  }

  /**
   * How fast a frame or a point moves and turns for each coordinate. A coordinate that follows another in this pose is
   * counted in the column of its leader, and its own is 0.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const { columns, matrix } = (await load("examples/gripper.urdf")).at(0).jacobian("finger_l");
   * ```
   */
  jacobian(path: string): Jacobian {
    checkArgumentCount("jacobian", 1, arguments);
    const instant = this[INSTANT];
    const { listed, coordinates } = instant.model.joints;
    const { node, point } = findTarget(instant.model, path);
    const twists = jacobianAt(
      instant,
      node,
      point === undefined ? originOf(worldOf(instant, node)) : pointAt(instant, point),
    );
    return {
      columns: listed.map((index) => coordinates[index].name),
      matrix: Array.from({ length: TWIST_SIZE }, (_, row) => listed.map((index) => twists[index * TWIST_SIZE + row])),
    };
  }

  /**
   * The deformed vertices of a frame's visuals in the world: x, y and z, in the file's order, visual after visual.
   * `into` is filled and returned if it has the right length.
   *
   * @example
   * ```ts
   * import { box, Scene } from "../../mod.ts";
   * new Scene().frame("/crate", { visual: box([1, 1, 1]) }).at(0).vertices("crate").length; // 24
   * ```
   */
  vertices(path: string, into?: Float32Array): Float32Array {
    checkArgumentCount("vertices", 2, arguments);
    if (into && typeof into !== "number" && !(into instanceof Float32Array)) {
      throw new UsageError(`vertices fills a Float32Array, and takes no options; found ${inspectBriefly(into)}.`);
    }
    return frameVertices(this[INSTANT], path, into);
  }

  /**
   * The exact box around all that is drawn or, if there are no visuals, around the frames. Undefined for an empty scene.
   *
   * @example
   * ```ts
   * import { box, Scene } from "../../mod.ts";
   * new Scene().frame("/crate", { visual: box([2, 2, 2]) }).at(0).bounds()?.max; // [1, 1, 1]
   * ```
   */
  bounds(): Bounds | undefined {
    checkArgumentCount("bounds", 0, arguments);
    return sceneBounds(this[INSTANT]);
  }

  /** A table of the frames' positions and rotations. */
  toString(): string {
    checkArgumentCount("toString", 0, arguments);
    return describePose(this[INSTANT]);
  }

  /** @ignore */
  [Symbol.for("Deno.customInspect")](): string {
    return describePose(this[INSTANT], { rows: 60 });
  }

  /** From the world to the frame that `relativeTo` names, if it is given. */
  #toLocal(call: string, options?: PoseOptions): Mat4 | undefined {
    // `paths.map(pose.position, pose)` passes an index here.
    if (!options || Number.isInteger(options)) return undefined;
    const { relativeTo } = checkOptions(call, POSE_OPTIONS, options);
    return relativeTo === undefined ? undefined : worldToLocal(this[INSTANT], relativeTo);
  }

  #vector(place: Vec3, toLocal?: Mat4): Vector3 {
    return new three.Vector3(...toLocal ? transformPoint(toLocal, place) : place);
  }

  #node(path: string): number {
    return findNode(this[INSTANT].model, path);
  }
}
