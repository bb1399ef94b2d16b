// Rebuilds the pictures of docs/tutorial.md, and the PNG pictures of docs/gallery.md, in docs/images.
// Usage: deno run -A tools/build_pictures.ts [tutorial] [gallery]
// It needs what `render` needs, and ffmpeg, which reduces each picture to 256 colours.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { makeArm, makeJointedArm } from "../examples/tutorial_arm.ts";
import {
  cylinder,
  deg,
  load,
  type Matrix4,
  type Pose,
  type RenderOptions,
  rotateY,
  rotateZ,
  type Scene,
  translate,
  type Vector3,
} from "../mod.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const IMAGES = join(ROOT, "docs", "images");
const EXAMPLES = join(ROOT, "examples");

async function run(program: string, args: string[]): Promise<void> {
  const { success } = await new Deno.Command(program, { args, stdout: "null" }).spawn().status;
  if (!success) throw new Error(`failed: ${program} ${args.join(" ")}`);
}

/** Has `write` make a temporary picture or video, and keeps one small PNG of it. `filter` is one of ffmpeg's. */
async function savePng(name: string, source: string, write: (path: string) => Promise<void>, filter = "null") {
  const folder = await Deno.makeTempDir();
  try {
    const path = join(folder, source);
    await write(path);
    const reduce = `${filter},trim=end_frame=1,split[a][b];[a]palettegen[palette];[b][palette]paletteuse=dither=none`;
    const output = join(IMAGES, name);
    await run("ffmpeg", ["-v", "error", "-y", "-i", path, "-filter_complex", reduce, "-frames:v", "1", output]);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

function renderPng(name: string, scene: Scene, options: RenderOptions): Promise<void> {
  return savePng(name, "picture.png", (path) => scene.render(path, options));
}

// The diagram of the five operations. It is a side view, with x to the right and z up, drawn from real poses.

const PANEL_WIDTH = 290;
const PANEL_HEIGHT = 320;
const PIXELS_PER_METRE = 165;
/** Where the world's origin lies in a panel, in pixels. */
const ORIGIN = { x: 62, y: 288 };

const PANELS = [
  { operation: undefined, formula: "S * A", effect: "The arm before any operation" },
  { operation: "rmul", formula: "S * A * M", effect: "Turns about its own origin" },
  { operation: "lmul", formula: "S * M * A", effect: "Turns about the parent's origin" },
  { operation: "rarc", formula: "S * M", effect: "Placed at M, relative to the parent" },
  { operation: "rstack", formula: "M * A", effect: "Attached to M instead of the parent" },
  { operation: "rboth", formula: "M", effect: "Placed at M, relative to the world" },
] as const;

function toPixels(point: Vector3): { x: number; y: number } {
  return {
    x: Math.round(ORIGIN.x + PIXELS_PER_METRE * point.x),
    y: Math.round(ORIGIN.y - PIXELS_PER_METRE * point.z),
  };
}

function svgLine(from: Vector3, to: Vector3, style: string): string {
  const start = toPixels(from);
  const end = toPixels(to);
  return `<path d="M${start.x} ${start.y}L${end.x} ${end.y}" stroke-linecap="round" ${style} />`;
}

function svgDot(centre: Vector3, radius: number, style: string): string {
  const { x, y } = toPixels(centre);
  return `<circle cx="${x}" cy="${y}" r="${radius}" ${style} />`;
}

function svgLabel(text: string, near: Vector3, right: number, down: number): string {
  const { x, y } = toPixels(near);
  return `<text x="${x + right}" y="${y + down}" font-size="13">${text}</text>`;
}

function svgForearm(pose: Pose, color: string, handColor: string): string[] {
  const hand = pose.position("hand");
  return [
    svgLine(pose.position("forearm"), hand, `stroke="${color}" stroke-width="11"`),
    svgDot(hand, 9, `fill="${handColor}"`),
  ];
}

/** A dashed line, from the place that the operation starts from to the forearm's origin. */
function svgGuide(from: Vector3, to: Vector3): string {
  return svgLine(from, to, 'stroke="#555" stroke-width="1.5" stroke-dasharray="3 5"');
}

function svgPanel({ operation, formula, effect }: typeof PANELS[number], index: number): string {
  const before = makeArm().at(0);
  const after = operation ? makeArm()[operation]("forearm", rotateY(deg(-40))).at(0) : before;
  const world = before.position("base");
  const shoulder = before.position("upper_arm");
  const elbow = before.position("forearm");

  // The title, then the parts that never move.
  const shapes = [
    `<rect x="4" y="4" width="${PANEL_WIDTH - 8}" height="${PANEL_HEIGHT - 8}" rx="8" fill="white" stroke="#bbb" />`,
    `<text x="18" y="32" font-size="20" font-weight="bold">${operation ?? "before"}</text>`,
    `<text x="${PANEL_WIDTH - 18}" y="32" font-size="16" text-anchor="end">${formula}</text>`,
    `<text x="18" y="54" font-size="14">${effect}</text>`,
    `<path d="M18 ${ORIGIN.y}H${PANEL_WIDTH - 18}" stroke="#bbb" />`,
    svgLine(world, shoulder, 'stroke="slategray" stroke-width="16"'),
    ...svgForearm(before, "#e2e2e2", "#e2e2e2"),
    svgLine(shoulder, elbow, 'stroke="steelblue" stroke-width="13"'),
  ];

  // The forearm after the operation.
  if (operation === "lmul") shapes.push(svgGuide(shoulder, after.position("forearm")));
  if (operation === "rstack") shapes.push(svgGuide(world, after.position("forearm")));
  shapes.push(...svgForearm(after, "darkorange", "crimson"));

  // The three origins. Only the first panel names them.
  for (const origin of [world, shoulder, after.position("forearm")]) {
    shapes.push(svgDot(origin, 4, 'fill="white" stroke="#222" stroke-width="1.5"'));
  }
  if (!operation) {
    shapes.push(svgLabel("world's origin", world, 15, -8));
    shapes.push(svgLabel("parent's origin", shoulder, 15, 24));
    shapes.push(svgLabel("forearm's origin", elbow, -40, -15));
  }

  const left = PANEL_WIDTH * (index % 3);
  const top = PANEL_HEIGHT * Math.floor(index / 3);
  return [`  <g transform="translate(${left} ${top})">`, ...shapes.map((shape) => `    ${shape}`), "  </g>"].join("\n");
}

function operationsSvg(): string {
  const width = 3 * PANEL_WIDTH;
  const height = 2 * PANEL_HEIGHT;
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`;
  // The line breaks here, so that `deno fmt` leaves the file as it is.
  const start = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif"\n  fill="#222">`;
  return [start, ...PANELS.map(svgPanel), "</svg>", ""].join("\n");
}

/** The forearm at four angles of a turn, with a black rod along the axis. `axis` is the rod's world matrix. */
async function renderTurn(name: string, arm: Scene, axis: Matrix4): Promise<void> {
  arm.frame("/axis", { matrix: axis, visual: cylinder(0.008, 0.7, { color: "black" }) });
  arm.duration = 1;
  await renderPng(name, arm, {
    size: [300, 280],
    eye: [0.8, -2.7, 1.7],
    target: [0.38, -0.15, 0.53],
    ghosts: 3,
    trails: ["hand"],
    shadow: false,
  });
}

async function buildTutorial(): Promise<void> {
  const view: [number, number] = [deg(-70), deg(18)];
  await renderPng("tutorial_arm.png", makeArm(), { size: [480, 320], view, zoom: 0.9, axes: true });
  await Deno.writeTextFile(join(IMAGES, "operations.svg"), operationsSvg());

  // Three ways to turn the forearm about a z axis.
  const rest = makeArm().at(0);
  const turn = (t: number) => rotateZ(deg(-90) * t);
  const turnInPlace = (t: number) => translate(0.6, 0, 0).multiply(turn(t)).multiply(translate(-0.6, 0, 0));
  const movedAxis = rest.world("upper_arm").multiply(translate(0.6, 0, 0));
  await renderTurn("turn_own.png", makeArm().rmul("forearm", turn), rest.world("forearm"));
  await renderTurn("turn_parent.png", makeArm().lmul("forearm", turn), rest.world("upper_arm"));
  await renderTurn("turn_in_place.png", makeArm().lmul("forearm", turnInPlace), movedAxis);

  const moving = makeArm()
    .rmul("base", (t) => rotateZ(deg(180) * t))
    .animate("forearm", { times: [0, 1, 2], angle: [0, deg(-100), 0], axis: "y", interpolation: "cubic" });
  await moving.render(join(IMAGES, "tutorial_arm.gif"), { size: [400, 280], fps: 20, trails: ["hand"] });

  // The same lines as in the tutorial's last program.
  const drawing = makeJointedArm()
    .reach("hand", (t) => [0.7, 0.25 * Math.cos(Math.PI * t), 0.6 + 0.25 * Math.sin(Math.PI * t)])
    .label("hand", "pen");
  drawing.duration = 2;
  const look = { size: "480x360", fps: 20, trails: ["hand"], title: "A circle", timestamp: true };
  await drawing.render(join(IMAGES, "tutorial_circle.gif"), look);
}

/** Runs an example program, and keeps one video frame of what it writes. */
function saveExample(name: string, output: string, videoFrame: number): Promise<void> {
  const write = (path: string) => run(Deno.execPath(), ["run", "-A", join(EXAMPLES, `${name}.ts`), path]);
  return savePng(`${name}_example.png`, output, write, `select=eq(n\\,${videoFrame}),scale=560:-1`);
}

async function buildGallery(): Promise<void> {
  const gripper = await load(join(EXAMPLES, "gripper.urdf"), join(EXAMPLES, "gripper.csv"));
  await renderPng("gripper.png", gripper, { size: [560, 400], time: 2.8, ghosts: 3, trails: ["palm"] });

  const crane = await load(...["crane.asc", "crane.rt", "crane.key"].map((name) => join(EXAMPLES, name)));
  await renderPng("crane.png", crane, { size: [840, 450], sheet: [3, 2] });

  const dressed = await load(join(EXAMPLES, "cape.json"));
  const view: [number, number] = [deg(-115), deg(10)];
  await renderPng("cape.png", dressed, { size: [880, 360], sheet: [4, 1], view, follow: "pelvis" });

  const cape = await load(join(EXAMPLES, "cape.obj"), { up: "z" });
  await renderPng("cape_mesh.png", cape, { size: [400, 400], view: "back", wireframe: true });

  await saveExample("robot_arm", "arm.gif", 40);
  await saveExample("cape", "cape.mp4", 45);
}

const PARTS: Record<string, () => Promise<void>> = { tutorial: buildTutorial, gallery: buildGallery };
for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, name)) throw new Error(`unknown part ${name}; use tutorial or gallery`);
  await PARTS[name]();
}
