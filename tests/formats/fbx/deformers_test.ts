import assert from "node:assert/strict";
import { Matrix4, Vector3 } from "../../../lib/deps/three.ts";
import { load } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { tempFolder } from "../../support/folder.ts";
import { pointsAt, read } from "../../support/imported.ts";
import { array, Fbx, moved, record } from "../../support/samples.ts";

/** A square with one channel. Each shape lists vertices and how far it lifts them. */
function withChannel(records, ...shapes) {
  const fbx = new Fbx();
  const deformer = fbx.add("Deformer", "", "BlendShape", [], fbx.square(fbx.node("a")));
  fbx.channel = fbx.add("Deformer", "lift", "BlendShapeChannel", records, deformer);
  for (const lifts of shapes) {
    const offsets = Object.values(lifts).flatMap((z) => [0, 0, z]);
    const lists = [array("Indexes", Object.keys(lifts)), array("Vertices", offsets)];
    fbx.add("Geometry", "", "Shape", lists, fbx.channel);
  }
  return fbx;
}

const heights = (vertices) => vertices.filter((_, i) => i % 3 === 2);

async function sceneOf(fbx, folder) {
  Deno.writeTextFileSync(`${folder}/a.fbx`, fbx.text());
  return await load(`${folder}/a.fbx`);
}

Deno.test("FBX: Blender's shapes have a default weight, and a weight for each vertex", async () => {
  const fbx = withChannel([record("DeformPercent", [50]), array("FullWeights", [100, 25])], { 1: 4, 3: 8 });
  fbx.header = [record("Creator", ["Blender (stable FBX IO) - 4.4.1"])];
  assertClose(heights(pointsAt(await read("a.fbx", fbx.text()))), [0, 2, 0, 1]);
});

Deno.test("FBX: a shape may be complete at another weight than 100", async () => {
  const fbx = withChannel([record("DeformPercent", [10]), array("FullWeights", [40])], { 0: 8 });
  assertClose(pointsAt(await read("a.fbx", fbx.text()))[2], 2);
});

Deno.test("FBX: a channel passes through its in-between shapes, for a take and for the user", async () => {
  const fbx = withChannel([array("FullWeights", [100, -50, 25])], { 0: 2 }, { 0: 3 }, { 0: 8 });
  fbx.animate(fbx.channel, "DeformPercent", [0, 3], { DeformPercent: [-100, 200] });
  using folder = tempFolder();
  const scene = await sceneOf(fbx, folder.root);
  const expected = [[-1, 6], [-0.5, 3], [-0.25, 1.5], [0, 0], [0.125, 4], [0.25, 8], [0.5, 6], [1, 2], [1.5, -2]];
  for (const [weight, z] of expected) {
    assertClose(scene.at(weight + 1).vertices("a")[2], z, 1e-3);
    assertClose(scene.clone().weights({ lift: weight }).at(1.3).vertices("a")[2], z, 1e-6);
  }
});

Deno.test("FBX: a shape's vertex that the mesh lacks is skipped, with a warning", async () => {
  const model = await read("a.fbx", withChannel([record("DeformPercent", [100])], { 1: 4, 9: 8 }).text());
  assertClose(heights(pointsAt(model)), [0, 4, 0, 0]);
  assert.match(model.warnings.join(), /vertices that their mesh lacks/);
});

/** The square, half on a still joint and half on one that has these properties. */
function onTwoJoints(properties, records) {
  const fbx = new Fbx();
  const joints = [fbx.node("still"), fbx.node("moving", properties)];
  fbx.skin(fbx.square(fbx.node("a")), joints.map((joint) => [joint, [1, 1, 1, 1], moved(0, 0, 0)]), records);
  return fbx;
}

const DUAL = [record("SkinningType", ["DualQuaternion"])];

Deno.test("FBX: halfway between two joints, a dual-quaternion skin makes half of their screw motion", () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: -179, max: 179 }),
      fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 3, maxLength: 3 }),
      fc.integer({ min: 1, max: 4 }),
      async (degrees, [slide, y, z], stretch) => {
        // The joint stretches along y, then turns about a line along x and slides along it.
        const properties = {
          "Lcl Translation": [slide, 0, 0],
          "Lcl Rotation": [degrees, 0, 0],
          "Lcl Scaling": [1, stretch, 1],
          RotationPivot: [0, y, z],
        };
        const half = new Matrix4().makeTranslation(slide / 2, y, z)
          .multiply(new Matrix4().makeRotationX(degrees * Math.PI / 360))
          .multiply(new Matrix4().makeTranslation(0, -y, -z));
        const expected = new Vector3(1, (1 + stretch) / 2, 0).applyMatrix4(half);
        const model = await read("a.fbx", onTwoJoints(properties, DUAL).text());
        assertClose(pointsAt(model).subarray(6, 9), expected.toArray(), 1e-5);
      },
    ),
    { numRuns: 30 },
  ));

Deno.test("FBX: a blended skin mixes the two methods vertex by vertex", async () => {
  const records = [record("SkinningType", ["Blend"]), array("Indexes", [2]), array("BlendWeights", [0.25])];
  const vertices = pointsAt(await read("a.fbx", onTwoJoints({ "Lcl Rotation": [90, 0, 0] }, records).text()));
  const mixed = 0.75 * 0.5 + 0.25 * Math.SQRT1_2;
  assertClose(vertices.subarray(6), [1, mixed, mixed, 0, 0.5, 0.5], 1e-6);
});

Deno.test("a dual-quaternion skin is exact in a format of vertices, and is warned of in one of linear skins", async () => {
  using folder = tempFolder();
  const scene = await sceneOf(onTwoJoints({ "Lcl Rotation": [90, 0, 0] }, DUAL), folder.root);
  for (const extension of ["glb", "amo", "obj"]) {
    const warnings = [];
    await scene.save(`${folder.root}/out.${extension}`, { onWarning: (message) => warnings.push(message) });
    assert.equal(/dual-quaternion/.test(warnings.join()), extension !== "obj", extension);
  }
  assertClose(pointsAt(await read(`${folder.root}/out.obj`)).subarray(6, 9), [1, Math.SQRT1_2, Math.SQRT1_2], 1e-6);
});
