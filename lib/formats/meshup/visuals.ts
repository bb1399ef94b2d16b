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
import { boundsOf } from "../../mesh/bounds.ts";
import { boxMesh, capsuleMesh, cylinderMesh, sphereMesh } from "../../mesh/shapes.ts";
import type { Mesh, Visual } from "../../model/geometry.ts";
import type { LuaEntry } from "./entry.ts";
import type { MeshFiles } from "./mesh_files.ts";

const STAND_IN = boxMesh([0.1, 0.1, 0.1]);
const boxOf = cached((mesh: Mesh) => boundsOf(mesh.positions)!);

function count(entry: LuaEntry, least: number): number {
  const value = Math.trunc(entry.number(16));
  if (value < least) throw entry.error(`must be ${least} or more, but is ${value}.`);
  checkLimit("segments", value, entry.place);
  return value;
}

export class MeshUpVisualReader {
  /** Equal geometries share a mesh, so that they are drawn as instances. */
  readonly #shapes = new Map<string, () => Mesh>();
  #vertices = 0;

  constructor(readonly axes: Mat4, readonly files: MeshFiles) {}

  /** Checks a visual and gives what builds it, so that too many vertices are refused before any is made. */
  prepare(visual: LuaEntry, node: number): () => Promise<Visual> {
    const src = visual.field("src");
    const geometry = visual.field("geometry");
    if (src.exists === geometry.exists) throw visual.error("needs either `src` or `geometry`, and not both.");
    const shape = src.exists ? undefined : this.#geometry(geometry);
    return async () => {
      const mesh = shape ? shape() : await this.files.mesh(src) ?? STAND_IN;
      return {
        node,
        mesh,
        matrix: this.#placement(visual, mesh),
        materials: [{ color: visual.field("color").color([1, 1, 1]) }],
      };
    };
  }

  #geometry(geometry: LuaEntry): () => Mesh {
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
    checkLimit("vertices", this.#vertices += kind === "box" ? 24 : rings * roundness.segments, shape.place);
    let mesh: Mesh | undefined;
    const build = (): Mesh =>
      mesh ??= kind === "box"
        ? boxMesh(size)
        : kind === "sphere"
        ? sphereMesh(radius, roundness)
        : (kind === "capsule" ? capsuleMesh : cylinderMesh)(radius, height, roundness);
    this.#shapes.set(key, build);
    return build;
  }

  /** `dimensions` is in the model's axes, but `scale` is in the mesh's. */
  #stretch(visual: LuaEntry, mesh: Mesh): Vec3 {
    const dimensions = visual.field("dimensions").vector([0, 0, 0]);
    const scale = visual.field("scale").vector([1, 1, 1]);
    if (dot(dimensions, dimensions) > 1e-4) {
      const size = subtract(boxOf(mesh).max, boxOf(mesh).min);
      const wanted = transformDirection(transposed(this.axes), dimensions);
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

  #placement(visual: LuaEntry, mesh: Mesh): Mat4 {
    const shape = multiply(this.axes, scaling(this.#stretch(visual, mesh)));
    const center = visual.field("mesh_center");
    let offset = visual.field("translate").vector([0, 0, 0]);
    if (center.exists) {
      const middle = scaled(add(boxOf(mesh).min, boxOf(mesh).max), 0.5);
      offset = add(offset, subtract(center.vector(), transformDirection(shape, middle)));
    }
    return multiply(translation(offset), this.#turn(visual.field("rotate")), shape);
  }
}
