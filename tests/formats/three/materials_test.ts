// Materials on their way to three and from it.
import assert from "node:assert/strict";
import { GLTFLoader } from "npm:three@0.187.0/addons/loaders/GLTFLoader.js";
import * as three from "../../../lib/deps/three.ts";
import { modelFromThree } from "../../../lib/formats/three/from_three.ts";
import { uvsFor } from "../../../lib/mesh/texture_coordinates.ts";
import { assertClose } from "../../support/assert.ts";
import { Cards, pngOf, UPRIGHT } from "../../support/cards.ts";
import { open } from "../../support/open.ts";
import { draw, readPng } from "../../support/pictures.ts";

const MAPS = ["map", "metalnessMap", "roughnessMap", "normalMap", "aoMap", "emissiveMap"];
const meshIn = (root) => root.getObjectByProperty("isMesh", true);

function richCard(attributes) {
  const cards = new Cards();
  // Each differs, or three's loader would make one texture of them.
  const picture = (sampler) =>
    cards.texture(pngOf([[200 + (cards.json.images?.length ?? 0), 160, 230, 255], [90, 70, 250, 40]]), sampler);
  const extensions = { KHR_texture_transform: { offset: [0.1, 0.2], rotation: 0.3, scale: [2, 3] } };
  return cards.card({
    pbrMetallicRoughness: {
      baseColorFactor: [0.1, 0.2, 0.3, 1],
      baseColorTexture: { ...picture({ magFilter: 9728, minFilter: 9985, wrapS: 33648 }), extensions },
      metallicFactor: 0.7,
      roughnessFactor: 0.6,
      metallicRoughnessTexture: picture(),
    },
    normalTexture: { ...picture(), scale: 0.5 },
    occlusionTexture: { ...picture(), texCoord: 1, strength: 0.25 },
    emissiveTexture: picture(),
    emissiveFactor: [0.2, 0.1, 0],
    alphaMode: "MASK",
    alphaCutoff: 0.25,
  }, { attributes: { TEXCOORD_1: UPRIGHT.map((value) => value / 2), ...attributes } })
    .set({ scenes: [{ nodes: [0] }], extensionsUsed: ["KHR_texture_transform"] });
}

const ATTRIBUTES = [{}, { TANGENT: Array(4).fill([0, 1, 0, -1]).flat() }];

Deno.test("toThree makes the material that three's own glTF loader makes", async () => {
  for (const attributes of ATTRIBUTES) {
    const cards = richCard(attributes);
    // Pictures need a browser, so the loader gets blank ones.
    const loader = new GLTFLoader().register((parser) => {
      parser.loadImageSource = () => Promise.resolve(new three.Texture());
      return { name: "blank" };
    });
    const theirs = meshIn((await loader.parseAsync(cards.glb().buffer, "")).scene);
    const ours = meshIn((await open({ "a.gltf": cards.text() })).scene.toThree());
    const numbersOf = ({ material: one }) => [
      ...[one.color, one.emissive, one.normalScale].flatMap((value) => value.toArray()),
      ...["metalness", "roughness", "aoMapIntensity", "emissiveIntensity", "alphaTest", "side"].map((key) => one[key]),
      ...MAPS.flatMap((name) => {
        const { wrapS, wrapT, magFilter, minFilter, channel, matrix, colorSpace } = one[name];
        return [wrapS, wrapT, magFilter, minFilter, channel, ...matrix.elements, colorSpace.length];
      }),
    ];
    assertClose(numbersOf(ours), numbersOf(theirs), 1e-6);
    for (const [name, { array }] of Object.entries(theirs.geometry.attributes)) {
      assertClose(ours.geometry.attributes[name].array, array, 1e-6, name);
    }
  }
});

Deno.test("a material that has been to three and back gives the same picture", async () => {
  for (const attributes of ATTRIBUTES) {
    const { scene, model } = await open({ "a.gltf": richCard(attributes).text() });
    const root = scene.toThree();
    const { material } = meshIn(root);
    while (MAPS.some((name) => material[name].image.width < 2)) await new Promise((resolve) => setTimeout(resolve));
    assertClose((await draw(modelFromThree(root, { warn: assert.fail }))).data, (await draw(model)).data, 1);
  }
});

Deno.test("fromThree joins the maps of metal and roughness, turns green upwards, and warns of the rest", async () => {
  const texture = (...texel) => new three.DataTexture(Uint8Array.from(texel), 1, 1);
  const normalMap = texture(1, 55, 3, 255);
  normalMap.repeat.set(2, 2);
  const material = new three.MeshPhysicalMaterial({
    roughnessMap: texture(1, 2, 3, 4),
    metalnessMap: texture(5, 6, 7, 8),
    normalMap,
    bumpMap: normalMap,
    clearcoat: 1,
    transparent: true,
  });
  const warnings = [];
  const model = modelFromThree(new three.Mesh(new three.PlaneGeometry(), material), {
    warn: (text) => warnings.push(text),
  });
  const [{ mesh, materials: [{ pbr }] }] = model.visuals;
  assert.deepEqual([...(await readPng(pbr.maps.metallicRoughness.bytes)).data.subarray(1, 3)], [2, 7]);
  assert.deepEqual([...(await readPng(pbr.maps.normal.bytes)).data], [1, 200, 3, 255]);
  assertClose(uvsFor(mesh, pbr.maps.normal).values, [0, 2, 2, 2, 0, 0, 2, 0]);
  assert.deepEqual([pbr.alphaMode, pbr.doubleSided, warnings.length], ["blend", false, 1]);
  assert.match(warnings[0], /bumpMap.*clearcoat/);
});

Deno.test("a basic material is unlit, unless it only stands in for none", () => {
  const cases = [
    [new three.MeshBasicMaterial({ color: "red" }), true],
    [new three.MeshBasicMaterial({ name: "lamp" }), true],
    [new three.MeshStandardMaterial({ color: "red" }), false],
    [undefined, false],
  ];
  for (const [material, expected] of cases) {
    const corners = new three.BufferAttribute(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0), 3);
    const geometry = new three.BufferGeometry().setAttribute("position", corners);
    const { visuals } = modelFromThree(new three.Mesh(geometry, material));
    assert.equal(visuals[0].materials[0].pbr.unlit, expected);
  }
});
