// A user's program, written against this release. It uses every export, member and option, and runs beside a copy of
// inputs/. If it stops passing, or stops passing the type check, mend the library and leave this file alone.
import assert from "node:assert/strict";
import type * as arcstack from "../../../../mod.ts";
import {
  ArcstackError,
  box,
  capsule,
  cylinder,
  deg,
  diff,
  fillTemplate,
  help,
  interpolateKeys,
  limits,
  load,
  mergeScripts,
  mesh,
  rotate,
  rotateX,
  rotateY,
  rotateZ,
  scale,
  Scene,
  sphere,
  translate,
} from "../../../../mod.ts";

function near(actual: number | Iterable<number>, expected: number | number[], tolerance = 1e-6): void {
  const found = typeof actual === "number" ? [actual] : [...actual];
  const wanted = [expected].flat();
  assert.equal(found.length, wanted.length);
  assert.ok(found.every((value, i) => Math.abs(value - wanted[i]) <= tolerance), `${found} is not ${wanted}`);
}

const warnings: string[] = [];
const onWarning = (message: string): void => void warnings.push(message);

/** An arm 1 m long, 0.5 m up, that turns a quarter of a circle about z in one second. */
function loadArm(): Promise<Scene> {
  const reading: arcstack.ReadOptions = { packages: { kit: "parts" } };
  return load("arm.urdf", "swing.csv", reading);
}

function matrices(): void {
  const axis: arcstack.Axis = "-z";
  const diagonal: arcstack.Vec3 = [1, 1, 1];
  const moved = (matrix: arcstack.Matrix4): arcstack.Vector3 =>
    new Scene().frame("/a", { matrix }).frame("/a/b", { matrix: translate(1, 2, 3) }).at(0).position("b");
  near(deg(180), Math.PI);
  near(moved(rotateX(deg(90))), [1, -3, 2]);
  near(moved(rotateY(deg(90))), [3, 2, -1]);
  near(moved(rotateZ(deg(90))), [-2, 1, 3]);
  near(moved(rotate(axis, deg(90))), [2, -1, 3]);
  near(moved(rotate(diagonal, deg(120))), [3, 1, 2]);
  near(moved(scale(2)), [2, 4, 6]);
  near(moved(scale(1, -1, 2)), [1, -2, 6]);
}

function shapes(): void {
  const color: arcstack.Color = [1, 0, 0];
  const lifted: arcstack.ShapeOptions = { color, matrix: translate(0, 0, 1) };
  const top = (visual: arcstack.Shape | arcstack.Shape[]): number => {
    const bounds: arcstack.Bounds = new Scene().frame("/a", { visual }).at(0).bounds()!;
    assert.ok(bounds.min[2] < bounds.max[2]);
    return bounds.max[2];
  };
  near(top(box([1, 1, 4], lifted)), 3);
  near(top(sphere(2, lifted)), 3);
  near(top(cylinder(1, 4, lifted)), 3);
  near(top(capsule(1, 4, lifted)), 3);
  near(top([sphere(1), mesh([0, 0, 0, 1, 0, 0, 0, 0, 2], [0, 1, 2], lifted)]), 3);
}

async function operations(): Promise<void> {
  const arm = await loadArm();
  const rows: arcstack.Matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 2, 0, 0, 0, 1];
  const step: arcstack.MatrixArgument = (time) => translate(time, 0, 0);
  const hand = (scene: Scene): arcstack.Vector3 => scene.at(1).position("hand");
  near(hand(arm.clone().rmul("upper", step)), [0, 2, 0.5]);
  near(hand(arm.clone().lmul("upper", step)), [1, 1, 0.5]);
  near(hand(arm.clone().rarc("upper", rows)), [1, 0, 2]);
  near(hand(arm.clone().rstack("upper", rows)), [0, 1, 2.5]);
  near(hand(arm.clone().rboth("hand", rows)), [0, 0, 2]);
  near(hand(arm.clone().rmul("upper", step).rmul("upper", step).undo()), [0, 2, 0.5]);
  near(hand(arm.clone().rmul("upper", step).rmul("upper", step).clean()), [0, 1, 0.5]);
}

async function scenesAndPoses(): Promise<void> {
  const arm = await loadArm();
  assert.deepEqual(arm.paths, ["/base", "/base/upper", "/base/upper/hand"]);
  assert.deepEqual(arm.find("upper/**"), ["/base/upper", "/base/upper/hand"]);
  assert.deepEqual(arm.clips, ["swing"]);
  assert.equal(arm.duration, 1);
  assert.match(String(arm), /hand/);

  const pose: arcstack.Pose = arm.at(0);
  assert.equal(arm.at(1, pose), pose);
  assert.equal(pose.time, 1);
  near(pose.matrices.subarray(44), [0, 1, 0.5, 1]);
  near(pose.world("hand").elements.slice(0, 4), [0, 1, 0, 0]);
  const vertices = new Float32Array(12);
  assert.equal(pose.vertices("hand", vertices), vertices);
  near(vertices.subarray(3, 6), [0, 1.25, 0.5]);
  assert.match(String(pose), /hand/);
  near((await load("post.lua", "slide.csv")).at(0.5).point("top").x, 1);

  near(arm.hide("hand").at(0).bounds()!.max, [0.2, 0.2, 0.1]);
  near(arm.hide("hand", false).at(0).bounds()!.max, [1.25, 0.25, 0.75]);
  arm.duration = 3;
  assert.equal(arm.duration, 3);

  const settings: arcstack.SceneOptions = { up: "y" };
  const shelf: arcstack.FrameOptions = { matrix: translate(0, 0, 1), visual: box([1, 1, 1]) };
  const place: arcstack.AddOptions = { name: "twin", parent: "shelf", matrix: translate(5, 0, 0) };
  near(new Scene(settings).frame("/shelf", shelf).add(arm, place).at(1).position("twin/**/hand"), [5, 1, 1.5]);

  const object: arcstack.Object3D = (await loadArm()).toThree();
  const clips: arcstack.AnimationClip[] = object.animations;
  near(Scene.fromThree(object, { clips }).at(1).position("hand").length(), Math.hypot(1, 0.5));
}

function keysAndMorphs(): void {
  const sail = (): Scene => new Scene().frame("/sail", { visual: mesh([0, 0, 0, 1, 0, 0, 0, 0, 2], [0, 1, 2]) });
  const full = [0, 0, 0, 1, 1, 0, 0, 0, 2];
  const corner = (scene: Scene): Float32Array => scene.at(0.5).vertices("sail").subarray(3, 6);
  const keyed = (keys: Omit<arcstack.Keyframes, "times">): Scene =>
    sail().morph("sail", { full }).animate("sail", { times: [0, 1], ...keys });
  near(corner(keyed({ translation: [[0, 0, 0], [2, 0, 0]], color: ["red", 0x0000ff] })), [2, 0, 0]);
  near(corner(keyed({ rotation: [[0, 0, 0, 1], rotateZ(deg(90))] })), [Math.SQRT1_2, Math.SQRT1_2, 0]);
  near(corner(keyed({ angle: [0, deg(180)], axis: "y", interpolation: "cubic" })), [0, 0, -1]);
  near(corner(keyed({ scale: [2, [4, 4, 4]], interpolation: "step" })), [2, 0, 0]);
  near(corner(keyed({ weights: { full: [0, 1] }, interpolation: "linear" })), [1, 0.5, 0]);

  const twoClips = keyed({ scale: [1, 1] }).animate("sail", { times: [0], scale: [3], clip: "large" });
  near(corner(twoClips.play("large")), [3, 0, 0]);
  near(corner(twoClips.play(0)), [1, 0, 0]);

  const weights: arcstack.Weights = { full: (time) => time / 2 };
  near(corner(sail().morph("sail", { full }).weights(weights)), [1, 0.25, 0]);
  near(corner(sail().morph("sail", { full, flat: sail() }).weights("sail", { full: 1, flat: 1 })), [1, 1, 0]);
}

async function loading(): Promise<void> {
  const options: arcstack.LoadOptions = { objects: ["a.r"], fps: 2, up: "z", bindPose: "identity", onWarning };
  const blocks = await load(new URL(`file://${Deno.cwd()}/blocks.asc`), "push.rt", options);
  assert.deepEqual(blocks.paths, ["/a.r", "/a.r/a.s"]);
  assert.equal(blocks.duration, 1);
  assert.match(warnings.pop()!, /bindPose/);

  const apart = (await load("post.lua", "sheet.obj", { arrange: "side-by-side" })).at(0).position("/sheet");
  const together = (await load("post.lua", "sheet.obj", { arrange: "overlay" })).at(0).position("/sheet");
  assert.ok(apart.length() > 0.1);
  near(together, [0, 0, 0]);
}

async function errorsAndLimits(): Promise<void> {
  Deno.writeTextFileSync("bad.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 x\n");
  const error = await load("bad.obj").catch((error) => error);
  assert.ok(error instanceof ArcstackError && error instanceof Error);
  assert.deepEqual([error.name, error.file, error.line], ["ArcstackError", "bad.obj", 4]);
  assert.equal(new ArcstackError("no", { file: "a", line: 2 }).message, "a:2: no");

  const released: arcstack.Limits = {
    ...limits,
    fileBytes: 512 * 2 ** 20,
    nodes: 1e6,
    nesting: 1000,
    frames: 5e6,
    vertices: 2e7,
    imageSide: 8192,
    segments: 1024,
    luaSteps: 3e7,
    luaBytes: 256 * 2 ** 20,
    luaSeconds: 10,
    clothNumbers: 4e7,
    booleanVertices: 5e5,
  };
  for (const name of Object.keys(released) as (keyof arcstack.Limits)[]) {
    assert.ok(limits[name] >= released[name], name);
  }
  limits.nodes = 2;
  await assert.rejects(loadArm, ArcstackError);
  limits.nodes = released.nodes;
}

async function measuring(): Promise<void> {
  const arm = await loadArm();
  const options: arcstack.TraceOptions = { relativeTo: "base", offset: [1, 0, 0], fps: 4 };
  const trace: arcstack.Trace = arm.trace("hand", options);
  assert.deepEqual([trace.name, trace.relativeTo, trace.unit], ["/base/upper/hand", "/base", "m"]);
  near(trace.times, [0, 0.25, 0.5, 0.75, 1]);
  near(trace.position[4], [0, 2, 0.5]);
  near(trace.orientation[4], [0, 0, Math.SQRT1_2, Math.SQRT1_2]);
  near(trace.velocity[2], [-Math.PI * Math.SQRT1_2, Math.PI * Math.SQRT1_2, 0], 1e-3);
  near(trace.speed[2], Math.PI, 1e-3);
  near(Math.hypot(...trace.acceleration[2]), Math.PI ** 2 / 2, 1e-2);
  near(trace.angularVelocity[2], [0, 0, Math.PI / 2], 1e-3);
  near(arm.trace("hand", { vertex: 3, times: [0] }).position[0], [1, 0, 0.75]);

  const quantities: arcstack.Quantity[] = ["position", "orientation", "velocity", "speed", "acceleration"];
  const plot: arcstack.PlotOptions = { plot: [...quantities, "angular-speed"], unit: "yards" };
  assert.match(trace.toCsv(), /^time,x,y,z,qx,qy,qz,qw,/);
  assert.match(trace.toSvg(plot), /yards/);
  await trace.save("hand.svg", plot);
  assert.equal(Deno.readTextFileSync("hand.svg"), trace.toSvg(plot));

  const sampling: arcstack.SamplingOptions = { times: [0, 1] };
  const difference: arcstack.Difference = diff(arm, arm.clone().rmul("hand", (t) => rotateX(t / 2)), sampling);
  const { value, path, time }: arcstack.Deviation = difference.angle;
  near([value, time], [0.5, 1]);
  assert.equal(path, "/base/upper/hand");
  assert.ok(difference.position.value >= 0 && difference.compared.frames === 3 && !difference.turned);
  assert.deepEqual([difference.unmatched, difference.incomparable], [[[], []], []]);
  near(diff(arm, arm, { fps: 2 }).position.value, 0);
}

function rtTools(): void {
  const kind: arcstack.KeyInterpolation = "linear";
  const sampling: arcstack.InterpolateOptions = { kind, from: 1, to: 2, fps: 2, onWarning };
  const rows = interpolateKeys([[0, 0], [4, 8]], sampling);
  near(rows.flat(), [1, 2, 1.5, 3, 2, 4]);
  assert.equal(fillTemplate("@(line):@0\n", rows), "0:2\n1:3\n2:4\n");
  const merging: arcstack.MergeOptions = { fps: 10, onWarning };
  assert.match(mergeScripts(["start 1; ae 1 2; end;", "start 0; ae 3 4; end;"], merging), /start 0;[^]*start 1;/);
}

async function saving(): Promise<void> {
  const arm = await loadArm();
  const handAfter = async (name: string, options: arcstack.SaveOptions): Promise<arcstack.Vector3> => {
    const paths: string[] = await arm.save(name, { onWarning, ...options });
    return (await load(paths[0])).at(1).position("hand");
  };
  near(await handAfter("a.glb", { clip: "swing", fps: 4 }), [0, 0.5, -1]);
  near(await handAfter("b.glb", { clip: 0, yUp: false, times: [0, 1] }), [0, 1, 0.5]);
  near(await handAfter("c.glb", { time: 0 }), [1, 0.5, 0]);
}

async function rendering(): Promise<void> {
  const post = await load("post.lua", "slide.csv", "push.ff");
  const small: arcstack.PictureOptions = { size: "64x48" };
  const picture = async (scene: Scene, options: arcstack.RenderOptions): Promise<string> => {
    await scene.render("picture.png", { ...small, ...options });
    return Deno.readFileSync("picture.png").toBase64();
  };
  const sides: arcstack.ViewName[] = ["front", "back", "left", "right", "top", "bottom"];
  const cameras: arcstack.CameraOptions[] = [
    ...sides.map((view) => ({ view })),
    { view: [1, 0.5] },
    { eye: [4, 4, 4] },
    { target: [1, 1, 1] },
    { orthographic: true },
    { fov: 1.2 },
    { zoom: 2 },
    { fit: "pose" },
  ];
  const toggles: arcstack.Toggles[] = [
    { grid: false },
    { shadow: false },
    { points: false },
    { forces: false },
    { antialias: false },
    { axes: true },
    { wireframe: true },
    { trails: ["top"] },
    { ghosts: 2 },
    { ghosts: 2, ghostStep: 0.1 },
  ];
  const others: arcstack.RenderOptions[] = [
    { size: [48, 64] },
    { background: "teal" },
    { transparent: true },
    { time: 0.25 },
    { time: 0.25, follow: "post" },
    { time: [0, 1] },
    { sheet: 3 },
    { sheet: [2, 2] },
  ];

  // Each option changes the picture, in a way of its own.
  const seen = new Map([[await picture(post, { view: "default", fit: "motion" }), "the default"]]);
  for (const options of [...cameras, ...toggles, ...others]) {
    const bytes = await picture(post, options);
    assert.equal(seen.get(bytes), undefined, JSON.stringify(options));
    seen.set(bytes, JSON.stringify(options));
  }
  assert.ok(!seen.has(await picture(post.clone().color("post", "#00ff00"), {})));
  const arm = await loadArm();
  assert.notEqual(await picture(arm, { skeleton: true }), await picture(arm, { skeleton: false }));

  const series: arcstack.RenderOptions = {
    fps: 4,
    duration: 2,
    frames: [2, 7],
    shard: [1, 2],
    force: true,
    quiet: true,
  };
  await post.render("series/%d.png", { ...small, ...series });
  assert.deepEqual([...Deno.readDirSync("series")].map(({ name }) => name).sort(), ["2.png", "4.png", "6.png"]);
}

async function cloth(): Promise<void> {
  const falling: arcstack.ClothScene = {
    parameters: {
      frameNumber: 2,
      stepsPerFrame: 1,
      timestep: 0.01,
      localGlobal: 20,
      gravity: [0, 0, -10],
      selfCollision: true,
      selfCollisionTolerance: 0.001,
      airDamping: 0,
    },
    meshes: [
      {
        geometry: { positions: [0, 0, 9, 1, 0, 9, 0, 1, 9], triangles: [0, 1, 2] },
        name: "leaf",
        color: "green",
        initialVelocity: [0, 0, -1],
        restCurvature: false,
        areaDensity: 1,
        stretching: 50,
        bending: 0,
        materialIdentifier: 0,
      },
      {
        objFilename: "sheet.obj",
        currentStateObjFilename: "sheet.obj",
        areaDensity: 1,
        stretching: 50,
        bending: 0,
        materialIdentifier: 0,
        pins: [{ vertices: [0], path: "hand" }, { box: [[1.1, 0.1, 0], [2, 1, 1]] }],
      },
    ],
    obstacles: [{ type: "Plane", point: [0, 0, 0], normal: [0, 0, 1], materialIdentifier: 0 }],
    frictionCoefficients: [[0.3, 0.3], [0.3, 0]],
    log: [{ type: "velocity", vertices: [0] }],
  };
  const logs: arcstack.ClothLog[] = [];
  const options: arcstack.SimulateOptions = {
    material: 1,
    tolerance: 0.02,
    parts: ["hand"],
    folder: "run",
    resume: true,
    quiet: true,
    signal: new AbortController().signal,
    onLog: (log) => logs.push(log),
    onWarning,
  };
  const arm = await loadArm();
  const dressed = await arm.simulate(falling, options);
  const { step, time, entries: [{ type, vertices, values }] } = logs[1];
  assert.deepEqual([step - logs[0].step, type, vertices], [1, "velocity", [0]]);
  near(time - logs[0].time, 0.01);
  near(values[0], [0, 0, -1.2], 1e-4);
  near(dressed.at(dressed.duration).vertices("leaf")[2], 9 - 0.011 - 0.012, 1e-4);
  assert.ok(Deno.statSync("run/out_000001.obj").isFile);
  assert.ok((await arm.simulate("sheet.json", { quiet: true })).find("cloth").length === 1);
}

async function windows(): Promise<void> {
  const post = await load("post.lua", "slide.csv");
  const options: arcstack.ViewOptions = {
    size: [320, 200],
    time: 0.5,
    play: false,
    speed: 2,
    loop: false,
    background: "white",
    view: "front",
    orthographic: false,
    fov: 1,
    zoom: 1,
    follow: "post",
    fit: "motion",
    target: [0, 0, 0],
    grid: true,
    shadow: true,
    points: true,
    forces: true,
    antialias: true,
    axes: true,
    wireframe: true,
    skeleton: true,
    trails: ["top"],
    ghosts: 1,
    ghostStep: 0.1,
  };
  using viewer: arcstack.Viewer = await post.view(options);
  assert.deepEqual([viewer.time, viewer.playing, viewer.speed, viewer.loop], [0.5, false, 2, false]);
  viewer.time = 0.25;
  viewer.speed = 0.5;
  viewer.loop = true;
  assert.deepEqual([viewer.time, viewer.speed, viewer.loop, viewer.selected], [0.25, 0.5, true, undefined]);
  assert.equal(viewer.play().playing, true);
  assert.equal(viewer.pause().playing, false);
  viewer.playing = false;

  viewer.camera = { eye: [0, 5, 1], target: [0, 0, 1] };
  const camera: arcstack.Camera = viewer.camera;
  const { eye, target, up, projection, extent, across, aspect, mirrored } = camera;
  near([...eye, ...target, ...up, extent], [0, 5, 1, 0, 0, 1, 0, 0, 1, deg(30)]);
  assert.deepEqual([projection, across, aspect, mirrored], ["perspective", "height", undefined, undefined]);
  viewer.camera = { ...camera, extent: 1 };
  assert.equal(viewer.camera.extent, 1);

  assert.equal(await viewer.show({ grid: false, background: "black" }).screenshot("window.png"), "window.png");
  assert.ok(Deno.statSync("window.png").size > 0);
  viewer.close();
  await viewer.closed;
}

matrices();
shapes();
await operations();
await scenesAndPoses();
keysAndMorphs();
await loading();
await errorsAndLimits();
await measuring();
rtTools();
await saving();
await rendering();
await cloth();
await windows();
help();
help("rmul");
help(Scene);
