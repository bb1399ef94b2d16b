import { UsageError } from "../base/errors.ts";
import { counted } from "../base/format_text.ts";
import { checkOptions, withDefaults } from "../base/options.ts";
import { checkArgumentCount } from "../io/extra_arguments.ts";
import { toVec3 } from "../math/axis.ts";
import { IDENTITY } from "../math/matrix.ts";
import type { Vec3 } from "../math/vector.ts";
import { alongZ, boxMesh, capsuleMesh, cylinderMesh, sphereMesh } from "../mesh/shapes.ts";
import { parseColor } from "../model/color.ts";
import type { Mesh } from "../model/geometry.ts";
import { snapshot } from "./snapshot.ts";
import { CALL, VISUAL } from "./internal.ts";
import { toMat4 } from "./matrix_argument.ts";
import type { ShapeOptions } from "./option_types.ts";
import { SHAPE_OPTIONS } from "./options.ts";
import type { Shape } from "./shape_type.ts";

/** `args` are those of the call that makes it, before its options. */
function shape(name: string, args: unknown[], mesh: Mesh, options: ShapeOptions = {}): Shape {
  const { color, matrix } = withDefaults(SHAPE_OPTIONS, checkOptions("shape", SHAPE_OPTIONS, options));
  const placement = matrix ? toMat4(matrix, "a shape's matrix") : IDENTITY;
  const vertices = counted(mesh.positions.length / 3, "vertex", "vertices");
  const triangles = counted(mesh.triangles.length / 3, "triangle");
  return {
    [VISUAL]: { mesh, matrix: placement, materials: [{ color: parseColor(color) }] },
    [CALL]: { name, args: [...args, snapshot(options)] },
    [Symbol.for("Deno.customInspect")]: () => `Shape: ${vertices}, ${triangles}`,
  };
}

function checkLength(value: number, what: string): number {
  if (Number.isFinite(value) && value > 0) return value;
  throw new UsageError(`${what} must be a number above 0, found ${Deno.inspect(value)}.`);
}

/**
 * A box with these lengths along x, y and z.
 *
 * @example
 * ```ts
 * import { box, Scene } from "../../mod.ts";
 * new Scene().frame("/table", { visual: box([1, 0.6, 0.05], { color: "tan" }) });
 * ```
 */
export function box(lengths: Vec3, options?: ShapeOptions): Shape {
  checkArgumentCount("box", 2, arguments);
  const sides = toVec3(lengths, "a box's lengths");
  if (sides.some((side) => side < 0)) throw new UsageError(`a box's lengths cannot be negative, found ${sides}.`);
  return shape("box", [sides], boxMesh(sides), options);
}

/**
 * A sphere.
 *
 * @example
 * ```ts
 * import { Scene, sphere } from "../../mod.ts";
 * new Scene().frame("/ball", { visual: sphere(0.1) });
 * ```
 */
export function sphere(radius: number, options?: ShapeOptions): Shape {
  checkArgumentCount("sphere", 2, arguments);
  return shape("sphere", [radius], alongZ(sphereMesh(checkLength(radius, "a radius"))), options);
}

/**
 * A cylinder along z.
 *
 * @example
 * ```ts
 * import { cylinder, Scene, translate } from "../../mod.ts";
 * new Scene().frame("/post", { visual: cylinder(0.05, 1, { matrix: translate(0, 0, 0.5) }) });
 * ```
 */
export function cylinder(radius: number, length: number, options?: ShapeOptions): Shape {
  checkArgumentCount("cylinder", 3, arguments);
  const alongY = cylinderMesh(checkLength(radius, "a radius"), checkLength(length, "a length"));
  return shape("cylinder", [radius, length], alongZ(alongY), options);
}

/**
 * A cylinder along z with round ends, which `length` includes.
 *
 * @example
 * ```ts
 * import { capsule, Scene } from "../../mod.ts";
 * new Scene().frame("/thigh", { visual: capsule(0.06, 0.45) });
 * ```
 */
export function capsule(radius: number, length: number, options?: ShapeOptions): Shape {
  checkArgumentCount("capsule", 3, arguments);
  if (checkLength(length, "a length") < 2 * checkLength(radius, "a radius")) {
    throw new UsageError(
      `a capsule's length includes its ends, so it must be at least ${2 * radius}; found ${length}.`,
    );
  }
  return shape("capsule", [radius, length], alongZ(capsuleMesh(radius, length)), options);
}

/** Checks a caller's vertex positions. */
export function toPositions(positions: ArrayLike<number>): Float32Array {
  if (positions instanceof Promise) throw new UsageError("found a promise. If it comes from load, await that first.");
  const values = Float32Array.from(positions ?? [NaN]);
  if (values.length % 3 === 0 && values.every(Number.isFinite)) return values;
  throw new UsageError("positions must be a flat list of finite numbers, three for each vertex.");
}

/**
 * Any shape: x, y and z for each vertex, and three vertex indices, from 0, for each triangle.
 *
 * @example
 * ```ts
 * import { mesh, Scene } from "../../mod.ts";
 * new Scene().frame("/sail", { visual: mesh([0, 0, 0, 1, 0, 0, 0, 0, 2], [0, 1, 2]) });
 * ```
 */
export function mesh(positions: ArrayLike<number>, triangles: ArrayLike<number>, options?: ShapeOptions): Shape {
  checkArgumentCount("mesh", 3, arguments);
  const values = toPositions(positions);
  const indices = Array.from(triangles ?? [NaN]);
  const count = values.length / 3;
  if (indices.length % 3 !== 0 || !indices.every((index) => Number.isInteger(index) && index >= 0 && index < count)) {
    throw new UsageError(`triangles must be a flat list of indices from 0 to ${count - 1}, three for each triangle.`);
  }
  const made = { positions: values, triangles: Uint32Array.from(indices) };
  return shape("mesh", [made.positions, made.triangles], made, options);
}
