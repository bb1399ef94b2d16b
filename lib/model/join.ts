import { type Mat4, multiplyInto } from "../math/matrix.ts";
import type { Clip } from "./clip.ts";
import { type Model, placeFrame } from "./model.ts";
import { operandAt, type Operation, replacesStack } from "./operation.ts";
import { durationOf } from "./timeline.ts";
import { WORLD } from "./tree.ts";

export interface Mount {
  /** A new frame to hang the other model under. Without one, its top frames hang from `parent` directly. */
  name?: string;
  parent?: number;
  /** The new frame's arc. */
  matrix?: Operation["matrix"];
}

/** `rstack` and `rboth` give a place in their own model's world, which `mount` moves. */
function mounted({ matrix }: Operation, mount: Operation["matrix"]): Operation["matrix"] {
  const out = new Float64Array(16);
  const moved = (time: number): Mat4 => {
    multiplyInto(out, 0, operandAt(mount, time), 0, operandAt(matrix, time), 0);
    return out;
  };
  return typeof matrix === "function" || typeof mount === "function" ? moved : moved(0);
}

/** Appends all of `other` to a model whose tree may be changed, as an actor of its own. */
export function joinModel(model: Model, other: Model, { name, parent = WORLD, matrix }: Mount = {}): void {
  if (model.duration !== undefined || other.duration !== undefined) {
    model.duration = Math.max(durationOf(model), durationOf(other));
  }
  if (model.tree.size === 0) model.metersPerUnit = other.metersPerUnit;
  else if (model.metersPerUnit !== other.metersPerUnit) model.metersPerUnit = undefined;
  const top = name === undefined ? parent : model.tree.add(name, parent);
  if (name !== undefined && matrix) placeFrame(model, top, matrix);
  const nodes = model.tree.graft(other.tree, top), visuals = model.visuals.length, points = model.points.length;
  const moved = (node: number): number => node === WORLD ? top : node + nodes;
  const onNode = <T extends { node: number }>(item: T): T => ({ ...item, node: moved(item.node) });
  const onVisual = <T extends { visual: number }>(item: T): T => ({ ...item, visual: item.visual + visuals });
  const operation = (item: Operation): Operation => ({
    ...item,
    nodes: Array.from(item.nodes, moved),
    matrix: matrix && replacesStack(item) ? mounted(item, matrix) : item.matrix,
  });
  const clip = (item: Clip): Clip => ({
    ...item,
    actor: item.actor + nodes,
    motions: item.motions.map(onNode),
    scripts: item.scripts.map(({ times, operations }) => ({
      times,
      operations: operations.map((list) => list.map(operation)),
    })),
    weights: item.weights.map(onVisual),
    colors: item.colors.map(onVisual),
    caches: item.caches.map(onVisual),
    points: item.points.map((track) => ({ ...track, point: track.point + points })),
    arrows: item.arrows.map(onNode),
    cameras: item.cameras.map(onNode),
  });

  for (const { skin, ...visual } of other.visuals) {
    model.visuals.push({ ...onNode(visual), skin: skin && { ...skin, joints: skin.joints.map(moved) } });
  }
  // Points are looked up by name, so the second actor's "heel" becomes "run/heel".
  const taken = new Set(model.points.map((point) => point.name));
  for (const point of other.points) {
    const prefix = taken.has(point.name) ? `${model.tree.labels[top] ?? nodes}/` : "";
    model.points.push({ ...onNode(point), name: prefix + point.name });
  }
  model.playing = model.playing.concat(other.playing.map((index) => index + model.clips.length));
  model.clips = model.clips.concat(other.clips.map(clip));
  model.operations = model.operations.concat(other.operations.map(operation));
  for (const [node, color] of other.colors) model.colors.set(moved(node), color);
  for (const [visual, weights] of other.weights) model.weights.set(visual + visuals, weights);
  for (const node of other.hidden) model.hidden.add(moved(node));
  model.sources = [...new Set([...model.sources, ...other.sources])];
}
