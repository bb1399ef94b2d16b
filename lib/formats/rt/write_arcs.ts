// The `anim` commands that take a model from its rest to a pose, under rt's loose matching of paths.
import { quote } from "../../base/errors.ts";
import { inverse, type Mat4, matrixAt, multiply } from "../../math/matrix.ts";
import type { Model } from "../../model/model.ts";
import type { Operator } from "../../model/operation.ts";
import { WORLD } from "../../model/tree.ts";
import { evaluatorOf, type Instant } from "../../pose/instant.ts";
import { Arcs, type ScriptPath, scriptPathText } from "./arcs.ts";
import type { ScriptSource } from "./commands.ts";
import { hasPerpendicularRows, matrixText } from "./matrices.ts";

/** A path, and all the nodes that it hits. */
interface Address {
  path: string;
  nodes: number[];
}

function isClose(a: Mat4, b: Mat4): boolean {
  return a.every((value, i) => Math.abs(value - b[i]) <= 1e-12 * (1 + Math.abs(value)));
}

export class ArcWriter {
  readonly #matcher: Arcs;
  readonly #arcs: Float64Array;
  readonly #addresses = new Map<number, Address>();

  constructor(readonly model: Model, readonly source: ScriptSource) {
    this.#matcher = new Arcs(model.tree);
    this.#arcs = new Float64Array(model.tree.size * 16);
  }

  /** A path to just this node. */
  pathOf(node: number): string {
    const { path, nodes } = this.#address(node);
    return nodes.length === 1 ? path : this.#exactPath(node);
  }

  commands({ time, matrices }: Instant): string[] {
    const { tree } = this.model;
    const rig = evaluatorOf(this.model);
    const commands: string[] = [];
    const done = new Set<number>();
    rig.arcsInto(this.#arcs, time);
    const rerooted = rig.rerooted.slice();
    // The paths whose nodes are known to need an anim each.
    const apart = new Set<string>();
    const write = (path: string, [operator, matrix]: [Operator, Mat4]): number =>
      commands.push(`anim ${path} matrix ${operator}\n${matrixText(matrix)};`);
    for (let node = 0; node < tree.size; node++) {
      const arc = matrixAt(this.#arcs, node);
      const world = matrixAt(matrices, node);
      if (!hasPerpendicularRows(world)) {
        const message = `${quote(tree.paths[node])} is sheared at time ${time}, and rt leaves out sheared primitives.`;
        this.source.warn(message, undefined, "shear");
      }
      if (done.has(node) || (!rerooted[node] && isClose(arc, tree.arc(node)))) continue;
      const own: [Operator, Mat4] = rerooted[node] ? ["rboth", world] : ["rarc", arc];
      const { path, nodes } = this.#address(node);
      if (nodes.length === 1) {
        write(path, own);
        continue;
      }
      const shared = apart.has(path) ? undefined : this.#forAll(node, nodes, rerooted, matrices);
      if (shared) {
        write(path, shared);
        for (const twin of nodes) done.add(twin);
      } else {
        write(this.#exactPath(node), own);
        apart.add(path);
      }
    }
    return commands;
  }

  /** One operation that is right for all the nodes that rt cannot tell apart, if there is one. */
  #forAll(node: number, nodes: number[], rerooted: Uint8Array, world: Float64Array): [Operator, Mat4] | undefined {
    const { tree } = this.model;
    const arc = (at: number): Mat4 => matrixAt(this.#arcs, at);
    const back = inverse(tree.arc(node));
    // Nodes that hit each other in turn are the same set whichever of them is asked.
    if (nodes.some((other) => this.#address(other).path !== this.#address(node).path)) return undefined;
    if (nodes.some((other) => rerooted[other])) {
      const together = nodes.every((other) => isClose(matrixAt(world, other), matrixAt(world, node)));
      return together ? ["rboth", matrixAt(world, node)] : undefined;
    }
    if (nodes.every((other) => isClose(arc(other), arc(node)))) return ["rarc", arc(node)];
    if (!back) return undefined;
    const right = multiply(back, arc(node));
    const left = multiply(arc(node), back);
    if (nodes.every((other) => isClose(multiply(tree.arc(other), right), arc(other)))) return ["rmul", right];
    return nodes.every((other) => isClose(multiply(left, tree.arc(other)), arc(other))) ? ["lmul", left] : undefined;
  }

  #chain(node: number, names: string[]): string[] {
    const chain: string[] = [];
    for (let at = node; at !== WORLD; at = this.model.tree.parents[at]) chain.push(names[at]);
    return chain.reverse();
  }

  /** Parent and child where that is enough, else the whole path. */
  #address(node: number): Address {
    if (this.#addresses.has(node)) return this.#addresses.get(node)!;
    const { names, parents } = this.model.tree;
    const parent = parents[node];
    let path: ScriptPath = parent === WORLD
      ? { kind: "root", names: [names[node]] }
      : { kind: "suffix", names: [names[parent], names[node]] };
    if (parent !== WORLD && this.#matcher.match(path).length > 1) path = { ...path, names: this.#chain(node, names) };
    const address = { path: scriptPathText(path), nodes: this.#matcher.match(path) };
    this.#addresses.set(node, address);
    return address;
  }

  #exactPath(node: number): string {
    const { labels, paths } = this.model.tree;
    this.source.warn(
      `rt's paths cannot tell ${quote(paths[node])} from another frame with the same names. ` +
        'It is written with a leading "//", which only arcstack reads. Rename one of them for rt.',
      undefined,
      "twins",
    );
    return scriptPathText({ kind: "exact", names: this.#chain(node, labels) });
  }
}
