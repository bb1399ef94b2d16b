// What a scene has that a format cannot hold.
import { located } from "../../base/errors.ts";
import type { Mesh } from "../../model/geometry.ts";
import { DEFAULT_COLOR, type Model, playingClips } from "../../model/model.ts";
import { playTime } from "../../model/timeline.ts";
import type { WriteContext } from "./writing.ts";

function anyMesh(model: Model, test: (mesh: Mesh) => unknown): boolean {
  return model.visuals.some(({ mesh }) => typeof mesh !== "function" && test(mesh));
}

const FEATURES = {
  "meshes": (model) => model.visuals.length > 0,
  "the hierarchy": ({ tree }) => tree.names.some((_, node) => tree.parents[node] >= 0),
  "colours": (model) =>
    model.colors.size > 0 ||
    model.visuals.some(({ materials }) => materials.some(({ color }) => `${color}` !== `${DEFAULT_COLOR}`)),
  "vertex colours": (model) => anyMesh(model, (mesh) => mesh.colors),
  "opacity": (model) =>
    [...model.colors.values(), ...model.visuals.flatMap(({ materials }) => materials.map(({ color }) => color))]
      .some((color) => color[3] < 1),
  "textures": (model) => model.visuals.some(({ materials }) => materials.some(({ texture }) => texture)),
  "changing colours": (model) => model.clips.some((clip) => clip.colors.some(({ keys }) => keys.times.length > 1)),
  "morph targets": (model) => anyMesh(model, (mesh) => mesh.morphs?.length),
  "vertex caches": (model) => model.clips.some((clip) => clip.caches.length > 0),
  "points": (model) => model.points.length > 0,
  "force arrows": (model) => model.clips.some((clip) => clip.arrows.length > 0),
  "the camera": (model) => playingClips(model).some((clip) => clip.cameras.length > 0),
  "the motion": (model) => playTime(model) > 0,
  "the other clips": (model) => model.clips.length > model.playing.length,
  "which way is up": (model) => model.up[1] < 0.999,
} satisfies Record<string, (model: Model) => boolean>;

export type Feature = keyof typeof FEATURES;

const ADVICE: Partial<Record<Feature, string>> = {
  "the other clips": " (choose one with --clip)",
  "which way is up": " (turn it with --y-up)",
  "the motion": " (choose a pose with --time, or put %04d in the name for a series)",
};

/** Those of the features that the model has, as they are listed in a warning. */
export function featuresIn(model: Model, features: (Feature | false)[]): string[] {
  return features.flatMap((feature) => feature && FEATURES[feature](model) ? [feature + (ADVICE[feature] ?? "")] : []);
}

export function warnOfLosses({ path, warn }: WriteContext, format: string, losses: Iterable<string>): void {
  const list = [...new Set(losses)].join("; ");
  if (list) warn(located(`left out, as ${format} cannot hold it: ${list}.`, { file: path }));
}
