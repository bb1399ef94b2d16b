// Every world matrix of a motion capture, against three's mixer.
import assert from "node:assert/strict";
import { BVHLoader } from "npm:three@0.187.0/examples/jsm/loaders/BVHLoader.js";
import { AnimationMixer } from "../lib/deps/three.ts";
import { load } from "../mod.ts";
import { tempFolder } from "../tests/support/folder.ts";
import { seededRandom } from "../tests/support/fuzz.ts";
import { captureText } from "./inputs.ts";
import { type Contest, report, type Row } from "./harness.ts";

const POSES = 20_000;

async function contest(fraction: (index: number) => number): Promise<Contest> {
  using folder = tempFolder();
  const text = captureText();
  const scene = await load(folder.write("capture.bvh", text));
  const { skeleton: { bones }, clip } = new BVHLoader().parse(text);
  const mixer = new AnimationMixer(bones[0]);
  mixer.clipAction(clip).play();
  const times = Float64Array.from({ length: POSES }, (_, index) => fraction(index) * clip.duration);
  const pose = scene.at(0);
  const theirsAt = (time: number): void => {
    mixer.setTime(time);
    bones[0].updateMatrixWorld();
  };
  return {
    rounds: 25,
    ours() {
      for (let i = 0; i < POSES; i++) scene.at(times[i], pose);
    },
    theirs() {
      for (let i = 0; i < POSES; i++) theirsAt(times[i]);
    },
    agree() {
      for (const time of times.filter((_, index) => index % 500 === 1)) {
        theirsAt(time);
        const theirs = bones.flatMap((bone) => bone.matrixWorld.elements);
        const ours = scene.at(time, pose).matrices;
        assert.equal(ours.length, theirs.length);
        // three keeps its keys in 32 bits.
        assert.ok(ours.every((value, i) => Math.abs(value - theirs[i]) < 1e-3), `the poses differ at ${time} s`);
      }
    },
  };
}

const common = { peer: "AnimationMixer, updateMatrixWorld", floor: 6, goal: 15 };

export const rows: Row[] = [
  { ...common, work: "20,000 poses of a BVH, in time order", prepare: () => contest((index) => index / POSES) },
  { ...common, work: "the same at random times", prepare: () => contest(seededRandom(1)) },
];

if (import.meta.main) await report(rows);
