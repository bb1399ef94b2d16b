// Skinning and morphing on the CPU, against three's getVertexPosition.
import assert from "node:assert/strict";
import * as three from "../lib/deps/three.ts";
import { Scene } from "../mod.ts";
import { seededRandom } from "../tests/support/fuzz.ts";
import { type Contest, report, type Row } from "./harness.ts";

const AROUND = 250;
const ALONG = 400;
const VERTICES = AROUND * ALONG;
const JOINTS = 64;
const TARGETS = 50;

/** A tube along y, from 0 to 1. */
function tube(): three.BufferGeometry {
  return new three.CylinderGeometry(0.1, 0.1, 1, AROUND - 1, ALONG - 1, true).translate(0, 0.5, 0);
}

/** Every vertex has four weights, none of them zero. */
function skinnedTube(): three.Mesh {
  const random = seededRandom(1);
  const geometry = tube();
  const joints: number[] = [];
  const weights: number[] = [];
  for (let vertex = 0; vertex < VERTICES; vertex++) {
    const first = Math.max(0, Math.floor(geometry.attributes.position.getY(vertex) * (JOINTS - 4)));
    const shares = [0, 1, 2, 3].map(() => 0.1 + random());
    const sum = shares.reduce((a, b) => a + b);
    joints.push(first, first + 1, first + 2, first + 3);
    weights.push(...shares.map((share) => share / sum));
  }
  geometry.setAttribute("skinIndex", new three.Uint16BufferAttribute(joints, 4));
  geometry.setAttribute("skinWeight", new three.Float32BufferAttribute(weights, 4));
  const mesh = new three.SkinnedMesh(geometry);
  const bones = Array.from({ length: JOINTS }, () => new three.Bone());
  bones.forEach((bone, i) => (bones[i - 1] ?? mesh).add(bone.translateY(1 / JOINTS)));
  mesh.bind(new three.Skeleton(bones));
  for (const bone of bones) bone.rotation.set(random() / 10, random() / 10, random() / 10);
  return mesh;
}

/** The hardest case: every target moves every vertex, and no weight is zero. */
function morphedTube(): three.Mesh {
  const random = seededRandom(2);
  const geometry = tube();
  geometry.morphTargetsRelative = true;
  geometry.morphAttributes.position = Array.from(
    { length: TARGETS },
    () => new three.BufferAttribute(new Float32Array(VERTICES * 3).map(() => (random() - 0.5) / 50), 3),
  );
  const mesh = new three.Mesh(geometry);
  mesh.morphTargetInfluences = mesh.morphTargetInfluences!.map(() => 0.1 + random());
  return mesh;
}

function contest(mesh: three.Mesh): Contest {
  mesh.name = "tube";
  mesh.updateMatrixWorld();
  const scene = Scene.fromThree(mesh);
  const pose = scene.at(0);
  const vertex = new three.Vector3();
  const ours = new Float32Array(VERTICES * 3);
  const theirs = new Float32Array(VERTICES * 3);
  // Each side does several poses in a row, as in playing, and is timed for one.
  const repeated = (job: () => void, count = 5) => () => {
    const start = performance.now();
    for (let i = 0; i < count; i++) job();
    return { milliseconds: (performance.now() - start) / count };
  };
  return {
    rounds: 20,
    ours: repeated(() => scene.at(0, pose).vertices("tube", ours)),
    theirs: repeated(() => {
      for (let i = 0; i < VERTICES; i++) mesh.getVertexPosition(i, vertex).toArray(theirs, i * 3);
    }),
    agree: () => assert.ok(ours.every((value, i) => Math.abs(value - theirs[i]) < 1e-5), "the vertices differ"),
  };
}

export const rows: Row[] = [{
  work: "skin 100,000 vertices",
  peer: "SkinnedMesh.getVertexPosition",
  floor: 15,
  goal: 40,
  prepare: () => contest(skinnedTube()),
}, {
  work: "50 morph targets on 100,000 vertices",
  peer: "Mesh.getVertexPosition",
  floor: 15,
  goal: 40,
  prepare: () => contest(morphedTube()),
}];

if (import.meta.main) await report(rows);
