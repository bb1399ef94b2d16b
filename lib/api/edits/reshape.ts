// The edits that remove, rename and move frames.
import { ArcstackError, quote } from "../../base/errors.ts";
import { warnOfIdle } from "../../base/idle_options.ts";
import { withDefaults } from "../../base/options.ts";
import { printWarning } from "../../io/messages.ts";
import { inverse, type Mat4, multiply } from "../../math/matrix.ts";
import type { Model } from "../../model/model.ts";
import { findNode, findNodes, matchPattern, parsePath, pointForPath } from "../../model/paths.ts";
import { prependToArc } from "../../model/prepend.ts";
import { reshape } from "../../model/reshape.ts";
import { type Tree, WORLD } from "../../model/tree.ts";
import { instantAt, worldOf } from "../../pose/instant.ts";
import type { ReparentOptions } from "../option_types.ts";
import { REPARENT_OPTIONS } from "../options.ts";
import { checkName } from "./annotations.ts";
import type { Change } from "./history.ts";

export function removeEdit(path: string): Change {
  return (model) => {
    const point = pointForPath(model, path);
    if (point !== undefined) {
      reshape(model, { dropsPoint: (index) => index === point });
      return;
    }
    const goes = model.tree.subtrees(findNodes(model, path));
    reshape(model, { order: [...goes.keys()].filter((node) => !goes[node]) });
  };
}

function nameIsTaken(tree: Tree, parent: number, name: string, remedy: string): ArcstackError {
  const place = parent === WORLD ? "at the top" : `under ${quote(tree.labels[parent])}`;
  return new ArcstackError(`there is already a frame named ${quote(name)} ${place}. ${remedy}`);
}

export function renameEdit(path: string, name: string): Change {
  checkName("rename", name);
  return (model, history) => {
    const point = pointForPath(model, path);
    if (point !== undefined) {
      if (model.points.some((other, index) => other.name === name && index !== point)) {
        throw new ArcstackError(`there is already a point ${quote(name)}. Choose another name.`);
      }
      model.points[point] = { ...model.points[point], name };
      return;
    }
    const { tree } = model;
    const node = findNode(model, path);
    const parent = tree.parents[node];
    if ((tree.child(parent, name) ?? node) !== node) throw nameIsTaken(tree, parent, name, "Choose another name.");
    if (matchPattern(tree, parsePath(path)).length === 0) {
      const message = `${quote(path)} is a joint, and keeps its name. Its frame, ${
        quote(tree.labels[node])
      }, is renamed.`;
      history.warnOnce(message, () => message);
    }
    reshape(model, { names: new Map([[node, name]]) });
  };
}

function checkMove(tree: Tree, nodes: number[], parent: number): void {
  const aboveParent = new Set(tree.lineage(parent));
  const labels = new Set<string>();
  for (const node of nodes) {
    const label = tree.labels[node];
    if (aboveParent.has(node)) {
      const where = node === parent ? "itself" : `${quote(tree.labels[parent])}, which is below it`;
      throw new ArcstackError(`${quote(label)} cannot be put under ${where}. Choose a parent outside that frame.`);
    }
    const isTaken = (tree.child(parent, label) ?? node) !== node || labels.has(label);
    if (isTaken) throw nameIsTaken(tree, parent, label, "Rename one of them first.");
    labels.add(label);
  }
}

/** Parents must come first, so what moves to a later parent goes just after that. */
function orderAfterMove(tree: Tree, nodes: number[], parent: number): number[] {
  const isLate = tree.subtrees(nodes.filter((node) => node < parent));
  const all = [...tree.names.keys()];
  return all.flatMap((node) => {
    if (node === parent) return [node, ...all.filter((other) => isLate[other])];
    return isLate[node] ? [] : node;
  });
}

/** For each node, the matrix from its old parent's coordinates to the new parent's, at a time. */
function changesOfParent(model: Model, nodes: number[], parent: number, time: number): Mat4[] {
  // The model is still being edited, so what is cached for it must go to a copy.
  const instant = instantAt({ ...model }, time);
  const toParent = inverse(worldOf(instant, parent));
  return nodes.map((node) => {
    const oldParent = model.tree.parents[node];
    const change = toParent && multiply(toParent, worldOf(instant, oldParent));
    if (change && inverse(change)) return change;
    const flat = quote(model.tree.labels[toParent ? oldParent : parent]);
    throw new ArcstackError(`${flat} has no size at time ${time}. Choose another time, or give { keep: "local" }.`);
  });
}

export function reparentEdit(path: string, parentPath: string | null, options: ReparentOptions = {}): Change {
  const { keep, time } = withDefaults(REPARENT_OPTIONS, options);
  warnOfIdle(REPARENT_OPTIONS, options, [["time", keep === "local" && "the frame keeps its arc"]], printWarning);
  return (model) => {
    const { tree } = model;
    const parent = parentPath === null || parentPath === "/" ? WORLD : findNode(model, parentPath);
    const nodes = findNodes(model, path).filter((node) => tree.parents[node] !== parent);
    checkMove(tree, nodes, parent);
    const changes = keep === "world" ? changesOfParent(model, nodes, parent, time) : [];

    const parents = new Map(nodes.map((node) => [node, parent]));
    const newIndex = reshape(model, { order: orderAfterMove(tree, nodes, parent), parents });
    for (const [i, change] of changes.entries()) prependToArc(model, newIndex(nodes[i])!, change);
  };
}
