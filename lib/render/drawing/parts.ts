// The lit things in a picture, gathered so that equal meshes are drawn in one call.
import { cached } from "../../base/cached.ts";
import { determinant, isAffine, type Mat4, multiplyInto } from "../../math/matrix.ts";
import { dot, subtract, type Vec3, vectorAt } from "../../math/vector.ts";
import { isClosed } from "../../mesh/closed.ts";
import { meshCorners } from "../../mesh/hull.ts";
import { deforms } from "../../mesh/vertices.ts";
import type { Mesh, Rgba, Texture } from "../../model/geometry.ts";
import { type Instant, isShown, materialsAt, meshAt } from "../../pose/instant.ts";
import { type Deformation, deformationAt } from "./deformation.ts";

/** In the order of drawing. An arrow shows faintly where it is hidden, and what is in front shows through everything. */
export type RenderLayer = "solid" | "arrow" | "glass" | "ghost" | "front";

/** A run of one mesh's triangles, and the places where it stands. */
export interface Batch {
  mesh: Mesh;
  start: number;
  count: number;
  layer: RenderLayer;
  texture?: Texture;
  /** Whether the mesh's vertex colours count. */
  colored: boolean;
  /** Whether the back faces can be left out. */
  culled: boolean;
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

export interface PartStyle {
  /** The opacity of a ghost. */
  ghost?: number;
  layer?: "arrow" | "front";
  highlighted?: boolean;
}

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

  /** Whether the part that was placed last is the right way out, and wholly in front of the eye. */
  #seenFromOutside = false;

  /** `eye` is in drawing space. */
  constructor(readonly space: Space, readonly viewer: { eye: Vec3; back: Vec3; mirrored?: boolean }) {}

  /** A mesh of one colour, such as an arrow. */
  addShape(mesh: Mesh, matrix: Mat4, color: Rgba, look: PartStyle = {}): void {
    if (!this.#place(matrix, meshCorners(mesh), this.subjects)) return;
    this.#add(
      { mesh, start: 0, count: mesh.triangles.length / 3, colored: false, culled: this.#seenFromOutside },
      color,
      look,
    );
  }

  addVisual(instant: Instant, visual: number, look: PartStyle, backdrop: boolean): void {
    const { model } = instant, { node, matrix } = model.visuals[visual];
    if (!isShown(instant, node)) return;
    const mesh = meshAt(instant, visual), materials = materialsAt(instant, visual);
    if (mesh.positions.length === 0) return;
    const deformation = deforms(model, visual, mesh) ? deformationAt(instant, visual, mesh) : undefined;
    multiplyInto(placement, 0, instant.matrices, node * 16, matrix, 0);
    const corners = deformation?.extremes ?? meshCorners(mesh);
    if (!this.#place(deformation?.matrix ?? placement, corners, backdrop ? this.backdrops : this.subjects)) return;
    const colored = mesh.colors !== undefined && !model.colors.has(node);
    const groups = mesh.groups?.length ? mesh.groups : wholeMesh(mesh);
    for (const { start, count, material } of groups) {
      const { color, texture } = materials[material] ?? materials[0];
      // A texture may have holes, and another group may be glass: either shows the inside.
      const culled = this.#seenFromOutside && !deformation && !texture && groups.length === 1 && isClosed(mesh);
      this.#add({ mesh, start, count, texture: mesh.uvs && texture, colored, culled, deformation }, color, look);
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
    const { eye, back, mirrored } = this.viewer, distance = dot(subtract(eye, vectorAt(spheres, end - 4)), back);
    this.#seenFromOutside = distance > spheres[end - 1] * 1.01 && !mirrored && isAffine(local) &&
      determinant(local) > 0;
    if (Number.isFinite(spheres[end - 1] + spheres[end - 2] + spheres[end - 3] + spheres[end - 4])) return true;
    spheres.length -= 4;
    return false;
  }

  #add(run: Omit<Batch, "layer" | "instances">, color: Rgba, look: PartStyle): void {
    const alpha = color[3] * (look.ghost ?? 1), glass = alpha < 1 || run.colored && hasSeeThroughVertices(run.mesh);
    if (alpha === 0) return;
    const layer = look.ghost ? "ghost" : look.layer ?? (glass ? "glass" : "solid");
    const shared = layer !== "glass" && !run.deformation;
    let open = this.#open.get(run.mesh);
    if (!open) this.#open.set(run.mesh, open = []);
    const fits = (other: Batch): boolean =>
      other.start === run.start && other.count === run.count && other.layer === layer &&
      other.texture === run.texture &&
      other.colored === run.colored && other.culled === run.culled;
    let batch = shared ? open.find(fits) : undefined;
    if (!batch) {
      this.batches.push(batch = { ...run, layer, instances: [] });
      if (shared) open.push(batch);
    }
    for (let i = 0; i < 16; i++) batch.instances.push(local[i]);
    batch.instances.push(color[0], color[1], color[2], alpha, look.highlighted ? 1 : 0);
  }
}
