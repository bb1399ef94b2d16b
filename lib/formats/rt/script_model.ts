// The model as a script sees it: objects to load and arcs to change, whether or not a database lies behind it.
import { ArcstackError, type Place, quote } from "../../base/errors.ts";
import { suggestion } from "../../base/suggestions.ts";
import { IDENTITY, identity, type Mat4 } from "../../math/matrix.ts";
import { vectorAt } from "../../math/vector.ts";
import { type Bounds, sceneBounds, unionOfBounds, visualBounds } from "../../mesh/bounds.ts";
import type { Rgba } from "../../model/color.ts";
import type { Model } from "../../model/model.ts";
import type { Operation, Operator } from "../../model/operation.ts";
import { WORLD } from "../../model/tree.ts";
import { instantAt } from "../../pose/instant.ts";
import type { AnimChange } from "./anim.ts";
import { Arcs, parseScriptPath, type ScriptPath } from "./arcs.ts";
import type { ScriptCommand } from "./commands.ts";
import { type Assembly, assemblyOf } from "./db/assembly.ts";
import { hasPerpendicularRows } from "./matrices.ts";
import { type AppearanceAnim, recolored } from "./recolor.ts";

export interface Anim {
  command: ScriptCommand;
  change: AnimChange;
}

/** The loaded objects' top nodes, each with how many of the anims had been given when it was loaded. */
export type Loaded = Map<number, number>;

/** What the anims make of the model. */
export interface AnimatedState {
  operations: Operation[];
  /** By visual, for those that an anim reaches. */
  colors?: Map<number, Rgba>;
}

/** An element 15 of 0 hides a subtree. */
const HIDDEN: Mat4 = identity().fill(0, 15);

/** Hands out matrices as views of large blocks: a buffer for each would take more memory than its numbers. */
class MatrixPool {
  #block = new Float64Array(0);
  #used = 0;

  keep(matrix: Mat4): Mat4 {
    if (this.#used === this.#block.length) {
      this.#block = new Float64Array(Math.min(2 ** 16, this.#used * 2 || 256));
      this.#used = 0;
    }
    this.#block.set(matrix, this.#used);
    return this.#block.subarray(this.#used, this.#used += 16);
  }
}

export class ScriptModel {
  readonly assembly?: Assembly;
  /** The top nodes that the model came with: rt's command-line objects. */
  readonly given: number[];
  #arcs: Arcs;
  readonly #added = new Map<string, number>();
  readonly #paths = new Map<string, { path: ScriptPath; nodes?: number[] }>();
  readonly #pool = new MatrixPool();
  readonly #topOf: number[] = [];

  /** `objects` picks some of the model's top frames. */
  constructor(readonly model: Model, objects?: string[]) {
    this.assembly = assemblyOf(model);
    this.#arcs = new Arcs(model.tree);
    this.given = objects?.map((name) => this.top(name, {})) ?? this.#arcs.tops.filter((top) => !this.#isOnCall(top));
  }

  /** The top node of an object. One that only a script asks for joins the model, hidden until a frame loads it. */
  top(name: string, place: Place): number {
    const { tree } = this.model;
    const known = this.#added.get(name) ?? tree.child(WORLD, name.replace(/^\/|\/$/g, ""));
    if (known !== undefined) return known;
    if (!this.assembly) {
      const names = this.#arcs.tops.map((top) => tree.names[top]);
      throw new ArcstackError(`the model has no top frame ${quote(name)}.${suggestion(name, names)}`, place);
    }
    const top = this.assembly.add(name, place);
    tree.arc(top).set(HIDDEN);
    this.#added.set(name, top);
    this.#arcs = new Arcs(tree);
    for (const entry of this.#paths.values()) entry.nodes = undefined;
    return top;
  }

  /** Refuses an anim whose path is not a chain of members. */
  checkPath(command: ScriptCommand): void {
    const word = command.words[1];
    if (this.#paths.has(word)) return;
    let path = parseScriptPath(word);
    const refuse = (cause: string): Error =>
      command.error(cause + (word.includes("*") ? " A script's paths have no wildcards." : ""));
    if (path.names.length === 0) throw refuse("the path names nothing.");
    // If it is none of our exact paths, two slashes count as one, as they do in rt.
    if (path.kind === "exact" && this.#arcs.match(path).length === 0) path = parseScriptPath(word.replace(/^\/+/, "/"));
    if (path.kind !== "exact") {
      if (this.assembly) this.assembly.resolve(path.names, refuse);
      else this.#checkFrames(path.names, refuse);
    }
    this.#paths.set(word, { path });
  }

  #checkFrames(names: string[], refuse: (cause: string) => Error): void {
    const { tree } = this.model;
    for (const [i, name] of names.entries()) {
      if (!tree.named(name).some((node) => tree.names[node] === name)) {
        throw refuse(`the model has no frame ${quote(name)}.${suggestion(name, tree.names)}`);
      }
      if (i > 0 && this.#arcs.match({ kind: "suffix", names: [names[i - 1], name] }).length === 0) {
        const parent = tree.parents[tree.named(name)[0]];
        const above = parent === WORLD ? "the top" : quote(tree.names[parent]);
        throw refuse(`${quote(name)} is not a child of ${quote(names[i - 1])}: it hangs from ${above}.`);
      }
    }
  }

  geometry(anims: Anim[], loaded: Loaded): AnimatedState {
    const operations: Operation[] = [];
    const looks: AppearanceAnim[] = [];
    const rooted = new Set<number>();
    let allLoaded = true;
    for (const top of this.#arcs.tops) {
      const shown = loaded.has(top);
      if (shown === this.#isOnCall(top)) {
        operations.push({ operator: "rarc", nodes: [top], matrix: shown ? IDENTITY : HIDDEN });
      }
      allLoaded &&= loaded.get(top) === anims.length;
    }
    anims.forEach(({ command, change }, index) => {
      const entry = this.#paths.get(command.words[1])!;
      const matched = entry.nodes ??= this.#arcs.match(entry.path);
      const nodes = allLoaded ? matched : matched.filter((node) => index < (loaded.get(this.#top(node)) ?? 0));
      if (nodes.length === 0) {
        command.warn(`this moves nothing: ${this.#whyUnmatched(entry.path)}`, `unmatched ${command.words[1]}`);
      } else if (change.kind === "matrix") {
        let operator: Operator = change.operator;
        // Each root anim but the first meets a fresh identity arc, behind what the earlier ones made.
        if (entry.path.kind === "root" && rooted.has(nodes[0])) {
          operator = /rstack|rboth/.test(operator) ? "rboth" : "rmul";
        }
        if (entry.path.kind === "root") rooted.add(nodes[0]);
        operations.push({ operator, nodes, matrix: this.#pool.keep(change.matrix) });
        if (this.assembly && !hasPerpendicularRows(change.matrix)) {
          command.warn("this matrix shears. It is drawn here, but rt leaves out the primitives below it.");
        }
      } else if (change.kind !== "temperature") {
        looks.push({ command, change, nodes });
      }
    });
    // The copy has no spare room, and a long script keeps one for each frame.
    return { operations: operations.slice(), colors: looks.length > 0 ? recolored(this.model, looks) : undefined };
  }

  /** The box that rt fits its view to: of everything, or of the objects named. */
  box({ operations }: AnimatedState, only?: string[]): Bounds {
    const { model, assembly } = this;
    const instant = instantAt({ ...model, operations }, 0);
    const chosen = only && model.tree.subtrees(only.flatMap((name) => this.#named(name)));
    const counts = (node: number): boolean => !chosen || chosen[node] === 1;
    const box = assembly
      ? assembly.box(instant.matrices, counts)
      : unionOfBounds(visualBounds(instant).filter((_, visual) => counts(model.visuals[visual].node))) ??
        sceneBounds(instant);
    if (!box || box.min.every((low, axis) => low === box.max[axis])) return { min: [-1, -1, -1], max: [1, 1, 1] };
    // rt rounds outward to whole millimetres. Other models' units may be far larger.
    return assembly ? { min: vectorAt(box.min.map(Math.floor)), max: vectorAt(box.max.map(Math.ceil)) } : box;
  }

  /** Refuses names that `box` would not find. */
  checkNames(names: string[], command: ScriptCommand): void {
    const missing = names.find((name) => this.#named(name).length === 0);
    if (missing === undefined) return;
    throw command.error(`${quote(missing)} is not in the model.${suggestion(missing, this.model.tree.names)}`);
  }

  #named(name: string): readonly number[] {
    const { names } = parseScriptPath(name);
    return names.length === 1 ? this.model.tree.named(names[0]) : this.#arcs.match({ kind: "suffix", names });
  }

  /** Whether only a script asked for this top object, which is then hidden at rest. */
  #isOnCall(top: number): boolean {
    return this.assembly !== undefined && this.model.tree.arcs[top * 16 + 15] === 0;
  }

  #top(node: number): number {
    const { parents } = this.model.tree;
    const tops = this.#topOf;
    while (tops.length <= node) tops.push(tops[parents[tops.length]] ?? tops.length);
    return tops[node];
  }

  #whyUnmatched({ names, kind }: ScriptPath): string {
    const [name] = names;
    const { tree } = this.model;
    if (kind === "root" && tree.named(name).some((node) => tree.parents[node] !== WORLD)) {
      return `a slash and one name means a top object. Write ${quote(name)} without the slash.`;
    }
    return kind === "suffix" && names.length === 1 && tree.child(WORLD, name) !== undefined
      ? `no arc leads into a top object. Write ${quote(`/${name}`)}.`
      : "it is in none of the objects that are loaded.";
  }
}
