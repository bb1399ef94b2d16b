// Evaluates a region's booleans into a mesh.
import { quote } from "../../../base/errors.ts";
import { checkLimit } from "../../../base/limits.ts";
import type { Manifold, ManifoldToplevel } from "../../../deps/manifold.ts";
import { matrixAt } from "../../../math/matrix.ts";
import { add, length, scaled, subtract, type Vec3 } from "../../../math/vector.ts";
import type { Bounds } from "../../../mesh/bounds.ts";
import type { Mesh } from "../../../model/geometry.ts";
import type { ScriptSource } from "../commands.ts";
import { block, movedHalfSpace } from "../solids/faceted.ts";
import { offsetSurface, type Surface, transformed, welded, withConsistentWinding } from "../solids/surface.ts";
import { clearanceSteps } from "./clearance.ts";
import {
  boxOfBooleans,
  boxOfSurface,
  type CsgTree,
  EVERYWHERE,
  isBounded,
  meshed,
  movedBox,
  overlap,
  termsOf,
} from "./csg_tree.ts";
import type { Booleans } from "./objects.ts";

export interface EvaluationContext {
  source: ScriptSource;
  /** Started only for a database that has booleans. */
  kernel?: ManifoldToplevel;
  /** How far a solid with no end is meshed, in the region's coordinates. */
  horizon(): { centre: Vec3; radius: number };
}

/**
 * People cut a hole with a tool exactly as long as the part, and rt drops the skin that rounding leaves across it. So
 * what is subtracted grows by this share of its largest coordinate, a few steps of a 32-bit float.
 */
const CLEARANCE = 5e-7;

/**
 * In a region with more vertices than this, the terms of the top union are evaluated apart and laid together. That
 * looks the same, and spares the kernel, which needs a kilobyte for each vertex.
 */
const MOST_FUSED_VERTICES = 100_000;

/** Beyond this a coordinate does not fit a 32-bit float. */
const FARTHEST = 1e37;

function meshOf({ points, triangles }: Surface): Mesh {
  const positions = new Float32Array(points.length * 3);
  points.forEach((point, i) => positions.set(point, i * 3));
  return { positions, triangles: Uint32Array.from(triangles) };
}

function joined(meshes: Mesh[]): Mesh {
  if (meshes.length === 1) return meshes[0];
  const total = (part: "positions" | "triangles"): number => meshes.reduce((sum, mesh) => sum + mesh[part].length, 0);
  const positions = new Float32Array(total("positions"));
  const triangles = new Uint32Array(total("triangles"));
  let vertices = 0;
  let corners = 0;
  for (const mesh of meshes) {
    positions.set(mesh.positions, vertices * 3);
    triangles.set(mesh.triangles.map((index) => index + vertices), corners);
    vertices += mesh.positions.length / 3;
    corners += mesh.triangles.length;
  }
  return { positions, triangles };
}

class Evaluation implements Disposable {
  /** Surfaces that are drawn as they are. */
  readonly #uncut: Mesh[] = [];
  /** WebAssembly's memory is not collected. */
  readonly #made: Manifold[] = [];
  readonly #boxes = new Map<number, Bounds | undefined>();
  /** For each leaf, how many times `CLEARANCE` it grows by. */
  #steps = new Map<number, number>();
  #vertices = 0;

  constructor(readonly csgTree: CsgTree, readonly matrices: Float64Array, readonly context: EvaluationContext) {}

  mesh(booleans: Booleans): Mesh {
    const box = this.#box(booleans);
    if (!box) return joined([]);
    if (typeof booleans === "number") return meshOf(this.#surface(booleans, box));
    this.#steps = clearanceSteps(booleans, (leaf) => this.#shapeKey(leaf));
    const solid = this.#solid(booleans, box, 0)?.getMesh();
    return joined([...solid ? [{ positions: solid.vertProperties, triangles: solid.triVerts }] : [], ...this.#uncut]);
  }

  [Symbol.dispose](): void {
    for (const solid of this.#made) solid.delete();
  }

  #leafBox(leaf: number): Bounds | undefined {
    const { primitive: { shape, name, line } } = this.csgTree.leaves[leaf];
    const matrix = matrixAt(this.matrices, leaf);
    if (!shape || matrix[15] === 0) return undefined;
    if ("normal" in shape) return EVERYWHERE;
    const own = meshed(shape, this.csgTree.segments).box;
    const box = own && movedBox(own, matrix);
    if (box && length(box.min) < FARTHEST && length(box.max) < FARTHEST) return box;
    const message = `${quote(name)} has no shape that can be drawn. Check its numbers.`;
    this.context.source.warnTwiceAtMost(message, line, "no shape");
    return undefined;
  }

  #box(booleans: Booleans): Bounds | undefined {
    return boxOfBooleans(booleans, (leaf) => {
      if (!this.#boxes.has(leaf)) this.#boxes.set(leaf, this.#leafBox(leaf));
      return this.#boxes.get(leaf);
    });
  }

  /** A copy of a primitive may have another name, so it is known by its kind and its box. */
  #shapeKey(leaf: number): string {
    const { kind, name } = this.csgTree.leaves[leaf].primitive;
    const box = this.#box(leaf);
    return isBounded(box) ? `${kind} ${box.min.map(Math.fround)} ${box.max.map(Math.fround)}` : name;
  }

  /** A half-space becomes a block that covers `within`, the only place where it matters. */
  #surface(leaf: number, within: Bounds): Surface {
    const { leaves, segments } = this.csgTree;
    const shape = leaves[leaf].primitive.shape!;
    const matrix = matrixAt(this.matrices, leaf);
    if (!("normal" in shape)) return transformed(meshed(shape, segments).surface, matrix);
    const { centre, radius } = isBounded(within)
      ? { centre: scaled(add(within.min, within.max), 0.5), radius: length(subtract(within.max, within.min)) }
      : this.context.horizon();
    return block(movedHalfSpace(shape, matrix), centre, radius, { slab: leaves.length === 1 });
  }

  /** `cuts` counts the subtractions that this operand is on the right of. */
  #solid(booleans: Booleans, within: Bounds, cuts: number): Manifold | undefined {
    const reach = overlap(this.#box(booleans), within);
    if (!reach) return undefined;
    if (typeof booleans === "number") return this.#primitive(booleans, within, cuts);
    const { operator } = booleans;
    const cutting = operator === "difference";
    const operands = operator === "union" ? termsOf(booleans) : booleans.operands;
    const solids = operands.map((operand, i) =>
      this.#solid(operand, operator === "union" ? within : reach, cutting && i > 0 ? cuts + 1 : cuts)
    );
    const present = solids.filter((solid) => solid !== undefined);
    if (cutting ? !solids[0] : operator === "intersection" && present.length < solids.length) return undefined;
    return present.length < 2 ? present[0] : this.#keep(this.context.kernel!.Manifold[operator](present));
  }

  #primitive(leaf: number, within: Bounds, cuts: number): Manifold | undefined {
    const { name, line, shape } = this.csgTree.leaves[leaf].primitive;
    const { kernel, source } = this.context;
    let surface = this.#surface(leaf, within);
    this.#vertices += surface.points.length;
    checkLimit("booleanVertices", this.#vertices, { file: source.file, line });
    if (shape && "loose" in shape) surface = withConsistentWinding(welded(surface));
    if (cuts > 0) {
      const { min, max } = boxOfSurface(surface) ?? within;
      const largest = Math.max(...[...min, ...max].map(Math.abs));
      surface = offsetSurface(surface, this.#steps.get(leaf)! * CLEARANCE * largest);
    }
    const mesh = meshOf(surface);
    try {
      const input = new kernel!.Mesh({ numProp: 3, vertProperties: mesh.positions, triVerts: mesh.triangles });
      return this.#keep(new kernel!.Manifold(input));
    } catch {
      const outcome = cuts > 0 ? "it cuts nothing" : "it is drawn whole";
      const message = `${quote(name)} is not a closed solid, so in ${quote(this.csgTree.name)} ${outcome}.`;
      source.warnTwiceAtMost(message, line, outcome);
      if (cuts === 0) this.#uncut.push(mesh);
      return undefined;
    }
  }

  #keep(solid: Manifold): Manifold {
    this.#made.push(solid);
    return solid;
  }
}

/** `matrices` place each of the tree's leaves in the region. */
export function evaluate(csgTree: CsgTree, matrices: Float64Array, context: EvaluationContext): Mesh {
  const { booleans, leaves, segments } = csgTree;
  let vertices = 0;
  for (const { primitive: { shape, line } } of leaves) {
    if (shape && "surface" in shape) vertices += meshed(shape, segments).surface.points.length;
    checkLimit("vertices", vertices, { file: context.source.file, line });
  }
  return joined((vertices > MOST_FUSED_VERTICES ? termsOf(booleans) : [booleans]).map((term) => {
    using evaluation = new Evaluation(csgTree, matrices, context);
    return evaluation.mesh(term);
  }));
}
