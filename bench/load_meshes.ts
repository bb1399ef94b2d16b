// Loading a BVH, an OBJ and a point bake. Both sides start from the file on disk.
import assert from "node:assert/strict";
import { BVHLoader } from "npm:three@0.187.0/examples/jsm/loaders/BVHLoader.js";
import { OBJLoader } from "npm:three@0.187.0/examples/jsm/loaders/OBJLoader.js";
import { SaxesParser } from "../lib/deps/saxes.ts";
import * as three from "../lib/deps/three.ts";
import { loadModel } from "../lib/formats/load.ts";
import type { Mesh } from "../lib/model/geometry.ts";
import type { Model } from "../lib/model/model.ts";
import { load, type Scene } from "../mod.ts";
import { type Contest, report, type Row } from "./harness.ts";
import { bakedValue, bvhText, objText, writeBakeXml } from "./load_meshes_inputs.ts";

function temporaryFile(suffix: string): { path: string } & AsyncDisposable {
  const path = Deno.makeTempFileSync({ prefix: "arcstack-", suffix });
  return { path, [Symbol.asyncDispose]: () => Deno.remove(path) };
}

function bvhContest(): Contest {
  const file = temporaryFile(".bvh");
  const corpus = Deno.env.get("ARCSTACK_CORPUS");
  Deno.writeTextFileSync(file.path, corpus ? Deno.readTextFileSync(`${corpus}/meshes/bvh/01_01.bvh`) : bvhText(2750));
  return {
    ...file,
    rounds: 25,
    ours: () => load(file.path),
    theirs: () => new BVHLoader().parse(Deno.readTextFileSync(file.path)),
    agree(scene: Scene, { skeleton: { bones }, clip }: { skeleton: three.Skeleton; clip: three.AnimationClip }) {
      const mixer = new three.AnimationMixer(bones[0]);
      mixer.clipAction(clip).play();
      for (let time = 0.01; time < clip.duration; time += 0.7) {
        mixer.setTime(time);
        bones[0].updateMatrixWorld();
        const theirs = bones.flatMap((bone) => bone.matrixWorld.elements);
        const ours = scene.at(time).matrices;
        assert.ok(theirs.every((value, i) => Math.abs(value - ours[i]) < 1e-3), `the poses differ at ${time} s`);
      }
    },
  };
}

function objContest(): Contest {
  const file = temporaryFile(".obj");
  Deno.writeTextFileSync(file.path, objText(510));
  return {
    ...file,
    rounds: 5,
    ours: () => loadModel([file.path]),
    theirs: () => new OBJLoader().parse(Deno.readTextFileSync(file.path)),
    agree({ visuals }: Model, { children }: three.Group) {
      const { positions, triangles, normals, uvs } = visuals[0].mesh as Mesh;
      const { position, normal, uv } = (children[0] as three.Mesh).geometry.attributes;
      assert.equal(triangles.length, position.count);
      const isSame = triangles.every((vertex, corner) =>
        [0, 1, 2].every((axis) =>
          positions[vertex * 3 + axis] === position.array[corner * 3 + axis] &&
          normals!.values[normals!.indices![corner] * 3 + axis] === normal.array[corner * 3 + axis]
        ) && uvs!.values[uvs!.indices![corner] * 2] === uv.array[corner * 2]
      );
      assert.ok(isSame, "the corners differ");
    },
  };
}

function bakeContest(): Contest {
  const file = temporaryFile(".xml");
  const size = { vertices: 5000, frames: 240 };
  writeBakeXml(file.path, size);
  return {
    ...file,
    rounds: 5,
    ours: () => load(file.path),
    async theirs() {
      const parser = new SaxesParser();
      for (const event of ["opentag", "closetag", "text"] as const) parser.on(event, () => {});
      for await (const text of Deno.openSync(file.path).readable.pipeThrough(new TextDecoderStream())) {
        parser.write(text);
      }
      parser.close();
    },
    // The peer keeps nothing, so we are checked against what was written.
    agree(scene: Scene) {
      for (let frame = 0; frame < size.frames; frame += 17) {
        const expected = new Float32Array(size.vertices * 3).map((_, i) => bakedValue(frame, i));
        const found = scene.at(frame / 24).vertices(scene.paths[0]);
        assert.ok(expected.every((value, i) => value === found[i]), `frame ${frame} differs`);
      }
    },
  };
}

export const rows: Row[] = [
  { work: "load a 2 MB BVH", peer: "BVHLoader", floor: 3, goal: 8, prepare: bvhContest },
  { work: "load a 50 MB OBJ", peer: "OBJLoader", floor: 3, goal: 8, prepare: objContest },
  { work: "load a 100 MB point bake", peer: "saxes, with empty handlers", floor: 1, goal: 3, prepare: bakeContest },
];

if (import.meta.main) await report(rows);
