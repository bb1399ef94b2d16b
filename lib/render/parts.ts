// The lit things in a picture, gathered so that equal meshes are drawn in one call.
import type { Mesh, Rgba, Texture } from "../core/geometry.ts";
import { type Instant, isShown, materialsAt, meshAt } from "../core/instant.ts";
import { type Mat4, multiplyInto } from "../core/matrix.ts";
import type { Vec3 } from "../core/vector.ts";
import { cached } from "../core/cached.ts";
import { verticesAt } from "../mesh/vertices.ts";
import { IDENTITY } from "../core/matrix.ts";
import { blendOf, type Deformation, deformationAt, deforms, meshCorners } from "./deformation.ts";

/** Solid parts are drawn first, then glass from back to front, then ghosts, and last what shows through everything. */
export type Layer = "solid" | "glass" | "ghost" | "front";

/** A run of one mesh's triangles, and the places where it stands. */
export interface Batch {
  mesh: Mesh;
  start: number;
  count: number;
  layer: Layer;
  texture?: Texture;
  /** Whether the mesh's vertex colours count. */
  colored: boolean;
  deformation?: Deformation;
  /** For each place a matrix into drawing space, a colour, and how strongly it is highlighted. */
  instances: number[];
}

export const INSTANCE_FLOATS = 21;

/** Drawing space is the world, moved and scaled to where 32-bit numbers are at their best. */
export interface Space {
  origin: Vec3;
  unit: number;
}

export function toSpace(point: Vec3, { origin, unit }: Space): Vec3 {
  return [(point[0] - origin[0]) / unit, (point[1] - origin[1]) / unit, (point[2] - origin[2]) / unit];
}

export interface Look {
  /** The opacity of a ghost. */
  ghost?: number;
  /** Drawn over all else. */
  front?: boolean;
  highlighted?: boolean;
}

/** The most bytes that every adapter lets a shader read from one buffer. */
const STORAGE_BYTES = 2 ** 27;

const hasSeeThroughVertices = cached(({ colors }: Mesh) =>
  colors?.some((value, i) => i % 4 === 3 && value < 0.99) ?? false
);
const wholeMesh = cached((mesh: Mesh) => [{ start: 0, count: mesh.triangles.length / 3, material: 0 }]);
const placement = new Float64Array(16), local = new Float64Array(16);

export class Parts {
  readonly batches: Batch[] = [];
  /** In drawing space, a sphere around each part: xyz and radius. */
  readonly subjects: number[] = [];
  readonly backdrops: number[] = [];
  readonly #open = new Map<Mesh, Batch[]>();

  constructor(readonly space: Space) {}

  /** A mesh of one colour, such as an arrow. */
  addShape(mesh: Mesh, matrix: Mat4, color: Rgba, look: Look = {}): void {
    if (!this.#place(matrix, meshCorners(mesh), this.subjects)) return;
    this.#add(mesh, wholeMesh(mesh)[0], color, look, undefined, false, undefined);
  }

  addVisual(instant: Instant, visual: number, look: Look, backdrop: boolean): void {
    const { model } = instant, { node, matrix } = model.visuals[visual];
    if (!isShown(instant, node)) return;
    const mesh = meshAt(instant, visual), materials = materialsAt(instant, visual);
    if (mesh.positions.length === 0) return;
    const deformation = !deforms(model, visual, mesh)
      ? undefined
      : (mesh.morphs?.length ?? 0) * mesh.positions.byteLength * 2 > STORAGE_BYTES
      ? finishedOnCpu(instant, visual)
      : deformationAt(instant, visual, mesh);
    multiplyInto(placement, 0, instant.matrices, node * 16, matrix, 0);
    const corners = deformation?.extremes ?? meshCorners(mesh);
    if (!this.#place(deformation?.matrix ?? placement, corners, backdrop ? this.backdrops : this.subjects)) return;
    const colored = mesh.colors !== undefined && !model.colors.has(node);
    for (const group of mesh.groups?.length ? mesh.groups : wholeMesh(mesh)) {
      const { color, texture } = materials[group.material] ?? materials[0];
      this.#add(mesh, group, color, look, mesh.uvs && texture, colored, deformation);
    }
  }

  /** Sets `local` and notes the part's sphere. False if the part is nowhere. */
  #place(m: Mat4, corners: number[], spheres: number[]): boolean {
    const { origin, unit } = this.space, divisor = m[15] || 1;
    for (let at = 0; at < 16; at += 4) {
      for (let row = 0; row < 3; row++) local[at + row] = (m[at + row] - origin[row] * m[at + 3]) / unit / divisor;
      local[at + 3] = m[at + 3] / divisor;
    }
    const x = (corners[0] + corners[21]) / 2, y = (corners[1] + corners[22]) / 2, z = (corners[2] + corners[23]) / 2;
    const w = local[3] * x + local[7] * y + local[11] * z + local[15];
    let radius = 0;
    for (let row = 0; row < 3; row++) {
      const reach = Math.abs(local[row] * (corners[21] - x)) + Math.abs(local[4 + row] * (corners[22] - y)) +
        Math.abs(local[8 + row] * (corners[23] - z));
      radius += reach * reach;
      spheres.push((local[row] * x + local[4 + row] * y + local[8 + row] * z + local[12 + row]) / w);
    }
    const end = spheres.push(Math.sqrt(radius) / Math.abs(w));
    if (Number.isFinite(spheres[end - 1] + spheres[end - 2] + spheres[end - 3] + spheres[end - 4])) return true;
    spheres.length -= 4;
    return false;
  }

  #add(
    mesh: Mesh,
    { start, count }: { start: number; count: number },
    color: Rgba,
    look: Look,
    texture: Texture | undefined,
    colored: boolean,
    deformation: Deformation | undefined,
  ): void {
    const alpha = color[3] * (look.ghost ?? 1), glass = alpha < 1 || colored && hasSeeThroughVertices(mesh);
    if (alpha === 0) return;
    const layer = look.ghost ? "ghost" : look.front ? "front" : glass ? "glass" : "solid";
    const shared = layer !== "glass" && !deformation;
    let open = this.#open.get(mesh);
    if (!open) this.#open.set(mesh, open = []);
    let batch = shared
      ? open.find((other) =>
        other.start === start && other.count === count && other.layer === layer && other.texture === texture &&
        other.colored === colored
      )
      : undefined;
    if (!batch) {
      this.batches.push(batch = { mesh, start, count, layer, texture, colored, deformation, instances: [] });
      if (shared) open.push(batch);
    }
    for (let i = 0; i < 16; i++) batch.instances.push(local[i]);
    batch.instances.push(color[0], color[1], color[2], alpha, look.highlighted ? 1 : 0);
  }
}

/** For more morph targets than a storage buffer holds. */
function finishedOnCpu(instant: Instant, visual: number): Deformation {
  const vertices = verticesAt(instant, visual);
  return blendOf(vertices, vertices, 0, IDENTITY);
}
