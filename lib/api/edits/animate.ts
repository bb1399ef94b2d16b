import { cached } from "../../base/cached.ts";
import { cross, length } from "../../math/vector.ts";
import { type Clip, copyClip, createClip, type Motion } from "../../model/clip.ts";
import type { Mesh } from "../../model/geometry.ts";
import { addClip, type Model, playingClips } from "../../model/model.ts";
import { findNodes } from "../../model/paths.ts";
import type { Keyframes } from "../option_types.ts";
import { coloredNodes } from "./edits.ts";
import type { Edit, History } from "./history.ts";
import { toTracks, type Tracks } from "./keyframes.ts";
import { findTargets } from "./morph.ts";

/** A motion that was made in code has a label: its node and, if it is a further turn, its axis. */
const labels = new WeakMap<Motion, string>();

/** Where the motion of each label lies in a clip's motions, so that a second call adds to it. */
const slotsOf = cached((motions: Motion[]) =>
  new Map(motions.flatMap((motion, slot) => labels.has(motion) ? [[labels.get(motion)!, slot] as const] : []))
);

function addKeys(motions: Motion[], node: number, keys: Tracks["motion"]): void {
  const slots = slotsOf(motions);
  const put = (label: string, parts: Tracks["motion"]): void => {
    const slot = slots.get(label) ?? motions.length;
    labels.set(motions[slot] = { ...motions[slot], ...parts, node, operator: "rmul" }, label);
    slots.set(label, slot);
  };
  const { rotation, axis, ...others } = keys, firstAxis = motions[slots.get(`${node}`) ?? motions.length]?.axis;
  if (!axis || !firstAxis || length(cross(axis, firstAxis)) < 1e-9) return put(`${node}`, keys);
  put(`${node}`, others);
  put(`${node} ${axis}`, { rotation, axis });
}

/** The clip that takes a node's keys, ready to be changed: the named or playing one of the node's own actor. */
function clipFor(model: Model, history: History, node: number, name?: string): Clip {
  const playing = playingClips(model).findLast(({ actor }) => actor <= node), actor = playing?.actor ?? 0;
  name ??= playing?.name ?? "default";
  let index = model.clips.findIndex((clip) => clip.name === name && clip.actor === actor);
  if (index < 0) {
    index = model.clips.length;
    addClip(model, createClip(name, { actor }));
  }
  return model.clips[index] = history.own(model.clips[index], copyClip);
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
    for (const node of Object.keys(motion).length > 0 ? nodes : []) addKeys(clipOf(node).motions, node, motion);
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
