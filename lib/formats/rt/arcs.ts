// Which arcs a script's path means.
import { type Tree, WORLD } from "../../model/tree.ts";
import { escaped, unescaped } from "./commands.ts";

export interface ScriptPath {
  names: string[];
  /** `root` is `/name`. `exact` is our own `//a/b#2`, for the one node that rt's patterns cannot single out. */
  kind: "suffix" | "root" | "exact";
}

export function parseScriptPath(word: string): ScriptPath {
  const names = (word.match(/(?:\\[^]?|[^\\/])+/g) ?? []).map(unescaped);
  if (word.startsWith("//")) return { names, kind: "exact" };
  return { names, kind: word.startsWith("/") && names.length === 1 ? "root" : "suffix" };
}

export function scriptPathText({ names, kind }: ScriptPath): string {
  const word = { suffix: "", root: "/", exact: "//" }[kind] + names.map(escaped).join("/");
  return /[\s\p{Cc}]/u.test(word) ? `"${word}"` : word;
}

/** The nodes whose paths end alike so far, each with the ancestor to compare next. */
interface Suffix {
  nodes: number[];
  next: number[];
  /** Those whose whole path has been compared, and the rest by their next name; made when first asked for. */
  split?: { whole: number[]; longer: Map<string, Suffix> };
}

/** Matches paths against a tree as it is now. Suffixes are shared, so many instances of a name cost one pass. */
export class Arcs {
  readonly tops: number[] = [];
  readonly #all: Suffix;

  constructor(readonly tree: Tree) {
    const nodes: number[] = [];
    for (let node = 0; node < tree.size; node++) (tree.parents[node] === WORLD ? this.tops : nodes).push(node);
    this.#all = { nodes, next: nodes };
  }

  /** The result may be shared: never write to it. */
  match({ names, kind }: ScriptPath): number[] {
    if (kind === "root") return this.tree.named(names[0]).filter((node) => this.tree.parents[node] === WORLD);
    if (kind === "exact") {
      const node = names.reduce<number | undefined>((at, label) => this.tree.child(at ?? NaN, label), WORLD);
      return node === undefined ? [] : [node];
    }
    // Names are compared from the right until the pattern or the walked path runs out.
    let suffix: Suffix | undefined = this.#all;
    let found: number[] = [];
    for (let i = names.length - 1; i >= 0 && suffix; i--) {
      const { whole, longer }: NonNullable<Suffix["split"]> = suffix.split ??= this.#split(suffix);
      if (whole.length > 0) found = found.concat(whole);
      suffix = longer.get(names[i]);
    }
    return found.length === 0 ? suffix?.nodes ?? [] : found.concat(suffix?.nodes ?? []);
  }

  #split({ nodes, next }: Suffix): NonNullable<Suffix["split"]> {
    const whole: number[] = [];
    const longer = new Map<string, Suffix>();
    const { names, parents } = this.tree;
    nodes.forEach((node, i) => {
      if (next[i] === WORLD) return whole.push(node);
      let suffix = longer.get(names[next[i]]);
      if (!suffix) longer.set(names[next[i]], suffix = { nodes: [], next: [] });
      suffix.nodes.push(node);
      suffix.next.push(parents[next[i]]);
    });
    return { whole, longer };
  }
}
