// Reduces a pose to its outline: the few points of its approximate convex hull, as xyz triples in the world.
import { originOf, transformPoint } from "../../math/matrix.ts";
import type { Vec3 } from "../../math/vector.ts";
import { drawnPositions } from "../../mesh/drawn_vertices.ts";
import { hullOf, meshCorners, meshHull, pushTransformed } from "../../mesh/hull.ts";
import { deforms, verticesAt } from "../../mesh/vertices.ts";
import { bareBones } from "../../model/bones.ts";
import type { Mesh } from "../../model/geometry.ts";
import { type Instant, isShown, meshAt, placementAt, pointAt, worldOf } from "../../pose/instant.ts";
import { backdropsAmong, isHollow, type Sky } from "./backdrops.ts";

/** Among more visuals than this, a box around each is close enough. */
const MANY_VISUALS = 500;
/** About how many points the hull of a rigid mesh has. */
const HULL_POINTS = 50;

/** Outlines the poses of one model. */
export class OutlineSampler {
  /** The visuals that outlines leave out. */
  readonly backdrops: Set<number>;
  /** The sky among them. */
  readonly sky?: Sky;
  /** About how many points one outline has to transform. */
  readonly pointsPerPose: number;
  /** Each visual's mesh when it was first seen. */
  readonly #meshes: (Mesh | undefined)[];

  /** `axes` are the model's left, up and front. */
  constructor(first: Instant, axes: Vec3[]) {
    const { model } = first;
    this.#meshes = model.visuals.map(({ node }, visual) => isShown(first, node) ? meshAt(first, visual) : undefined);

    // Estimate the work. A mesh that deforms needs all of its vertices, and a rigid one only its hull.
    const rigid: number[] = [];
    this.pointsPerPose = model.tree.size;
    for (const [visual, mesh] of this.#meshes.entries()) {
      const isDeforming = mesh && deforms(model, visual, mesh);
      this.pointsPerPose += isDeforming ? mesh.positions.length / 3 : HULL_POINTS;
      if (mesh && !isDeforming) rigid.push(visual);
    }

    // Find the backdrops in the first pose.
    const outlines = this.#meshes.map((_, visual) => {
      const points: number[] = [];
      this.#pushVisual(points, first, visual, false);
      return points;
    });
    const isOpaqueShell = (visual: number): boolean =>
      model.visuals[visual].materials.every(({ color }) => color[3] === 1) && isHollow(this.#meshes[visual]!);
    const { backdrops, sky } = backdropsAmong(outlines, { rigid, isOpaqueShell }, axes);
    this.backdrops = backdrops;
    this.sky = sky;
  }

  /** The outline of all that is drawn. Unless asked to `remesh`, it takes the meshes of the first pose. */
  outline(instant: Instant, { remesh = true } = {}): number[] {
    const { model } = instant;
    const points: number[] = [];
    for (const visual of model.visuals.keys()) {
      if (!this.backdrops.has(visual)) this.#pushVisual(points, instant, visual, remesh);
    }
    for (const node of bareBones(model).joints) {
      if (isShown(instant, node)) points.push(...originOf(worldOf(instant, node)));
    }
    for (const [point, { node }] of model.points.entries()) {
      if (isShown(instant, node)) points.push(...pointAt(instant, point));
    }
    for (const { node, positions } of model.lines) {
      if (!isShown(instant, node)) continue;
      for (const position of positions) points.push(...transformPoint(worldOf(instant, node), position));
    }
    for (const { node, point } of model.labels) {
      if (point === undefined && isShown(instant, node)) points.push(...originOf(worldOf(instant, node)));
    }
    return hullOf(points);
  }

  #pushVisual(out: number[], instant: Instant, visual: number, remesh: boolean): void {
    if (!isShown(instant, instant.model.visuals[visual].node)) return;
    const mesh = remesh ? meshAt(instant, visual) : this.#firstMesh(instant, visual);
    if (deforms(instant.model, visual, mesh)) {
      out.push(...hullOf(drawnPositions(mesh, verticesAt(instant, visual))));
    } else {
      const outline = this.#meshes.length > MANY_VISUALS ? meshCorners(mesh) : meshHull(mesh);
      pushTransformed(out, outline, placementAt(instant, visual));
    }
  }

  #firstMesh(instant: Instant, visual: number): Mesh {
    this.#meshes[visual] ??= meshAt(instant, visual);
    return this.#meshes[visual];
  }
}
