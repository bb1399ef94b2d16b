// Paths such as `/body/arm`, `arm/hand` or `leg_*/**`, and the nodes that they match.
import { coordinatesOfJoint } from "./joints.ts";
import { ArcstackError, quote } from "../base/errors.ts";
import { suggestion } from "../base/suggestions.ts";
import type { Model } from "./model.ts";
import { escapeName, type Tree, WORLD } from "./tree.ts";

/** One name of a path, cut at its `*`s: a plain name has one piece, and `**` has three empty ones. */
type Step = string[];

export interface Pattern {
  /** Whether the path starts with a slash, and so at the top of the tree. */
  anchored: boolean;
  steps: Step[];
}

export function parsePath(path: string): Pattern {
  if (typeof path !== "string") throw new ArcstackError(`expected a path such as "arm/hand", found ${typeof path}`);

  // Cut the text at slashes and at stars. A backslash makes the next character an ordinary one.
  const steps: Step[] = [[""]];
  for (let i = 0; i < path.length; i++) {
    const step = steps[steps.length - 1];
    if (path[i] === "/") {
      steps.push([""]);
    } else if (path[i] === "*") {
      step.push("");
    } else {
      if (path[i] === "\\" && i + 1 < path.length) i++;
      step[step.length - 1] += path[i];
    }
  }

  // A leading, trailing or doubled slash leaves an empty step.
  const isEmpty = (step: Step): boolean => step.length === 1 && step[0] === "";
  return { anchored: path.startsWith("/"), steps: steps.filter((step) => !isEmpty(step)) };
}

function isAnyDepth(step: Step): boolean {
  return step.length === 3 && step.join("") === "";
}

function matchesName(step: Step, givenName: string): boolean {
  const name = givenName.normalize();
  if (step.length === 1) return step[0] === name;

  // The first piece starts the name, those between the stars follow in order, and the last piece ends it.
  if (!name.startsWith(step[0])) return false;
  let at = step[0].length;
  for (let i = 1; i < step.length - 1; i++) {
    at = name.indexOf(step[i], at);
    if (at < 0) return false;
    at += step[i].length;
  }
  const last = step[step.length - 1];
  return name.length - last.length >= at && name.endsWith(last);
}

function matchesNode(step: Step, tree: Tree, node: number): boolean {
  return matchesName(step, tree.names[node]) || matchesName(step, tree.labels[node]);
}

/** Matches a pattern with stars. It takes one pass over the tree for each step, so depth costs nothing more. */
function matchWithStars(tree: Tree, { anchored, steps }: Pattern): number[] {
  // `reached` flags where the steps so far can end. Slot 0 is the world, and slot n + 1 is node n.
  let reached = new Uint8Array(tree.size + 1);
  if (anchored) reached[0] = 1;
  else reached.fill(1);

  // A step goes on from a reached node to the children that it matches. `**` goes on from those children too: it
  // writes into the array that it reads, and parents come first.
  for (const step of steps) {
    const anyDepth = isAnyDepth(step);
    const next = anyDepth ? reached : new Uint8Array(tree.size + 1);
    for (let node = 0; node < tree.size; node++) {
      const isParentReached = reached[tree.parents[node] + 1];
      if (isParentReached && (anyDepth || matchesNode(step, tree, node))) next[node + 1] = 1;
    }
    reached = next;
  }

  const nodes: number[] = [];
  for (let node = 0; node < tree.size; node++) {
    if (reached[node + 1]) nodes.push(node);
  }
  return nodes;
}

/** Walks down by labels alone, so that each entry of `Tree.paths` names exactly one node. */
function matchFromTop(tree: Tree, steps: Step[]): number[] {
  let node = WORLD;
  for (const [label] of steps) {
    const child = tree.child(node, label);
    if (child === undefined) return [];
    node = child;
  }
  return [node];
}

/** Looks up the last name, and keeps the nodes whose ancestors have the names before it. */
function matchFromEnd(tree: Tree, steps: Step[]): number[] {
  const [lastName] = steps[steps.length - 1];
  return tree.named(lastName).filter((node) => {
    let ancestor = node;
    for (let i = steps.length - 2; i >= 0; i--) {
      ancestor = tree.parents[ancestor];
      if (ancestor === WORLD || !matchesNode(steps[i], tree, ancestor)) return false;
    }
    return true;
  });
}

/** The nodes that a pattern matches, in tree order; possibly none. */
export function matchPattern(tree: Tree, pattern: Pattern): number[] {
  const { anchored } = pattern;
  const steps = pattern.steps.map((step) => step.map((piece) => piece.normalize()));
  if (steps.length === 0) return [];
  if (steps.some((step) => step.length > 1)) return matchWithStars(tree, { anchored, steps });
  return anchored ? matchFromTop(tree, steps) : matchFromEnd(tree, steps);
}

/** The names that a node's joints answer to: their own, and those of their coordinates. */
function jointNamesAt({ joints }: Model, node: number): string[] {
  return joints.byNode.get(node)!.joints.flatMap((joint) => {
    const coordinates = coordinatesOfJoint(joint).map((index) => joints.coordinates[index].name);
    return joint.name === undefined ? coordinates : [joint.name, ...coordinates];
  });
}

/**
 * Makes the test of whether a pattern matches something that has a name and is on a node, such as a joint. The last
 * step matches the name. The steps before it match the node, or any frame above it.
 */
export function nameTest(tree: Tree, { anchored, steps }: Pattern): (name: string, node: number) => boolean {
  const last = steps.at(-1)?.map((piece) => piece.normalize());
  if (!last || (anchored && steps.length === 1)) return () => false;
  const isInside = steps.length > 1 && tree.subtrees(matchPattern(tree, { anchored, steps: steps.slice(0, -1) }));
  return (name, node) => {
    if (isInside && !isInside[node]) return false;
    // Where two models had the same name, that of the second starts with its model's.
    return matchesName(last, name) || matchesName(last, name.slice(name.lastIndexOf("/") + 1));
  };
}

/** The nodes that a path matches or, if there are none, those whose joints it names. */
export function matchPath(model: Model, path: string): number[] {
  const pattern = parsePath(path);
  const nodes = matchPattern(model.tree, pattern);
  if (nodes.length > 0) return nodes;
  const matches = nameTest(model.tree, pattern);
  const hasJoint = (node: number): boolean =>
    jointNamesAt(model, node).some((name) => name === path || matches(name, node));
  return [...model.joints.byNode.keys()].filter(hasJoint).sort((a, b) => a - b);
}

/** A sentence on what a path that matches nothing may have meant. */
function adviceOn(model: Model, { steps }: Pattern): string {
  const { tree, joints } = model;
  if (tree.size === 0) return " The scene has no frames.";

  // A name that no frame has is misspelt.
  const unknown = steps.find((step) => !tree.labels.some((_, node) => matchesNode(step, tree, node)));
  const jointNames = [...joints.byNode.values()].flatMap((arc) => arc.joints.flatMap(({ name }) => name ?? []));
  if (unknown) return suggestion(unknown.join(""), [...tree.labels, ...jointNames]);

  // Otherwise the names are in the wrong order, so show where the last one is.
  const last = steps.findLast((step) => !isAnyDepth(step));
  if (!last) return "";
  return ` Did you mean ${listPaths(tree, matchPattern(tree, { anchored: false, steps: [last] }))}?`;
}

function listPaths(tree: Tree, nodes: number[]): string {
  const paths = nodes.slice(0, 3).map((node) => tree.paths[node]);
  const shortened = paths.map((path) => path.length > 200 ? `...${path.slice(-200)}` : path);
  const rest = nodes.length > 3 ? ` or ${nodes.length - 3} more` : "";
  return shortened.join(" or ") + rest;
}

/** The nodes that a path matches. None is an error that suggests the nearest names. */
export function findNodes(model: Model, path: string): number[] {
  const nodes = matchPath(model, path);
  if (nodes.length > 0) return nodes;
  throw new ArcstackError(`no frame matches ${quote(path)}.${adviceOn(model, parsePath(path))}`);
}

/** The one node that a path matches. */
export function findNode(model: Model, path: string): number {
  const nodes = findNodes(model, path);
  if (nodes.length > 1) {
    throw new ArcstackError(
      `${quote(path)} matches ${nodes.length} frames, but one is needed. Use ${listPaths(model.tree, nodes)}.`,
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
  const { anchored, steps } = parsePath(path);
  const last = steps.pop();
  if (last?.length !== 1) {
    throw new ArcstackError(`a frame's path must end in its name, with no *; found ${quote(path)}.`);
  }
  if (steps.length === 0) return [undefined, last[0]];
  const parent = steps.map((step) => step.map(escapeName).join("*")).join("/");
  return [anchored ? `/${parent}` : parent, last[0]];
}
