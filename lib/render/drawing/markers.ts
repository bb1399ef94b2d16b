// What stands for things that have no mesh: sticks, arrows, axes and points.
import { fromColumns, type Mat4, originOf, transformDirection } from "../../math/matrix.ts";
import { add, cross, length, normalize, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import { cylinderMesh, sphereMesh } from "../../mesh/shapes.ts";
import type { Bones } from "../../model/bones.ts";
import type { Rgba } from "../../model/geometry.ts";
import { arrowsAt, type Instant, isShown, pointAt, worldOf } from "../../pose/instant.ts";
import { unitNormalTo } from "../camera/projection.ts";
import { inkOn, luminance } from "./display.ts";
import type { Parts, PartStyle } from "./parts.ts";
import type { Strokes } from "./strokes.ts";

const ROD = cylinderMesh(1, 1, { segments: 16 });
const CONE = cylinderMesh([1, 0], 1, { segments: 24 });
const BALL = sphereMesh(1, { segments: 16, rows: 10 });

/** For a crowd, where each stick is a few pixels. */
const ROUGH_ROD = cylinderMesh(1, 1, { segments: 4 });
const ROUGH_BALL = sphereMesh(1, { segments: 4, rows: 2 });
const CROWD = 2000;

const BONE_COLOR: Rgba = [0.36, 0.55, 0.8, 1], JOINT_COLOR: Rgba = [0.22, 0.3, 0.45, 1];
const X_RAY_COLOR: Rgba = [1, 0.86, 0.3, 1];
const AXIS_COLORS: Rgba[] = [[0.86, 0.16, 0.16, 1], [0.13, 0.66, 0.22, 1], [0.16, 0.36, 0.92, 1]];

/** Places a shape of unit height along y between two points. */
function between(from: Vec3, to: Vec3, radius: number): Mat4 {
  const along = subtract(to, from), axis = normalize(along), side = unitNormalTo([0, 0, 1], axis);
  return fromColumns(scaled(side, radius), along, scaled(cross(side, axis), radius), scaled(add(from, to), 0.5));
}

/** `size` is that of the whole figure. */
export function addSticks(
  parts: Parts,
  instant: Instant,
  bones: Bones,
  size: number,
  lookOf: (node: number) => PartStyle,
): void {
  const { tree, colors } = instant.model, thickest = size * 0.009, radii = new Map<number, number>();
  const [rod, joint] = bones.joints.length > CROWD ? [ROUGH_ROD, ROUGH_BALL] : [ROD, BALL];
  const placeOf = (node: number): Vec3 => originOf(worldOf(instant, node));
  for (const node of bones.ends) {
    const parent = tree.parents[node];
    if (!isShown(instant, node) || !isShown(instant, parent)) continue;
    // Fingers are thinner than arms, or a hand would be one lump.
    const from = placeOf(parent), to = placeOf(node), radius = Math.min(thickest, length(subtract(to, from)) / 5);
    if (!(radius > thickest / 1000)) continue;
    const look = lookOf(parent);
    parts.addShape(rod, between(from, to, radius), look.layer ? X_RAY_COLOR : colors.get(parent) ?? BONE_COLOR, look);
    for (const end of [parent, node]) radii.set(end, Math.max(radius, radii.get(end) ?? 0));
  }
  const alone = radii.size === 0 && instant.model.visuals.length === 0;
  for (const node of alone ? bones.joints.filter((node) => isShown(instant, node)) : radii.keys()) {
    const r = 1.5 * (radii.get(node) ?? 2 * thickest);
    const ball = fromColumns([r, 0, 0], [0, r, 0], [0, 0, r], placeOf(node));
    parts.addShape(joint, ball, colors.get(node) ?? JOINT_COLOR, lookOf(node));
  }
}

/** A force has one head and a torque two, as in mechanics textbooks. */
export function addArrows(parts: Parts, instant: Instant, size: number): void {
  for (const { kind, origin, vector, color } of arrowsAt(instant)) {
    const heads = kind === "torque" ? 2 : 1, full = length(vector), head = Math.min(size * 0.05, full / (heads + 1));
    const solid = color.with(3, Math.ceil(color[3])) as Rgba, look: PartStyle = { layer: "arrow" };
    const short = (by: number): Vec3 => add(origin, scaled(vector, 1 - by / full));
    parts.addShape(ROD, between(origin, short(head), head * 0.13), solid, look);
    for (let i = 0; i < heads; i++) {
      parts.addShape(CONE, between(short(head * (1 + 0.8 * i)), short(head * 0.8 * i), head * 0.36), solid, look);
    }
  }
}

export function addAxes(strokes: Strokes, instant: Instant, nodes: Iterable<number>, size: number): void {
  for (const node of nodes) {
    if (!isShown(instant, node)) continue;
    const world = worldOf(instant, node), origin = originOf(world);
    AXIS_COLORS.forEach((color, axis) => {
      const direction = normalize(transformDirection(world, [0, 1, 2].map((i) => +(i === axis)) as Vec3));
      strokes.line(origin, add(origin, scaled(direction, size * 0.06)), { color, width: 2.2, hidden: 0.85 });
    });
  }
}

export function addPoints(strokes: Strokes, instant: Instant, background: Rgba): void {
  instant.model.points.forEach(({ node, color, lineWidth }, point) => {
    if (!isShown(instant, node)) return;
    const place = pointAt(instant, point);
    if (lineWidth > 0) {
      const lost = Math.abs(luminance(color) - luminance(background)) < 0.08;
      const pen = { color: lost ? inkOn(background) : color, width: lineWidth, hidden: 0.25 };
      strokes.line(originOf(worldOf(instant, node)), place, pen);
    }
    strokes.dot(place, { color, width: 9, hidden: 0.4 });
  });
}
