// The edit that puts a user's keys into a clip.
import { cached } from "../../base/cached.ts";
import { cross, length } from "../../math/vector.ts";
import { type Clip, copyClip, createClip, type Motion } from "../../model/clip.ts";
import type { Mesh } from "../../model/geometry.ts";
import { addClip, type Model, playingClips } from "../../model/model.ts";
import { findNodes } from "../../model/paths.ts";
import type { Keyframes } from "../option_types.ts";
import { coloredNodes } from "./appearance.ts";
import type { Change, History } from "./history.ts";
import { toTracks, type Tracks } from "./keyframes.ts";
import { findTargets } from "./morph.ts";

/** The index of each motion that was made in code, by its node and its slot, so that a second call adds to it. */
const indexBySlot = cached((motions: Motion[]) => {
  const indices = new Map<string, number>();
  for (const [index, { node, slot }] of motions.entries()) {
    if (slot !== undefined) indices.set(`${node} ${slot}`, index);
  }
  return indices;
});

/** The slot of a node's first motion. That of a further turn is its axis. */
const FIRST_SLOT = "first";

/** Puts keys into the motion in a slot, which is added if it is new. */
function setKeys(motions: Motion[], node: number, slot: string, parts: Tracks["motion"]): void {
  const indices = indexBySlot(motions);
  const index = indices.get(`${node} ${slot}`) ?? motions.length;
  motions[index] = { ...motions[index], ...parts, node, operator: "rmul", slot };
  indices.set(`${node} ${slot}`, index);
}

function addKeys(motions: Motion[], node: number, parts: Tracks["motion"]): void {
  const index = indexBySlot(motions).get(`${node} ${FIRST_SLOT}`);
  const firstAxis = index === undefined ? undefined : motions[index].axis;

  // Angles about another axis turn the frame further, so they get a motion of their own.
  const { rotation, axis, ...others } = parts;
  const isFurtherTurn = axis && firstAxis && length(cross(axis, firstAxis)) >= 1e-9;
  if (isFurtherTurn) {
    setKeys(motions, node, FIRST_SLOT, others);
    setKeys(motions, node, String(axis), { rotation, axis });
  } else {
    setKeys(motions, node, FIRST_SLOT, parts);
  }
}

/** The clip that takes a node's keys, ready to be changed: the named or playing one of the node's own actor. */
function clipFor(model: Model, history: History, node: number, wantedName?: string): Clip {
  const playing = playingClips(model).findLast(({ actor }) => actor <= node);
  const actor = playing?.actor ?? 0;
  const name = wantedName ?? playing?.name ?? "default";
  let index = model.clips.findIndex((clip) => clip.name === name && clip.actor === actor);
  if (index < 0) {
    index = model.clips.length;
    addClip(model, createClip(name, { actor }));
  }
  model.clips[index] = history.own(model.clips[index], copyClip);
  return model.clips[index];
}

export function animateEdit(path: string, keyframes: Keyframes): Change {
  const { motion, color, weights } = toTracks(keyframes);
  const { clip: name, times } = keyframes;
  const end = times[times.length - 1];
  const targetNames = Object.keys(keyframes.weights ?? {});

  return (model, history) => {
    // Find all that the keys are for, before anything changes.
    const nodes = findNodes(model, path);
    const targets = targetNames.flatMap((target) => findTargets(model, path, target));
    const morphedVisuals = new Set(targets.map(({ visual }) => visual));
    const clipOf = (node: number): Clip => {
      const clip = clipFor(model, history, node, name);
      clip.duration = Math.max(clip.duration, end);
      return clip;
    };

    // Translation, rotation and scale go to the frames.
    if (Object.keys(motion).length > 0) {
      for (const node of nodes) addKeys(clipOf(node).motions, node, motion);
    }

    // Colours go to their visuals.
    if (color) {
      const colored = new Set(coloredNodes(model, path));
      for (const [visual, { node }] of model.visuals.entries()) {
        if (colored.has(node)) clipOf(node).colors.push({ visual, keys: color });
      }
    }

    // One track holds all the weights of a visual, and replaces any earlier one.
    for (const visual of morphedVisuals) {
      const { node, mesh, weights: rest = [] } = model.visuals[visual];
      const names = (mesh as Mesh).morphs!.map((target) => target.name);
      const clip = clipOf(node);
      clip.weights = clip.weights.filter((track) => track.visual !== visual);
      clip.weights.push({ visual, keys: weights(names, rest) });
    }
  };
}
