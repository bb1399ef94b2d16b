// What a scene has that a format cannot hold.
import { located } from "../../base/errors.ts";
import { uvKeyOf } from "../../mesh/texture_coordinates.ts";
import type { Mesh } from "../../model/geometry.ts";
import { isEmissive, type Material, MATTE, type Pbr, type Texture, texturesOf } from "../../model/material.ts";
import { DEFAULT_COLOR, type Model, playingClips } from "../../model/model.ts";
import { playTime } from "../../model/timeline.ts";
import type { WriteContext } from "./writing.ts";

function anyMesh(model: Model, test: (mesh: Mesh) => unknown): boolean {
  return model.visuals.some(({ mesh }) => typeof mesh !== "function" && test(mesh));
}

function anyMaterial(model: Model, test: (material: Material) => unknown): boolean {
  return model.visuals.some(({ materials }) => materials.some(test));
}

function anyPbr(model: Model, test: (pbr: Pbr) => unknown): boolean {
  return anyMaterial(model, ({ pbr }) => pbr && test(pbr));
}

function anyTexture(model: Model, test: (texture: Texture) => unknown): boolean {
  return anyMaterial(model, (material) => texturesOf(material).some(test));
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
  "textures": (model) => anyTexture(model, () => true),
  "emission": (model) => anyPbr(model, isEmissive),
  "metal and roughness": (model) =>
    anyPbr(model, ({ metallic, roughness }) => metallic !== MATTE.metallic || roughness !== MATTE.roughness),
  "single-sided materials": (model) => anyPbr(model, ({ doubleSided }) => !doubleSided),
  "unlit materials": (model) => anyPbr(model, ({ unlit }) => unlit),
  "extensions of materials": (model) => anyMaterial(model, ({ gltf }) => gltf?.otherExtensions.length),
  "extras of materials": (model) => anyMaterial(model, ({ gltf }) => gltf?.json.extras),
  "maps of metal and roughness": (model) => anyPbr(model, ({ maps }) => maps.metallicRoughness),
  "occlusion maps": (model) => anyPbr(model, ({ maps }) => maps.occlusion),
  "maps with texture coordinates of their own": (model) =>
    anyMaterial(model, (material) => new Set(texturesOf(material).map(uvKeyOf)).size > 1),
  "alpha cutoffs": (model) =>
    anyPbr(model, ({ alphaMode, alphaCutoff }) => alphaMode === "mask" && alphaCutoff !== MATTE.alphaCutoff),
  "textures that are mirrored, or clamped along one axis": (model) =>
    anyTexture(model, ({ wrap }) => wrap && (wrap[0] !== wrap[1] || wrap[0] === "mirror")),
  "texture filters": (model) => anyTexture(model, (one) => one.magFilter ?? one.minFilter ?? one.mipmapFilter),
  "changing colours": (model) => model.clips.some((clip) => clip.colors.some(({ keys }) => keys.times.length > 1)),
  "morph targets": (model) => anyMesh(model, (mesh) => mesh.morphs?.length),
  "dual-quaternion skinning": (model) => anyMesh(model, (mesh) => mesh.influences?.dualQuaternion),
  "vertex caches": (model) => model.clips.some((clip) => clip.caches.length > 0),
  "points": (model) => model.points.length > 0,
  "force arrows": (model) => model.clips.some((clip) => clip.arrows.length > 0),
  "the camera": (model) => playingClips(model).some((clip) => clip.cameras.length > 0),
  "the motion": (model) => playTime(model) > 0,
  "the other clips": (model) => model.clips.length > model.playing.length,
  "which way is up": (model) => model.up[1] < 0.999,
} satisfies Record<string, (model: Model) => boolean>;

export type Feature = keyof typeof FEATURES;

/** What no format but glTF holds of a material. */
const GLTF_ONLY: Feature[] = [
  "single-sided materials",
  "unlit materials",
  "extensions of materials",
  "extras of materials",
];
/** What a format loses if it has colours at most. */
export const BEYOND_COLORS: Feature[] = ["textures", "emission", "metal and roughness", ...GLTF_ONLY];
/** What an MTL file loses. */
export const BEYOND_MTL: Feature[] = [
  "maps of metal and roughness",
  "occlusion maps",
  "maps with texture coordinates of their own",
  "alpha cutoffs",
  "textures that are mirrored, or clamped along one axis",
  "texture filters",
  ...GLTF_ONLY,
];

const ADVICE: Partial<Record<Feature, string>> = {
  "dual-quaternion skinning": " (the skin is linear instead; a .pc2 or .mdd cache keeps the exact vertices)",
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

/** Warns of what the model's own files had, and the model has not: the parts `outsideMaterials`, and those in them. */
export function warnOfUnread(model: Model, { path, warn }: WriteContext, outsideMaterials: string[] = []): void {
  const inMaterials = model.visuals.flatMap(({ materials }) => materials.flatMap(({ unread = [] }) => unread));
  const unread = [...new Set([...outsideMaterials, ...inMaterials])];
  if (unread.length === 0) return;
  warn(located(`left out, as arcstack does not keep it from its input: ${unread.join("; ")}.`, { file: path }));
}
