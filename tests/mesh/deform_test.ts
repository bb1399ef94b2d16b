import assert from "node:assert/strict";
import * as three from "../../lib/deps/three.ts";
import { normalsOf, recomputeNormals } from "../../lib/mesh/normals.ts";
import { mesh, rotateZ, Scene } from "../../mod.ts";
import { assertClose, assertRefused } from "../support/assert.ts";
import { randomMesh, threeVertices } from "../support/deformed.ts";
import { fc } from "../support/fast_check.ts";
import { open } from "../support/open.ts";

Deno.test("morphs and skins of any size agree with three", async () => {
  const upTo = (max) => fc.oneof(fc.nat(5), fc.nat(max));
  const sizes = fc.record({
    seed: fc.nat(),
    vertices: fc.integer({ min: 1, max: 99 }),
    joints: upTo(400),
    targets: upTo(70),
  });
  await fc.assert(
    fc.property(sizes, (size) => {
      const object = randomMesh(size);
      assertClose(Scene.fromThree(object).at(0).vertices("m"), threeVertices(object), 2e-5);
    }),
    { numRuns: 100 },
  );
});

Deno.test("meshes do not disturb each other, and a result outlasts the next", () => {
  const objects = [1, 2, 3].map((seed) => randomMesh({ seed, vertices: 3000 * seed, joints: 9, targets: seed - 1 }));
  const scenes = objects.map((object) => Scene.fromThree(object));
  const expected = objects.map(threeVertices);
  const order = [0, 1, 0, 2, 1, 0];
  const results = order.map((i) => scenes[i].at(0).vertices("m"));
  order.forEach((i, turn) => assertClose(results[turn], expected[i], 2e-5));
  assert.equal(scenes[0].at(0).vertices("m", results[0].fill(0)), results[0]);
  assertClose(results[0], expected[0], 2e-5);
});

/** One vertex at (1, 0, 0), shared equally by the joints "a" and "b", and one at (0, 1, 0) with no weights. */
function twoJoints() {
  const geometry = new three.BufferGeometry().setFromPoints([new three.Vector3(1), new three.Vector3(0, 1)]);
  geometry.setIndex([0, 1, 1]).setAttribute("skinIndex", new three.Uint8BufferAttribute([0, 1, 0, 0, 0, 0, 0, 0], 4));
  geometry.setAttribute("skinWeight", new three.Float32BufferAttribute([0.5, 0.5, 0, 0, 0, 0, 0, 0], 4));
  const object = new three.SkinnedMesh(geometry);
  const bones = [..."ab"].map((name) => Object.assign(new three.Bone(), { name }));
  object.name = "m";
  object.add(...bones).bind(new three.Skeleton(bones));
  return Scene.fromThree(object);
}

Deno.test("a vertex with no weights moves with its mesh", () => {
  assertClose(twoJoints().rmul("m", rotateZ(Math.PI / 2)).at(0).vertices("m"), [0, 1, 0, -1, 0, 0], 1e-6);
});

Deno.test("a joint that holds its scale as 1/s in element 15 skins like its affine form", () => {
  const scene = twoJoints().rmul("a", [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1 / 3]);
  assertClose(scene.at(0).vertices("m"), [2, 0, 0, 0, 1, 0], 1e-6);
});

Deno.test("weights can be given keys by name, and a set weight wins over them", () => {
  const scene = new Scene().frame("/m", { visual: mesh([0, 0, 0], []) }).morph("m", { x: [8, 0, 0], y: [0, 8, 0] });
  scene.animate("m", { times: [0, 2], weights: { y: [0, 1] } });
  assertClose(scene.at(0.5).vertices("m"), [0, 2, 0]);
  assertClose(scene.weights({ x: 0.5, y: 1 }).at(0.5).vertices("m"), [4, 8, 0]);
});

Deno.test("a weight that is a function may itself ask for vertices", () => {
  const other = twoJoints();
  const scene = new Scene().frame("/m", { visual: mesh([0, 0, 0], []) });
  scene.morph("m", { out: [8, 0, 0] }).weights({ out: () => other.at(0).vertices("m")[0] / 4 });
  assertClose(scene.at(0).vertices("m"), [2, 0, 0]);
  return assertRefused(() => scene.weights({ out: () => NaN }).at(0).vertices("m"), /not a finite number/);
});

Deno.test("recomputed normals follow the pose, keep sharp edges, and are smooth across seams", async () => {
  // A roof of two triangles. Its ridge runs along z, with the vertices doubled as at a seam of the texture.
  const roof = "v 0 1 0\nv 0 1 1\nv 1 0 0\nv 0 1 0\nv 0 1 1\nv -1 0 0\nvn 0 1 0\nvn 1 1 0\nvn -1 1 0\n";
  const ridgeNormals = async (faces) => {
    const { mesh } = await open({ "a.obj": roof + faces });
    const { indices = mesh.triangles } = normalsOf(mesh);
    const turned = mesh.positions.map((value, i, all) => [-all[i + 1], all[i - 1], value][i % 3]);
    const normals = recomputeNormals(mesh, turned);
    return [0, 3].flatMap((corner) => [...normals.subarray(indices[corner] * 3, indices[corner] * 3 + 3)]);
  };
  const half = Math.SQRT1_2;
  const sharp = [-half, half, 0, -half, -half, 0];
  assertClose(await ridgeNormals("f 1//1 2//1 3//2\nf 5//1 4//1 6//3\n"), [-1, 0, 0, -1, 0, 0], 1e-6);
  assertClose(await ridgeNormals("f 1//2 2//2 3//2\nf 2//3 1//3 6//3\n"), sharp, 1e-6);
  assertClose(await ridgeNormals("f 1 2 3\nf 2 1 6\n"), sharp, 1e-6);
});
