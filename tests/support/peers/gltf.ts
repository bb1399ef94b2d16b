// What other programs make of our files.
import assert from "node:assert/strict";
import { validateBytes } from "npm:gltf-validator@2.0.0-dev.3.10";
import { GLTFLoader } from "npm:three@0.187.0/addons/loaders/GLTFLoader.js";
import * as three from "../../../lib/deps/three.ts";
import { sceneBounds } from "../../../lib/mesh/bounds.ts";
import { verticesAt } from "../../../lib/mesh/vertices.ts";
import { playedKeyTimes } from "../../../lib/model/sample_times.ts";
import { instantAt, isShown, meshAt, worldOf } from "../../../lib/pose/instant.ts";

/** Expects no error from Khronos's validator. */
export async function assertValid(path) {
  const beside = (uri) => Deno.readFile(path.replace(/[^/]*$/, () => decodeURIComponent(uri)));
  const { issues } = await validateBytes(Deno.readFileSync(path), { externalResourceFunction: beside, maxIssues: 0 });
  assert.deepEqual(issues.messages.filter(({ severity }) => severity === 0).slice(0, 3), []);
}

/** A GLB as three loads it, less the pictures, which need a browser. `nodes` are in the file's order. */
export async function loadWithThree(path) {
  const loader = new GLTFLoader().register(() => ({
    name: "blank",
    loadTexture: () => Promise.resolve(new three.Texture()),
  }));
  const { scene, animations, parser, cameras } = await loader.parseAsync(Deno.readFileSync(path).slice().buffer, "");
  const nodes = await parser.getDependencies("node");
  nodes.forEach((node, index) => node.userData.name = parser.json.nodes[index].name);
  return { root: Object.assign(scene, { animations }), json: parser.json, cameras };
}

/** Returns a function that poses the object with three's mixer. */
export function player(root, clip = root.animations[0]) {
  const mixer = new three.AnimationMixer(root);
  const action = clip && mixer.clipAction(clip).setLoop(three.LoopOnce);
  if (action) action.clampWhenFinished = true;
  const play = (time) => {
    action?.reset().play();
    mixer.setTime(time);
    root.updateMatrixWorld(true);
  };
  return Object.assign(play, { stop: () => mixer.stopAllAction() });
}

/** At most `count` of the model's key times, with the first and the last. */
export function someKeys(model, count = 12) {
  const keys = playedKeyTimes(model);
  return [...new Set(Array.from({ length: count }, (_, i) => keys[Math.round(i * (keys.length - 1) / (count - 1))]))];
}

export const Z_UP_TO_Y_UP = new three.Matrix4().makeRotationX(-Math.PI / 2);

function shownMeshes(root) {
  const meshes = new Map();
  root.traverse((object) => {
    // The primitives of one mesh share their vertices.
    const key = object.parent?.isGroup && object.userData.name === undefined && object.parent !== root
      ? object.parent
      : object;
    if (object.geometry && object.matrixWorld.getMaxScaleOnAxis() > 0) meshes.set(key, object);
  });
  return [...meshes.values()];
}

function worldVertex(mesh, index) {
  const vertex = new three.Vector3();
  return (mesh.isMesh
    ? mesh.getVertexPosition(index, vertex)
    : three.Mesh.prototype.getVertexPosition.call(mesh, index, vertex))
    .applyMatrix4(mesh.matrixWorld);
}

/** The largest distance between where three puts nodes, their axes and vertices and where we do, over the model's size. */
export function worstError(
  model,
  root,
  { times = someKeys(model), turn = new three.Matrix4(), clip, axes = true } = {},
) {
  const play = player(root, clip);
  const objects = [];
  root.traverse((object) => object !== root && objects.push(object));
  const named = Map.groupBy(objects, (object) => object.userData.name ?? object.name);
  const { min, max } = sceneBounds(instantAt(model, times[0]));
  const size = Math.hypot(...max.map((value, i) => value - min[i])) || 1;
  let worst = 0;
  for (const time of times) {
    const instant = instantAt(model, time);
    play(time);
    const meshes = shownMeshes(root);
    model.tree.names.forEach((name, node) => {
      if (!isShown(instant, node)) return;
      const ours = new three.Matrix4().fromArray(worldOf(instant, node)).premultiply(turn);
      const reach = axes ? size / 10 / (ours.getMaxScaleOnAxis() / Math.abs(ours.elements[15]) || 1) : 0;
      const marks = [[0, 0, 0], [reach, 0, 0], [0, reach, 0], [0, 0, reach]].map((mark) => new three.Vector3(...mark));
      const error = ({ matrixWorld }) =>
        Math.max(
          ...marks.map((mark) => mark.clone().applyMatrix4(ours).distanceTo(mark.clone().applyMatrix4(matrixWorld))),
        );
      worst = Math.max(worst, Math.min(...named.get(name).map(error)));
    });
    model.visuals.forEach(({ node }, visual) => {
      if (!isShown(instant, node) || meshAt(instant, visual).positions.length === 0) return;
      const ours = verticesAt(instant, visual);
      const count = ours.length / 3;
      const error = (mesh, index) =>
        worldVertex(mesh, index).distanceTo(new three.Vector3().fromArray(ours, index * 3).applyMatrix4(turn));
      const rough = (mesh) => error(mesh, 0) + error(mesh, count >> 1) + error(mesh, count - 1);
      const [[, mesh]] = meshes.filter(({ geometry }) => geometry.attributes.position.count >= count)
        .map((mesh) => [rough(mesh), mesh]).sort((a, b) => a[0] - b[0]);
      for (let index = 0; index < count; index++) worst = Math.max(worst, error(mesh, index));
    });
  }
  play.stop();
  return worst / size;
}
