// Expands a database's objects into a model: a node for each path, and a visual for each region.
import { ArcstackError, type Place, quote } from "../../../base/errors.ts";
import { checkLimit } from "../../../base/limits.ts";
import { suggestion } from "../../../base/suggestions.ts";
import type { ManifoldToplevel } from "../../../deps/manifold.ts";
import { IDENTITY, inverse, type Mat4, matrixAt, multiplyInto, transformPoint } from "../../../math/matrix.ts";
import { add, length, scaled, subtract, type Vec3 } from "../../../math/vector.ts";
import { type Bounds, unionOfBounds } from "../../../mesh/bounds.ts";
import type { Rgba } from "../../../model/color.ts";
import { createVisual, type Model } from "../../../model/model.ts";
import { WORLD } from "../../../model/tree.ts";
import { type Appearance, colorOf, inheritAppearance } from "../appearance.ts";
import { boxOfRegion, type CsgTree, isBounded } from "./csg_tree.ts";
import { Expansions } from "./expansion.ts";
import {
  type Booleans,
  type Combination,
  type Database,
  type DatabaseObject,
  isCombination,
  NOTHING,
} from "./objects.ts";
import { RegionMeshes } from "./region_mesh.ts";

/** A subtraction or intersection above a region, which acts on it as on every region in its first operand. */
interface Cut {
  booleans: Exclude<Booleans, number>;
  /** The node of the combination that it stands in. */
  node: number;
  /** The nodes of the other operands, here and in the outer cuts. */
  size: number;
  outer?: Cut;
}

export class Assembly {
  /** Whether the user named the objects to load. */
  chosen = false;
  /** How many times the model's size a half-space is drawn. A script's camera needs more than a fitted one. */
  reach = 1;
  readonly layouts: Expansions;
  /** What each node is an instance of. */
  readonly #objects: DatabaseObject[] = [];
  readonly #regions: { node: number; meshes: RegionMeshes }[] = [];
  readonly #shared = new Map<string, RegionMeshes>();
  #rest?: Float64Array;
  /** Each region under a cut gets its own instance of what cuts it, and these count as nodes. */
  #cutters = 0;

  constructor(readonly database: Database, readonly model: Model, readonly kernel?: ManifoldToplevel) {
    this.layouts = new Expansions(database);
  }

  /** The objects along a path, of which each must be a member of the one before. */
  resolve(names: string[], refuse: (cause: string) => Error): DatabaseObject[] {
    const { objects } = this.database;
    return names.map((name, i) => {
      const object = objects.get(name);
      const parent = objects.get(names[i - 1]);
      if (!object) throw refuse(`the database has no object ${quote(name)}.${suggestion(name, objects.keys())}`);
      if (parent && !(isCombination(parent) && parent.members.some((member) => member.name === name))) {
        const members = isCombination(parent) ? parent.members.map((member) => member.name) : [];
        throw refuse(`${quote(name)} is not a member of ${quote(parent.name)}.${suggestion(name, members)}`);
      }
      return object;
    });
  }

  /** Adds an object, or a path down to one, and returns its top node. */
  add(path: string, place: Place): number {
    const { tree } = this.model;
    const top = tree.size;
    const names = this.database.objects.has(path) ? [path] : path.match(/[^/]+/g) ?? [path];
    const objects = this.resolve(names, (cause) => new ArcstackError(cause, place));
    checkLimit("nodes", top + objects.length - 1 + this.layouts.of(objects[objects.length - 1]).size, place);
    let node = WORLD;
    objects.forEach((object, i) => {
      const arc = (objects[i - 1] as Combination | undefined)?.members.find(({ name }) => name === object.name)?.matrix;
      node = this.#addNode(object, node, arc ?? IDENTITY, i === objects.length - 1);
    });
    this.#rest = undefined;
    this.#findRegions(node);
    return top;
  }

  /** A combination's own colour and shader. */
  lookOf = (node: number): Appearance | undefined => {
    const object = this.#objects[node];
    return object && isCombination(object) ? object : undefined;
  };

  /** The colour of a region that is handed none. */
  baseColor(node: number): Rgba {
    const object = this.#objects[node];
    const id = isCombination(object) ? object.regionId : NaN;
    return [...this.database.colorTable.findLast(({ low, high }) => id >= low && id <= high)?.color ?? [1, 1, 1], 1];
  }

  /** rt's box around the bounded regions at the nodes that `counts`. */
  box(world: Float64Array, counts: (node: number) => boolean = () => true): Bounds | undefined {
    const regions = this.#regions.filter(({ node }) => counts(node));
    return unionOfBounds(regions.map(({ node, meshes }) => boxOfRegion(meshes.csgTree, world, node)).filter(isBounded));
  }

  #addNode(object: DatabaseObject, parent: number, arc: Mat4, withMembers: boolean): number {
    const node = this.model.tree.add(object.name, parent, arc);
    const { source, objects } = this.database;
    this.#objects[node] = object;
    if (!isCombination(object)) {
      if (!object.shape) {
        source.warn(`${quote(object.name)} is left out: this ${object.kind} cannot be meshed.`, object.line);
      }
      return node;
    }
    for (const { name, matrix } of withMembers ? object.members : []) {
      const member = objects.get(name);
      if (!member) source.warn(`the member ${quote(name)} is never defined, and is skipped.`, object.line);
      else this.#addNode(member, node, matrix, true);
      if (matrix[15] === 0) source.warn(`${quote(name)} is hidden: its matrix's last element is 0.`, object.line);
    }
    return node;
  }

  #findRegions(node: number, cut?: Cut): void {
    const object = this.#objects[node];
    if (!isCombination(object) || object.region) {
      const isDrawn = isCombination(object) ? !object.air : object.shape !== undefined;
      if (isDrawn) this.#addRegion(node, cut);
      return;
    }
    const { offsets } = this.layouts.of(object);
    const sizeOf = (booleans: Booleans): number => {
      if (typeof booleans !== "number") return booleans.operands.reduce<number>((sum, part) => sum + sizeOf(part), 0);
      return offsets[booleans] ? this.layouts.of(this.#objects[node + offsets[booleans]]).size : 0;
    };
    const visit = (booleans: Booleans, outer?: Cut): void => {
      if (typeof booleans === "number") {
        if (offsets[booleans]) this.#findRegions(node + offsets[booleans], outer);
      } else if (booleans.operator === "union") {
        for (const operand of booleans.operands) visit(operand, outer);
      } else {
        const size = sizeOf(booleans) - sizeOf(booleans.operands[0]) + (outer?.size ?? 0);
        visit(booleans.operands[0], { booleans, node, size, outer });
      }
    };
    visit(object.booleans, cut);
  }

  #addRegion(node: number, cut?: Cut): void {
    // Instances are alike if they lie at the same place in the outermost combination that cuts them.
    let owner = node;
    for (let outer = cut; outer; outer = outer.outer) owner = outer.node;
    const key = `${node - owner} ${this.#objects[owner].name}`;
    const { model, kernel, database: { source } } = this;
    let meshes = this.#shared.get(key);
    if (!meshes) {
      this.#cutters += cut?.size ?? 0;
      checkLimit("nodes", model.tree.size + this.#cutters, this.database.place(this.#objects[owner].line));
      const context = { source, kernel, horizon: () => this.#horizon(node) };
      meshes = new RegionMeshes(() => this.#csgTree(node, cut), { node, rest: () => this.#restWorld() }, context);
      this.#shared.set(key, meshes);
    }
    this.#regions.push({ node, meshes });
    const color = colorOf(inheritAppearance(model.tree, node, this.lookOf), this.baseColor(node));
    if (color[3] > 0) model.visuals.push(createVisual(node, meshes.maker(), { materials: [{ color }] }));
  }

  #csgTree(region: number, cut?: Cut): CsgTree {
    const leaves: CsgTree["leaves"] = [];
    const whole = (node: number): Booleans => {
      const object = this.#objects[node];
      if (isCombination(object)) return part(object.booleans, node);
      return leaves.push({ primitive: object, offset: node - region }) - 1;
    };
    const part = (booleans: Booleans, node: number): Booleans => {
      if (typeof booleans !== "number") {
        const operands = booleans.operands.map((operand) => part(operand, node));
        return operands.length === 1 ? operands[0] : { operator: booleans.operator, operands };
      }
      const offset = this.layouts.of(this.#objects[node]).offsets[booleans];
      return offset ? whole(node + offset) : NOTHING;
    };
    let booleans = whole(region);
    for (; cut; cut = cut.outer) {
      const { node, booleans: { operator, operands } } = cut;
      booleans = { operator, operands: [booleans, ...operands.slice(1).map((operand) => part(operand, node))] };
    }
    // The more parts, the smaller each is in a picture: from 64 sides for a few down to 16 for thousands.
    const crowd = Math.max(1, leaves.length / 8, this.#shared.size / 200, this.#regions.length / 2000);
    return {
      name: this.#objects[region].name,
      booleans,
      leaves,
      segments: 4 * Math.max(4, Math.round(16 / crowd ** 0.3)),
    };
  }

  #restWorld(): Float64Array {
    if (this.#rest) return this.#rest;
    const { arcs, parents } = this.model.tree;
    const world = arcs.slice(0, this.#objects.length * 16);
    for (let node = 0; node < this.#objects.length; node++) {
      if (parents[node] === WORLD) world.set(IDENTITY, node * 16);
      else multiplyInto(world, node * 16, world, parents[node] * 16, world, node * 16);
    }
    return this.#rest = world;
  }

  #horizon(node: number): { centre: Vec3; radius: number } {
    const world = this.#restWorld();
    const back = inverse(matrixAt(world, node)) ?? IDENTITY;
    const box = this.box(world) ?? { min: [-500, -500, -500], max: [500, 500, 500] };
    const [low, high] = [box.min, box.max].map((corner) => transformPoint(back, corner));
    return { centre: scaled(add(low, high), 0.5), radius: length(subtract(high, low)) / 2 * this.reach };
  }
}

const FORMAT = "brl-cad";

export function attachAssembly(assembly: Assembly): void {
  assembly.model.native = { format: FORMAT, data: assembly };
}

/** The database behind a model, if it came from one. */
export function assemblyOf({ native }: Model): Assembly | undefined {
  return native?.format === FORMAT ? native.data as Assembly : undefined;
}
