// What stands for things that have no mesh: sticks, arrows, axes, points and lines.
import { fromColumns, type Mat4, originOf, transformDirection, transformPoint } from "../../math/matrix.ts";
import { add, cross, length, normalize, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import { cylinderMesh, sphereMesh } from "../../mesh/shapes.ts";
import type { Bones } from "../../model/bones.ts";
import type { Rgba } from "../../model/color.ts";
import { arrowsAt, type Instant, isShown, pointAt, worldOf } from "../../pose/instant.ts";
import { unitNormalTo } from "../camera/projection.ts";
import type { Batcher, InstanceStyle } from "./batches.ts";
import { contrastColor, luminance } from "./display.ts";
import type { Strokes } from "./strokes.ts";

const ROD = cylinderMesh(1, 1, { segments: 16 });
const CONE = cylinderMesh([1, 0], 1, { segments: 24 });
const BALL = sphereMesh(1, { segments: 16, rows: 10 });

/** For a skeleton with more than `CROWD` joints, where each stick is a few pixels. */
const ROUGH_ROD = cylinderMesh(1, 1, { segments: 4 });
const ROUGH_BALL = sphereMesh(1, { segments: 4, rows: 2 });
const CROWD = 2000;

const BONE_COLOR: Rgba = [0.36, 0.55, 0.8, 1];
const JOINT_COLOR: Rgba = [0.22, 0.3, 0.45, 1];
/** For sticks that show through the meshes. */
const OVERLAY_COLOR: Rgba = [1, 0.86, 0.3, 1];
const AXES: { axis: Vec3; color: Rgba }[] = [
  { axis: [1, 0, 0], color: [0.86, 0.16, 0.16, 1] },
  { axis: [0, 1, 0], color: [0.13, 0.66, 0.22, 1] },
  { axis: [0, 0, 1], color: [0.16, 0.36, 0.92, 1] },
];

// Sizes, as shares of the whole figure's.
const STICK_RADIUS = 0.009;
const ARROW_HEAD_LENGTH = 0.05;
const AXIS_LENGTH = 0.06;

// The proportions of an arrow, as shares of the length of its head.
const SHAFT_RADIUS = 0.13;
const HEAD_RADIUS = 0.36;
const HEAD_SPACING = 0.8;

/** Places a shape of unit height along y between two points. */
function between(from: Vec3, to: Vec3, radius: number): Mat4 {
  const along = subtract(to, from);
  const axis = normalize(along);
  const side = unitNormalTo([0, 0, 1], axis);
  return fromColumns(scaled(side, radius), along, scaled(cross(side, axis), radius), scaled(add(from, to), 0.5));
}

/** A rod for each bone and a ball for each joint. `size` is that of the whole figure, in the model's units. */
export function addSticks(
  batcher: Batcher,
  instant: Instant,
  bones: Bones,
  size: number,
  styleOf: (node: number) => InstanceStyle,
): void {
  const { tree, colors } = instant.model;
  const isCrowd = bones.joints.length > CROWD;
  const rod = isCrowd ? ROUGH_ROD : ROD;
  const ball = isCrowd ? ROUGH_BALL : BALL;
  const thickest = size * STICK_RADIUS;
  const positionOf = (node: number): Vec3 => originOf(worldOf(instant, node));

  // Add the rods, and note the radius of the thickest one at each joint.
  const radii = new Map<number, number>();
  for (const node of bones.ends) {
    const parent = tree.parents[node];
    if (!isShown(instant, node) || !isShown(instant, parent)) continue;
    const from = positionOf(parent);
    const to = positionOf(node);
    // Short bones are thinner, or the fingers of a hand would merge.
    const radius = Math.min(thickest, length(subtract(to, from)) / 5);
    if (!(radius > thickest / 1000)) continue;
    const style = styleOf(parent);
    const color = style.layer ? OVERLAY_COLOR : colors.get(parent) ?? BONE_COLOR;
    batcher.addShape(rod, between(from, to, radius), color, style);
    for (const end of [parent, node]) radii.set(end, Math.max(radius, radii.get(end) ?? 0));
  }

  // Add a ball at each end of a rod. If nothing else would be drawn, every joint gets one.
  const isEmpty = radii.size === 0 && instant.model.visuals.length === 0;
  const joints = isEmpty ? bones.joints.filter((node) => isShown(instant, node)) : radii.keys();
  for (const node of joints) {
    const radius = 1.5 * (radii.get(node) ?? 2 * thickest);
    const matrix = fromColumns([radius, 0, 0], [0, radius, 0], [0, 0, radius], positionOf(node));
    batcher.addShape(ball, matrix, colors.get(node) ?? JOINT_COLOR, styleOf(node));
  }
}

/** A force has one head and a torque two, as in mechanics textbooks. */
export function addArrows(batcher: Batcher, instant: Instant, size: number): void {
  for (const { kind, origin, vector, color } of arrowsAt(instant)) {
    const heads = kind === "torque" ? 2 : 1;
    const fullLength = length(vector);
    const headLength = Math.min(size * ARROW_HEAD_LENGTH, fullLength / (heads + 1));
    // A see-through arrow is drawn like any transparent part.
    const style: InstanceStyle = color[3] < 1 ? {} : { layer: "arrow" };
    const behindTip = (distance: number): Vec3 => add(origin, scaled(vector, 1 - distance / fullLength));

    batcher.addShape(ROD, between(origin, behindTip(headLength), headLength * SHAFT_RADIUS), color, style);
    for (let i = 0; i < heads; i++) {
      const base = behindTip(headLength * (1 + HEAD_SPACING * i));
      const tip = behindTip(headLength * HEAD_SPACING * i);
      batcher.addShape(CONE, between(base, tip, headLength * HEAD_RADIUS), color, style);
    }
  }
}

/** The x, y and z of each given frame, in red, green and blue. */
export function addAxes(strokes: Strokes, instant: Instant, nodes: Iterable<number>, size: number): void {
  for (const node of nodes) {
    if (!isShown(instant, node)) continue;
    const world = worldOf(instant, node);
    const origin = originOf(world);
    for (const { axis, color } of AXES) {
      const direction = normalize(transformDirection(world, axis));
      const tip = add(origin, scaled(direction, size * AXIS_LENGTH));
      strokes.line(origin, tip, { color, width: 2.2, hiddenOpacity: 0.85 });
    }
  }
}

/** A dot for each named point and, if it has a line width, a line to it from its frame's origin. */
export function addPoints(strokes: Strokes, instant: Instant, background: Rgba): void {
  const { points } = instant.model;
  for (let point = 0; point < points.length; point++) {
    const { node, color, lineWidth } = points[point];
    if (!isShown(instant, node)) continue;
    const position = pointAt(instant, point);
    if (lineWidth > 0) {
      const lacksContrast = Math.abs(luminance(color) - luminance(background)) < 0.08;
      const style = { color: lacksContrast ? contrastColor(background) : color, width: lineWidth, hiddenOpacity: 0.25 };
      strokes.line(originOf(worldOf(instant, node)), position, style);
    }
    strokes.dot(position, { color, width: 9, hiddenOpacity: 0.4 });
  }
}

/** The lines that the user drew on frames. */
export function addLines(strokes: Strokes, instant: Instant, background: Rgba): void {
  for (const { node, positions, color = contrastColor(background), width } of instant.model.lines) {
    if (!isShown(instant, node)) continue;
    const places = positions.map((position) => transformPoint(worldOf(instant, node), position));
    for (let i = 1; i < places.length; i++) {
      strokes.line(places[i - 1], places[i], { color, width, hiddenOpacity: 0.25 });
    }
  }
}
