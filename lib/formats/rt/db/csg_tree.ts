// A region's booleans, written out down to its primitives, and the box that rt gives them.
import { cached } from "../../../base/cached.ts";
import { type Mat4, matrixAt } from "../../../math/matrix.ts";
import { type Vec3, vectorAt } from "../../../math/vector.ts";
import { type Bounds, boundsOf, unionOfBounds } from "../../../mesh/bounds.ts";
import { type Surface, transformed } from "../solids/surface.ts";
import type { Booleans, PrimitiveObject, Solid } from "./objects.ts";

export interface CsgTree {
  name: string;
  booleans: Booleans;
  /** `offset` is from the region's node to the primitive's. */
  leaves: { primitive: PrimitiveObject; offset: number }[];
  /** How many sides a circle gets. */
  segments: number;
}

export const EVERYWHERE: Bounds = { min: [-Infinity, -Infinity, -Infinity], max: [Infinity, Infinity, Infinity] };

/** A shape's surface in its own coordinates. */
interface Meshed {
  surface: Surface;
  box?: Bounds;
}

const meshings = cached((_: Solid) => new Map<number, Meshed>());

export function meshed(shape: Exclude<Solid, { normal: Vec3 }>, segments: number): Meshed {
  const made = meshings(shape);
  if (!made.has(segments)) {
    const surface = shape.surface(segments);
    made.set(segments, { surface, box: surface.triangles.length > 0 ? boxOfSurface(surface) : undefined });
  }
  return made.get(segments)!;
}

/** A box around a moved box. It is loose, but costs only eight points. */
export function movedBox({ min, max }: Bounds, matrix: Mat4): Bounds | undefined {
  const xs = [min[0], max[0]];
  const ys = [min[1], max[1]];
  const zs = [min[2], max[2]];
  const points = xs.flatMap((x) => ys.flatMap((y) => zs.map((z): Vec3 => [x, y, z])));
  return boxOfSurface(transformed({ points, triangles: [] }, matrix));
}

/** The operands of the unions at the top, however they are nested. */
export function termsOf(booleans: Booleans): Booleans[] {
  return typeof booleans !== "number" && booleans.operator === "union"
    ? booleans.operands.flatMap(termsOf)
    : [booleans];
}

/** Points that no triangle uses do not count, unless there are no triangles. */
export function boxOfSurface({ points, triangles }: Surface): Bounds | undefined {
  const count = triangles.length || points.length;
  const flat = new Float64Array(count * 3);
  for (let corner = 0; corner < count; corner++) {
    const point = points[triangles[corner] ?? corner];
    for (let axis = 0; axis < 3; axis++) flat[corner * 3 + axis] = point[axis];
  }
  return boundsOf(flat);
}

export function overlap(a: Bounds | undefined, b: Bounds | undefined): Bounds | undefined {
  if (!a || !b) return undefined;
  const min = vectorAt(a.min.map((value, axis) => Math.max(value, b.min[axis])));
  const max = vectorAt(a.max.map((value, axis) => Math.min(value, b.max[axis])));
  return min.every((value, axis) => value <= max[axis]) ? { min, max } : undefined;
}

export function isBounded(box: Bounds | undefined): box is Bounds {
  return box !== undefined && [...box.min, ...box.max].every(Number.isFinite);
}

/** A box around the result, found from the leaves' boxes alone: what is subtracted takes nothing from it. */
export function boxOfBooleans(booleans: Booleans, boxOfLeaf: (leaf: number) => Bounds | undefined): Bounds | undefined {
  if (typeof booleans === "number") return boxOfLeaf(booleans);
  const { operator, operands } = booleans;
  const boxOf = (operand: Booleans): Bounds | undefined => boxOfBooleans(operand, boxOfLeaf);
  if (operator === "difference") return boxOf(operands[0]);
  return operator === "union" ? unionOfBounds(operands.map(boxOf)) : operands.map(boxOf).reduce(overlap);
}

/** A region's box in the world, without evaluating it. */
export function boxOfRegion(
  { booleans, leaves, segments }: CsgTree,
  world: Float64Array,
  node: number,
): Bounds | undefined {
  return boxOfBooleans(booleans, (leaf) => {
    const { primitive: { shape }, offset } = leaves[leaf];
    const matrix = matrixAt(world, node + offset);
    if (!shape || matrix[15] === 0) return undefined;
    return "normal" in shape ? EVERYWHERE : boxOfSurface(transformed(meshed(shape, segments).surface, matrix));
  });
}
