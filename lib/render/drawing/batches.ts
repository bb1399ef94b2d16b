// Gathers a picture's meshes into batches, so that the instances of one mesh share a draw call.
import { cached } from "../../base/cached.ts";
import { determinant, isAffine, type Mat4, multiplyInto, transformPoint } from "../../math/matrix.ts";
import { dot, subtract, type Vec3, vectorAt } from "../../math/vector.ts";
import { isClosed } from "../../mesh/closed.ts";
import { meshCorners } from "../../mesh/hull.ts";
import { hasTransparentVertices } from "../../mesh/vertex_colors.ts";
import { deforms } from "../../mesh/vertices.ts";
import type { Rgba } from "../../model/color.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { Material, Texture } from "../../model/material.ts";
import { type Instant, isShown, materialsAt, meshAt } from "../../pose/instant.ts";
import { centreOf } from "./centres.ts";
import { type Deformation, deformationAt } from "./deformation.ts";
import { type Shading, shadingOf } from "./shading.ts";
import { isMirrored } from "./sides.ts";
import type { DrawingSpace } from "./space.ts";

/**
 * In the order of drawing: opaque surfaces ("solid"); arrows, which show faintly where they are hidden; transparent
 * surfaces ("glass"); earlier poses ("ghost"); and what shows through everything ("front").
 */
export type RenderLayer = "solid" | "arrow" | "glass" | "ghost" | "front";

/** A range of one mesh's triangles, and its instances. The order of its keys is fingerprinted: see `Drawing`. */
export interface Batch {
  mesh: Mesh;
  /** The first triangle. */
  start: number;
  /** The number of triangles. */
  count: number;
  layer: RenderLayer;
  texture?: Texture;
  /** Whether the mesh's vertex colours count. */
  colored: boolean;
  /** Whether the back faces can be culled. */
  culled: boolean;
  deformation?: Deformation;
  /** For a material that the plain shader cannot show. It takes the place of `texture`. */
  shading?: Shading;
  /** For a single-sided material: the triangles that are not drawn, by their winding on the screen. */
  hiddenSide?: "back" | "front";
  /** For a transparent batch whose triangles are drawn from back to front: the direction to the eye, in the mesh. */
  sortAxis?: Vec3;
  /** For each instance: a column-major matrix into drawing space (16), RGBA (4), and 1 if it is highlighted, else 0. */
  instances: number[];
}

export const INSTANCE_FLOATS = 21;
/** Where the matrix's translation lies among an instance's floats. */
export const INSTANCE_POSITION = 12;
/** Where the colour's alpha lies among them. */
export const INSTANCE_ALPHA = 19;

/** Where the highest corner lies in the result of `cornersOf`. The lowest is at 0. */
const HIGHEST_CORNER = 21;

export interface InstanceStyle {
  /** The opacity of a ghost, from 0 to 1. */
  ghost?: number;
  layer?: "arrow" | "front";
  highlighted?: boolean;
}

/** The camera, in drawing space. */
interface Viewpoint {
  eye: Vec3;
  /** The unit vector from the target to the eye. */
  back: Vec3;
  mirrored?: boolean;
}

/** What the instances of a batch have in common, besides their layer. */
type Surface = Omit<Batch, "layer" | "instances">;

const wholeMesh = cached((mesh: Mesh) => [{ start: 0, count: mesh.triangles.length / 3, material: 0 }]);

/** Scratch matrices for the instance that is being added: from its mesh to the world, and to drawing space. */
const worldMatrix = new Float64Array(16);
const instanceMatrix = new Float64Array(16);

/** Sets `instanceMatrix` from a matrix into the world. Its bottom-right entry becomes 1, unless that is 0. */
function setInstanceMatrix(toWorld: Mat4, { origin, unit }: DrawingSpace): void {
  const divisor = toWorld[15] || 1;
  for (let column = 0; column < 16; column += 4) {
    const w = toWorld[column + 3];
    for (let row = 0; row < 3; row++) {
      instanceMatrix[column + row] = (toWorld[column + row] - origin[row] * w) / unit / divisor;
    }
    instanceMatrix[column + 3] = w / divisor;
  }
}

/** Appends xyz and radius of a sphere around a box, which is given by its corners and transformed by `m`. */
function pushBoundingSphere(spheres: number[], corners: number[], m: Mat4): void {
  // The box's centre and half sides.
  const x = (corners[0] + corners[HIGHEST_CORNER]) / 2;
  const y = (corners[1] + corners[HIGHEST_CORNER + 1]) / 2;
  const z = (corners[2] + corners[HIGHEST_CORNER + 2]) / 2;
  const halfX = corners[HIGHEST_CORNER] - x;
  const halfY = corners[HIGHEST_CORNER + 1] - y;
  const halfZ = corners[HIGHEST_CORNER + 2] - z;

  // Transform the centre, and add up how far the box reaches from it along each axis.
  const w = m[3] * x + m[7] * y + m[11] * z + m[15];
  let radiusSquared = 0;
  for (let row = 0; row < 3; row++) {
    spheres.push((m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row]) / w);
    const reach = Math.abs(m[row] * halfX) + Math.abs(m[4 + row] * halfY) + Math.abs(m[8 + row] * halfZ);
    radiusSquared += reach * reach;
  }
  spheres.push(Math.sqrt(radiusSquared) / Math.abs(w));
}

function layerOf(style: InstanceStyle, transparent: boolean): RenderLayer {
  if (style.ghost) return "ghost";
  if (style.layer) return style.layer;
  return transparent ? "glass" : "solid";
}

/** Whether a surface lets light through, whatever the opacity of its colour. */
function hasTransparentParts({ mesh, colored, shading }: Surface): boolean {
  if (shading && shading.alphaMode !== "blend") return false;
  return shading?.textures[0] !== undefined || (colored && hasTransparentVertices(mesh));
}

function canJoin(batch: Batch, surface: Surface, layer: RenderLayer): boolean {
  return batch.start === surface.start && batch.count === surface.count && batch.layer === layer &&
    batch.texture === surface.texture && batch.colored === surface.colored && batch.culled === surface.culled &&
    batch.shading === surface.shading && batch.hiddenSide === surface.hiddenSide;
}

/** Collects the batches of one picture, and a bounding sphere for each instance. */
export class Batcher {
  readonly batches: Batch[] = [];
  /** In drawing space, xyz and radius for each instance that is not a backdrop. */
  readonly foregroundSpheres: number[] = [];
  /** The same for floors, walls and skies. */
  readonly backdropSpheres: number[] = [];
  /** In drawing space, the middle of each transparent batch whose material has `pbr`. */
  readonly centres = new Map<Batch, Vec3>();
  /** For each mesh, the batches that more instances may join. */
  readonly #shared = new Map<Mesh, Batch[]>();
  /** Whether the instance that was placed last is the right way out, and wholly in front of the eye. */
  #seenFromOutside = false;

  constructor(readonly space: DrawingSpace, readonly viewpoint: Viewpoint) {}

  /** Adds a closed mesh of one colour, such as an arrow's head. `matrix` takes it into the world. */
  addShape(mesh: Mesh, matrix: Mat4, color: Rgba, style: InstanceStyle = {}): void {
    if (!this.#place(matrix, meshCorners(mesh), this.foregroundSpheres)) return;
    const surface = { mesh, start: 0, count: mesh.triangles.length / 3, colored: false, culled: this.#seenFromOutside };
    this.#addInstance(surface, color, style);
  }

  addVisual(instant: Instant, visual: number, style: InstanceStyle, isBackdrop: boolean): void {
    const { model } = instant;
    const { node, matrix } = model.visuals[visual];
    if (!isShown(instant, node)) return;
    const mesh = meshAt(instant, visual);
    const materials = materialsAt(instant, visual);
    if (mesh.positions.length === 0) return;

    // Place the mesh: its frame's world matrix times the visual's own. A deformation brings its own matrix and box.
    const deformation = deforms(model, visual, mesh) ? deformationAt(instant, visual, mesh) : undefined;
    multiplyInto(worldMatrix, 0, instant.matrices, node * 16, matrix, 0);
    const corners = deformation?.extremes ?? meshCorners(mesh);
    const spheres = isBackdrop ? this.backdropSpheres : this.foregroundSpheres;
    if (!this.#place(deformation?.matrix ?? worldMatrix, corners, spheres)) return;

    // Add an instance for each group of triangles that has its own material.
    const colored = mesh.colors !== undefined && !model.colors.has(node);
    const groups = mesh.groups?.length ? mesh.groups : wholeMesh(mesh);
    for (const { start, count, material } of groups) {
      const own = materials[material] ?? materials[0];
      const { color, texture } = own;
      // A texture may have holes, and another group may be transparent: either shows the inside.
      const culled = this.#seenFromOutside && !deformation && !texture && groups.length === 1 && isClosed(mesh);
      const surface = { mesh, start, count, texture: mesh.uvs && texture, colored, culled, deformation };
      if (own.pbr) this.#addPbrInstance(surface, own, style, isMirrored(instant, visual, worldMatrix));
      else this.#addInstance(surface, color, style);
    }
  }

  /** Adds an instance whose material says more than a colour and a texture. */
  #addPbrInstance(surface: Surface, material: Material, style: InstanceStyle, mirrored: boolean): void {
    const { color, pbr } = material;
    const shading = shadingOf(material, surface.mesh);
    if (shading) {
      surface.shading = shading;
      surface.texture = undefined;
      // Holes show the inside.
      surface.culled &&= shading.alphaMode !== "mask";
    }

    // A closed and opaque mesh may be culled already.
    const isSolid = layerOf(style, color[3] < 1 || hasTransparentParts(surface)) === "solid";
    if (!pbr!.doubleSided && !(surface.culled && isSolid)) {
      surface.hiddenSide = mirrored === Boolean(this.viewpoint.mirrored) ? "back" : "front";
    }

    // The meshes of a glTF file often share one origin, so transparent ones are sorted by their middles.
    const batch = this.#addInstance(surface, color, style);
    if (batch?.layer !== "glass") return;
    this.centres.set(
      batch,
      transformPoint(instanceMatrix, centreOf(surface.mesh, surface, surface.deformation?.extremes)),
    );
    if (shading && !surface.deformation) {
      batch.sortAxis = [0, 4, 8].map((column) => dot(vectorAt(instanceMatrix, column), this.viewpoint.back)) as Vec3;
    }
  }

  /** Sets the matrix of the next instances, and appends their bounding sphere. False if that is not finite. */
  #place(toWorld: Mat4, corners: number[], spheres: number[]): boolean {
    setInstanceMatrix(toWorld, this.space);
    const at = spheres.length;
    pushBoundingSphere(spheres, corners, instanceMatrix);
    const radius = spheres[at + 3];
    if (!Number.isFinite(radius + spheres[at + 2] + spheres[at + 1] + spheres[at])) {
      spheres.length = at;
      return false;
    }

    // Back faces may show if the eye is inside the mesh, or if the camera or the matrix mirrors it.
    const { eye, back, mirrored } = this.viewpoint;
    const depth = dot(subtract(eye, vectorAt(spheres, at)), back);
    const isInFront = depth > radius * 1.01;
    this.#seenFromOutside = isInFront && !mirrored && isAffine(instanceMatrix) && determinant(instanceMatrix) > 0;
    return true;
  }

  /** Returns the batch that the instance has joined, or undefined if it is invisible. */
  #addInstance(surface: Surface, color: Rgba, style: InstanceStyle): Batch | undefined {
    const alpha = color[3] * (style.ghost ?? 1);
    if (alpha === 0) return undefined;
    const transparent = alpha < 1 || hasTransparentParts(surface);
    const batch = this.#batchFor(surface, layerOf(style, transparent));
    const { instances } = batch;
    for (let i = 0; i < 16; i++) instances.push(instanceMatrix[i]);
    instances.push(color[0], color[1], color[2], alpha, style.highlighted ? 1 : 0);
    return batch;
  }

  #batchFor(surface: Surface, layer: RenderLayer): Batch {
    // Transparent instances are sorted one by one, and a deformed one has its own vertices: neither shares a batch.
    if (layer === "glass" || surface.deformation) return this.#newBatch(surface, layer);

    let candidates = this.#shared.get(surface.mesh);
    if (!candidates) {
      candidates = [];
      this.#shared.set(surface.mesh, candidates);
    }
    for (const batch of candidates) {
      if (canJoin(batch, surface, layer)) return batch;
    }
    const batch = this.#newBatch(surface, layer);
    candidates.push(batch);
    return batch;
  }

  #newBatch(surface: Surface, layer: RenderLayer): Batch {
    const batch = { ...surface, layer, instances: [] };
    this.batches.push(batch);
    return batch;
  }
}
