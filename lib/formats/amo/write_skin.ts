// Animated OBJ has one way to move a vertex: by joints, from their bind pose. Every visual is put into those terms.
import { IDENTITY, inverse, type Mat4, matrixAt, multiply } from "../../math/matrix.ts";
import { affine, differ, matrixOf, rigidPart } from "../../math/trs.ts";
import { length, subtract, vectorAt } from "../../math/vector.ts";
import { posedMesh, transformedMesh } from "../../mesh/posed_meshes.ts";
import type { Mesh } from "../../model/geometry.ts";
import { type Instant, meshAt, placementAt, worldOf } from "../../pose/instant.ts";
import { keptVisuals } from "../shared/obj_files.ts";
import type { Skeleton } from "../shared/skeleton.ts";
import { vertexInfluences } from "../shared/trs_scene/meshes.ts";

export interface BoundMesh {
  /** In the world, at the bind pose. */
  mesh: Mesh;
  /** Up to four joints with their weights, for a vertex. */
  influences(vertex: number): [joint: number, weight: number][];
}

export class Binding {
  /** Joint i is node i. After those come twins: joints that follow a node exactly, but were bound elsewhere. */
  readonly parents: number[];
  /** Each joint's world matrix in the bind pose. */
  readonly binds: Mat4[] = [];
  readonly meshes: BoundMesh[] = [];
  readonly losses = new Set<string>();

  constructor(readonly rest: Instant, readonly skeleton: Skeleton) {
    const { tree, visuals } = rest.model;
    const kept = keptVisuals(rest.model);
    this.parents = [...tree.parents.subarray(0, tree.size)];
    const skinned = new Map(
      kept.filter((visual) => visuals[visual].skin && meshAt(rest, visual).influences).map((
        visual,
      ) => [visual, this.#skinned(visual)]),
    );
    for (let node = 0; node < tree.size; node++) {
      this.binds[node] ??= multiply(
        this.binds[this.parents[node]] ?? IDENTITY,
        matrixOf(skeleton.reference.locals[node]),
      );
    }
    for (const visual of kept) {
      const { node } = visuals[visual];
      this.meshes.push(
        skinned.get(visual) ?? { mesh: posedMesh(rest, visual, this.#toBind(node)), influences: () => [[node, 1]] },
      );
    }
  }

  /** From the world at rest to the world at the bind pose, for what a node carries. */
  #toBind(node: number): Mat4 {
    return multiply(this.binds[node], inverse(this.skeleton.reference.worlds[node])!, this.skeleton.options.turn);
  }

  #jointBoundAt(node: number, bind: Mat4): number {
    const known = this.binds[node] ??= bind;
    const [here, there] = [known, bind].map((matrix) => vectorAt(matrix, 12));
    if (!differ(known, bind) && length(subtract(here, there)) <= 1e-5 * length(here) + 1e-9) return node;
    this.binds[this.parents.length] = bind;
    return this.parents.push(node) - 1;
  }

  #skinned(visual: number): BoundMesh {
    const { rest, skeleton } = this;
    const { skin, node } = rest.model.visuals[visual];
    const mesh = meshAt(rest, visual);
    const inverseBinds = Array.from(skin!.joints, (_, i) => affine(matrixAt(skin!.inverseBinds, i)));
    // The mesh is written where its first joint holds it at rest, and the others' bind matrices follow from that.
    const place = multiply(skeleton.options.turn, affine(worldOf(rest, skin!.joints[0])), inverseBinds[0]);
    const joints = Array.from(skin!.joints, (joint, i) => {
      const bind = multiply(place, inverse(multiply(skeleton.residuals[joint], inverseBinds[i])) ?? IDENTITY);
      const rigid = rigidPart(bind);
      if (differ(bind, rigid, 1e-4)) this.losses.add("scale in a skin's bind pose");
      return this.#jointBoundAt(joint, rigid);
    });
    const lists = Array.from(
      { length: mesh.positions.length / 3 },
      (_, vertex) => vertexInfluences(mesh.influences!, vertex, joints.length),
    );
    if (lists.some((list) => list.length > 4)) {
      this.losses.add("more than four joints for a vertex (the heaviest stay)");
    }
    if (lists.some(([[joint]]) => joint === joints.length)) {
      const toNode = multiply(
        inverse(skeleton.reference.worlds[node])!,
        skeleton.options.turn,
        placementAt(rest, visual),
      );
      joints.push(this.#jointBoundAt(node, rigidPart(multiply(place, inverse(toNode) ?? IDENTITY))));
    }
    const influences = (vertex: number): [number, number][] => {
      const heaviest = lists[vertex].slice(0, 4);
      const total = heaviest.reduce((sum, [, weight]) => sum + weight, 0);
      return heaviest.map(([joint, weight]) => [joints[joint], weight / total]);
    };
    return { mesh: transformedMesh(mesh, place), influences };
  }
}
