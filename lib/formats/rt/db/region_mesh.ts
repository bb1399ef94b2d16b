// Decides when a region must be evaluated again: only when its primitives have moved against each other.
import { inverse, matrixAt, multiplyInto, rescaleInPlace } from "../../../math/matrix.ts";
import type { Mesh, MeshMaker } from "../../../model/geometry.ts";
import type { CsgTree } from "./csg_tree.ts";
import { evaluate, type EvaluationContext } from "./evaluate.ts";

/** The matrices of a region's primitives in its own coordinates, and the mesh that they give. */
interface Arrangement {
  matrices: Float64Array;
  mesh?: Mesh;
}

/** Undefined if the region is squashed flat, so that nothing can be told about its inside. */
function arrangementOf({ leaves }: CsgTree, world: Float64Array, node: number): Arrangement | undefined {
  const back = inverse(matrixAt(world, node));
  const matrices = new Float64Array(leaves.length * 16);
  if (!back) return undefined;
  leaves.forEach(({ offset }, leaf) => {
    multiplyInto(matrices, leaf * 16, back, 0, world, (node + offset) * 16);
    if (world[(node + offset) * 16 + 15] === 0) matrices[leaf * 16 + 15] = 0;
  });
  return { matrices };
}

/** Allows for the rounding that dividing out the region's own matrix leaves, which grows with its `distance`. */
function isSame(a: Float64Array, b: Float64Array, distance: number): boolean {
  for (let i = 0; i < a.length; i++) {
    if (!(Math.abs(a[i] - b[i]) <= 1e-11 * (1 + Math.abs(a[i]) + (i % 16 >= 12 ? distance : 0)))) return false;
  }
  return true;
}

/** What the instances of one region share. */
export class RegionMeshes {
  #csgTree?: CsgTree;
  #rest?: Arrangement;
  #latest?: Arrangement;

  /** `rest` gives the world matrices with no anim, among which `node` is the first instance. */
  constructor(
    readonly makeRecipe: () => CsgTree,
    readonly at: { node: number; rest(): Float64Array },
    readonly context: EvaluationContext,
  ) {}

  get csgTree(): CsgTree {
    return this.#csgTree ??= this.makeRecipe();
  }

  /** For one instance, which remembers its own last mesh. */
  maker(): MeshMaker {
    let own: Arrangement | undefined;
    return (world, node, factor = 1) => {
      const { csgTree } = this;
      const rest = this.#rest ??= arrangementOf(csgTree, this.at.rest(), this.at.node) ??
        { matrices: new Float64Array(csgTree.leaves.length * 16) };
      const now = arrangementOf(csgTree, world, node) ?? rest;
      if (now !== rest && factor !== 1) rescaleInPlace(now.matrices, 1 / factor);
      const distance = Math.hypot(world[node * 16 + 12], world[node * 16 + 13], world[node * 16 + 14]) / factor;
      own = [rest, own, this.#latest].find((known) => known && isSame(known.matrices, now.matrices, distance)) ??
        (this.#latest = now);
      return own.mesh ??= evaluate(csgTree, own.matrices, this.context);
    };
  }
}
