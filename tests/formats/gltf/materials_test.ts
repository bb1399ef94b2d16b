// What becomes of a glTF file's materials when it is written again, as glTF or as something else.
import assert from "node:assert/strict";
import { sceneOf } from "../../../lib/api/scene.ts";
import { load } from "../../../mod.ts";
import { assertClose } from "../../support/assert.ts";
import { Cards, dataUri, pngOf, UPRIGHT } from "../../support/cards.ts";
import { fc } from "../../support/fast_check.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, open } from "../../support/open.ts";
import { assertValid } from "../../support/peers/gltf.ts";
import { modelOf, SQUARE } from "../../support/pictures.ts";

const texel = (red) => pngOf([[red, 0, 0, 255]]);
const TANGENT = Array(4).fill([0, 1, 0, -1]).flat();
const TEXCOORD_1 = UPRIGHT.map((value) => value / 2);

/** The materials with each reference replaced by what it refers to, so that two files' numbers do not matter. */
function spelledOut(json, bytesOf) {
  const image = (index) => {
    const { uri, name, extras } = json.images[index];
    return { bytes: bytesOf(uri).toBase64(), name, extras };
  };
  const replace = (key, value) => {
    if (key === "source") return image(value);
    if (key === "sampler") return json.samplers[value];
    return key === "index" && value !== "kept" ? json.textures[value] : value;
  };
  return JSON.parse(JSON.stringify(json.materials, (key, value) => value === undefined ? value : replace(key, value)));
}

const embedded = (uri) => Uint8Array.fromBase64(uri.split(",")[1]);

/** Converts a file to a GLB, and that to a .gltf. Both must be valid. */
async function converted(cards, edit = (scene) => scene) {
  using folder = tempFolder({ "in.gltf": cards.text() });
  const warnings = [];
  const options = { onWarning: (text) => warnings.push(text) };
  await edit(await load(folder.path("in.gltf"), options)).save(folder.path("a.glb"), options);
  await (await load(folder.path("a.glb"), options)).save(folder.path("b.gltf"), options);
  await assertValid(folder.path("a.glb"));
  await assertValid(folder.path("b.gltf"));
  const json = JSON.parse(Deno.readTextFileSync(folder.path("b.gltf")));
  const materials = spelledOut(json, (uri) => Deno.readFileSync(folder.path(uri)));
  return { json, materials, warnings, mesh: (await open([folder.path("b.gltf")])).mesh };
}

function richCards() {
  const cards = new Cards();
  const sampler = { name: "blocks", magFilter: 9728, minFilter: 9985, wrapS: 33648, wrapT: 33071, extras: [1] };
  const transform = { KHR_texture_transform: { offset: [0.1, 0.2], rotation: 0.3, scale: [2, 3], texCoord: 1 } };
  // This one is not used, so the others' numbers must change.
  cards.texture(texel(0));
  cards.card({
    name: "brass",
    pbrMetallicRoughness: {
      baseColorFactor: [0.1, 0.2, 0.3, 0.4],
      baseColorTexture: { ...cards.texture(texel(1), sampler, { name: "paint" }), extensions: transform },
      metallicFactor: 0.7,
      roughnessFactor: 0.2,
      metallicRoughnessTexture: cards.texture(texel(2)),
    },
    normalTexture: { ...cards.texture(texel(3)), scale: 0.5 },
    occlusionTexture: { ...cards.texture(texel(4)), texCoord: 1, strength: 0.25, extras: { baked: true } },
    emissiveTexture: cards.texture(texel(5)),
    emissiveFactor: [1, 0.5, 0],
    alphaMode: "MASK",
    alphaCutoff: 0.25,
    extensions: {
      KHR_materials_emissive_strength: { emissiveStrength: 3 },
      KHR_materials_clearcoat: { clearcoatFactor: 1, clearcoatNormalTexture: { ...cards.texture(texel(6)), scale: 2 } },
      ACME_fur: { length: 2, layers: [{ comb: cards.texture(texel(7)) }] },
    },
    extras: { note: "polished", bookmark: { index: "kept" } },
  }, { attributes: { TANGENT, TEXCOORD_1 } });
  const glossy = { diffuseFactor: [1, 0, 0, 0.5], specularGlossinessTexture: cards.texture(texel(8)) };
  cards.card({ alphaMode: "BLEND", doubleSided: true, extensions: { KHR_materials_pbrSpecularGlossiness: glossy } });
  cards.card({});
  Object.assign(cards.json.images[1], { name: "paint", extras: { scanned: 1 } });
  const extensionsRequired = ["KHR_texture_transform", "KHR_materials_pbrSpecularGlossiness"];
  const others = ["KHR_materials_emissive_strength", "KHR_materials_clearcoat", "ACME_fur"];
  return cards.set({ extensionsRequired, extensionsUsed: [...extensionsRequired, ...others] });
}

Deno.test("glTF to glTF keeps materials whole, with the attributes that they read", async () => {
  const cards = richCards();
  const { json, materials, warnings, mesh } = await converted(cards);
  assert.deepEqual(materials, spelledOut(cards.json, embedded));
  assert.deepEqual(warnings, []);
  for (const list of ["extensionsUsed", "extensionsRequired"]) {
    assert.deepEqual(json[list].toSorted(), cards.json[list].toSorted());
  }
  assert.deepEqual([mesh.uvs.values, ...mesh.moreUvs, mesh.tangents].map((list) => [...list]), [
    UPRIGHT,
    TEXCOORD_1,
    TANGENT,
  ]);
});

Deno.test("any factors and any extras come back as they were", async () => {
  const share = fc.integer({ min: 0, max: 1000 }).map((value) => value / 1000);
  const shares = (length) => fc.array(share, { minLength: length, maxLength: length });
  const optional = (model) => fc.record(model, { requiredKeys: [] });
  const material = optional({
    pbrMetallicRoughness: optional({ baseColorFactor: shares(4), metallicFactor: share, roughnessFactor: share }),
    emissiveFactor: shares(3),
    alphaMode: fc.constantFrom("OPAQUE", "MASK", "BLEND"),
    doubleSided: fc.boolean(),
    extras: fc.jsonValue({ maxDepth: 2 }),
  });
  const property = fc.asyncProperty(material, async (one) => {
    assert.deepEqual((await converted(new Cards().card(one))).json.materials, JSON.parse(JSON.stringify([one])));
  });
  await fc.assert(property, { numRuns: 15 });
});

Deno.test("a WebP beside a texture's PNG is kept", async () => {
  const webp = Uint8Array.fromBase64("UklGRhoAAABXRUJQVlA4TA0AAAAvAAAAEAcQERGIiP4HAA==");
  const cards = new Cards().set({
    images: [{ uri: dataUri(webp, "image/webp") }],
    extensionsUsed: ["EXT_texture_webp"],
  });
  const baseColorTexture = cards.texture(texel(1), undefined, { extensions: { EXT_texture_webp: { source: 0 } } });
  const { materials, warnings } = await converted(cards.card({ pbrMetallicRoughness: { baseColorTexture } }));
  assert.deepEqual([materials, warnings], [spelledOut(cards.json, embedded), []]);
});

Deno.test("the tangents of morph targets are kept", async () => {
  const cards = new Cards().card({}, { attributes: { TANGENT } });
  const offsets = Array(4).fill([0.5, 0, 0]).flat();
  const accessor = cards.accessor("VEC3", offsets);
  cards.json.meshes[0].primitives[0].targets = [{ POSITION: accessor, TANGENT: accessor }];
  assert.deepEqual([...(await converted(cards)).mesh.morphs[0].tangents], offsets);
});

Deno.test("a mesh gets tangents if its material needs them and no viewer would make them", async () => {
  const cases = [[UPRIGHT, [1, 0, 0, 1]], [[1, 1, 0, 1, 0, 0, 1, 0], [-1, 0, 0, -1]], [[0, 0, 0, 1, 1, 1, 1, 0], [
    0,
    1,
    0,
    1,
  ]]];
  for (const [TEXCOORD_0, tangent] of cases) {
    const cards = new Cards();
    const extensions = { KHR_materials_clearcoat: { clearcoatNormalTexture: cards.texture(texel(1)) } };
    const { mesh } = await converted(cards.card({ extensions }, { attributes: { TEXCOORD_0 } }));
    assertClose(mesh.tangents, Array(4).fill(tangent).flat());
  }
});

Deno.test("whatever else a file has is named in one warning when it is written", async () => {
  const cards = new Cards().card({ extensions: { MSFT_lod: { ids: [1] }, ACME_shared: { entry: 0 } } }, {
    node: { camera: 0, extras: { id: 7 }, extensions: { KHR_lights_punctual: { light: 0 }, ACME_hinge: {} } },
    attributes: { _HEAT: UPRIGHT, COLOR_1: TANGENT },
  });
  cards.json.materials.push({ name: "spare" });
  cards.json.meshes[0].primitives[0].extensions = { KHR_materials_variants: { mappings: [] } };
  cards.json.asset.copyright = "someone";
  cards.set({ cameras: [{}], extensions: { ACME_shared: { entries: [{}] } } });
  assert.deepEqual((await open({ "a.gltf": cards.text() })).warnings, []);

  const { materials, warnings: [warning, ...others] } = await converted(cards);
  assert.deepEqual([materials[0].extensions ?? {}, others], [{}, []]);
  const parts = "cameras|lights|variants|copyright|extras of nodes|ACME_hinge|ACME_shared|MSFT_lod|_HEAT|COLOR_1";
  for (const part of [...parts.split("|"), "materials that the scene does not use"]) {
    assert.ok(warning.includes(part), part);
  }
});

Deno.test("a material's faults are warnings, and what is written is valid", async () => {
  const cards = new Cards();
  const normalTexture = { ...cards.texture(texel(1), { wrapS: 7 }), texCoord: 1 };
  const emissiveTexture = {
    index: cards.json.textures.push({ source: cards.json.images.push({ uri: "no.png" }) - 1 }) - 1,
  };
  const pbrMetallicRoughness = { metallicFactor: 3, roughnessFactor: "low" };
  cards.card({ normalTexture, emissiveTexture, occlusionTexture: { index: 9 }, pbrMetallicRoughness }, {
    attributes: { TANGENT: TANGENT.with(0, NaN) },
  });
  const { materials, warnings } = await converted(cards);
  assert.deepEqual(materials, [{ pbrMetallicRoughness: { metallicFactor: 1 } }]);
  assert.match(warnings.join(), /"no.png" is left out.*metallicFactor" and 3 more.*damaged tangents.*no texture coord/);
});

Deno.test("extras that are nested very deep are left out with a warning", async () => {
  const text = new Cards().card({ extras: "deep" }).text().replace('"deep"', "[".repeat(20000) + "]".repeat(20000));
  assert.match((await converted({ text: () => text })).warnings.join(), /nested more than 64 deep/);
});

Deno.test("a colour that the user sets replaces the material", async () => {
  const { materials } = await converted(richCards(), (scene) => scene.color("*", [1, 0, 0, 0.5]));
  const pbrMetallicRoughness = { baseColorFactor: [1, 0, 0, 0.5], metallicFactor: 0, roughnessFactor: 0.8 };
  assert.deepEqual(materials, [{ alphaMode: "BLEND", doubleSided: true, pbrMetallicRoughness }]);
});

Deno.test("vertex colours that let light through are written with BLEND", async () => {
  const model = modelOf({ mesh: { ...SQUARE, colors: new Float32Array(16).fill(0.2) } });
  using folder = tempFolder();
  const [path] = await sceneOf(model).save(folder.path("a.gltf"));
  assert.equal(JSON.parse(Deno.readTextFileSync(path)).materials[0].alphaMode, "BLEND");
  assertClose((await open([path])).mesh.colors[3], 0.2, 1e-6);
});

Deno.test("other writers name the parts of materials that they cannot hold", async () => {
  const { scene } = await open({ "a.gltf": richCards().text() });
  using folder = tempFolder();
  const beyondMtl = /maps of metal.*occlusion.*of their own.*cutoffs.*mirrored.*filters.*single-sided.*extensions/;
  const beyondColors = /textures; emission; metal and roughness; single-sided.*extensions/;
  for (
    const [name, expected] of Object.entries({ obj: beyondMtl, pc2: beyondMtl, amo: beyondColors, lua: beyondColors })
  ) {
    const warnings = [];
    await scene.save(folder.path(`a.${name}`), { onWarning: (text) => warnings.push(text) });
    assert.match(warnings.join(), expected);
  }
});

Deno.test("an OBJ gets the coordinates of the base colour's set, transformed", async () => {
  const cards = new Cards();
  const extensions = { KHR_texture_transform: { offset: [0.25, 0], scale: [2, 4] } };
  const baseColorTexture = { ...cards.texture(texel(1)), texCoord: 1, extensions };
  cards.card({ pbrMetallicRoughness: { baseColorTexture } }, { attributes: { TEXCOORD_1 } });
  using folder = tempFolder();
  const [path] = await (await open({ "a.gltf": cards.text() })).scene.save(folder.path("a.obj"), { onWarning() {} });
  assertClose((await open([path])).mesh.uvs.values, [0.25, 2, 1.25, 2, 1.25, 0, 0.25, 0]);
});

Deno.test("damaged materials are read or refused", async () => {
  await fuzz(richCards().text(), (content) => exercise({ "a.gltf": content }));
});
