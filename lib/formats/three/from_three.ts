import { ArcstackError, quote, UsageError, type Warn } from "../../base/errors.ts";
import { POSITIVE } from "../../base/option_rules.ts";
import { uniqueNames } from "../../base/unique_names.ts";
import {
  type AnimationClip,
  type InstancedMesh,
  Matrix4,
  type Mesh as ThreeMesh,
  type Object3D,
  type Points,
  type SkinnedMesh,
} from "../../deps/three.ts";
import { printWarning } from "../../io/messages.ts";
import type { Skin, Visual } from "../../model/geometry.ts";
import { addClip, createModel, createVisual, type Model } from "../../model/model.ts";
import { WORLD } from "../../model/tree.ts";
import { checkFinite } from "../shared/checks.ts";
import { clipFromThree, trackTarget } from "./from_three_clip.ts";
import { MeshConverter } from "./from_three_mesh.ts";

interface ImportSettings {
  /** By default the object's `animations`. */
  clips?: AnimationClip[];
  warn?: Warn;
}

/** The object's matrix as three would next compute it. */
function arcOf(object: Object3D): Matrix4 {
  if (object.matrixAutoUpdate) object.updateMatrix();
  return object.matrix;
}

function isDrawn(object: Object3D): object is ThreeMesh {
  return Boolean((object as ThreeMesh).isMesh || (object as Points).isPoints);
}

function skinOf(object: SkinnedMesh, nodes: Map<Object3D, number>): Skin {
  const { bones, boneInverses } = object.skeleton;
  const inverseBinds = new Float64Array(bones.length * 16);
  const what = `the skin of ${quote(object.name)}`;
  const joints = Int32Array.from(bones, (bone, i) => {
    if (!nodes.has(bone)) {
      throw new ArcstackError(`${what} has a bone that is not below the object. Pass an object that holds both.`);
    }
    inverseBinds.set(new Matrix4().multiplyMatrices(boneInverses[i], object.bindMatrix).elements, i * 16);
    return nodes.get(bone)!;
  });
  return { joints, inverseBinds: checkFinite(inverseBinds, what) };
}

function visualsOf(object: ThreeMesh, nodes: Map<Object3D, number>, converter: MeshConverter): Visual[] {
  const { isSkinnedMesh, skeleton } = object as SkinnedMesh;
  const instanced = object as InstancedMesh;
  const skin = isSkinnedMesh && skeleton ? skinOf(object as SkinnedMesh, nodes) : undefined;
  const { mesh, materials } = converter.convert(object, skin?.joints.length);
  const visual = createVisual(nodes.get(object)!, mesh, {
    materials,
    skin: mesh.influences && skin,
    weights: object.morphTargetInfluences?.slice(),
  });
  if (!instanced.isInstancedMesh) return [visual];
  return Array.from({ length: instanced.count }, (_, i) => ({
    ...visual,
    matrix: Float64Array.from(instanced.instanceMatrix.array.subarray(i * 16, i * 16 + 16)),
  }));
}

/**
 * A node for the object and each one below it. A container with no name that does nothing, such as a plain `Scene` or
 * `Group`, is left out.
 */
export function modelFromThree(object: Object3D, options: ImportSettings = {}): Model {
  if (!object?.isObject3D) throw new UsageError("expected a three.js Object3D. From a glTF result, pass its `scene`.");
  const { clips = object.animations, warn = printWarning } = options;
  const model = createModel(object.up.toArray());
  // `toThree` leaves the unit here.
  if (POSITIVE.holds(object.userData?.metersPerUnit)) model.metersPerUnit = object.userData.metersPerUnit;
  const nodes = new Map<Object3D, number>();
  const isAnimated = clips.some(({ tracks }) => tracks.some((track) => trackTarget(object, track)?.object === object));
  const isContainer = !object.name && object.children.length > 0 && !isDrawn(object) && !("isBone" in object) &&
    object.visible && !isAnimated && arcOf(object).equals(new Matrix4());

  const pending = isContainer ? object.children.toReversed() : [object];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const arc = checkFinite(arcOf(next).elements, `the matrix of ${quote(next.name)}`);
    const node = model.tree.add(next.name, nodes.get(next.parent!) ?? WORLD, arc);
    nodes.set(next, node);
    if (!next.visible) model.hidden.add(node);
    for (let i = next.children.length - 1; i >= 0; i--) pending.push(next.children[i]);
  }

  const converter = new MeshConverter(warn);
  const visuals = new Map<Object3D, number[]>();
  for (const drawn of nodes.keys()) {
    if (!isDrawn(drawn) || !drawn.geometry.attributes.position?.count) continue;
    visuals.set(drawn, visualsOf(drawn, nodes, converter).map((visual) => model.visuals.push(visual) - 1));
  }
  const { losses } = converter.materials;
  if (losses.size > 0) warn(`left out, as it cannot be taken from three: ${[...losses].join("; ")}.`);
  const converted = clips.map((clip, i) => ({
    ...clipFromThree(clip, { root: object, nodes, visuals, warn }),
    name: clip.name || `clip${i}`,
  }));
  for (const clip of uniqueNames(converted)) addClip(model, clip);
  return model;
}
