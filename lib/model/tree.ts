// The tree of frames. In the code a frame is a node, and is known by its index.
import { checkLimit } from "../base/limits.ts";
import { IDENTITY, type Mat4, matrixAt } from "../math/matrix.ts";

/** The parent of a top node. */
export const WORLD = -1;

/** Named nodes in flat arrays, parents first. Nodes are only ever appended, so an index stays valid. */
export class Tree {
  /** As the file gives them: any text, and siblings may share one. */
  names: string[] = [];
  /** Unique among siblings: the name, with `#2`, `#3`... on repeats. Paths are made of these. */
  labels: string[] = [];
  /** Each node's parent, or `WORLD`. May be longer than `size`. */
  parents: Int32Array = new Int32Array(16);
  /** The rest matrix of the arc into each node: 16 numbers each, column by column. May be longer than `size`. */
  arcs: Float64Array = new Float64Array(16 * 16);
  /** Keys are normalised: macOS stores an accent apart from its letter, where keyboards join the two. */
  #byName = new Map<string, number[]>();
  #byParentAndLabel = new Map<string, number>();
  /** The latest number that a repeated name got, by parent and name. */
  #repeats = new Map<string, number>();
  #paths: string[] = [];

  get size(): number {
    return this.names.length;
  }

  /** Appends a node and returns its index. It gets `wantedLabel` if no sibling has that. */
  add(name: string, parent: number, arc: ArrayLike<number> = IDENTITY, wantedLabel?: string): number {
    const node = this.size;
    checkLimit("nodes", node + 1);
    if (node === this.parents.length) this.#grow();
    name ||= "node";
    const isWantedFree = wantedLabel !== undefined && this.child(parent, wantedLabel) === undefined;
    const label = isWantedFree ? wantedLabel : this.#freeLabel(name, parent);
    this.names.push(name);
    this.labels.push(label);
    this.parents[node] = parent;
    this.arcs.set(arc, node * 16);
    this.#byParentAndLabel.set(`${parent}/${label.normalize()}`, node);
    this.#index(name, node);
    if (label !== name) this.#index(label, node);
    return node;
  }

  /** A writable view of a node's rest matrix, valid until the next `add`. */
  arc(node: number): Mat4 {
    return matrixAt(this.arcs, node);
  }

  /** The nodes with this name or label, in order. */
  named(name: string): readonly number[] {
    return this.#byName.get(name.normalize()) ?? [];
  }

  child(parent: number, label: string): number | undefined {
    return this.#byParentAndLabel.get(`${parent}/${label.normalize()}`);
  }

  /** Every node's anchored path. JavaScript shares the prefixes of joined strings, so a deep chain stays linear in memory. */
  get paths(): readonly string[] {
    for (let node = this.#paths.length; node < this.size; node++) {
      const parent = this.parents[node];
      const parentPath = parent === WORLD ? "" : this.#paths[parent];
      this.#paths.push(parentPath + `/${escapeName(this.labels[node])}`);
    }
    return this.#paths;
  }

  /** Flags the given nodes and all below them. */
  subtrees(tops: Iterable<number>): Uint8Array {
    const inside = new Uint8Array(this.size);
    for (const top of tops) inside[top] = 1;
    for (let node = 0; node < this.size; node++) {
      if (inside[this.parents[node]]) inside[node] = 1;
    }
    return inside;
  }

  /** A node and all that lie above it, from the top down. */
  lineage(node: number): number[] {
    const nodes: number[] = [];
    for (let above = node; above !== WORLD; above = this.parents[above]) nodes.push(above);
    return nodes.reverse();
  }

  /** Appends another tree below `parent`. Its node i becomes node i + the returned offset. */
  graft(other: Tree, parent: number): number {
    const offset = this.size;
    const count = other.size;
    for (let node = 0; node < count; node++) {
      const oldParent = other.parents[node];
      const newParent = oldParent === WORLD ? parent : oldParent + offset;
      this.add(other.names[node], newParent, other.arc(node), other.labels[node]);
    }
    return offset;
  }

  copy(): Tree {
    const copy = new Tree();
    copy.graft(this, WORLD);
    return copy;
  }

  #freeLabel(name: string, parent: number): string {
    if (this.child(parent, name) === undefined) return name;
    const key = `${parent}/${name}`;
    let repeat = (this.#repeats.get(key) ?? 1) + 1;
    while (this.child(parent, `${name}#${repeat}`) !== undefined) repeat++;
    this.#repeats.set(key, repeat);
    return `${name}#${repeat}`;
  }

  #index(name: string, node: number): void {
    const key = name.normalize();
    const nodes = this.#byName.get(key);
    if (nodes) nodes.push(node);
    else this.#byName.set(key, [node]);
  }

  #grow(): void {
    const { parents, arcs } = this;
    this.parents = new Int32Array(parents.length * 2);
    this.parents.set(parents);
    this.arcs = new Float64Array(arcs.length * 2);
    this.arcs.set(arcs);
  }
}

/** Puts a backslash before the characters that mean something in a path. */
export function escapeName(name: string): string {
  return name.replace(/[\\/*]/g, "\\$&");
}
