import assert from "node:assert/strict";
import draco from "npm:draco3dgltf@1.5.9";
import { MeshoptEncoder } from "npm:meshoptimizer@1.3.0/encoder";
import { uvsFor } from "../../../lib/mesh/texture_coordinates.ts";
import { deg, rotateZ } from "../../../mod.ts";
import { assertClose, assertRefused } from "../../support/assert.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, open, PICTURE, savedForms } from "../../support/open.ts";
import { serveFolder } from "../../support/server.ts";
import { Gltf, TRIANGLE } from "./builder.ts";

const read = (gltf) => open({ "a.gltf": gltf.text() });
const lone = () => new Gltf().set({ nodes: [{ name: "n" }] });
const aboutZ = (degrees) => [0, 0, Math.sin(deg(degrees) / 2), Math.cos(deg(degrees) / 2)];
const shift = (x, y, z) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];

function angleAt(scene, time) {
  const [x, y] = scene.at(time).world("n").elements;
  return Math.atan2(y, x) / deg(1);
}

/** A triangle on two joints: `still` at the origin, and `moved`, bound at the origin but standing at z = 10. */
function skinned(weights, { node = {}, joints = [0, 1, 0, 0] } = {}) {
  const gltf = new Gltf();
  const thrice = (values) => values.constructor.from([...values, ...values, ...values]);
  const mesh = gltf.mesh({
    JOINTS_0: gltf.accessor("VEC4", thrice(Uint8Array.from(joints))),
    WEIGHTS_0: gltf.accessor("VEC4", thrice(weights), { normalized: !Array.isArray(weights) }),
  });
  return gltf.set({
    nodes: [{ name: "skin", mesh, skin: 0, ...node }, { name: "still" }, { name: "moved", translation: [0, 0, 10] }],
    skins: [{ joints: [1, 2] }],
  });
}
const raised = (height) => TRIANGLE.map((value, i) => i % 3 === 2 ? height : value);

Deno.test("STEP holds each key until the next", async () => {
  const { scene } = await read(
    lone().animate("translation", [0, 1, 2], [0, 0, 0, 4, 0, 0, 8, 0, 0], { interpolation: "STEP" }),
  );
  assert.deepEqual([0, 0.99, 1, 1.5, 2, 9].map((time) => scene.at(time).position("n").x), [0, 0, 4, 4, 8, 8]);
});

Deno.test("CUBICSPLINE follows its tangents, scaled by the time between keys", async () => {
  // x = t^3 from t = 1 to 3. The outer tangents play no part.
  const keys = [99, 1, 3, 27, 27, 99].flatMap((x) => [x, 0, 0]);
  const { scene } = await read(lone().animate("translation", [1, 3], keys, { interpolation: "CUBICSPLINE" }));
  for (const time of [1, 1.3, 2, 2.9, 3]) assertClose(scene.at(time).position("n").x, time ** 3);
});

Deno.test("a quaternion that flips its sign between keys still turns the short way", async () => {
  const { scene } = await read(lone().animate("rotation", [0, 1], [...aboutZ(10), ...aboutZ(130).map((v) => -v)]));
  for (const time of [0, 0.25, 0.5, 0.9]) assertClose(angleAt(scene, time), 10 + 120 * time, 1e-4);
});

Deno.test("quantised rotations are decoded, and a channel leaves the node's other parts alone", async () => {
  const keys = Int16Array.from([...aboutZ(0), ...aboutZ(-90)], (value) => Math.round(value * 32767));
  const gltf = new Gltf().set({ nodes: [{ name: "n", translation: [1, 2, 3], scale: [2, 2, 2] }] });
  const { scene } = await read(gltf.animate("rotation", [0, 1], keys, { normalized: true }));
  assertClose(angleAt(scene, 0.5), -45, 0.01);
  assertClose(scene.at(1).world("n").elements, [0, -2, 0, 0, 2, 0, 0, 0, 0, 0, 2, 0, 1, 2, 3, 1], 1e-4);
});

Deno.test("integer weights are decoded first and normalised after", async () => {
  // Neither sums to the full range, so normalising the integers would round them.
  for (const weights of [Uint8Array.of(1, 2, 0, 0), Uint16Array.of(20000, 40000, 0, 0), [0.2, 0.4, 0, 0]]) {
    assertClose((await read(skinned(weights))).vertices(), raised(20 / 3), 1e-5);
  }
});

Deno.test("the skinned mesh node's own transform plays no part", async () => {
  const node = { translation: [100, 0, 0], rotation: aboutZ(90), scale: [3, 3, 3] };
  assertClose((await read(skinned([0.5, 0.5, 0, 0], { node }))).vertices(), raised(5), 1e-6);
});

Deno.test("a transform above both mesh and joints is applied once", async () => {
  const gltf = skinned([0.5, 0.5, 0, 0]);
  gltf.json.nodes.push({ children: [0, 1, 2], translation: [0, 0, 100] });
  assertClose((await read(gltf)).vertices(), raised(105), 1e-6);
});

Deno.test("inverse bind matrices are used, and an operation on a joint bends the skin", async () => {
  const gltf = skinned([0, 1, 0, 0]);
  gltf.json.skins[0].inverseBindMatrices = gltf.accessor("MAT4", [...shift(0, 0, 0), ...shift(0, 0, -10)]);
  const { scene } = await read(gltf);
  assertClose(scene.at(0).vertices("skin"), TRIANGLE);
  assertClose(scene.rmul("moved", rotateZ(deg(90))).at(0).vertices("skin"), [0, 0, 0, 0, 1, 0, -1, 0, 0], 1e-6);
});

Deno.test("eight weights count, and of twelve the heaviest eight, with a warning", async () => {
  for (const [sets, height, warningCount] of [[2, 204 / 36, 0], [3, 620 / 68, 1]]) {
    const gltf = new Gltf();
    const attributes = {};
    const joints = Array.from({ length: sets * 4 }, (_, i) => i + 1);
    for (let set = 0; set < sets; set++) {
      const slots = Array.from({ length: 12 }, (_, i) => set * 4 + i % 4);
      attributes[`JOINTS_${set}`] = gltf.accessor("VEC4", Uint8Array.from(slots));
      attributes[`WEIGHTS_${set}`] = gltf.accessor("VEC4", slots.map((slot) => slot + 1));
    }
    const nodes = [{ mesh: gltf.mesh(attributes), skin: 0 }, ...joints.map((z) => ({ translation: [0, 0, z] }))];
    const { vertices, warnings } = await read(gltf.set({ nodes, skins: [{ joints }] }));
    assertClose(vertices(), raised(height), 1e-5);
    assert.equal(warnings.length, warningCount);
  }
});

/** A triangle with a dense target, a sparse one that has no buffer view, and a clip. */
function morphed() {
  const gltf = new Gltf();
  const indices = { bufferView: gltf.view(Uint16Array.of(2)), componentType: 5123 };
  const sparse = { count: 1, indices, values: { bufferView: gltf.view(Float32Array.of(0, 5, 0)) } };
  const targets = [
    { POSITION: gltf.accessor("VEC3", [0, 0, 1, 0, 0, 1, 0, 0, 1]) },
    { POSITION: gltf.json.accessors.push({ componentType: 5126, type: "VEC3", count: 3, sparse }) - 1 },
  ];
  const mesh = gltf.mesh({}, { targets }, { weights: [0.5, 0], extras: { targetNames: ["lift", "pointé"] } });
  return gltf.set({ nodes: [{ name: "n", mesh }] });
}

Deno.test("morph weights come from the mesh, a clip or the user, and are not clamped", async () => {
  const { scene } = await read(morphed());
  assertClose(scene.at(0).vertices("n"), raised(0.5));
  assertClose(scene.weights({ lift: -2, pointé: 3 }).at(0).vertices("n"), [0, 0, -2, 1, 0, -2, 0, 16, -2]);
  const { vertices } = await read(morphed().animate("weights", [0, 1], [0, 0, 4, -2]));
  assertClose(vertices(0.5), [0, 0, 2, 1, 0, 2, 0, -4, 2]);
});

Deno.test("interleaved, quantised positions with a sparse change", async () => {
  const gltf = new Gltf();
  const bufferView = gltf.view(Int16Array.of(7, 0, 0, 0, 7, 32767, 0, 0, 7, 0, -32768, 0), { byteStride: 8 });
  const indices = { bufferView: gltf.view(Uint8Array.of(0)), componentType: 5121 };
  const sparse = { count: 1, indices, values: { bufferView: gltf.view(Int16Array.of(0, 0, 32767)) } };
  gltf.json.accessors.push({
    bufferView,
    byteOffset: 2,
    componentType: 5122,
    normalized: true,
    type: "VEC3",
    count: 3,
    sparse,
  });
  gltf.set({ nodes: [{ mesh: gltf.mesh({ POSITION: 0 }) }], extensionsRequired: ["KHR_mesh_quantization"] });
  assertClose((await read(gltf)).vertices(), [0, 0, 1, 1, 0, 0, 0, -1, 0], 0);
});

Deno.test("strips and fans keep their winding", async () => {
  for (const [mode, triangles] of [[5, [0, 1, 2, 1, 3, 2]], [6, [1, 2, 0, 2, 3, 0]], [0, []]]) {
    const gltf = new Gltf();
    gltf.mesh({ POSITION: gltf.accessor("VEC3", [...TRIANGLE, 1, 1, 0]) }, { mode });
    assert.deepEqual([...(await read(gltf)).mesh.triangles], triangles);
  }
});

Deno.test("clips keep their names, and repeated or missing ones are told apart", async () => {
  const gltf = lone();
  for (const [x, name] of ["run", "run", undefined].entries()) gltf.animate("translation", [0], [x, 0, 0], { name });
  const { scene } = await read(gltf);
  assert.deepEqual(scene.clips, ["run", "run#2", "clip2"]);
  assert.deepEqual(scene.clips.map((clip) => scene.play(clip).at(0).position("n").x), [0, 1, 2]);
});

Deno.test("meshopt and Draco compression", async () => {
  await MeshoptEncoder.ready;
  const packed = MeshoptEncoder.encodeGltfBuffer(
    new Uint8Array(Float32Array.from(TRIANGLE).buffer),
    3,
    12,
    "ATTRIBUTES",
  );
  const first = new Gltf();
  const view = first.json.bufferViews[first.view(packed)];
  view.extensions = { EXT_meshopt_compression: { ...view, byteStride: 12, count: 3, mode: "ATTRIBUTES" } };
  first.json.accessors.push({ bufferView: 0, componentType: 5126, type: "VEC3", count: 3 });
  first.mesh({ POSITION: 0 });
  assertClose((await read(first)).vertices(), TRIANGLE, 0);

  const module = await draco.createEncoderModule();
  const mesh = new module.Mesh();
  const builder = new module.MeshBuilder();
  builder.AddFacesToMesh(mesh, 1, Uint32Array.of(0, 1, 2));
  const id = builder.AddFloatAttribute(mesh, module.POSITION, 3, 3, Float32Array.from(TRIANGLE));
  const encoder = new module.ExpertEncoder(mesh);
  const output = new module.DracoInt8Array();
  const second = new Gltf();
  encoder.SetEncodingMethod(module.MESH_SEQUENTIAL_ENCODING);
  const bytes = new Int8Array(encoder.EncodeToDracoBuffer(true, output)).map((_, i) => output.GetValue(i));
  const extensions = { KHR_draco_mesh_compression: { bufferView: second.view(bytes), attributes: { POSITION: id } } };
  second.json.accessors.push({ componentType: 5126, type: "VEC3", count: 3 });
  second.json.accessors.push({ componentType: 5123, type: "SCALAR", count: 3 });
  second.mesh({ POSITION: 0 }, { indices: 1, extensions });
  const result = await read(second);
  assertClose(result.vertices(), TRIANGLE, 1e-6);
  assert.deepEqual([...result.mesh.triangles], [0, 1, 2]);
  second.bytes.fill(255, 8);
  await assertRefused(() => read(second), /Draco-compressed mesh is damaged/);
});

function textured(uri, alphaMode) {
  const gltf = new Gltf();
  gltf.mesh({
    TEXCOORD_0: gltf.accessor("VEC2", [0, 0, 1, 0, 0, 1]),
    COLOR_0: gltf.accessor("VEC3", [0.214041, 0, 1, 0, 0, 0, 1, 1, 1]),
  }, { material: 0 });
  const extensions = { KHR_texture_transform: { offset: [0.5, 0], scale: [2, 3] } };
  const pbrMetallicRoughness = { baseColorFactor: [0.214041, 1, 0, 0.25], baseColorTexture: { index: 0, extensions } };
  return gltf.set({ images: [{ uri }], textures: [{ source: 0 }], materials: [{ alphaMode, pbrMetallicRoughness }] });
}

Deno.test("colours become sRGB, and only a blended or masked material uses alpha", async () => {
  for (const [mode, alpha, opaque] of [[undefined, 1, true], ["MASK", 1, false], ["BLEND", 0.25, false]]) {
    const { model, mesh } = await read(textured(`data:image/png;base64,${PICTURE.toBase64()}`, mode));
    const [{ color, texture }] = model.visuals[0].materials;
    assertClose(color, [0.5, 1, 0, alpha], 1e-5);
    assert.deepEqual([texture.bytes, texture.opaque], [PICTURE, opaque]);
    assertClose(mesh.colors.subarray(0, 4), [0.5, 0, 1, 1], 1e-5);
    assertClose(uvsFor(mesh, texture).values, [0.5, 0, 2.5, 0, 0.5, 3]);
  }
});

Deno.test("files beside a glTF are found as people name them, and a missing picture is a warning", async () => {
  const gltf = textured("maps\\PEAU.png");
  using folder = tempFolder({ "é b.bin": Uint8Array.from(gltf.bytes), "maps/peau.png": PICTURE });
  for (const uri of ["%C3%A9%20b.bin", "é b.bin"]) {
    const { model, vertices } = await open([folder.write("A.GLTF", gltf.text(uri))]);
    assertClose(vertices(), TRIANGLE);
    assert.deepEqual(model.visuals[0].materials[0].texture.bytes, PICTURE);
  }
  assert.match((await read(gltf)).warnings.join(), /PEAU.png" is left out/);
});

Deno.test("a glTF from a URL cannot name local files", async () => {
  using local = tempFolder({ "a.bin": Uint8Array.from(textured("").bytes), "a.png": PICTURE });
  using site = tempFolder();
  await using server = serveFolder(site.root);
  for (const prefix of ["", "file://"]) {
    site.write("buffer.gltf", textured("none.png").text(prefix + local.path("a.bin")));
    await assertRefused(() => open([`${server.url}buffer.gltf`]), /own server|answered 404/);
    site.write("picture.gltf", textured(prefix + local.path("a.png")).text());
    const { model } = await open([`${server.url}picture.gltf`]);
    assert.equal(model.visuals[0].materials[0].texture, undefined);
  }
});

Deno.test("glTF reads the same however it is saved", async () => {
  for (const [form, content] of [...savedForms(morphed().text()), ["GLB", morphed().glb()]]) {
    const { scene } = await open({ "a.gltf": content });
    assertClose(scene.weights({ pointé: 1 }).at(0).vertices("n"), [0, 0, 0.5, 1, 0, 0.5, 0, 6, 0.5], 0, form);
  }
});

Deno.test("damaged glTF is refused with its cause", async () => {
  const cases = [
    [(json) => json.nodes[0].children = [0], /form a cycle/],
    [(json) => json.nodes[0].children = json.nodes[1].children = [2], /two parents/],
    [(json) => json.nodes[0].mesh = 7, /\/meshes\/7 is used, but the file has 1/],
    [(json) => json.nodes[0].scale = "big", /\/nodes\/0\/scale/],
    [(json) => json.skins[0].joints = [1], /follows joint 1, but the skin has 1/],
    [(json) => json.accessors[2].count = 4, /needs 48 bytes/],
    [(json) => json.accessors[2] = { componentType: 5126, type: "VEC3", count: 4e9 }, /limit of \d+ vertices/],
    [(json) => json.asset.version = "1.0", /expected glTF 2/],
    [(json) => json.extensionsRequired = ["X_other"], /"X_other" is required/],
  ];
  for (const [damage, message] of cases) {
    const gltf = skinned([0.5, 0.5, 0, 0]);
    damage(gltf.json);
    await assertRefused(() => read(gltf), message);
  }
  await assertRefused(() => read(lone().animate("scale", [1, 0], [1, 1, 1, 2, 2, 2])), /out of order/);
  await assertRefused(() => read(lone().animate("scale", [0], [1, NaN, 1])), /finite/);
  await assertRefused(() => open({ "a.glb": morphed().glb().slice(0, -5) }), /cut short/);
  await assertRefused(() => open({ "a.gltf": morphed().text().slice(0, 200) }), /cut short/);
});

Deno.test("a small glTF cannot claim gigabytes through accessors that hold nothing", async () => {
  const gltf = new Gltf();
  for (let i = 0; i < 40; i++) {
    gltf.mesh({ POSITION: gltf.json.accessors.push({ componentType: 5126, type: "VEC3", count: 18e6 }) - 1 });
  }
  await assertRefused(() => read(gltf), /more than the limit/);
});

Deno.test("fuzz: glTF and GLB", async () => {
  const moving = skinned(Uint8Array.of(1, 2, 0, 0)).animate("rotation", [0, 1], [...aboutZ(0), ...aboutZ(50)], {
    node: 2,
  });
  const picture = `data:image/png;base64,${PICTURE.toBase64()}`;
  for (const gltf of [moving, morphed().animate("weights", [0, 1], [0, 0, 1, 1]), textured(picture)]) {
    await fuzz(gltf.text(), (bytes) => exercise({ "a.gltf": bytes }));
    await fuzz(gltf.glb(), (bytes) => exercise({ "a.glb": bytes }), { runs: 100 });
  }
});
