import { ArcstackError, quote } from "../base/errors.ts";
import { suggestion } from "../base/suggestions.ts";
import type { Model } from "./model.ts";
import { escapeName, type Tree, WORLD } from "./tree.ts";

/** One name of a path, cut at its `*`s: a plain name has one piece, and `**` has three empty ones. */
type Step = string[];

export interface Pattern {
  anchored: boolean;
  steps: Step[];
}

export function parsePath(path: string): Pattern {
  if (typeof path !== "string") throw new ArcstackError(`expected a path such as "arm/hand", found ${typeof path}`);
  const steps: Step[] = [[""]];
  for (let i = 0; i < path.length; i++) {
    const step = steps[steps.length - 1];
    if (path[i] === "/") steps.push([""]);
    else if (path[i] === "*") step.push("");
    else step[step.length - 1] += path[i] === "\\" && i + 1 < path.length ? path[++i] : path[i];
  }
  return { anchored: path.startsWith("/"), steps: steps.filter((step) => step.length > 1 || step[0] !== "") };
}

function isAnyDepth(step: Step): boolean {
  return step.length === 3 && step.join("") === "";
}

function fits(step: Step, name: string): boolean {
  name = name.normalize();
  if (step.length === 1) return step[0] === name;
  const last = step[step.length - 1];
  if (!name.startsWith(step[0])) return false;
  let at = step[0].length;
  for (let i = 1; i < step.length - 1; i++) {
    at = name.indexOf(step[i], at);
    if (at < 0) return false;
    at += step[i].length;
  }
  return name.length - last.length >= at && name.endsWith(last);
}

function fitsNode(step: Step, tree: Tree, node: number): boolean {
  return fits(step, tree.names[node]) || fits(step, tree.labels[node]);
}

/** One pass over the tree for each step, so the cost does not depend on depth. */
function matchByPasses(tree: Tree, { anchored, steps }: Pattern): number[] {
  // Slot 0 is the world, slot n + 1 node n: whether the steps so far can end there.
  let reached = new Uint8Array(tree.size + 1).fill(1, 0, anchored ? 1 : undefined);
  for (const step of steps) {
    const anyDepth = isAnyDepth(step);
    const next = anyDepth ? reached : new Uint8Array(tree.size + 1);
    for (let node = 0; node < tree.size; node++) {
      if (reached[tree.parents[node] + 1] && (anyDepth || fitsNode(step, tree, node))) next[node + 1] = 1;
    }
    reached = next;
  }
  const nodes: number[] = [];
  for (let node = 0; node < tree.size; node++) if (reached[node + 1]) nodes.push(node);
  return nodes;
}

/** The nodes that a pattern matches, in tree order; possibly none. */
export function matchPattern(tree: Tree, { anchored, steps }: Pattern): number[] {
  steps = steps.map((step) => step.map((piece) => piece.normalize()));
  if (steps.length === 0) return [];
  if (steps.some((step) => step.length > 1)) return matchByPasses(tree, { anchored, steps });
  if (anchored) {
    // By labels alone, so that each entry of `paths` names exactly one node.
    let node: number | undefined = WORLD;
    for (let i = 0; i < steps.length && node !== undefined; i++) node = tree.child(node, steps[i][0]);
    return node === undefined ? [] : [node];
  }
  return tree.named(steps[steps.length - 1][0]).filter((node) => {
    for (let i = steps.length - 2; i >= 0; i--) {
      node = tree.parents[node];
      if (node === WORLD || !fitsNode(steps[i], tree, node)) return false;
    }
    return true;
  });
}

function noMatch(tree: Tree, path: string, { steps }: Pattern): ArcstackError {
  const unknown = steps.find((step) => !tree.labels.some((_, node) => fitsNode(step, tree, node)));
  const last = steps.findLast((step) => !isAnyDepth(step));
  let advice = "";
  if (tree.size === 0) advice = " The scene has no frames.";
  else if (unknown) advice = suggestion(unknown.join(""), tree.labels);
  else if (last) advice = ` Did you mean ${listPaths(tree, matchPattern(tree, { anchored: false, steps: [last] }))}?`;
  return new ArcstackError(`no frame matches ${quote(path)}.${advice}`);
}

function listPaths(tree: Tree, nodes: number[]): string {
  const shown = nodes.slice(0, 3).map((node) => tree.paths[node]).map((path) =>
    path.length > 200 ? `...${path.slice(-200)}` : path
  );
  return shown.join(" or ") + (nodes.length > 3 ? ` or ${nodes.length - 3} more` : "");
}

/** The nodes that a path matches. None is an error that suggests the nearest names. */
export function findNodes(tree: Tree, path: string): number[] {
  const pattern = parsePath(path);
  const nodes = matchPattern(tree, pattern);
  if (nodes.length === 0) throw noMatch(tree, path, pattern);
  return nodes;
}

/** The one node that a path matches. */
export function findNode(tree: Tree, path: string): number {
  const nodes = findNodes(tree, path);
  if (nodes.length > 1) {
    throw new ArcstackError(
      `${quote(path)} matches ${nodes.length} frames, but one is needed. Use ${listPaths(tree, nodes)}.`,
    );
  }
  return nodes[0];
}

/** The index of the point that a path stands for: one of that name, unless the path also matches a frame. */
export function pointForPath({ points, tree }: Model, path: string): number | undefined {
  const point = points.findIndex(({ name }) => name === path);
  return point >= 0 && matchPattern(tree, parsePath(path)).length === 0 ? point : undefined;
}

/** Splits the path of a frame that is to be made into its parent's path (undefined for a top frame) and its name. */
export function splitLastName(path: string): [string | undefined, string] {
  const { anchored, steps } = parsePath(path), last = steps.pop();
  if (last?.length !== 1) {
    throw new ArcstackError(`a frame's path must end in its name, with no *; found ${quote(path)}.`);
  }
  const parent = steps.map((step) => step.map(escapeName).join("*")).join("/");
  return [steps.length === 0 ? undefined : (anchored ? "/" : "") + parent, last[0]];
}
