import { cached } from "../core/cached.ts";
import { type Clip, createClip, layerClips, type Motion } from "../core/clip.ts";
import type { Mesh } from "../core/geometry.ts";
import { addClip, type Model, playingClips } from "../core/model.ts";
import { findNodes } from "../core/paths.ts";
import { coloredNodes } from "./edits.ts";
import type { Edit, History } from "./history.ts";
import { type Keyframes, toTracks } from "./keyframes.ts";
import { findTargets } from "./morph.ts";

const madeInCode = new WeakSet<Motion>();

/** Where each node's own keys lie in a clip's motions, so that a second call adds to them. */
const slotsOf = cached((motions: Motion[]) =>
  new Map(motions.flatMap((motion, slot) => madeInCode.has(motion) ? [[motion.node, slot] as const] : []))
);

/** The clip that takes a node's keys, ready to be changed: the named or playing one of the node's own actor. */
function clipFor(model: Model, history: History, node: number, name?: string): Clip {
  const playing = playingClips(model).findLast(({ actor }) => actor <= node), actor = playing?.actor ?? 0;
  name ??= playing?.name ?? "default";
  let index = model.clips.findIndex((clip) => clip.name === name && clip.actor === actor);
  if (index < 0) {
    index = model.clips.length;
    addClip(model, createClip(name, { actor }));
  }
  return model.clips[index] = history.own(model.clips[index], (clip) => layerClips(clip, createClip("")));
}

export function animateEdit(path: string, keyframes: Keyframes): Edit {
  const { motion, color, weights } = toTracks(keyframes), { clip: name, times } = keyframes;
  const end = times[times.length - 1], targetNames = Object.keys(keyframes.weights ?? {});
  return (model, history) => {
    const nodes = findNodes(model.tree, path);
    const morphed = new Set(
      targetNames.flatMap((target) => findTargets(model, path, target).map(({ visual }) => visual)),
    );
    const clipOf = (node: number): Clip => {
      const clip = clipFor(model, history, node, name);
      clip.duration = Math.max(clip.duration, end);
      return clip;
    };
    for (const node of Object.keys(motion).length > 0 ? nodes : []) {
      const { motions } = clipOf(node), slots = slotsOf(motions), slot = slots.get(node) ?? motions.length;
      madeInCode.add(motions[slot] = { ...motions[slot], ...motion, node, operator: "rmul" });
      slots.set(node, slot);
    }
    if (color) {
      const colored = new Set(coloredNodes(model, path));
      model.visuals.forEach(({ node }, visual) =>
        colored.has(node) && clipOf(node).colors.push({ visual, keys: color })
      );
    }
    for (const visual of morphed) {
      const { node, mesh, weights: rest = [] } = model.visuals[visual], clip = clipOf(node);
      const keys = weights((mesh as Mesh).morphs!.map((target) => target.name), rest);
      clip.weights = [...clip.weights.filter((track) => track.visual !== visual), { visual, keys }];
    }
  };
}
