// A visual's mesh, and exactly where MeshUp puts it.
import { cached } from "../../base/cached.ts";
import { checkLimit } from "../../base/limits.ts";
import {
  determinant,
  IDENTITY,
  type Mat4,
  multiply,
  rotation,
  scaling,
  transformDirection,
  translation,
  transposed,
} from "../../math/matrix.ts";
import { add, dot, length, normalize, scaled, subtract, type Vec3 } from "../../math/vector.ts";
import { boundsOf, unionOfBounds } from "../../mesh/bounds.ts";
import { drawnPositions } from "../../mesh/drawn_vertices.ts";
import { pushTransformed } from "../../mesh/hull.ts";
import { boxMesh, capsuleMesh, cylinderMesh, sphereMesh } from "../../mesh/shapes.ts";
import type { Mesh, Visual } from "../../model/geometry.ts";
import type { LuaEntry } from "./entry.ts";
import { type MeshFiles, shapeOfMesh, type VisualShape } from "./mesh_files.ts";

const STAND_IN = shapeOfMesh(boxMesh([0.1, 0.1, 0.1]));

/** The box around a shape, in its own axes. */
const boxOf = cached(({ parts }: VisualShape) => {
  const boxes = parts.map(({ mesh, matrix }) => {
    if (matrix === IDENTITY) return boundsOf(drawnPositions(mesh));
    const points: number[] = [];
    pushTransformed(points, drawnPositions(mesh), matrix);
    return boundsOf(points);
  });
  return unionOfBounds(boxes)!;
});

function count(entry: LuaEntry, least: number): number {
  const value = Math.trunc(entry.number(16));
  if (value < least) throw entry.error(`must be ${least} or more, but is ${value}.`);
  checkLimit("segments", value, entry.place);
  return value;
}

export class MeshUpVisualReader {
  /** Equal geometries share a mesh, so that they are drawn as instances. */
  readonly #shapes = new Map<string, () => VisualShape>();
  #vertices = 0;

  constructor(readonly axes: Mat4, readonly files: MeshFiles) {}

  /** Checks a visual and gives what builds it, so that too many vertices are refused before any is made. */
  prepare(visual: LuaEntry, node: number): () => Promise<Visual[]> {
    const src = visual.field("src");
    const geometry = visual.field("geometry");
    if (src.exists === geometry.exists) throw visual.error("needs either `src` or `geometry`, and not both.");
    const buildGeometry = src.exists ? undefined : this.#geometry(geometry);
    return async () => {
      const shape = buildGeometry ? buildGeometry() : await this.files.shape(src) ?? STAND_IN;
      const placement = this.#placement(visual, shape);
      const materials = [{ color: visual.field("color").color([1, 1, 1]) }];
      return shape.parts.map(({ mesh, matrix }) => ({
        node,
        mesh,
        matrix: matrix === IDENTITY ? placement : multiply(placement, matrix),
        materials,
      }));
    };
  }

  #geometry(geometry: LuaEntry): () => VisualShape {
    const kind = ["box", "sphere", "capsule", "cylinder"].find((name) => geometry.field(name).exists);
    if (!kind) throw geometry.error("must hold a box, sphere, capsule or cylinder.");
    const shape = geometry.field(kind);
    const size = shape.field("dimensions").vector([1, 1, 1]);
    const radius = shape.field("radius").number(1);
    const height = shape.field("length").number(2);
    const roundness = {
      rows: count(shape.field("rows"), kind === "sphere" ? 2 : 0) || 1,
      segments: count(shape.field("segments"), 3),
      phase: 0.5,
    };
    const key = JSON.stringify([kind, size, radius, height, roundness]);
    if (this.#shapes.has(key)) return this.#shapes.get(key)!;
    const rings = kind === "sphere" || kind === "capsule" ? roundness.rows + 1 : 4;
    this.#vertices += kind === "box" ? 24 : rings * roundness.segments;
    checkLimit("vertices", this.#vertices, shape.place);
    const meshOf = (): Mesh => {
      if (kind === "box") return boxMesh(size);
      if (kind === "sphere") return sphereMesh(radius, roundness);
      return (kind === "capsule" ? capsuleMesh : cylinderMesh)(radius, height, roundness);
    };
    let built: VisualShape | undefined;
    const build = (): VisualShape => {
      built ??= shapeOfMesh(meshOf());
      return built;
    };
    this.#shapes.set(key, build);
    return build;
  }

  /** `dimensions` is in the model's axes, but `scale` is in the mesh's. */
  #stretch(visual: LuaEntry, shape: VisualShape, axes: Mat4): Vec3 {
    const dimensions = visual.field("dimensions").vector([0, 0, 0]);
    const scale = visual.field("scale").vector([1, 1, 1]);
    if (dot(dimensions, dimensions) > 1e-4) {
      const size = subtract(boxOf(shape).max, boxOf(shape).min);
      const wanted = transformDirection(transposed(axes), dimensions);
      return wanted.map((part, axis) => size[axis] > 0 ? Math.abs(part) / size[axis] : 1) as Vec3;
    }
    if (length(dimensions) > 0) {
      visual.field("dimensions").warn("is ignored, as in MeshUp: its length is under 0.01. Use `scale`.");
    }
    if (scale[0] > 0) return scale;
    visual.field("scale").warn("is ignored, as in MeshUp: its first number is not above 0.");
    return [1, 1, 1];
  }

  #turn(rotate: LuaEntry): Mat4 {
    const axis = normalize(rotate.field("axis").vector([1, 0, 0]));
    const angle = rotate.field("angle").number(0) * Math.PI / 180;
    if (length(axis) === 0) return IDENTITY;
    // MeshUp loses the sign of a turn of more than half a circle: 270 degrees acts as +90.
    return rotation(axis, angle * Math.sign(determinant(this.axes)) * (Math.cos(angle / 2) < 0 ? -1 : 1));
  }

  #placement(visual: LuaEntry, shape: VisualShape): Mat4 {
    const axes = shape.isInModelAxes ? IDENTITY : this.axes;
    const stretched = multiply(axes, scaling(this.#stretch(visual, shape, axes)));
    const center = visual.field("mesh_center");
    let offset = visual.field("translate").vector([0, 0, 0]);
    if (center.exists) {
      const middle = scaled(add(boxOf(shape).min, boxOf(shape).max), 0.5);
      offset = add(offset, subtract(center.vector(), transformDirection(stretched, middle)));
    }
    return multiply(translation(offset), this.#turn(visual.field("rotate")), stretched);
  }
}
