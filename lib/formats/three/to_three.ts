import { cached } from "../../base/cached.ts";
import * as three from "../../deps/three.ts";
import { printWarning } from "../../io/messages.ts";
import { IDENTITY } from "../../math/matrix.ts";
import type { Model } from "../../model/model.ts";
import { featuresIn } from "../shared/losses.ts";
import { buildTrsScene } from "../shared/trs_scene/build.ts";
import {
  storedTimes,
  type TrsCamera,
  type TrsChannel,
  type TrsMesh,
  type TrsVisual,
} from "../shared/trs_scene/types.ts";
import { ThreeMaterials, UV_ATTRIBUTES } from "./to_three_material.ts";

const PROPERTY = { translation: "position", rotation: "quaternion", scale: "scale", weights: "morphTargetInfluences" };

function geometryOf(mesh: TrsMesh): three.BufferGeometry {
  const geometry = new three.BufferGeometry();
  const [influences] = mesh.influences;
  // Copies, because the caller may change them.
  const attribute = (values: Float32Array | Uint16Array | Uint32Array, width: number, name = "") =>
    Object.assign(new three.BufferAttribute(values.slice(), width), { name });
  const attributes = [
    ["position", mesh.positions, 3],
    ["normal", mesh.normals, 3],
    ["tangent", mesh.tangents, 4],
    ...UV_ATTRIBUTES.map((name, set) => [name, mesh.uvSets.at(set), 2] as const),
    ["color", mesh.colors, 4],
    ["skinIndex", influences?.joints, 4],
    ["skinWeight", influences?.weights, 4],
  ] as const;
  for (const [name, values, width] of attributes) if (values) geometry.setAttribute(name, attribute(values, width));
  if (mesh.triangles.length > 0) geometry.setIndex(attribute(mesh.triangles, 1));
  if (mesh.groups.length > 1) {
    for (const { start, count, material } of mesh.groups) geometry.addGroup(start * 3, count * 3, material);
  }
  if (mesh.targets.length > 0) {
    geometry.morphTargetsRelative = true;
    geometry.morphAttributes.position = mesh.targets.map(({ name, positions }) => attribute(positions, 3, name));
    if (mesh.normals) {
      geometry.morphAttributes.normal = mesh.targets.map(({ name, normals }) => attribute(normals!, 3, name));
    }
  }
  return geometry;
}

/** Instances share their geometry within one call. */
function visualMaker(converter: ThreeMaterials): (visual: TrsVisual) => three.Object3D {
  const geometry = cached(geometryOf);
  return ({ mesh, materials, weights, skin }) => {
    const surfaces = () =>
      mesh.groups.length > 1
        ? materials.map((material) => converter.surface(material, mesh))
        : converter.surface(materials[mesh.groups[0].material], mesh);
    const object = mesh.triangles.length === 0 && !skin
      ? new three.Points(geometry(mesh), converter.points(materials[0], mesh))
      : new (skin ? three.SkinnedMesh : three.Mesh)(geometry(mesh), surfaces());
    if (weights.length > 0) object.morphTargetInfluences = [...weights];
    return object;
  };
}

function cameraOf({ projection, height, aspect = 1, near, far }: TrsCamera): three.Camera {
  const top = height / 2;
  return projection === "perspective"
    ? new three.PerspectiveCamera(height * 180 / Math.PI, aspect, near, far)
    : new three.OrthographicCamera(-top * aspect, top * aspect, top, -top, near, far);
}

/** Bound by uuid, as three cannot parse every name, and names may repeat. */
function trackOf({ part, keys }: TrsChannel, object: three.Object3D): three.KeyframeTrack {
  const Track = part === "rotation"
    ? three.QuaternionKeyframeTrack
    : part === "weights"
    ? three.NumberKeyframeTrack
    : three.VectorKeyframeTrack;
  const interpolation = keys.interpolation === "step" ? three.InterpolateDiscrete : three.InterpolateLinear;
  return new Track(
    `${object.uuid}.${PROPERTY[part]}`,
    storedTimes(keys.times),
    new Float32Array(keys.values),
    interpolation,
  );
}

/** A group that holds the model in its own axes, with `up` set and the clips in `animations`. */
export function toThree(model: Model): three.Object3D {
  const scene = buildTrsScene(model, { turn: IDENTITY, cubic: false });
  const root = new three.Group();
  const materials = new ThreeMaterials();
  const makeVisual = visualMaker(materials);
  const joints = new Set(scene.nodes.flatMap(({ visual }) => visual?.skin?.joints ?? []));
  const objects = scene.nodes.map(({ name, trs, visual, camera }, node) => {
    const object = visual
      ? makeVisual(visual)
      : camera
      ? cameraOf(camera)
      : joints.has(node)
      ? new three.Bone()
      : new three.Object3D();
    object.name = name;
    object.position.fromArray(trs);
    object.quaternion.fromArray(trs, 3);
    object.scale.fromArray(trs, 7);
    return object;
  });
  scene.nodes.forEach(({ parent, visual }, node) => {
    const object = objects[node];
    const skin = visual?.skin;
    (objects[parent] ?? root).add(object);
    if (!skin || !(object instanceof three.SkinnedMesh)) return;
    const inverses = skin.joints.map((_, i) => new three.Matrix4().fromArray(skin.inverseBinds, i * 16));
    object.bind(
      new three.Skeleton(skin.joints.map((joint) => objects[joint] as three.Bone), inverses),
      new three.Matrix4(),
    );
    if (visual.mesh.influences.length === 1) return;
    object.normalizeSkinWeights();
    printWarning(`three holds four joints for each vertex, so ${object.name} keeps its heaviest four.`);
  });
  if (materials.losses.size > 0) {
    printWarning(`left out, as three's standard material cannot hold it: ${[...materials.losses].join("; ")}.`);
  }
  for (const loss of featuresIn(model, ["dual-quaternion skinning"])) printWarning(`three cannot hold ${loss}.`);
  root.up.fromArray(model.up);
  if (model.metersPerUnit !== undefined) root.userData.metersPerUnit = model.metersPerUnit;
  root.animations = scene.takes.map(({ name }, take) =>
    new three.AnimationClip(name, -1, scene.channels[take].map((channel) => trackOf(channel, objects[channel.node])))
  );
  root.updateMatrixWorld(true);
  return root;
}
