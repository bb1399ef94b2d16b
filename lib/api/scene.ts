// The class that users hold. Each method checks its arguments, and hands the work to an edit or to another folder.
import { snapshot } from "./snapshot.ts";
import { cached } from "../base/cached.ts";
import { quote, UsageError } from "../base/errors.ts";
import { inspectBriefly } from "../base/format_text.ts";
import { BOOLEAN } from "../base/option_rules.ts";
import { checkOptions, checkValue, withDefaults } from "../base/options.ts";
import type { SimulateOptions } from "../cloth/option_types.ts";
import { SIMULATE_OPTIONS } from "../cloth/options.ts";
import type { ClothScene } from "../cloth/simulate.ts";
import type { SamplingOptions, SaveOptions } from "../formats/option_types.ts";
import { SAVE_OPTIONS } from "../formats/options.ts";
import { modelFromThree } from "../formats/three/from_three.ts";
import { toThree } from "../formats/three/to_three.ts";
import { checkArgumentCount } from "../io/extra_arguments.ts";
import { axisVector } from "../math/axis.ts";
import type { TraceOptions, TraceSubject } from "../measure/option_types.ts";
import { traceSubject } from "../measure/trace_subject.ts";
import type { CoordinateTrace, Trace } from "../measure/trace_types.ts";
import type { Color } from "../model/color.ts";
import { clipNames, createModel, type Model } from "../model/model.ts";
import { findNodes } from "../model/paths.ts";
import { durationOf } from "../model/timeline.ts";
import type { Tree } from "../model/tree.ts";
import { instantAt } from "../pose/instant.ts";
import type { RenderOptions } from "../render/option_types.ts";
import type { ViewOptions } from "../viewer/option_types.ts";
import { describeScene } from "./describe.ts";
import { type Coordinate, coordinateList } from "./coordinate_list.ts";
import { createEdit, type EditArguments, type EditName } from "./edits/create.ts";
import { History } from "./edits/history.ts";
import type { Target } from "./edits/reach.ts";
import { type CoordinateValues, isList, valuesByName } from "./edits/set.ts";
import { instantOfValues } from "./forward_kinematics.ts";
import type { Vec3 } from "../math/vector.ts";
import type { Weights } from "./edits/morph.ts";
import { HISTORY, INSTANT, VISUAL } from "./internal.ts";
import type { MatrixArgument } from "./matrix_argument.ts";
import type {
  AddOptions,
  CoordinateKeys,
  FrameOptions,
  FromThreeOptions,
  Keyframes,
  LabelOptions,
  LineOptions,
  PointOptions,
  ReachOptions,
  ReparentOptions,
  SceneOptions,
} from "./option_types.ts";
import {
  ADD_OPTIONS,
  COORDINATE_KEYS,
  FRAME_OPTIONS,
  FROM_THREE_OPTIONS,
  KEYFRAMES,
  LABEL_OPTIONS,
  LINE_OPTIONS,
  POINT_OPTIONS,
  REACH_OPTIONS,
  REPARENT_OPTIONS,
  SCENE_OPTIONS,
} from "./options.ts";
import { Pose } from "./pose.ts";
import type { Object3D, Vector3 } from "./three_types.ts";
import type { Viewer } from "./view.ts";

/**
 * A tree of frames, a matrix on each arc, and things that change with time. Edits change the scene and return it.
 *
 * A path like `/body/arm` starts at the top, while `arm/hand` or `hand` matches the end of any path. `*` matches within
 * a name, and `**` any number of names.
 *
 * @example
 * ```ts
 * import { box, deg, rotateZ, Scene, translate } from "../../mod.ts";
 * const robot = new Scene()
 *   .frame("/body", { visual: box([0.4, 0.4, 1]) })
 *   .frame("/body/arm", { matrix: translate(0, 0, 1) })
 *   .frame("/body/arm/hand", { matrix: translate(1, 0, 0) })
 *   .rmul("arm", (t) => rotateZ(deg(90) * t));
 * console.log(robot.at(1).position("hand")); // 0, 1, 1
 * ```
 */
export class Scene {
  /** @ignore */
  [HISTORY]: History;

  /** Makes an empty scene. */
  constructor(options: SceneOptions = {}) {
    checkArgumentCount("Scene", 1, arguments);
    options = checkOptions("Scene", SCENE_OPTIONS, options);
    this[HISTORY] = new History(createModel(axisVector(withDefaults(SCENE_OPTIONS, options).up)));
    this[HISTORY].origin = { kind: "empty", options: snapshot(options) as SceneOptions };
  }

  /**
   * A scene from a three.js object, with its meshes, skins, morphs and clips (by default its `animations`).
   *
   * @example
   * ```ts
   * import { load, Scene } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * const copy = Scene.fromThree(scene.toThree());
   * ```
   */
  static fromThree(object: Object3D, options?: FromThreeOptions): Scene {
    checkArgumentCount("fromThree", 2, arguments);
    options = checkOptions("fromThree", FROM_THREE_OPTIONS, options);
    return sceneOf(modelFromThree(object, options));
  }

  /** Every frame's path, parents first. Each matches just its own frame. */
  get paths(): readonly string[] {
    return pathsOf(this[HISTORY].model.tree);
  }

  /** Seconds to the end of the clip that is playing. Set it to say how long functions of time play. */
  get duration(): number {
    return durationOf(this[HISTORY].peek());
  }

  set duration(seconds: number) {
    this.#edit("duration", seconds);
  }

  /** The names of the clips. */
  get clips(): string[] {
    return clipNames(this[HISTORY].peek());
  }

  /** The numbers that say where the joints are, in the order of the model's file. */
  get coordinates(): readonly Coordinate[] {
    return coordinateList(this[HISTORY].model);
  }

  /**
   * The full paths of the frames that a path matches. None is an error that suggests the nearest names.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.find("foot_*");
   * ```
   */
  find(path: string): string[] {
    checkArgumentCount("find", 1, arguments);
    const model = this[HISTORY].peek();
    return findNodes(model, path).map((node) => model.tree.paths[node]);
  }

  /**
   * Adds a frame: the path's last name, below the one frame that the rest of it matches. If the frame exists, it gets
   * what the options give.
   *
   * @example
   * ```ts
   * import { Scene, sphere, translate } from "../../mod.ts";
   * new Scene().frame("/body").frame("body/head", { matrix: translate(0, 0, 1), visual: sphere(0.1) });
   * new Scene().frame("/arm", { joint: { name: "shoulder", type: "hinge", axis: "y", range: [-1, 1] }, mass: 2 });
   * ```
   */
  frame(path: string, options?: FrameOptions): this {
    checkArgumentCount("frame", 2, arguments);
    options = checkOptions("frame", FRAME_OPTIONS, options);
    return this.#edit("frame", path, options);
  }

  /**
   * Removes the matched frames with all that is below them, or else the point of that name.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.remove("upper_arm_l");
   * ```
   */
  remove(path: string): this {
    checkArgumentCount("remove", 1, arguments);
    return this.#edit("remove", path);
  }

  /**
   * Gives one frame, or a point, a new name. Clips and earlier edits stay with it.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.rename("forearm_r", "claw");
   * ```
   */
  rename(path: string, name: string): this {
    checkArgumentCount("rename", 2, arguments);
    return this.#edit("rename", path, name);
  }

  /**
   * Puts the matched frames under another one, or under `"/"` for the top. They stay where they are, keep their own
   * motion, and follow their new parent.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.reparent("head", "forearm_r").reparent("foot_l", "pelvis", { keep: "local" });
   * ```
   */
  reparent(path: string, parent: string | null, options?: ReparentOptions): this {
    checkArgumentCount("reparent", 3, arguments);
    return this.#edit("reparent", path, parent, checkOptions("reparent", REPARENT_OPTIONS, options));
  }

  /**
   * Puts a named point on a frame, at a position in that frame's coordinates. It can be traced, and can `reach`.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.point("forearm_r", "thumb", [0.05, 0, -0.3]);
   * ```
   */
  point(path: string, name: string, position?: Vec3 | Vector3, options?: PointOptions): this {
    checkArgumentCount("point", 4, arguments);
    return this.#edit("point", path, name, position, checkOptions("point", POINT_OPTIONS, options));
  }

  /**
   * Draws a line through positions in the coordinates of each matched frame. `null` removes their lines.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.line("head", [[0, 0, 0.1], [1, 0, 0.1]], { color: "red" });
   * ```
   */
  line(path: string, positions: (Vec3 | Vector3)[] | null, options?: LineOptions): this {
    checkArgumentCount("line", 3, arguments);
    return this.#edit("line", path, positions, checkOptions("line", LINE_OPTIONS, options));
  }

  /**
   * Writes a text beside each matched frame, or beside a point: by default its name. `null` removes the label.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.label("foot_*").label("heel_r", "heel strike");
   * ```
   */
  label(path: string, text?: string | null, options?: LabelOptions): this {
    checkArgumentCount("label", 3, arguments);
    return this.#edit("label", path, text, checkOptions("label", LABEL_OPTIONS, options));
  }

  /**
   * Gives coordinates values, in place of the clip's: by name, or a number for each of `coordinates`. A value may be a
   * function of time, and `null` hands a coordinate back to the clip. A run of calls is one step of `undo`.
   *
   * @example
   * ```ts
   * import { deg, load } from "../../mod.ts";
   * const robot = await load("examples/gripper.urdf");
   * robot.set({ shoulder: deg(40), elbow: (t) => t });
   * ```
   */
  set(values: CoordinateValues | ArrayLike<number>): this {
    // `set("elbow", 1)` is a likely first guess.
    if (typeof values === "string") throw new UsageError(`set takes values by name: set({ ${quote(values)}: value }).`);
    checkArgumentCount("set", 1, arguments);
    return this.#edit("set", isList(values) ? valuesByName(this[HISTORY].peek(), values) : values);
  }

  /**
   * Makes a clip from the values of coordinates, and plays it. A second call adds to that clip, and replaces the keys of
   * the same coordinates.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const robot = await load("examples/gripper.urdf");
   * robot.keys({ times: [0, 1, 2], values: { shoulder: [0, 1, 0] }, interpolation: "cubic" });
   * ```
   */
  keys(keys: CoordinateKeys): this {
    checkArgumentCount("keys", 1, arguments);
    return this.#edit("keys", checkOptions("keys", COORDINATE_KEYS, keys ?? null));
  }

  /**
   * Moves the joints above a frame or a point as little as it can, so that it gets to a target in the world: a position,
   * a matrix for a whole pose, or a function of time that gives one. All reaches are solved together. A second call for
   * the same frame replaces the first, and `null` ends it.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const robot = await load("examples/gripper.urdf");
   * robot.reach("finger_l", (t) => [0.3, 0.1 * Math.sin(t), 0.3]);
   * ```
   */
  reach(path: string, target: Target | ((time: number) => Target) | null, options?: ReachOptions): this {
    checkArgumentCount("reach", 3, arguments);
    return this.#edit("reach", path, target, checkOptions("reach", REACH_OPTIONS, options));
  }

  /**
   * Multiplies each matched arc on the right (A = A * M): a change in the frame's own axes, such as bending a joint.
   *
   * @example
   * ```ts
   * import { deg, load, rotateY } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.rmul("forearm_r", (t) => rotateY(deg(-45) * t));
   * ```
   */
  rmul(path: string, matrix: MatrixArgument): this {
    checkArgumentCount("rmul", 2, arguments);
    return this.#edit("rmul", path, matrix);
  }

  /**
   * Multiplies each matched arc on the left (A = M * A): a change in the parent's axes. A rotation turns the frame about
   * its parent's axis, which goes through the parent's origin.
   *
   * @example
   * ```ts
   * import { load, translate } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.lmul("head", translate(0, 0, 0.1));
   * ```
   */
  lmul(path: string, matrix: MatrixArgument): this {
    checkArgumentCount("lmul", 2, arguments);
    return this.#edit("lmul", path, matrix);
  }

  /**
   * Replaces each matched arc (A = M), and with it the frame's own motion.
   *
   * @example
   * ```ts
   * import { load, translate } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.rarc("shank_r", translate(0, 0, -0.43));
   * ```
   */
  rarc(path: string, matrix: MatrixArgument): this {
    checkArgumentCount("rarc", 2, arguments);
    return this.#edit("rarc", path, matrix);
  }

  /**
   * Replaces all that lies above each matched arc (S = M): the frame keeps its own motion, but not its parent's.
   *
   * @example
   * ```ts
   * import { load, translate } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.rstack("thigh_r", translate(0, -1, 1));
   * ```
   */
  rstack(path: string, matrix: MatrixArgument): this {
    checkArgumentCount("rstack", 2, arguments);
    return this.#edit("rstack", path, matrix);
  }

  /**
   * Replaces each matched arc and all above it (S = M, A = I), so that M is the frame's world matrix.
   *
   * @example
   * ```ts
   * import { load, translate } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.rboth("pelvis", translate(0, 0, 1));
   * ```
   */
  rboth(path: string, matrix: MatrixArgument): this {
    checkArgumentCount("rboth", 2, arguments);
    return this.#edit("rboth", path, matrix);
  }

  /**
   * Colours the visuals of the matched frames. A frame that has none passes the colour to all below it.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.color("shank_*", "red").color("upper_arm_l/**", "#3070c080");
   * ```
   */
  color(path: string, color: Color): this {
    checkArgumentCount("color", 2, arguments);
    return this.#edit("color", path, color);
  }

  /**
   * Leaves the matched frames, and all below them, out of pictures and bounds; `false` takes that back.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.hide("upper_arm_*").hide("upper_arm_r", false);
   * ```
   */
  hide(path: string, hidden = true): this {
    checkArgumentCount("hide", 2, arguments);
    if (typeof hidden === "string" || (hidden && typeof hidden === "object")) checkValue("hidden", BOOLEAN, hidden);
    return hidden ? this.#edit("hide", path) : this.#edit("hide", path, false);
  }

  /**
   * Adds keys to a clip. They move a frame from where it would otherwise be, on top of any loaded motion. A second call
   * replaces the keys of the same kind, but angles about another axis turn the frame further.
   *
   * @example
   * ```ts
   * import { deg, load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.animate("head", { times: [0, 1, 2], angle: [0, deg(60), 0], axis: "z", interpolation: "cubic" });
   * ```
   */
  animate(path: string, keyframes: Keyframes): this {
    checkArgumentCount("animate", 2, arguments);
    keyframes = checkOptions("animate", KEYFRAMES, keyframes ?? null);
    return this.#edit("animate", path, keyframes);
  }

  /**
   * Chooses the clip that plays, by name or by its place in `clips`.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.animate("head", { times: [0, 1], angle: [0, 1], clip: "look" }).play("look");
   * ```
   */
  play(clip: string | number): this {
    checkArgumentCount("play", 1, arguments);
    return this.#edit("play", clip);
  }

  /**
   * Adds blend shapes to the one mesh at a path. Each pose is a scene with one mesh, such as a loaded OBJ, or the
   * positions of the same vertices.
   *
   * @example
   * ```ts
   * import { mesh, Scene } from "../../mod.ts";
   * const scene = new Scene().frame("/sail", { visual: mesh([0, 0, 0, 1, 0, 0, 0, 0, 2], [0, 1, 2]) });
   * scene.morph("sail", { full: [0, 0, 0, 1, 0.5, 0, 0, 0, 2] });
   * ```
   */
  morph(path: string, poses: Record<string, Scene | ArrayLike<number>>): this {
    checkArgumentCount("morph", 2, arguments);
    const shapes = Object.entries(poses).map((
      [name, pose],
    ) => [name, pose instanceof Scene ? pose[HISTORY].clone() : pose]);
    return this.#edit("morph", path, Object.fromEntries(shapes));
  }

  /**
   * Sets morph weights by target name, on every mesh that has the target or, given a path first, on those at or
   * below it.
   *
   * @example
   * ```ts
   * import { mesh, Scene } from "../../mod.ts";
   * const scene = new Scene().frame("/sail", { visual: mesh([0, 0, 0, 1, 0, 0, 0, 0, 2], [0, 1, 2]) });
   * scene.morph("sail", { full: [0, 0, 0, 1, 0.5, 0, 0, 0, 2] }).weights({ full: (t) => Math.sin(t) ** 2 });
   * ```
   */
  weights(...args: [weights: Weights] | [path: string, weights: Weights]): this {
    checkArgumentCount("weights", 2, args);
    return args.length === 1 ? this.#edit("weights", args[0]) : this.#edit("weights", args[0], args[1]);
  }

  /**
   * Adds another scene as it is now, with its motion and edits.
   *
   * @example
   * ```ts
   * import { load, translate } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.add(scene.clone().color("**", "teal"), { name: "twin", matrix: translate(0, 1, 0) });
   * ```
   */
  add(other: Scene, options?: AddOptions): this {
    checkArgumentCount("add", 2, arguments);
    if (!(other instanceof Scene)) throw new UsageError(`add takes a Scene. ${adviceOnAdding(other)}`);
    options = checkOptions("add", ADD_OPTIONS, options);
    return this.#edit("add", other[HISTORY].clone(), options);
  }

  /**
   * Takes back the latest edit of any kind, if there is one.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.hide("head").undo();
   * ```
   */
  undo(): this {
    checkArgumentCount("undo", 0, arguments);
    this[HISTORY].undo();
    return this;
  }

  /**
   * Makes the edit again that `undo` last took back, if no other edit has been made since.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.hide("head").undo().redo();
   * ```
   */
  redo(): this {
    checkArgumentCount("redo", 0, arguments);
    this[HISTORY].redo();
    return this;
  }

  /**
   * Drops all matrix operations. Frames, keys, colours, values and reaches stay.
   *
   * @example
   * ```ts
   * import { load, scale } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * scene.rmul("head", scale(2)).clean();
   * ```
   */
  clean(): this {
    checkArgumentCount("clean", 0, arguments);
    return this.#edit("clean");
  }

  /**
   * An independent copy, with the same edits to undo. It shares meshes and keys, so it costs little.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * const headless = scene.clone().hide("head");
   * ```
   */
  clone(): Scene {
    checkArgumentCount("clone", 0, arguments);
    const copy = new Scene();
    copy[HISTORY] = this[HISTORY].clone();
    return copy;
  }

  /**
   * The pose at a time in seconds; times may come in any order. Given an earlier pose, it fills that one and
   * allocates nothing.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * const pose = scene.at(0.5);
   * scene.at(0.6, pose);
   * ```
   */
  at(time: number, pose?: Pose): Pose {
    if (!Number.isFinite(time)) throw new UsageError(`a time must be a finite number, found ${Deno.inspect(time)}.`);
    if (arguments.length > 2) checkArgumentCount("at", 2, arguments);
    const toFill = poseToFill("at takes a time", pose);
    const instant = instantAt(this[HISTORY].model, time, toFill?.[INSTANT]);
    return toFill ?? new Pose(instant);
  }

  /**
   * The pose for some coordinates, with no edit: a number for each of `coordinates`, or values by name. All else is as
   * at time 0, but no reach applies. Given a list and an earlier pose, it fills that one and allocates nothing.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const robot = await load("examples/gripper.urdf");
   * const pose = robot.pose(robot.coordinates.map((coordinate) => coordinate.default));
   * robot.pose({ elbow: 0.5 }, pose);
   * ```
   */
  pose(coordinates: ArrayLike<number> | Record<string, number>, pose?: Pose): Pose {
    if (arguments.length > 2) checkArgumentCount("pose", 2, arguments);
    const toFill = poseToFill("pose takes coordinates", pose);
    const instant = instantOfValues(this[HISTORY], coordinates, toFill?.[INSTANT]);
    return toFill ?? new Pose(instant);
  }

  /** The values of coordinates over time. */
  trace(subject: TraceSubject & { coordinates: string | string[] }, options?: SamplingOptions): CoordinateTrace;
  /**
   * The position, orientation, speed and acceleration of a frame or a point over time, or of `{ centerOfMass: true }`.
   * With `{ coordinates }`, it gives the values of the coordinates that those names match.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * const foot = scene.trace("foot_r");
   * const knees = scene.trace({ coordinates: "shank_*" });
   * ```
   */
  trace(subject: string | TraceSubject, options?: TraceOptions): Trace;
  trace(subject: string | TraceSubject, options?: TraceOptions): Trace | CoordinateTrace {
    checkArgumentCount("trace", 2, arguments);
    return traceSubject(this[HISTORY].model, subject, options);
  }

  /**
   * Runs cloth against this scene as a moving obstacle, and returns a new scene with both. `cloth` is a scene file, or
   * its keys as an object.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * const steps = { frameNumber: 3, stepsPerFrame: 8, timestep: 0.004, localGlobal: 20 };
   * const fabric = { areaDensity: 0.3, stretching: 150, bending: 5e-5, materialIdentifier: 0 };
   * const dressed = await scene.simulate({
   *   parameters: { ...steps, gravity: [0, 0, -9.81], selfCollision: false },
   *   meshes: [{ objFilename: "examples/cape.obj", ...fabric, pins: [{ box: [[-1, -1, 1.41], [1, 1, 2]], path: "torso" }] }],
   *   frictionCoefficients: [[0.3]],
   * });
   * ```
   */
  async simulate(cloth: string | URL | ClothScene, options?: SimulateOptions): Promise<Scene> {
    checkArgumentCount("simulate", 2, arguments);
    options = checkOptions("simulate", SIMULATE_OPTIONS, options);
    const { model } = this[HISTORY];
    const { simulateScene } = await import("../cloth/simulate.ts");
    return sceneOf(await simulateScene(model, cloth, options));
  }

  /**
   * Writes a picture, numbered pictures, a GIF or a video, by the path's extension.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * await scene.render("out/walk.png");
   * ```
   */
  async render(path: string | URL, options?: RenderOptions): Promise<void> {
    checkArgumentCount("render", 2, arguments);
    const { model } = this[HISTORY];
    const { renderModel } = await import("../render/render.ts");
    await renderModel(model, path, options);
  }

  /**
   * Writes the scene in the format of the path's extension, and returns the paths of all the files written. A `.ts`
   * file is a script that loads the same files and makes the same edits.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * await scene.save("out/walk.glb");
   * ```
   */
  async save(path: string | URL, options?: SaveOptions): Promise<string[]> {
    checkArgumentCount("save", 2, arguments);
    options = checkOptions("save", SAVE_OPTIONS, options);
    if (/\.ts$/i.test(String(path))) {
      const history = this[HISTORY].clone();
      return (await import("./script/save.ts")).saveScript(history, path, options);
    }
    const { model } = this[HISTORY];
    const { saveModel } = await import("../formats/save.ts");
    return saveModel(model, path, options);
  }

  /**
   * Opens a native window that follows every later edit, and returns its handle once it is up.
   *
   * @example
   * ```ts ignore
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * const viewer = await scene.view();
   * await viewer.closed;
   * ```
   */
  async view(options?: ViewOptions): Promise<Viewer> {
    checkArgumentCount("view", 1, arguments);
    const { viewScene } = await import("./view.ts");
    return viewScene(this[HISTORY], options);
  }

  /**
   * The scene as a three.js object, with its clips in `animations`.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * const { animations } = scene.toThree();
   * ```
   */
  toThree(): Object3D {
    checkArgumentCount("toThree", 0, arguments);
    return toThree(this[HISTORY].model);
  }

  /** The tree of frames, and the clips. */
  toString(): string {
    checkArgumentCount("toString", 0, arguments);
    return describeScene(this[HISTORY].model);
  }

  /** @ignore */
  [Symbol.for("Deno.customInspect")](): string {
    return describeScene(this[HISTORY].model, { rows: 60 });
  }

  /** @ignore */
  async [Symbol.for("Jupyter.display")](): Promise<Record<string, string>> {
    const { renderPng } = await import("../render/render.ts");
    const png = await renderPng(this[HISTORY].model);
    return { "image/png": png.toBase64(), "text/plain": Deno.inspect(this) };
  }

  #edit<Name extends EditName>(name: Name, ...args: EditArguments<Name>): this {
    this[HISTORY].apply(createEdit(name, ...args));
    return this;
  }
}

function poseToFill(usage: string, pose?: Pose): Pose | undefined {
  if (pose instanceof Pose) return pose;
  // `times.map(scene.at, scene)` passes an index here.
  if (!pose || Number.isInteger(pose)) return undefined;
  throw new UsageError(`${usage}, and then a Pose to fill; found ${inspectBriefly(pose)}.`);
}

/** What a user who passed something else to `add` most likely wants. */
function adviceOnAdding(found: unknown): string {
  if (typeof found === "string" && /\.[a-z]\w*$/i.test(found)) {
    return `To add a file, write add(await load(${quote(found)})).`;
  }
  if (typeof found === "string") return `To add a frame, write frame(${quote(found)}).`;
  if (VISUAL in Object(found)) return 'To add a shape, write frame("name", { visual: shape }).';
  return "If it comes from load, await that first.";
}

const pathsOf = cached((tree: Tree) => Object.freeze([...tree.paths]));

export function sceneOf(model: Model): Scene {
  const scene = new Scene();
  scene[HISTORY] = new History(model);
  return scene;
}
