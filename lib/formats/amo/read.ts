import { ArcstackError, quote } from "../../base/errors.ts";
import { limitError, limits } from "../../base/limits.ts";
import { uniqueNames } from "../../base/unique_names.ts";
import { warnOfCutNumber } from "../../codecs/text/cut_number.ts";
import { readMtl } from "../../codecs/wavefront/materials.ts";
import { compose, IDENTITY, inverse, type Mat4, multiply } from "../../math/matrix.ts";
import { packInfluences } from "../../mesh/influences.ts";
import { createClip, type Motion } from "../../model/clip.ts";
import type { Visual } from "../../model/geometry.ts";
import { createModel, createVisual, type Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import type { ReadOptions } from "../option_types.ts";
import type { ModelReader } from "../shared/reading.ts";
import { type AmoGeometry, geometryOf } from "./mesh.ts";
import { type Channels, channelsOf, firstKeys } from "./motion.ts";
import { firstJointNumbers, jointRestarts } from "./numbering.ts";
import { parseAmo } from "./parse.ts";
import { type AmoClip, type AmoFile, type AmoObject, JOINTS, POSITION } from "./records.ts";

/** Reading takes this many times the memory that other formats take for as much text. */
const COST = 8;

type KeyedClip = AmoClip & { channels: Map<number, Channels> };

/** A joint in the model, and its world matrix in the bind pose. */
interface Placed {
  node: number;
  bind: Mat4;
}

/** A clip that is there only to state the bind pose, as our writer begins with. */
function statesBindPose({ name, keys }: AmoClip): boolean {
  return /^bind/i.test(name) && keys.every(({ time }) => time === 0);
}

/** Each joint's first keys in the first clip that moves its object. */
function bindKeys(amo: AmoFile, clips: KeyedClip[], { bindPose }: ReadOptions): Required<Channels>[] {
  const firsts = new Map<AmoObject, KeyedClip>();
  for (const clip of amo.fromBlender || bindPose === "identity" ? [] : clips.toReversed()) {
    for (const joint of clip.channels.keys()) firsts.set(amo.joints[joint].owner, clip);
  }
  const assumed = [...firsts.values()].find((clip) => !statesBindPose(clip));
  if (assumed && bindPose === undefined) {
    amo.warn(
      `${amo.file}: the file has no bind pose, so it is assumed to be the first keys of ${quote(assumed.name)}. ` +
        "If the mesh is distorted, try --bind-pose identity.",
    );
  }
  if (amo.fromBlender && amo.joints.length > 1 && amo.joints.some(({ rest }) => !rest)) {
    amo.warn(`${amo.file}: the joints have no rest matrices, so the bind pose is assumed: all turn about the origin.`);
  }
  return amo.joints.map(({ owner }, joint) => firstKeys(firsts.get(owner)?.channels.get(joint)));
}

/** Adds the joints, parents first, whichever way the file orders them. */
function placeJoints(amo: AmoFile, model: Model, joints: { parent: number; top: number; arc: Mat4 }[]): Placed[] {
  const placed: Placed[] = [];
  joints.forEach((_, first) => {
    const chain: number[] = [];
    for (let joint = first; joint >= 0 && !placed[joint]; joint = joints[joint].parent) {
      const { at, name, parent } = amo.joints[joint];
      if (chain.push(joint) > joints.length) throw amo.error(`the parents of ${quote(name)} form a cycle.`, at);
      if (joints[joint].parent >= 0 && !(joints[joint].parent in joints)) {
        throw amo.error(`the parent of ${quote(name)} is joint ${parent}, but the file has ${joints.length}.`, at);
      }
    }
    for (const joint of chain.reverse()) {
      const { parent, top, arc } = joints[joint];
      const above = placed[parent] ?? { node: top, bind: IDENTITY };
      placed[joint] = {
        node: model.tree.add(amo.joints[joint].name, above.node, arc),
        bind: multiply(above.bind, arc),
      };
    }
  });
  return placed;
}

function skinned(
  amo: AmoFile,
  visual: Visual,
  { mesh, bindings }: AmoGeometry,
  placed: Placed[],
  shift: number,
): Visual {
  const used = [...new Set(bindings.flat().map(({ joint }) => joint))].sort((a, b) => a - b);
  if (used.length === 0 || placed.length === 0) return visual;
  const inverseBinds = new Float64Array(used.length * 16);
  const slots = new Map(used.map((joint, slot) => [joint, slot]));
  const nodes = Int32Array.from(used, (joint, slot) => {
    if (!placed[joint + shift]) {
      throw new ArcstackError(`a "vj" line names a joint that is not among the file's ${placed.length}.`, {
        file: amo.file,
      });
    }
    const { node, bind } = placed[joint + shift];
    const { name, at } = amo.joints[joint + shift];
    const inverseBind = inverse(bind);
    if (!inverseBind?.every(Number.isFinite)) throw amo.error(`the rest matrix of ${quote(name)} has no inverse.`, at);
    inverseBinds.set(inverseBind, slot * 16);
    return node;
  });
  const width = bindings.reduce((widest, { length }) => Math.max(widest, length), 0);
  if (width > 64) throw new ArcstackError(`a "vj" line has ${width} joints; expected about 4.`, { file: amo.file });
  const joints = new Uint32Array(bindings.length * width);
  const weights = new Float64Array(joints.length);
  bindings.forEach((binding, vertex) => {
    joints.set(binding.map(({ joint }) => slots.get(joint)!), vertex * width);
    weights.set(binding.map(({ weight }) => weight), vertex * width);
  });
  const influences = packInfluences({ width, joints, weights, jointCount: used.length }, amo);
  return { ...visual, mesh: { ...mesh, influences }, skin: { joints: nodes, inverseBinds } };
}

/** Each object is an actor: its first clip plays, along with the other objects'. */
function addClips(
  model: Model,
  clips: KeyedClip[],
  actor: number,
  motionOf: (joint: number, channels: Channels) => Motion,
) {
  if (clips.length === 0) return;
  const first = clips.length > 1 && statesBindPose(clips[0]) ? 1 : 0;
  model.playing.push(model.clips.length + first);
  for (const { name, seconds = 0, channels } of uniqueNames(clips)) {
    const motions = [...channels].map(([joint, keys]) => motionOf(joint, keys));
    model.clips.push(createClip(name, { actor, motions, duration: seconds }));
  }
}

export const readAmo: ModelReader = async (file, context) => {
  const bytes = await file.plainBytes();
  if (bytes.length * COST > limits.fileBytes) {
    const { message } = limitError("fileBytes", undefined, bytes.length * COST);
    throw new ArcstackError(`an Animated OBJ counts as ${COST} times its size, which is ${message}`, {
      file: file.name,
    });
  }
  const amo = parseAmo(bytes, file.name, context);
  warnOfCutNumber(bytes, { file: file.name, warn: context.warn });
  const firsts = firstJointNumbers(amo);
  if (amo.rows[POSITION].length + amo.joints.length === 0) {
    throw new ArcstackError('expected an Animated OBJ, found no "v" or "j" lines.', { file: file.name });
  }
  if (amo.joints.length === 0 && (amo.rows[JOINTS].length > 0 || amo.clips.length > 0)) {
    context.warn(`${file.name}: there are no "j" lines, so the mesh cannot be posed and is shown as it is written.`);
    amo.clips.length = 0;
  }
  // Vertices that come before the first object are there for the objects to share.
  const isPool = ({ name, faces }: AmoObject): boolean => !name && faces.length === 0 && amo.objects.length > 1;
  const drawn = amo.objects.filter((object) => !isPool(object));
  const geometries = new Map(drawn.map((object) => [object, geometryOf(amo, object, firsts.inVertex)]));
  const boundJoints = (object: AmoObject) => geometries.get(object)?.bindings.flat().map(({ joint }) => joint) ?? [];
  const shifts = jointRestarts(amo, firsts, boundJoints);
  const clips = amo.clips.map((clip) => ({
    ...clip,
    name: clip.name || file.stem,
    channels: channelsOf(amo, clip, shifts.get(clip.owner)! - firsts.inKey),
  }));

  const model = amo.fromBlender ? createModel([0, 0, 1], [0, 1, 0]) : createModel();
  const tops = new Map(drawn.map((object) => [object, model.tree.add(object.name || file.stem, WORLD)]));
  const rests = bindKeys(amo, clips, context);
  const placed = placeJoints(
    amo,
    model,
    amo.joints.map(({ owner, parent, rest }, joint) => ({
      parent: parent < firsts.asParent ? WORLD : parent - firsts.asParent + shifts.get(owner)!,
      top: tops.get(owner) ?? WORLD,
      arc: rest ? Float64Array.from(rest) : compose(rests[joint].translation.values, rests[joint].rotation.values),
    })),
  );
  const { materialLibraries } = amo;
  const materialNames = [...amo.materials.keys()];
  const hasColors = [...geometries.values()].some(({ mesh }) => mesh.colors);
  const materials = await readMtl(file, { materialNames, materialLibraries, hasColors }, context.warn);
  for (const [object, geometry] of geometries) {
    const visual = createVisual(tops.get(object)!, geometry.mesh);
    if (geometry.materials.length > 0) visual.materials = geometry.materials.map((number) => materials[number]);
    if (geometry.bindings.length > 0) model.visuals.push(skinned(amo, visual, geometry, placed, shifts.get(object)!));
  }
  for (const [owner, own] of Map.groupBy(clips, (clip) => clip.owner)) {
    addClips(model, own, tops.get(owner) ?? 0, (joint, { translation, rotation }) => ({
      node: placed[joint].node,
      operator: amo.fromBlender ? "rmul" : "rarc",
      translation: translation ?? rests[joint].translation,
      rotation: rotation ?? rests[joint].rotation,
    }));
  }
  return model;
};
