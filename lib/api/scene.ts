// The class that users hold. Each method checks its arguments, and hands the work to an edit or to another folder.
import { cached } from "../base/cached.ts";
import { UsageError } from "../base/errors.ts";
import { inspectBriefly } from "../base/format_text.ts";
import { BOOLEAN } from "../base/option_rules.ts";
import { checkOptions, checkValue, withDefaults } from "../base/options.ts";
import type { SimulateOptions } from "../cloth/option_types.ts";
import { SIMULATE_OPTIONS } from "../cloth/options.ts";
import type { ClothScene } from "../cloth/simulate.ts";
import type { SaveOptions } from "../formats/option_types.ts";
import { SAVE_OPTIONS } from "../formats/options.ts";
import { modelFromThree } from "../formats/three/from_three.ts";
import { toThree } from "../formats/three/to_three.ts";
import { checkArgumentCount } from "../io/extra_arguments.ts";
import { axisVector } from "../math/axis.ts";
import { warnOfIdleRate } from "../measure/idle_options.ts";
import type { TraceOptions } from "../measure/option_types.ts";
import { TRACE_OPTIONS } from "../measure/options.ts";
import { traceModel } from "../measure/trace.ts";
import type { Trace } from "../measure/trace_types.ts";
import type { Color } from "../model/color.ts";
import { clipNames, createModel, type Model } from "../model/model.ts";
import { findNodes } from "../model/paths.ts";
import { durationOf } from "../model/timeline.ts";
import type { Tree } from "../model/tree.ts";
import { instantAt } from "../pose/instant.ts";
import type { RenderOptions } from "../render/option_types.ts";
import type { ViewOptions } from "../viewer/option_types.ts";
import { describeScene } from "./describe.ts";
import { animateEdit } from "./edits/animate.ts";
import { colorEdit, hideEdit } from "./edits/appearance.ts";
import { addEdit, frameEdit } from "./edits/frames.ts";
import { type Edit, History } from "./edits/history.ts";
import { morphEdit, type Weights, weightsEdit } from "./edits/morph.ts";
import { cleanEdit, operationEdit } from "./edits/operations.ts";
import { durationEdit, playEdit } from "./edits/playback.ts";
import { HISTORY, INSTANT } from "./internal.ts";
import type { MatrixArgument } from "./matrix_argument.ts";
import type { AddOptions, FrameOptions, FromThreeOptions, Keyframes, SceneOptions } from "./option_types.ts";
import { ADD_OPTIONS, FRAME_OPTIONS, FROM_THREE_OPTIONS, KEYFRAMES, SCENE_OPTIONS } from "./options.ts";
import { Pose } from "./pose.ts";
import { toPositions } from "./shapes.ts";
import type { Object3D } from "./three_types.ts";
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
    const { up } = withDefaults(SCENE_OPTIONS, checkOptions("Scene", SCENE_OPTIONS, options));
    this[HISTORY] = new History(createModel(axisVector(up)));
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
    this.#edit(durationEdit(seconds));
  }

  /** The names of the clips. */
  get clips(): string[] {
    return clipNames(this[HISTORY].peek());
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
   * the matrix and the visual.
   *
   * @example
   * ```ts
   * import { Scene, sphere, translate } from "../../mod.ts";
   * new Scene().frame("/body").frame("body/head", { matrix: translate(0, 0, 1), visual: sphere(0.1) });
   * ```
   */
  frame(path: string, options?: FrameOptions): this {
    checkArgumentCount("frame", 2, arguments);
    options = checkOptions("frame", FRAME_OPTIONS, options);
    return this.#edit(frameEdit(path, options));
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
    return this.#edit(operationEdit("rmul", path, matrix));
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
    return this.#edit(operationEdit("lmul", path, matrix));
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
    return this.#edit(operationEdit("rarc", path, matrix));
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
    return this.#edit(operationEdit("rstack", path, matrix));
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
    return this.#edit(operationEdit("rboth", path, matrix));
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
    return this.#edit(colorEdit(path, color));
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
    return this.#edit(hideEdit(path, hidden));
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
    return this.#edit(animateEdit(path, keyframes));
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
    return this.#edit(playEdit(clip));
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
    const shapeOf = (pose: Scene | ArrayLike<number>) =>
      pose instanceof Scene ? pose[HISTORY].model : toPositions(pose);
    return this.#edit(morphEdit(path, Object.entries(poses).map(([name, pose]) => [name, shapeOf(pose)])));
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
    return this.#edit(args.length === 1 ? weightsEdit("**", args[0]) : weightsEdit(...args));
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
    if (!(other instanceof Scene)) throw new UsageError("add takes a Scene. If it comes from load, await that first.");
    options = checkOptions("add", ADD_OPTIONS, options);
    return this.#edit(addEdit(other[HISTORY].model, options));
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
   * Drops all matrix operations. Frames, keys and colours stay.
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
    return this.#edit(cleanEdit());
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
    if (!(pose instanceof Pose)) {
      // `times.map(scene.at, scene)` passes an index here.
      if (pose && !Number.isInteger(pose)) {
        throw new UsageError(`at takes a time, and then a Pose to fill; found ${inspectBriefly(pose)}.`);
      }
      return new Pose(instantAt(this[HISTORY].model, time));
    }
    instantAt(this[HISTORY].model, time, pose[INSTANT]);
    return pose;
  }

  /**
   * The position, orientation, speed and acceleration of a frame or a point over time.
   *
   * @example
   * ```ts
   * import { load } from "../../mod.ts";
   * const scene = await load("examples/walker.lua", "examples/walk.csv");
   * const trace = scene.trace("foot_r");
   * ```
   */
  trace(path: string, options?: TraceOptions): Trace {
    checkArgumentCount("trace", 2, arguments);
    options = checkOptions("trace", TRACE_OPTIONS, options);
    warnOfIdleRate(options);
    return traceModel(this[HISTORY].model, path, options);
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
   * Writes the scene in the format of the path's extension, and returns the paths of all the files written.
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
    return describeScene(this[HISTORY].peek());
  }

  /** @ignore */
  [Symbol.for("Deno.customInspect")](): string {
    return describeScene(this[HISTORY].peek(), { rows: 60 });
  }

  /** @ignore */
  async [Symbol.for("Jupyter.display")](): Promise<Record<string, string>> {
    const { renderPng } = await import("../render/render.ts");
    const png = await renderPng(this[HISTORY].model);
    return { "image/png": png.toBase64(), "text/plain": Deno.inspect(this) };
  }

  #edit(edit: Edit): this {
    this[HISTORY].apply(edit);
    return this;
  }
}

const pathsOf = cached((tree: Tree) => Object.freeze([...tree.paths]));

export function sceneOf(model: Model): Scene {
  const scene = new Scene();
  scene[HISTORY] = new History(model);
  return scene;
}
