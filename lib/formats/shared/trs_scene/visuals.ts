// A model's visuals on TRS nodes. What only vertices can express becomes morph targets, one for each frame.
import { ArcstackError } from "../../../base/errors.ts";
import { IDENTITY, type Mat4, matrixAt, multiply } from "../../../math/matrix.ts";
import { affine, hasPerspective } from "../../../math/trs.ts";
import { normalsOf, recomputeNormals } from "../../../mesh/normals.ts";
import { shownVertices } from "../../../mesh/posed_meshes.ts";
import { hasTransparentVertices } from "../../../mesh/vertex_colors.ts";
import type { Mesh, MorphTarget, VertexCache } from "../../../model/geometry.ts";
import { Cursor } from "../../../model/keys.ts";
import { MATTE, type Pbr, withinUvSets } from "../../../model/material.ts";
import { playingClips } from "../../../model/model.ts";
import { mergeTimes } from "../../../model/sample_times.ts";
import { playTime } from "../../../model/timeline.ts";
import { WORLD } from "../../../model/tree.ts";
import {
  cacheOf,
  hiddenNodes,
  type Instant,
  instantAt,
  materialsAt,
  meshAt,
  weightsAt,
} from "../../../pose/instant.ts";
import type { Take } from "../takes.ts";
import { linearColor, sharedSingleIndexMesh, singleIndexMesh } from "./meshes.ts";
import { allDrivers, type Driver, samplingFor, type TrsSceneOptions } from "./nodes.ts";
import { canKeep } from "./own_keys.ts";
import type { Sampled, TrsKeys, TrsScene, TrsVisual } from "./types.ts";

/** Offsets, weights and their copies must fit in memory, and in a file whose length has 32 bits. */
const MOST_TARGET_BYTES = 2 ** 30;

/** Whole shapes that follow each other in one take. */
interface Frames extends Omit<Sampled, "matrices"> {
  at(time: number): Float32Array;
}

export interface VisualsContext extends TrsSceneOptions {
  scene: TrsScene;
  /** Each frame's TRS node. */
  nodes: number[];
  warped: Set<number>;
}

function weightTrack({ model }: Take, visual: number) {
  return playingClips(model).flatMap((clip) => clip.weights).findLast((track) => track.visual === visual)?.keys;
}

/** What changes a visual's shape in a take, apart from the frames. */
function shapeDrivers(take: Take, visual: number): Driver[] {
  const keys = weightTrack(take, visual);
  const cache = cacheOf(take.model, visual);
  const isFunction = [...take.model.weights.get(visual)?.values() ?? []].some((weight) => typeof weight === "function");
  return [keys?.times, cache?.times, isFunction ? new Float64Array() : undefined].flatMap((times, i) =>
    times ? [{ times, interpolation: i === 0 ? keys!.interpolation : "linear" }] : []
  );
}

/** A cache's own times, cut to those that play. */
function playedTimes(own: Float64Array, { model, keepsKeys }: Take): Float64Array {
  const times = own[0] < 0 ? Float64Array.from([0, ...own.filter((time) => time > 0)]) : own;
  if (keepsKeys) return times;
  const end = playTime(model);
  return mergeTimes([times.filter((time) => time < end), [end]]);
}

function cacheFrames(cache: VertexCache, take: Take): Frames {
  const cursor = new Cursor(cache.times);
  const { times: own } = cache;
  const at = (time: number): Float32Array => {
    const { before, after, fraction } = cursor.seek(time);
    const from = cache.frame(before);
    const to = cache.frame(after);
    return from.map((value, i) => (1 - fraction) * value + fraction * to[i]);
  };
  return { times: take.times ?? playedTimes(own, take), interpolation: "linear", at };
}

/** The weights of a visual's own morph targets in a take, padded to `width`. */
function morphKeys(context: VisualsContext, take: Take, visual: number, [count, width]: [number, number]): TrsKeys {
  const keys = weightTrack(take, visual);
  const instant = instantAt(take.model, 0);
  const isPlain = take.keepsKeys && count === width && !take.model.weights.has(visual) &&
    !meshAt(instant, visual).clampWeights;
  if (keys && isPlain && canKeep(keys, context.cubic)) return keys;
  const sampling = samplingFor(shapeDrivers(take, visual), take, context.fps);
  const values = new Float32Array(sampling.times.length * width);
  sampling.times.forEach((time, i) => count > 0 && values.set(weightsAt({ ...instant, time }, visual), i * width));
  return { ...sampling, values };
}

/** The mesh with a target for each frame of each take, and the weights that play them. */
function withFrames(
  mesh: Mesh,
  takes: Take[],
  frames: (Frames | undefined)[],
): { mesh: Mesh; keys: (TrsKeys | undefined)[] } {
  const morphs: MorphTarget[] = [...mesh.morphs ?? []];
  const { positions } = mesh;
  const width = frames.reduce((sum, one) => sum + (one?.times.length ?? 0), morphs.length);
  // Sharp edges and seams add copies of vertices.
  const stored = singleIndexMesh({ ...mesh, morphs: [] }).positions.length;
  if (width * (stored * 8 + width * 4) > MOST_TARGET_BYTES) {
    throw new ArcstackError(
      `${width} frames of ${positions.length / 3} vertices are too many for morph targets. ` +
        "Lower the rate with --fps, or write a .pc2 or .mdd cache.",
    );
  }
  const keys = frames.map((one, take) => {
    if (!one) return undefined;
    const { times, interpolation } = one;
    const values = new Float32Array(times.length * width);
    times.forEach((time, frame) => {
      values[frame * width + morphs.length] = 1;
      morphs.push({
        name: `${takes[take].name} ${frame}`,
        positions: one.at(time).map((value, i) => value - positions[i]),
      });
    });
    return { times, values, interpolation };
  });
  return { mesh: { ...mesh, morphs }, keys };
}

function trsVisual(
  context: VisualsContext,
  visual: number,
  mesh: TrsVisual["mesh"],
  weights: ArrayLike<number> = [],
): TrsVisual {
  const [take] = context.scene.takes;
  const instant: Instant = take ? { ...context.rest, model: take.model } : context.rest;
  // A plain material blends by the vertices' alpha, which glTF and three do only if they are told to.
  const plain: Pbr | undefined = hasTransparentVertices(mesh) ? { ...MATTE, alphaMode: "blend" } : undefined;
  const materials = materialsAt(instant, visual).map((material) => ({
    ...withinUvSets({ ...material, pbr: material.pbr ?? plain }, mesh.uvSets.length),
    color: linearColor(material.color),
  }));
  return { mesh, materials, weights: mesh.targets.map((_, i) => weights[i] ?? 0) };
}

/** glTF wants each joint once, so a repeat gets a child to stand for it. */
function skinOf({ scene, nodes, rest }: VisualsContext, visual: number, mesh: TrsVisual["mesh"]): TrsVisual["skin"] {
  const { skin, node, matrix } = rest.model.visuals[visual];
  const seen = new Set<number>();
  const pairs = Array.from(skin!.joints, (joint, i): [number, Mat4] => [joint, matrixAt(skin!.inverseBinds, i)]);
  if (mesh.influences[0].joints.includes(pairs.length)) pairs.push([node, matrix]);
  return {
    joints: pairs.map(([joint]) =>
      seen.has(joint)
        ? scene.add(`${scene.nodes[nodes[joint]].name} (joint)`, nodes[joint])
        : (seen.add(joint), nodes[joint])
    ),
    inverseBinds: Float32Array.from(pairs.flatMap(([, bind]) => [...affine(bind)])),
  };
}

/** A mesh that depends on the pose: each of its shapes gets a node that has no size while another is shown. */
function addChangingMesh(context: VisualsContext, visual: number, name: string): boolean {
  const { scene, rest } = context;
  const { node, matrix } = rest.model.visuals[visual];
  const first = meshAt(rest, visual);
  const takes = scene.takes.map((take) => {
    const { times } = samplingFor(allDrivers(take.model), take, context.fps);
    const instant = instantAt(take.model, 0);
    return { times, meshes: Array.from(times, (time) => meshAt(instantAt(take.model, time, instant), visual)) };
  });
  const shapes = [...new Set([first, ...takes.flatMap(({ meshes }) => meshes)])];
  if (shapes.length === 1) return false;
  const shown = affine(matrix);
  const gone = multiply(shown, IDENTITY.map((value, i) => i < 15 ? 0 : value));
  shapes.forEach((shape, index) => {
    if (shape.positions.length === 0) return;
    const placements = takes.map(({ times, meshes }): Sampled => {
      const changes = [...meshes.keys()].filter((i) => i === 0 || (meshes[i] === shape) !== (meshes[i - 1] === shape));
      const matrices = Float64Array.from(changes.flatMap((i) => [...meshes[i] === shape ? shown : gone]));
      return { times: Float64Array.from(changes, (i) => times[i]), matrices, interpolation: "step" };
    });
    const holder = scene.add(`${name} ${index}`, context.nodes[node], shape === first ? shown : gone, placements);
    scene.nodes[holder].visual = trsVisual(context, visual, sharedSingleIndexMesh(shape));
  });
  return true;
}

/** For a visual that no node can place: its vertices in the world, frame by frame. */
function addBaked(context: VisualsContext, visual: number, name: string): void {
  const { scene, rest } = context;
  const source = meshAt(rest, visual);
  const positions = shownVertices(rest, visual, source);
  const frames = scene.takes.map((take): Frames => ({
    ...samplingFor([...allDrivers(take.model), ...shapeDrivers(take, visual)], take, context.fps),
    at: (time) => shownVertices(instantAt(take.model, time), visual, source),
  }));
  const normals = { ...normalsOf(source), values: recomputeNormals(source, positions) };
  if (source.tangents) scene.losses.add("the tangents of meshes whose vertices are stored for each sample");
  const baked = { ...source, positions, normals, tangents: undefined, morphs: [] };
  const { mesh, keys } = withFrames(baked, scene.takes, frames);
  const node = scene.add(name, WORLD, context.turn);
  scene.nodes[node].visual = trsVisual(context, visual, singleIndexMesh(mesh));
  keys.forEach((one, take) => scene.animate(take, { node, part: "weights", keys: one! }));
}

function addVisual(context: VisualsContext, visual: number, hasChildren: Set<number>): void {
  const { scene, rest, warped } = context;
  const { node, matrix, skin, mesh: maker } = rest.model.visuals[visual];
  const name = `${rest.model.tree.names[node]} (mesh)`;
  const source = meshAt(rest, visual);
  const isWarped = warped.has(node) || hasPerspective(matrix) || skin?.joints.some((joint) => warped.has(joint));
  if (typeof maker === "function" && !isWarped && addChangingMesh(context, visual, name)) return;
  if (source.positions.length === 0) return;
  const caches = scene.takes.map((take) => cacheOf(take.model, visual));
  const isCached = caches.some(Boolean);
  if (isWarped || cacheOf(rest.model, visual) || (skin && isCached)) return addBaked(context, visual, name);

  const frames = caches.map((cache, take) => cache && cacheFrames(cache, scene.takes[take]));
  const { mesh, keys } = isCached ? withFrames(source, scene.takes, frames) : { mesh: source, keys: [] };
  const isSkinned = skin && mesh.influences;
  const indexed = isSkinned ? singleIndexMesh(mesh, skin.joints.length) : sharedSingleIndexMesh(mesh);
  // three gives a node's morph weights to every mesh below it too.
  const fitsFrame = !scene.nodes[context.nodes[node]].visual &&
    (indexed.targets.length === 0 || !hasChildren.has(node)) &&
    (isSkinned || matrix.every((value, i) => value === IDENTITY[i]));
  const holder = fitsFrame
    ? context.nodes[node]
    : scene.add(name, context.nodes[node], isSkinned ? IDENTITY : affine(matrix));
  const added = scene.nodes[holder].visual = trsVisual(context, visual, indexed, weightsAt(rest, visual));
  if (isSkinned) added.skin = skinOf(context, visual, indexed);
  if (indexed.targets.length === 0) return;
  scene.takes.forEach((take, index) => {
    const weights = keys[index] ??
      morphKeys(context, take, visual, [source.morphs?.length ?? 0, indexed.targets.length]);
    scene.animate(index, { node: holder, part: "weights", keys: weights });
  });
}

export function addVisuals(context: VisualsContext): void {
  const { model } = context.rest;
  const hasChildren = new Set(model.tree.parents.subarray(0, model.tree.size));
  const seen = new Set<number>();
  for (const { node } of model.visuals) (seen.has(node) ? hasChildren : seen).add(node);
  model.visuals.forEach(({ node }, visual) => hiddenNodes(model)[node] || addVisual(context, visual, hasChildren));
}
