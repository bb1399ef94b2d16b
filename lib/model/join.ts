// Puts one model into another.
import { type Mat4, multiplyInto } from "../math/matrix.ts";
import { isSameUnit } from "../math/units.ts";
import { type Clip, mapTracks } from "./clip.ts";
import { type Model, placeFrame } from "./model.ts";
import { type Operand, operandAt, type Operation, replacesStack } from "./operation.ts";
import { durationOf } from "./timeline.ts";
import { WORLD } from "./tree.ts";

/** Where the other model goes. */
export interface Mount {
  /** A new frame to hang the other model under. Without one, its top frames hang from `parent` directly. */
  name?: string;
  /** The world by default. */
  parent?: number;
  /** The new frame's arc. */
  matrix?: Operand;
}

/** How the indices of the other model change when its lists are appended. */
interface Renumbering {
  /** The node that stands for the other model's world. */
  top: number;
  firstNode: number;
  firstVisual: number;
  firstPoint: number;
  /** The arc of `top`, if that is a new frame. */
  mount?: Operand;
}

function newNode(node: number, { top, firstNode }: Renumbering): number {
  return node === WORLD ? top : node + firstNode;
}

function withNewNode<T extends { node: number }>(item: T, renumbering: Renumbering): T {
  return { ...item, node: newNode(item.node, renumbering) };
}

/** left * right. It is a function of time only if one of the two is. */
function productOf(left: Operand, right: Operand): Operand {
  const product = new Float64Array(16);
  const productAt = (time: number): Mat4 => {
    multiplyInto(product, 0, operandAt(left, time), 0, operandAt(right, time), 0);
    return product;
  };
  return typeof left === "function" || typeof right === "function" ? productAt : productAt(0);
}

function renumberOperation(operation: Operation, renumbering: Renumbering): Operation {
  const { mount } = renumbering;
  const nodes = Array.from(operation.nodes, (node) => newNode(node, renumbering));
  // `rstack` and `rboth` give a place in their own model's world, which the mount moves.
  const matrix = mount && replacesStack(operation) ? productOf(mount, operation.matrix) : operation.matrix;
  return { ...operation, nodes, matrix };
}

function renumberClip(clip: Clip, renumbering: Renumbering): Clip {
  const { firstNode, firstVisual, firstPoint } = renumbering;
  const onNode = <T extends { node: number }>(track: T): T => withNewNode(track, renumbering);
  const onVisual = <T extends { visual: number }>(track: T): T => ({ ...track, visual: track.visual + firstVisual });
  const renumberAll = (list: Operation[]): Operation[] => list.map((item) => renumberOperation(item, renumbering));
  return mapTracks({ ...clip, actor: clip.actor + firstNode }, {
    motions: onNode,
    scripts: ({ times, operations }) => ({ times, operations: operations.map(renumberAll) }),
    weights: onVisual,
    colors: onVisual,
    caches: onVisual,
    points: (track) => ({ ...track, point: track.point + firstPoint }),
    arrows: onNode,
    cameras: onNode,
  });
}

function appendVisuals(model: Model, other: Model, renumbering: Renumbering): void {
  for (const { skin, ...visual } of other.visuals) {
    const newSkin = skin && { ...skin, joints: skin.joints.map((node) => newNode(node, renumbering)) };
    model.visuals.push({ ...withNewNode(visual, renumbering), skin: newSkin });
  }
}

/** Points are looked up by name, so the second actor's "heel" becomes "run/heel". */
function appendPoints(model: Model, other: Model, renumbering: Renumbering): void {
  const taken = new Set(model.points.map((point) => point.name));
  const actorName = model.tree.labels[renumbering.top] ?? renumbering.firstNode;
  for (const point of other.points) {
    const name = taken.has(point.name) ? `${actorName}/${point.name}` : point.name;
    model.points.push({ ...withNewNode(point, renumbering), name });
  }
}

/** Appends all of `other` to a model whose tree may be changed, as an actor of its own. */
export function joinModel(model: Model, other: Model, { name, parent = WORLD, matrix }: Mount = {}): void {
  // A duration that the user set covers both models. The unit stays known only if both have the same one.
  if (model.duration !== undefined || other.duration !== undefined) {
    model.duration = Math.max(durationOf(model), durationOf(other));
  }
  if (model.tree.size === 0) model.metersPerUnit = other.metersPerUnit;
  else if (!isSameUnit(model.metersPerUnit ?? NaN, other.metersPerUnit ?? NaN)) model.metersPerUnit = undefined;

  // Append the other tree, below a new frame if there is a name for one.
  let top = parent;
  if (name !== undefined) {
    top = model.tree.add(name, parent);
    if (matrix) placeFrame(model, top, matrix);
  }
  const renumbering: Renumbering = {
    top,
    firstNode: model.tree.graft(other.tree, top),
    firstVisual: model.visuals.length,
    firstPoint: model.points.length,
    mount: matrix,
  };

  // Append what is drawn, and what moves it.
  appendVisuals(model, other, renumbering);
  appendPoints(model, other, renumbering);
  model.playing = model.playing.concat(other.playing.map((index) => index + model.clips.length));
  model.clips = model.clips.concat(other.clips.map((clip) => renumberClip(clip, renumbering)));

  // Append the user's edits.
  model.operations = model.operations.concat(other.operations.map((item) => renumberOperation(item, renumbering)));
  for (const [node, color] of other.colors) model.colors.set(newNode(node, renumbering), color);
  for (const [visual, weights] of other.weights) model.weights.set(visual + renumbering.firstVisual, weights);
  for (const node of other.hidden) model.hidden.add(newNode(node, renumbering));
  model.sources = [...new Set([...model.sources, ...other.sources])];
  if (other.unread) model.unread = [...new Set([...model.unread ?? [], ...other.unread])];
}
