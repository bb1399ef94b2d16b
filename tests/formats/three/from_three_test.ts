import * as three from "../../../lib/deps/three.ts";
import { Scene } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { randomMesh, threeVertices } from "../../support/deformed.ts";

Deno.test("three's tracks play as its mixer plays them", () => {
  const object = randomMesh({ seed: 4, vertices: 20, joints: 3, targets: 2 });
  const times = [0, 0.5, 2];
  const [a, b, c] = object.skeleton.bones.map(({ uuid }) => uuid);
  object.animations = [
    new three.AnimationClip("all", -1, [
      new three.VectorKeyframeTrack(`${a}.position`, times, [0, 0, 0, 1, 2, 3, 0, 1, 0], three.InterpolateSmooth),
      new three.QuaternionKeyframeTrack(`${a}.quaternion`, [0, 2], [0, 0, 0, 1, 0, -0.6, 0, -0.8]),
      new three.NumberKeyframeTrack(`${b}.rotation[y]`, times, [0, 4, 1]),
      new three.NumberKeyframeTrack(`${c}.scale[x]`, times, [1, 2, 3], three.InterpolateDiscrete),
      new three.NumberKeyframeTrack("m.morphTargetInfluences[1]", times, [0, 2, -1]),
    ]),
  ];
  const scene = Scene.fromThree(object);
  const mixer = new three.AnimationMixer(object);
  mixer.clipAction(object.animations[0]).setLoop(three.LoopOnce).play();
  // A curve that our keys cannot express is sampled 120 times a second, so it is exact at these times.
  for (const time of [0.1, 0.25, 0.7, 1.9]) {
    mixer.setTime(time);
    assertClose(scene.at(time).vertices("m"), threeVertices(object), 2e-5, `at ${time}`);
  }
});
