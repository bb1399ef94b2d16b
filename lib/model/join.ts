// Puts one model into another.
import { cached } from "../base/cached.ts";
import { isSameUnit } from "../math/units.ts";
import type { Clip } from "./clip.ts";
import { type RenumberedParts, renumberParts } from "./renumber.ts";
import { type Model, placeFrame, type Point } from "./model.ts";
import { type Operand, type Operation, productOf, replacesStack } from "./operation.ts";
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

/** `rstack` and `rboth` give a place in their own model's world, which the mount moves. */
function mounted(operation: Operation, mount?: Operand): Operation {
  if (!mount || !replacesStack(operation)) return operation;
  return { ...operation, matrix: productOf(mount, operation.matrix) };
}

/** The keys that were made in code become part of the motion, so later keys add to them. */
function mountedClip(clip: Clip, firstNode: number, mount?: Operand): Clip {
  const mountAll = cached((list: Operation[]) => list.map((operation) => mounted(operation, mount)));
  return {
    ...clip,
    actor: clip.actor + firstNode,
    motions: clip.motions.map((motion) => ({ ...motion, slot: undefined })),
    scripts: clip.scripts.map(({ times, operations }) => ({ times, operations: operations.map(mountAll) })),
  };
}

/** Points are looked up by name, so the second actor's "heel" becomes "run/heel". */
function appendPoints(model: Model, points: Point[], actorName: string): void {
  const taken = new Set(model.points.map((point) => point.name));
  for (const point of points) {
    const name = taken.has(point.name) ? `${actorName}/${point.name}` : point.name;
    model.points.push({ ...point, name });
  }
}

/** So does a coordinate whose name is taken, if its model hangs from a frame. */
function appendJoints({ joints }: Model, parts: RenumberedParts, firstNode: number, actorName?: string): void {
  for (const { actor = 0, ...others } of parts.coordinates) {
    const coordinate = { ...others, actor: actor + firstNode };
    const getsPrefix = actorName !== undefined && joints.named(coordinate.name) !== undefined;
    joints.addCoordinate(getsPrefix ? { ...coordinate, stem: `${actorName}/${coordinate.stem}` } : coordinate);
  }
  for (const [node, arc] of parts.jointedArcs) joints.byNode.set(node, arc);
}

/** Appends all of `other` to a model whose tree and joints may be changed, as an actor of its own. */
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
  const firstNode = model.tree.graft(other.tree, top);
  const firstVisual = model.visuals.length;
  const firstPoint = model.points.length;
  const firstCoordinate = model.joints.coordinates.length;
  const parts = renumberParts(other, {
    node: (node) => node === WORLD ? top : node + firstNode,
    visual: (visual) => visual + firstVisual,
    point: (point) => point + firstPoint,
    coordinate: (coordinate) => coordinate + firstCoordinate,
  });

  // Append what is on its frames, and what moves them.
  appendJoints(model, parts, firstNode, model.tree.labels[top]);
  appendPoints(model, parts.points, model.tree.labels[top] ?? String(firstNode));
  for (const [node, body] of parts.bodies) model.bodies.set(node, body);
  for (const visual of parts.visuals) model.visuals.push(visual);
  model.lines = model.lines.concat(parts.lines);
  model.labels = model.labels.concat(parts.labels);
  model.playing = model.playing.concat(other.playing.map((index) => index + model.clips.length));
  model.clips = model.clips.concat(parts.clips.map((clip) => mountedClip(clip, firstNode, matrix)));

  // Append the user's edits.
  for (const [coordinate, value] of parts.jointValues) model.jointValues.set(coordinate, value);
  model.reaches = model.reaches.concat(parts.reaches);
  model.operations = model.operations.concat(parts.operations.map((operation) => mounted(operation, matrix)));
  for (const [node, color] of parts.colors) model.colors.set(node, color);
  for (const [visual, weights] of parts.weights) model.weights.set(visual, weights);
  for (const node of parts.hidden) model.hidden.add(node);
  model.sources = [...new Set([...model.sources, ...other.sources])];
  if (other.unread) model.unread = [...new Set([...model.unread ?? [], ...other.unread])];
}
