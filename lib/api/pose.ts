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
import { type Instant, pointAt, worldOf } from "../pose/instant.ts";
import { describePose } from "./describe.ts";
import { INSTANT } from "./internal.ts";
import type { PoseOptions } from "./option_types.ts";
import { POSE_OPTIONS } from "./options.ts";
import type { Matrix4, Vector3 } from "./three_types.ts";

/**
 * A scene at one time, from `Scene.at`. Later edits to the scene do not change it.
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
