import * as three from "../../lib/deps/three.ts";
import { seededRandom } from "./fuzz.ts";

/** A mesh named "m" with random positions, sparse targets and weights, of which some are 0 or repeat a joint. */
export function randomMesh({ seed, vertices, joints, targets }) {
  const random = seededRandom(seed);
  const signed = () => random() * 2 - 1;
  const geometry = new three.BufferGeometry();
  const attribute = (width, value) => new three.BufferAttribute(new Float32Array(vertices * width).map(value), width);
  const pose = (object) => {
    object.position.set(signed(), signed(), signed());
    object.rotation.set(signed(), signed(), signed());
    object.scale.set(1 + signed() / 9, 1, 1);
  };
  geometry.setAttribute("position", attribute(3, signed)).setIndex([0, 0, 0]);
  geometry.morphTargetsRelative = random() < 0.5;
  if (targets > 0) {
    geometry.morphAttributes.position = Array.from({ length: targets }, () => {
      const reach = random() * vertices * 3;
      return attribute(3, (_, i) => i < reach ? signed() / 9 : 0);
    });
  }
  const object = joints > 0 ? new three.SkinnedMesh(geometry) : new three.Mesh(geometry);
  object.name = "m";
  object.morphTargetInfluences?.forEach((_, i, weights) => weights[i] = random() < 0.3 ? 0 : signed());
  pose(object);
  if (joints > 0) {
    geometry.setAttribute("skinIndex", attribute(4, () => Math.floor(random() * joints)));
    geometry.setAttribute("skinWeight", attribute(4, (_, i) => i % 4 === 2 || random() < 0.6 ? 0.01 + random() : 0));
    object.normalizeSkinWeights();
    const bones = Array.from({ length: joints }, () => new three.Bone());
    bones.forEach((bone, i) => (bones[(i >> 2) - 1] ?? object).add(bone));
    bones.forEach(pose);
    object.bind(new three.Skeleton(bones));
    bones.forEach(pose);
  }
  return object;
}

export function threeVertices(object) {
  object.updateMatrixWorld(true);
  return Array.from(
    { length: object.geometry.attributes.position.count },
    (_, i) => object.getVertexPosition(i, new three.Vector3()).applyMatrix4(object.matrixWorld).toArray(),
  ).flat();
}
