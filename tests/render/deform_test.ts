import assert from "node:assert/strict";
import { loadModel } from "../../lib/formats/load.ts";
import { IDENTITY, multiply, rotation, scaling, transformPoint, translation } from "../../lib/math/matrix.ts";
import { normalize, vectorAt } from "../../lib/math/vector.ts";
import { boundsOf } from "../../lib/mesh/bounds.ts";
import { sphereMesh } from "../../lib/mesh/shapes.ts";
import { verticesAt } from "../../lib/mesh/vertices.ts";
import { createClip } from "../../lib/model/clip.ts";
import { addClip } from "../../lib/model/model.ts";
import { playTime } from "../../lib/model/timeline.ts";
import { WORLD } from "../../lib/model/tree.ts";
import { instantAt, meshAt } from "../../lib/pose/instant.ts";
import { deformationAt } from "../../lib/render/drawing/deformation.ts";
import { Deformer } from "../../lib/render/gpu/deformer.ts";
import { gpuDevice, readBuffer } from "../../lib/render/gpu/device.ts";
import { vertexLayoutOf } from "../../lib/render/gpu/vertex_layout.ts";
import { assertClose } from "../support/assert.ts";
import { corpus, corpusTest } from "../support/corpus.ts";
import { fc } from "../support/fast_check.ts";
import { draw, modelOf, pixel, region, SQUARE } from "../support/pictures.ts";

let deformer;

/** Each drawn vertex as the GPU left it: its index in the file, its place in the world, and its normal. */
async function readBack(instant, visual) {
  const device = await gpuDevice();
  const mesh = meshAt(instant, visual);
  const deformation = deformationAt(instant, visual, mesh);
  if (deformer?.device !== device) deformer = new Deformer(device);
  const encoder = device.createCommandEncoder();
  const surface = deformer.run(encoder, new Map([[deformation, mesh]])).get(deformation);
  const buffer = device.createBuffer({ size: surface.size, usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ });
  encoder.copyBufferToBuffer(surface, 0, buffer, 0, surface.size);
  device.queue.submit([encoder.finish()]);
  deformer.evictUnused();
  const values = await readBuffer(device, buffer, (bytes) => new Float32Array(bytes.slice(0)));
  return Array.from(vertexLayoutOf(mesh).positionOf, (index, drawn) => ({
    index,
    place: transformPoint(deformation.matrix, vectorAt(values, drawn * 6)),
    normal: vectorAt(values, drawn * 6 + 3),
  }));
}

async function assertAgree(instant, visual, what) {
  const expected = verticesAt(instant, visual);
  const { min, max } = boundsOf(expected);
  const size = Math.hypot(...max.map((value, i) => value - min[i]));
  const drawn = await readBack(instant, visual);
  assert.ok(drawn.length > 0);
  for (const { index, place } of drawn) assertClose(place, vectorAt(expected, index * 3), 1e-5 * size, what);
}

/** Repeatable numbers from -1 to 1. */
const noise = (length, seed) => Float32Array.from({ length }, (_, i) => Math.sin((i + 1) * (i + seed) * 12.9898));

function cached(mesh, frames) {
  const model = modelOf({ mesh });
  const times = Float64Array.from(frames.keys());
  addClip(model, createClip("bake", { caches: [{ visual: 0, cache: { times, frame: (index) => frames[index] } }] }));
  return model;
}

Deno.test("the GPU morphs and skins as the CPU does", async () => {
  const ball = sphereMesh(1);
  const count = ball.positions.length / 3;
  const property = fc.asyncProperty(
    fc.nat(999),
    fc.constantFrom(0, 1, 300),
    fc.constantFrom(4, 8),
    fc.constantFrom(0, 2, 70),
    async (seed, joints, perVertex, targets) => {
      const raw = noise(count * perVertex, seed).map((value, i) => i < perVertex ? 0 : Math.max(0, value));
      const sums = Array.from(
        { length: count },
        (_, v) => raw.subarray(v * perVertex, (v + 1) * perVertex).reduce((a, b) => a + b),
      );
      const influences = {
        perVertex,
        joints: Uint32Array.from(raw, (_, i) => (i * 7 + seed) % (joints || 1)),
        weights: raw.map((value, i) => value && value / sums[Math.floor(i / perVertex)]),
      };
      const morphs = Array.from(
        { length: targets },
        (_, i) => ({ name: `m${i}`, positions: noise(count * 3, seed + i) }),
      );
      const matrixFor = (i) =>
        multiply(translation([...noise(3, i)]), rotation(normalize([...noise(3, i + 1)]), i), scaling([1, 2, 0.5]));
      const inverseBinds = Float64Array.from(Array.from({ length: joints }, (_, i) => [...matrixFor(i + 5)]).flat());
      const skin = joints ? { joints: Int32Array.from({ length: joints }, (_, i) => i + 1), inverseBinds } : undefined;
      const weights = [...noise(targets, seed)].map((weight, i) => i % 3 === 1 ? 0 : weight);
      const model = modelOf({ mesh: { ...ball, morphs, influences }, arc: matrixFor(seed), skin, weights });
      // Some joints carry their scale in element 15.
      for (let i = 0; i < joints; i++) {
        model.tree.add(`joint${i}`, WORLD, matrixFor(i + seed).map((value) => i % 5 ? value : value / 2));
      }
      await assertAgree(instantAt(model, 0), 0);
    },
  );
  await fc.assert(property, { numRuns: 25 });
});

Deno.test("the GPU blends dual quaternions as the CPU does, inside the box that it is given", async () => {
  const ball = sphereMesh(1);
  const count = ball.positions.length / 3;
  const property = fc.asyncProperty(
    fc.nat(999),
    fc.constantFrom(4, 8),
    fc.boolean(),
    async (seed, perVertex, isMorphed) => {
      // The first vertex has no joint, the next has one, and so on.
      const weights = new Float32Array(count * perVertex);
      for (let vertex = 0; vertex < count; vertex++) {
        const own = noise(vertex % (perVertex + 1), seed + vertex).map((value) => 1.01 + value).sort().reverse();
        weights.set(own.map((value) => value / own.reduce((a, b) => a + b)), vertex * perVertex);
      }
      const joints = Uint32Array.from(weights, (_, i) => (i * 5 + seed) % 9);
      const dualQuaternion = noise(count, seed).map((value) => Math.min(1, Math.max(0, value * 2 + 1)));
      const morphs = [{ name: "m", positions: noise(count * 3, seed) }];
      const matrixFor = (i) =>
        multiply(translation([...noise(3, i)]), rotation(normalize([...noise(3, i + 1)]), i), scaling([1, 2, 0.5]));
      const skin = {
        joints: Int32Array.from({ length: 9 }, (_, i) => i + 1),
        inverseBinds: Float64Array.from(Array.from({ length: 9 }, (_, i) => [...matrixFor(i + 5)]).flat()),
      };
      const mesh = { ...ball, morphs, influences: { perVertex, joints, weights, dualQuaternion } };
      const model = modelOf({ mesh, arc: matrixFor(seed), skin, weights: [isMorphed ? 0.4 : 0] });
      for (let i = 0; i < 9; i++) model.tree.add(`joint${i}`, WORLD, matrixFor(i + seed));
      await assertAgree(instantAt(model, 0), 0);
      assertInsideExtremes(instantAt(model, 0));
    },
  );
  await fc.assert(property, { numRuns: 15 });
});

function assertInsideExtremes(instant) {
  const { extremes, matrix } = deformationAt(instant, 0, meshAt(instant, 0));
  const [low, high] = [0, 21].map((at) => transformPoint(matrix, vectorAt(extremes, at)));
  const { min, max } = boundsOf(verticesAt(instant, 0));
  assert.ok([0, 1, 2].every((axis) => low[axis] <= min[axis] + 1e-5 && max[axis] <= high[axis] + 1e-5));
}

Deno.test("a dual-quaternion skin swings its vertices and normals out of the hull of its joints' places", async () => {
  // Two joints turn the square 80 degrees to either side of where it is.
  const positions = SQUARE.positions.map((value, i) => i % 3 === 2 ? 10 : value);
  const influences = {
    perVertex: 4,
    joints: new Uint32Array(16).map((_, i) => i % 2),
    weights: new Float32Array(16).map((_, i) => i % 4 < 2 ? 0.5 : 0),
    dualQuaternion: new Float32Array(4).fill(1),
  };
  const skin = { joints: Int32Array.of(1, 2), inverseBinds: Float64Array.of(...IDENTITY, ...IDENTITY) };
  const model = modelOf({ mesh: { ...SQUARE, positions, influences }, skin });
  for (const degrees of [10, 170]) model.tree.add("joint", WORLD, rotation([0, 1, 0], degrees * Math.PI / 180));
  for (const { place, normal } of await readBack(instantAt(model, 0), 0)) {
    assertClose([place[0], ...normal], [10, 1, 0, 0], 1e-5);
  }
  assertInsideExtremes(instantAt(model, 0));
});

Deno.test("a cache is blended, and its normals are those of the new shape", async () => {
  const { positions, triangles } = sphereMesh(1, { rows: 32, segments: 64 });
  const model = cached({ positions, triangles }, [positions, positions.map((value, i) => i % 3 ? value : 3 * value)]);
  for (const time of [-1, 0.25, 1, 2]) await assertAgree(instantAt(model, time), 0);
  // Halfway it is the ellipsoid x^2/4 + y^2 + z^2 = 1.
  for (const { place: [x, y, z], normal } of await readBack(instantAt(model, 0.5), 0)) {
    assertClose(normal, normalize([x / 4, y, z]), 0.11);
  }
});

Deno.test("normals follow morph targets, with or without their own, and the skin", async () => {
  const normals = { values: new Float32Array(12).map((_, i) => +(i % 3 === 2)) };
  const slanted = normalize([-0.5, 0, 1]);
  const positions = SQUARE.positions.map((_, i, all) => i % 3 === 2 ? all[i - 2] : 0);
  const mixed = new Uint32Array([0, 1, 2, 0, 3, 2]);
  const own = new Float32Array(12).map((_, i) => -(i % 3 === 0));
  const influences = { perVertex: 4, joints: new Uint32Array(16), weights: new Float32Array(16).fill(0.25) };
  const skin = { joints: new Int32Array([0]), inverseBinds: IDENTITY };
  for (
    const [part, expected] of [
      [{ mesh: { ...SQUARE, normals, morphs: [{ positions, normals: own }] } }, slanted],
      [{ mesh: { ...SQUARE, triangles: mixed, normals, morphs: [{ positions }] } }, slanted],
      [
        { mesh: { ...SQUARE, normals, morphs: [{ positions }], influences }, skin, arc: scaling([1, 1, 2]) },
        normalize([-1, 0, 1]),
      ],
    ]
  ) {
    for (const { normal } of await readBack(instantAt(modelOf({ ...part, weights: [0.5] }), 0), 0)) {
      assertClose(normal, expected, 1e-6);
    }
  }
});

Deno.test("one mesh is drawn in several shapes at once", async () => {
  const small = SQUARE.positions.map((value) => value / 4);
  const moved = (x) => small.map((value, i) => i % 3 ? value : value + x);
  const image = await draw(cached(SQUARE, [moved(-1.5), moved(1.5)]), { time: 1, ghosts: 2 });
  assert.deepEqual(region(image).box, [4, 28, 60, 36]);
  assert.equal(region(image).count, 3 * 64);
  assert.ok(pixel(image, 56, 32)[1] < pixel(image, 32, 32)[1]);
});

corpusTest("the GPU deforms real files as the CPU does", async () => {
  for (
    const files of [
      ["../characters/fbx/maya_dq_weights_7500_binary.fbx"],
      ["gltf/CesiumMan.glb"],
      ["gltf/Fox.glb"],
      ["gltf/AnimatedMorphCube.glb"],
      ["gltf/RiggedFigure.glb"],
      ["gltf/SimpleSkin.gltf"],
      ["morph/face/models.txt"],
      ["pointbake/blender/RiggedSimple.obj", "pointbake/blender/RiggedSimple.pc2"],
      ["amo/addon_human.amo"],
      ["amo/addon_cube_5weights.amo"],
      ["pointbake/smallChicken.obj", "pointbake/GAMEChickenWalkAnimation.xml"],
      ["pointbake/GAMEChickenJumpAnimation.xml"],
    ]
  ) {
    const model = await loadModel(files.map((file) => corpus(`meshes/${file}`)), { onWarning() {} });
    // A manifest has poses but no motion.
    if (playTime(model) === 0) {
      model.visuals[0].weights = meshAt(instantAt(model, 0), 0).morphs.map((_, i) => 1 / (i + 2));
    }
    for (const share of [0.13, 0.71]) await assertAgree(instantAt(model, playTime(model) * share), 0, files[0]);
  }
});
