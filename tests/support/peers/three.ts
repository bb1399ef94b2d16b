// three's own FBX and Collada loaders and its mixer, as an independent evaluation.
import { DOMParser } from "npm:@xmldom/xmldom@0.9.12";
import { ColladaLoader } from "npm:three@0.187.0/addons/loaders/ColladaLoader.js";
import { FBXLoader } from "npm:three@0.187.0/addons/loaders/FBXLoader.js";
import * as three from "../../../lib/deps/three.ts";

/** Runs `action` with as much of a browser as the loaders need, and no pictures. */
function inBrowser(action) {
  const { load } = three.TextureLoader.prototype;
  const { load: loadData } = three.DataTextureLoader.prototype;
  const { warn, debug } = console;
  three.TextureLoader.prototype.load = three.DataTextureLoader.prototype.load = () => new three.Texture();
  Object.assign(globalThis, { DOMParser, window: globalThis });
  console.warn = console.debug = () => {};
  try {
    return action();
  } finally {
    three.TextureLoader.prototype.load = load;
    three.DataTextureLoader.prototype.load = loadData;
    Object.assign(console, { warn, debug });
    delete globalThis.DOMParser;
    delete globalThis.window;
  }
}

/** Gives the world matrices and vertices at a time of a clip, in the file's own axes and units. */
export function evaluateWithThree(name, bytes) {
  const root = inBrowser(() =>
    /\.fbx$/i.test(name)
      ? new FBXLoader().parse(bytes.slice().buffer, "")
      : new ColladaLoader().parse(new TextDecoder().decode(bytes), "").scene
  );
  if (root.userData.transformData === undefined) {
    root.rotation.set(0, 0, 0);
    root.scale.set(1, 1, 1);
  }
  return evaluatorOf(root);
}

export function evaluateFileWithThree(path) {
  return evaluateWithThree(path, Deno.readFileSync(path));
}

export function evaluatorOf(root) {
  const evaluate = (clip, time) => {
    const mixer = new three.AnimationMixer(root);
    const frames = [];
    const vertices = [];
    if (root.animations[clip]) {
      Object.assign(mixer.clipAction(root.animations[clip]), { loop: three.LoopOnce, clampWhenFinished: true }).play();
    }
    mixer.setTime(time);
    root.updateMatrixWorld(true);
    root.traverse((object) => {
      frames.push({ name: object.name, matrix: object.matrixWorld.clone() });
      for (let i = 0; object.isMesh && i < object.geometry.attributes.position.count; i++) {
        vertices.push(object.getVertexPosition(i, new three.Vector3()).applyMatrix4(object.matrixWorld).toArray());
      }
    });
    mixer.stopAllAction();
    return { frames, vertices };
  };
  return Object.assign(evaluate, { isAnimated: root.animations.some((clip) => clip.tracks.length > 0) });
}
