import { transformPoint } from "../../math/matrix.ts";
import { vectorAt } from "../../math/vector.ts";
import { type Bounds, boundsOf } from "../../mesh/bounds.ts";
import { verticesAt } from "../../mesh/vertices.ts";
import type { Mesh } from "../../model/geometry.ts";
import type { Model } from "../../model/model.ts";
import { type Instant, instantAt, isShown, meshAt, placementAt } from "../../pose/instant.ts";
import { TriangleTree } from "./bvh.ts";
import { CONTACT_SIZE, type ContactQuery, type Contacts, type Obstacle } from "./contacts.ts";
import { OFFSET } from "./triangle.ts";

// In tolerances: contact starts this far outside a surface, and cloth is found this deep inside a solid.
const BAND = 2;
const DEPTH = 4;

/** The share of a vertex's depth in the margin, up to one tolerance, that a step pushes out. */
const RECOVERY = 0.1;

interface Part {
  mesh: Mesh;
  tree: TriangleTree;
  /** World positions at `time`, kept from the step before. */
  ahead?: Float32Array;
  time?: number;
}

/**
 * The visuals of an animated model as one solid. Unlike ProjectiveFriction's meshes it uses the gap: cloth comes to
 * rest at the tolerance, and is pushed back out if a limb overtakes it. Where parts overlap, the deepest counts.
 */
export class ActorObstacle implements Obstacle {
  readonly #parts = new Map<number, Part>();
  #now?: Instant;
  #next?: Instant;
  /** For each free vertex: its least signed distance so far, and that contact. */
  #gaps = new Float64Array(0);
  #found = new Float64Array(0);

  constructor(
    readonly model: Model,
    readonly visuals: number[],
    readonly material: number,
    readonly tolerance: number,
  ) {}

  touch(probe: ContactQuery, contacts: Contacts): void {
    const { free, time, step } = probe;
    const { model, tolerance } = this;
    if (this.#gaps.length !== free.length) {
      this.#gaps = new Float64Array(free.length);
      this.#found = new Float64Array(CONTACT_SIZE * free.length);
    }
    const gaps = this.#gaps.fill(BAND * tolerance);
    const found = this.#found;
    const cloth = boundsOf(probe.positions)!;
    const now = this.#now = instantAt(model, time, this.#now);
    const next = this.#next = instantAt(model, time + step, this.#next);
    for (const visual of this.visuals) {
      const mesh = meshAt(now, visual);
      if (mesh.triangles.length === 0 || !isShown(now, model.visuals[visual].node)) continue;
      let part = this.#parts.get(visual);
      // The tree is shaped by the mesh at rest, so that it is the same wherever a run is resumed.
      if (part?.mesh !== mesh) {
        this.#parts.set(visual, part = { mesh, tree: new TriangleTree(mesh.positions, mesh.triangles) });
      }
      const points = part.time === time ? part.ahead! : verticesAt(now, visual);
      const lasts = meshAt(next, visual) === mesh;
      const shown = isShown(next, model.visuals[visual].node);
      part.ahead = !shown ? points : lasts ? verticesAt(next, visual) : placed(mesh, next, visual);
      part.time = shown && lasts ? next.time : undefined;
      if (!overlap(boundsOf(points), cloth, DEPTH * tolerance)) continue;
      part.tree.points.set(points);
      part.tree.refit();
      this.#touchPart(part, probe);
    }
    for (let n = 0, at = 0; n < free.length; n++, at += CONTACT_SIZE) {
      if (gaps[n] >= BAND * tolerance) continue;
      const depth = tolerance - gaps[n];
      const lift = (depth < 0 ? depth : RECOVERY * Math.min(depth, tolerance)) / step;
      const x = found[at];
      const y = found[at + 1];
      const z = found[at + 2];
      const wx = found[at + 3] + lift * x;
      const wy = found[at + 4] + lift * y;
      const wz = found[at + 5] + lift * z;
      contacts.add(free[n], this.material, x, y, z, wx, wy, wz);
    }
  }

  #touchPart({ mesh, tree, ahead }: Part, { positions, free, step }: ContactQuery): void {
    const { hit, normal } = tree;
    const gaps = this.#gaps;
    const found = this.#found;
    const outward = orientation(tree.points, mesh.triangles);
    const reach = (outward === 0 ? BAND : DEPTH) * this.tolerance;
    for (let n = 0; n < free.length; n++) {
      const distance = tree.nearest(positions, 3 * free[n], reach);
      if (distance === Infinity) continue;
      const height = outward * (hit[OFFSET] * normal[0] + hit[OFFSET + 1] * normal[1] + hit[OFFSET + 2] * normal[2]);
      // Beside the rim of a hole, a point is behind the surface's plane without being inside.
      const gap = height < -0.5 * distance ? -distance : distance;
      if (gap >= gaps[n]) continue;
      gaps[n] = gap;
      for (let axis = 0, at = CONTACT_SIZE * n; axis < 3; axis++) {
        found[at + axis] = distance > 1e-6 * reach ? hit[OFFSET + axis] / gap : (outward || 1) * normal[axis];
        found[at + 3 + axis] = (tree.blend(ahead!, axis) - tree.blend(tree.points, axis)) / step;
      }
    }
  }
}

/** A mesh that is made anew for the next pose, moved there rigidly. */
function placed({ positions }: Mesh, instant: Instant, visual: number): Float32Array {
  const matrix = placementAt(instant, visual);
  const out = new Float32Array(positions.length);
  for (let i = 0; i < out.length; i += 3) out.set(transformPoint(matrix, vectorAt(positions, i)), i);
  return out;
}

function overlap(a: Bounds | undefined, b: Bounds, margin: number): boolean {
  return !!a && [0, 1, 2].every((axis) => a.min[axis] - margin <= b.max[axis] && b.min[axis] <= a.max[axis] + margin);
}

/** 1 if a mesh encloses a solid with its normals outward, -1 if inward, and 0 for a sheet, which has two outsides. */
function orientation(points: Float64Array, triangles: Uint32Array): number {
  const origin = 3 * triangles[0];
  let x = 0;
  let y = 0;
  let z = 0;
  let area = 0;
  let volume = 0;
  for (let t = 0; t < triangles.length; t += 3) {
    const a = 3 * triangles[t];
    const b = 3 * triangles[t + 1];
    const c = 3 * triangles[t + 2];
    const ux = points[b] - points[a];
    const uy = points[b + 1] - points[a + 1];
    const uz = points[b + 2] - points[a + 2];
    const vx = points[c] - points[a];
    const vy = points[c + 1] - points[a + 1];
    const vz = points[c + 2] - points[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    x += nx, y += ny, z += nz, area += Math.sqrt(nx * nx + ny * ny + nz * nz);
    volume += nx * (points[a] - points[origin]) + ny * (points[a + 1] - points[origin + 1]) +
      nz * (points[a + 2] - points[origin + 2]);
  }
  // The normals of a closed surface add up to nothing; so do those of a sheet with faces on both sides.
  const closed = Math.sqrt(x * x + y * y + z * z) < 0.2 * area && Math.abs(volume) > 1e-4 * area * Math.sqrt(area);
  return closed ? Math.sign(volume) : 0;
}
