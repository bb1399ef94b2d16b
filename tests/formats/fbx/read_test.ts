import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Euler, Matrix4 } from "../../../lib/deps/three.ts";
import { withClip } from "../../../lib/model/model.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { fc } from "../../support/fast_check.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, pointsAt, read, resaved, worldAt } from "../../support/imported.ts";
import { armAt, Fbx, fbxArm, moved, record, TICKS } from "../../support/samples.ts";

/** FBX names the axes in the order that they turn, three in the order of the product. */
const THREE_ORDERS = ["ZYX", "YZX", "XZY", "ZXY", "YXZ", "XYZ"];
const turn = (degrees, order = 0) =>
  new Matrix4().makeRotationFromEuler(new Euler(...degrees.map((angle) => angle * Math.PI / 180), THREE_ORDERS[order]));
const shift = (vector) => new Matrix4().makeTranslation(...vector);
const vector = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 3 });
const byAxis = (...keys) => Object.fromEntries([..."XYZ"].map((axis, i) => [axis, keys.map((key) => key[i])]));

Deno.test("FBX: ticks become seconds, morphs precede the skin, and the mesh's own node plays no part", async () => {
  for (const content of [fbxArm().text(), fbxArm().binary(), fbxArm().binary(7500)]) {
    const model = await read("arm.fbx", content);
    assert.deepEqual([model.clips[0].duration, model.warnings], [2, []]);
    for (const time of [0, 0.7, 2]) assertClose(pointsAt(model, time), armAt(time), 1e-6);
  }
});

Deno.test("FBX: a node has its own Euler order, pivots and offsets, at rest, at keys and between them", () =>
  fc.assert(fc.asyncProperty(
    fc.integer({ min: 0, max: 5 }),
    fc.array(vector(-400, 400), { minLength: 4, maxLength: 4 }),
    fc.array(vector(-3, 3), { minLength: 5, maxLength: 5 }),
    vector(1, 3),
    async (order, [from, to, pre, post], [position, offset, pivot, scaleOffset, scalePivot], scale) => {
      const fbx = new Fbx();
      const node = fbx.node("a", {
        RotationOrder: order,
        "Lcl Translation": position,
        "Lcl Rotation": from,
        "Lcl Scaling": scale,
        PreRotation: pre,
        PostRotation: post,
        RotationOffset: offset,
        RotationPivot: pivot,
        ScalingOffset: scaleOffset,
        ScalingPivot: scalePivot,
      });
      fbx.animate(node, "Lcl Rotation", [0, 1], byAxis(from, to));
      const model = await read("a.fbx", fbx.text());
      const expected = (time) =>
        [
          ...[position, offset, pivot].map(shift),
          turn(pre),
          turn(from.map((angle, i) => angle + (to[i] - angle) * time), order),
          turn(post).invert(),
          shift(pivot).invert(),
          ...[scaleOffset, scalePivot].map(shift),
          new Matrix4().makeScale(...scale),
          shift(scalePivot).invert(),
        ].reduce((a, b) => a.multiply(b)).elements;
      assertClose(model.tree.arc(0), expected(0));
      assertClose(worldAt(model, "a", 1), expected(1));
      // The pivots reach about 20 units.
      assertClose(worldAt(model, "a", 0.371), expected(0.371), 20 * 1e-4);
    },
  )));

Deno.test("FBX: the order and the pre- and post-rotation count only while RotationActive is on", async () => {
  const angles = { "Lcl Rotation": [10, 20, 30], RotationOrder: 5, PreRotation: [40, 0, 0], PostRotation: [0, 50, 0] };
  const active = turn([40, 0, 0]).multiply(turn([10, 20, 30], 5)).multiply(turn([0, -50, 0]));
  for (
    const [switches, expected] of [
      [{ RotationActive: 1 }, active],
      [{ RotationActive: 0 }, turn([10, 20, 30])],
      [{ RotationActive: 1, RotationSpaceForLimitOnly: 1 }, turn([10, 20, 30])],
    ]
  ) {
    const fbx = new Fbx();
    fbx.node("a", { ...angles, ...switches });
    assertClose(worldAt(await read("a.fbx", fbx.text()), "a"), expected.elements);
  }
});

Deno.test("FBX: a chain inherits scale in any mix of the three modes, at rest and between keys", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.integer({ min: 0, max: 2 }), vector(-90, 90), vector(1, 3), vector(1, 3), fc.boolean()), {
        minLength: 4,
        maxLength: 4,
      }),
      async (links) => {
        const fbx = new Fbx();
        let parent = 0;
        links.forEach(([mode, angles, from, to, isKeyed], i) => {
          const values = { "Lcl Translation": [1, 2, 3], "Lcl Rotation": angles, "Lcl Scaling": from };
          parent = fbx.node(`n${i}`, { ...values, InheritType: mode, RotationPivot: [0, 1, 0] }, parent);
          if (isKeyed) fbx.animate(parent, "Lcl Scaling", [0, 1], byAxis(from, to));
        });
        const model = await read("a.fbx", fbx.text());
        for (const [shown, time] of [[{ ...model, playing: [] }, 0], [model, 0.37]]) {
          // A world matrix is `unscaled` times the scale `last`. `handed` is the scale that came from above.
          let above = { world: new Matrix4(), unscaled: new Matrix4(), last: [1, 1, 1], handed: [1, 1, 1] };
          links.forEach(([mode, angles, from, to, isKeyed], i) => {
            const own = from.map((factor, axis) => factor + (isKeyed ? (to[axis] - factor) * time : 0));
            const rigid = shift([1, 3, 3]).multiply(turn(angles)).multiply(shift([0, -1, 0]));
            const plain = above.world.clone().multiply(rigid);
            const unscaled = mode === 1 ? plain : above.unscaled.clone().multiply(rigid).copyPosition(plain);
            const handed = [above.last, [1, 1, 1], above.handed][mode];
            const last = own.map((factor, axis) => factor * handed[axis]);
            const world = unscaled.clone().multiply(new Matrix4().makeScale(...last));
            assertClose(
              worldAt(shown, `n${i}`, time),
              world.elements,
              2e-4 * Math.max(...world.elements.map(Math.abs)),
            );
            above = { world, unscaled, last, handed };
          });
        }
      },
    ),
    { numRuns: 60 },
  ));

Deno.test("FBX: a pivot may be animated too", async () => {
  const fbx = new Fbx();
  fbx.animate(fbx.node("a", { "Lcl Rotation": [0, 0, 180] }), "RotationPivot", [0, 1], { X: [0, 1] });
  assertClose(worldAt(await read("a.fbx", fbx.text()), "a", 0.25).subarray(12, 15), [0.5, 0, 0]);
});

Deno.test("FBX: big-endian files, and records that do not say where they end, are read", async () => {
  const binary = fbxArm().binary();
  const endOfVersion = Buffer.from(binary).indexOf("FBXVersion") - 13;
  const zeroEnd = binary.slice().fill(0, endOfVersion, endOfVersion + 4);
  for (const content of [fbxArm().binary(7400, true), fbxArm().binary(7500, true), zeroEnd]) {
    assertClose(pointsAt(await read("a.fbx", content), 0.7), armAt(0.7), 1e-6);
  }
});

Deno.test("FBX: what is not honoured gets one warning for each kind", async () => {
  const fbx = new Fbx();
  for (const name of ["a", "b", "c", "d", "e", "f"]) fbx.square(fbx.node(name, { Visibility: 0 }));
  const limits = { TranslationActive: 1, TranslationMaxX: 1, TranslationMax: [1, 0, 0] };
  const node = fbx.node("arm", { ...limits, QuaternionInterpolate: 1 });
  fbx.animate(node, "Lcl Translation", [0, 1], { X: [0, 2] });
  fbx.animate(node, "Lcl Rotation", [0, 1], { X: [0, 2] });
  fbx.animate(node, "Visibility", [0, 1], { Visibility: [1, 0] });
  fbx.animate(node, "Still", [0, 1], { Still: [1, 1] });
  fbx.link(fbx.node("target", limits), node, "LookAtProperty");
  fbx.links.push(record("C", ["PP", 100, "Lcl Scaling", node, "Lcl Scaling"]));
  fbx.add("Constraint", "aim", "Aim", []);
  fbx.add("Geometry", "", "NurbsSurface", [], node);
  const expected = [
    /the transforms of these do not follow .*: "arm"/,
    /not polygon meshes: "arm"/,
    /beyond their limits.*: "arm"\./,
    /quaternion interpolation.*: "arm"/,
    /hidden in the file, but are drawn: "a", "b", "c", "d" and 2 more/,
    /not turned towards their targets: "arm"/,
    /is not played: "Visibility"\./,
    /constraints are not solved: "aim"/,
  ];
  const { warnings } = await read("a.fbx", fbx.text());
  assert.equal(warnings.length, expected.length, warnings.join("\n"));
  expected.forEach((pattern, i) => assert.match(warnings[i], pattern));
});

Deno.test("FBX: each take is a clip, timed from its own start", async () => {
  const fbx = new Fbx();
  const node = fbx.node("a");
  fbx.animate(node, "Lcl Translation", [0, 1], { Y: [0, 1] });
  fbx.take("late", { LocalStart: 10 * TICKS, LocalStop: 12 * TICKS });
  fbx.animate(node, "Lcl Translation", [10, 14], { X: [0, 4] });
  const model = await read("a.fbx", fbx.text());
  assert.deepEqual(model.clips.map(({ name, duration }) => [name, duration]), [["take", 1], ["late", 2]]);
  assertClose(worldAt(withClip(model, "late"), "a", 1.5), moved(1.5, 0, 0));
});

Deno.test("FBX: geometric transforms and compensated scale stay out of the children", async () => {
  const fbx = new Fbx();
  const top = fbx.node("top", { GeometricTranslation: [0, 0, 1], "Lcl Scaling": [2, 2, 2] });
  fbx.square(top);
  fbx.node("joint", { InheritType: 2, "Lcl Translation": [1, 0, 0] }, top);
  fbx.animate(top, "Lcl Scaling", [0, 1], byAxis([2, 2, 2], [4, 4, 4]));
  fbx.settings = { UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1, UnitScaleFactor: 2.54 };
  const model = await read("a.fbx", fbx.text());
  assertClose(pointsAt(model).subarray(3, 6), [2, 0, 2]);
  assertClose(worldAt(model, "joint", 1), moved(4, 0, 0));
  assertClose(worldAt(model, "joint", 0.5), moved(3, 0, 0), 1e-4);
  assertClose([...model.up, ...model.front, model.metersPerUnit], [0, 0, 1, 0, -1, 0, 0.0254]);
});

Deno.test("FBX: eight weights on a vertex all count", async () => {
  const fbx = new Fbx();
  const square = fbx.square(fbx.node("skin"));
  const joints = [1, 2, 3, 4, 5, 6, 7, 8].map((z) => fbx.node(`j${z}`, { "Lcl Translation": [0, 0, z] }));
  fbx.skin(square, joints.map((joint) => [joint, [1, 1, 1, 1], moved(0, 0, 0)]));
  assertClose(pointsAt(await read("a.fbx", fbx.text()))[2], 4.5, 1e-6);
});

Deno.test("FBX: text reads the same however it was saved", async () => {
  for (const [how, content] of Object.entries(resaved(fbxArm().text()))) {
    const model = await read("ARM.FBX", content);
    assert.equal(model.tree.names[0], "épaule", how);
    assertClose(pointsAt(model, 1), armAt(1), 1e-6, how);
  }
});

Deno.test("FBX: damage, old versions, cycles and lying counts are refused", async () => {
  const text = fbxArm().text();
  const binary = fbxArm().binary();
  const refused = (content, message) => assertRefused(() => read("a.fbx", content), message);
  for (const part of [0.2, 0.5, 0.9, 0.99]) {
    await refused(text.slice(0, text.length * part), /a\.fbx/);
    await refused(binary.slice(0, binary.length * part), /cut short/);
  }
  await refused(text.replace("7400", "5800"), /FBX 5\.8.*FBX 6\.1/);
  await refused(text.replace("*12", "*4000000000"), /a\.fbx:\d+: expected 4000000000 numbers, found 12/);
  await refused(text.replace("0,1,2,-4", "0,1,9,-4"), /beyond the 4/);
  await refused(text.replace(`0,${2 * TICKS}`, `${2 * TICKS},0`), /out of order/);
  await refused(text.replace('"OO", 100, 0', '"OO", 100, 101'), /cycle/);
  await refused("A: {\n".repeat(5000), /nesting/);
  const count = binary.findIndex((byte, i) => byte === 100 && binary[i + 1] === 12 && binary[i + 2] === 0) + 1;
  await refused(binary.with(count + 3, 0x7f), /limit/);
});

Deno.test("FBX: fuzzed files give only our own errors", async () => {
  await fuzz(fbxArm().text(), exercise("a.fbx"), { runs: 300 });
  await fuzz(fbxArm().binary(), exercise("a.fbx"), { runs: 300 });
});
