// glTF's materials in pictures. Expected values come from the specification's formulas and the lights of the manual.
import assert from "node:assert/strict";
import { instantAt } from "../../lib/pose/instant.ts";
import { buildDrawing } from "../../lib/render/drawing/drawing.ts";
import { decodeTextures } from "../../lib/render/gpu/textures.ts";
import { sortTriangles } from "../../lib/render/gpu/triangle_order.ts";
import { fingerprint } from "../../lib/render/output/fingerprint.ts";
import { assertClose } from "../support/assert.ts";
import { Cards, pngOf, UPRIGHT } from "../support/cards.ts";
import { fc } from "../support/fast_check.ts";
import { open } from "../support/open.ts";
import { draw, FRONT, hue, isWhite, pixel, region } from "../support/pictures.ts";

const RED = [255, 0, 0, 255];
const GREEN = [0, 255, 0, 255];
const BLUE = [0, 0, 255, 255];
const BLACK = [0, 0, 0, 255];
const WHITE = [255, 255, 255, 255];
const NEAREST = { magFilter: 9728, minFilter: 9728 };
const BEHIND = { ...FRONT, eye: [0, 0, -10] };

const modelOf = async (cards) => (await open({ "a.gltf": cards.text() })).model;
/** A card covers the pixels from 16 to 48. */
const shot = async (cards, options) => await draw(await modelOf(cards), options);
const middle = async (cards, options) => pixel(await shot(cards, options), 32, 32).slice(0, 3);
const unlit = (pbrMetallicRoughness, more = {}) => ({
  pbrMetallicRoughness,
  extensions: { KHR_materials_unlit: {} },
  ...more,
});

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));
const mix = (a, b, share) => a + (b - a) * share;
const byteOf = (light) => 255 * (light < 0.0031308 ? 12.92 * light : 1.055 * Math.min(1, light) ** (1 / 2.4) - 0.055);
const lightOf = (byte) => byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4;

const SIGHT = [0, 0, 1];
const KEY = unit([-0.42, 1, 0.45]);
const FILL = unit([0.22, 0.1, 1]);

/** Appendix B of the glTF 2.0 specification, for one channel. */
function brdf({ base, metallic, roughness, normal }, light) {
  const half = unit(light.map((value, i) => value + SIGHT[i]));
  const alpha = roughness ** 2;
  const distribution = alpha ** 2 / (Math.PI * (dot(normal, half) ** 2 * (alpha ** 2 - 1) + 1) ** 2);
  const seen = (cosine) => 1 / (Math.abs(cosine) + Math.sqrt(alpha ** 2 + (1 - alpha ** 2) * cosine ** 2));
  const specular = distribution * seen(dot(normal, light)) * seen(dot(normal, SIGHT));
  const fresnel = (straight) => straight + (1 - straight) * (1 - dot(SIGHT, half)) ** 5;
  return mix(mix(base / Math.PI, specular, fresnel(0.04)), specular * fresnel(base), metallic);
}

/** The byte of one channel of a surface seen by `FRONT`. */
function expectedByte(surface) {
  const { base, metallic, roughness, normal, occlusion = 1, emission = 0 } = surface;
  const from = (light, strength) => Math.PI * strength * brdf(surface, light) * Math.max(0, dot(normal, light));
  const step = Math.min(1, Math.max(0, 0.5 + normal[2] * normal[1] / (0.1 + 1.9 * roughness ** 2)));
  const mirrored = mix(0.15, 0.85, step * step * (3 - 2 * step));
  const grazing = (1 - normal[2]) ** 5 * (1 - roughness);
  const dielectric = mix(base * (0.28 + 0.09 * normal[1]), mirrored, mix(0.04, 1, grazing));
  const surroundings = mix(dielectric, mirrored * mix(base, 1, grazing), metallic);
  const reflected = Math.min(2, from(KEY, 0.56) + occlusion * (from(FILL, 0.36) + surroundings));
  return byteOf(reflected * (1.08 - 0.27 * reflected) + emission);
}

const BASE = [0.8, 0.3, 0.05];
const expectedColor = (surface) => BASE.map((base) => expectedByte({ base, normal: SIGHT, ...surface }));
const shiny = (more = {}) => ({ baseColorFactor: [...BASE, 1], metallicFactor: 0.5, roughnessFactor: 0.4, ...more });
const SHINY = { metallic: 0.5, roughness: 0.4 };

Deno.test("metal and roughness follow the specification's BRDF", async () => {
  const share = (min, max) => fc.integer({ min, max }).map((percent) => percent / 100);
  const surfaces = fc.tuple(share(1, 100), share(20, 100), share(-100, 100), share(-100, 100));
  const property = fc.asyncProperty(surfaces, async ([metallic, roughness, x, y]) => {
    const normal = unit([x, y, 1]);
    const material = { pbrMetallicRoughness: shiny({ metallicFactor: metallic, roughnessFactor: roughness }) };
    const cards = new Cards().card(material, { attributes: { NORMAL: Array(4).fill(normal).flat() } });
    assertClose(await middle(cards), expectedColor({ metallic, roughness, normal }), 1.5);
  });
  await fc.assert(property, { numRuns: 20 });
});

Deno.test("maps of metal, roughness and occlusion are linear, and that of emission is sRGB", async () => {
  const cards = new Cards();
  const packed = cards.texture(pngOf([[51, 102, 204, 0]]));
  cards.card({
    pbrMetallicRoughness: shiny({ metallicFactor: 0.5, roughnessFactor: 1, metallicRoughnessTexture: packed }),
    occlusionTexture: { ...packed, strength: 0.5 },
    emissiveTexture: cards.texture(pngOf([[128, 128, 128, 255]])),
    emissiveFactor: [0.25, 0.25, 0.25],
    extensions: { KHR_materials_emissive_strength: { emissiveStrength: 2 } },
  });
  const expected = expectedColor({ metallic: 0.4, roughness: 0.4, occlusion: 0.6, emission: lightOf(128) / 2 });
  assertClose(await middle(cards), expected, 1.5);
});

Deno.test("a normal map tilts the normal along the tangents, or else along the picture's right and top", async () => {
  const texel = [190, 160, 230, 255];
  const [x, y, z] = texel.map((byte) => byte / 127.5 - 1);
  const tangents = (...tangent) => ({ TANGENT: Array(4).fill(tangent).flat() });
  const cases = [
    [{}, 1, [x, y, z]],
    [{}, 0.5, [x / 2, y / 2, z]],
    [{ attributes: { TEXCOORD_0: [1, 1, 0, 1, 0, 0, 1, 0] } }, 1, [-x, y, z]],
    [{ attributes: { TEXCOORD_0: [0, 0, 0, 1, 1, 1, 1, 0] } }, 1, [-y, x, z]],
    [{ attributes: tangents(0, 1, 0, 1) }, 1, [-y, x, z]],
    [{ attributes: tangents(1, 0, 0, -1) }, 1, [x, -y, z]],
    [{ node: { scale: [-1, 1, 1] } }, 1, [-x, y, z]],
    [{ node: { scale: [-1, 1, 1] }, attributes: tangents(1, 0, 0, 1) }, 1, [-x, y, z]],
    // Turned about y, it shows its back, whose normal is the reverse of the front's.
    [{ node: { rotation: [0, 1, 0, 0] } }, 1, [x, -y, z]],
  ];
  for (const [options, scale, normal] of cases) {
    const cards = new Cards();
    const normalTexture = { ...cards.texture(pngOf([texel])), scale };
    cards.card({ pbrMetallicRoughness: shiny(), normalTexture, doubleSided: true }, options);
    assertClose(await middle(cards), expectedColor({ ...SHINY, normal: unit(normal) }), 1.5, JSON.stringify(options));
  }
});

Deno.test("an unlit colour is the product of its factor, texture and vertices in linear light", async () => {
  const cards = new Cards();
  const baseColorTexture = cards.texture(pngOf([[200, 100, 50, 255]]));
  const attributes = { COLOR_0: Array(4).fill([1, 0.5, 0.25]).flat() };
  cards.card(unlit({ baseColorTexture, baseColorFactor: [0.5, 1, 1, 1] }), { attributes });
  assertClose(await middle(cards), [lightOf(200) / 2, lightOf(100) / 2, lightOf(50) / 4].map(byteOf), 1);
});

/** Red, whose alpha rises in 32 steps from left to right: one for each pixel. */
const RAMP = pngOf(Array.from({ length: 32 }, (_, i) => [255, 0, 0, i * 8 + 4]));

function ramp(settings, alpha = 1) {
  const cards = new Cards();
  const baseColorTexture = cards.texture(RAMP, NEAREST);
  return cards.card(unlit({ baseColorTexture, baseColorFactor: [1, 1, 1, alpha] }, settings));
}

Deno.test("OPAQUE ignores alpha, MASK cuts at its cutoff, and BLEND lies over what is behind", async () => {
  const cases = [
    [{}, 0.5, () => 1],
    [{ alphaMode: "MASK" }, 1, (alpha) => Number(alpha >= 0.5)],
    [{ alphaMode: "MASK", alphaCutoff: 0.25 }, 1, (alpha) => Number(alpha >= 0.25)],
    [{ alphaMode: "MASK", alphaCutoff: 0.25 }, 0.5, (alpha) => Number(alpha >= 0.25)],
    [{ alphaMode: "MASK", alphaCutoff: 0 }, 0, () => 1],
    [{ alphaMode: "MASK", alphaCutoff: 1.1 }, 1, () => 0],
    [{ alphaMode: "BLEND" }, 1, (alpha) => alpha],
    [{ alphaMode: "BLEND", doubleSided: true }, 0.5, (alpha) => alpha],
  ];
  for (const [settings, factor, coverage] of cases) {
    const image = await shot(ramp(settings, factor));
    const greens = Array.from({ length: 32 }, (_, i) => pixel(image, 16 + i, 32)[1]);
    const expected = greens.map((_, i) => 255 * (1 - coverage(factor * (i * 8 + 4) / 255)));
    assertClose(greens, expected, 1, JSON.stringify(settings));
  }
});

Deno.test("a mask uses the vertices' alpha too", async () => {
  const attributes = { COLOR_0: [0, 1, 1, 0].flatMap((alpha) => [1, 0, 0, alpha]) };
  const cards = new Cards().card(unlit({}, { alphaMode: "MASK", alphaCutoff: 0.75 }), { attributes });
  assert.deepEqual(region(await shot(cards)).box, [40, 16, 48, 48]);
});

Deno.test("an opaque material ignores the alpha of vertices that it shares with a blended one", async () => {
  const matte = { pbrMetallicRoughness: { metallicFactor: 0 } };
  const cards = new Cards().card(matte, { attributes: { COLOR_0: Array(4).fill([0, 0, 0, 0]).flat() } });
  const { primitives } = cards.json.meshes[0];
  primitives.push({ ...primitives[0], material: cards.json.materials.push({ alphaMode: "BLEND" }) - 1 });
  const black = expectedByte({ base: 0, metallic: 0, roughness: 1, normal: SIGHT });
  assertClose(await middle(cards), [black, black, black], 1.5);
});

Deno.test("blended cards with one origin are drawn from back to front, in any order of the file", async () => {
  for (const depths of [[0.5, -0.5], [-0.5, 0.5]]) {
    const cards = new Cards();
    for (const z of depths) {
      const baseColorTexture = cards.texture(pngOf([(z > 0 ? RED : BLUE).with(3, 153)]));
      cards.card(unlit({ baseColorTexture }, { alphaMode: "BLEND", doubleSided: true }), { z });
    }
    // The near card covers 0.6, the far one 0.6 of the rest, and the white behind them 0.16.
    assertClose(await middle(cards), [0.76 * 255, 0.16 * 255, 0.4 * 255], 1);
    assertClose(await middle(cards, { camera: BEHIND }), [0.4 * 255, 0.16 * 255, 0.76 * 255], 1);
  }
});

Deno.test("the triangles of one blended mesh are drawn from back to front", async () => {
  const cards = new Cards();
  const baseColorTexture = cards.texture(pngOf([RED.with(3, 153), BLUE.with(3, 153)]), NEAREST);
  const triangleAt = (z) => [-1, -1, z, 2, -1, z, -1, 2, z];
  const mesh = cards.mesh({
    POSITION: cards.accessor("VEC3", [...triangleAt(0.5), ...triangleAt(-0.5)]),
    TEXCOORD_0: cards.accessor("VEC2", [0.25, 0.25, 0.25, 0.75, 0.75, 0.75].flatMap((u) => [u, 0.5])),
  }, { material: 0 });
  cards.set({ nodes: [{ mesh }], materials: [unlit({ baseColorTexture }, { alphaMode: "BLEND" })] });
  assertClose(await middle(cards), [0.76 * 255, 0.16 * 255, 0.4 * 255], 1);
});

Deno.test("sorting keeps every triangle, and orders them by depth", () => {
  fc.assert(fc.property(fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 1 }), (depths) => {
    const positions = Float32Array.from(depths.flatMap((z) => [0, 0, z, 1, 0, z, 0, 1, z]));
    const triangles = new Uint32Array(depths.length * 3).map((_, i) => i);
    const mesh = { positions, triangles, normals: { values: positions } };
    const sorted = new Uint32Array(triangles.length);
    sortTriangles(sorted, { mesh, start: 0, count: depths.length }, [0, 0, 1]);
    const order = [...depths.keys()].sort((a, b) => depths[a] - depths[b]);
    assert.deepEqual([...sorted], order.flatMap((triangle) => [0, 1, 2].map((corner) => triangle * 3 + corner)));
  }));
});

Deno.test("the solid part of a blended texture hides a card that passes through it", async () => {
  const cards = new Cards();
  const blended = (texel) => unlit({ baseColorTexture: cards.texture(pngOf([texel])) }, { alphaMode: "BLEND" });
  cards.card(blended(RED)).card(blended(BLUE), {
    attributes: { POSITION: [-1, -1, -1, 1, -1, 1, 1, 1, 1, -1, 1, -1] },
  });
  const image = await shot(cards);
  assert.deepEqual([pixel(image, 20, 32), pixel(image, 44, 32)], [RED, BLUE]);
});

Deno.test("a single-sided card has no back, also if it, its skin or the camera is mirrored", async () => {
  const plain = { pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 0.5], metallicFactor: 0 } };
  const materials = [plain, { ...plain, alphaMode: "BLEND" }, { pbrMetallicRoughness: shiny() }, unlit(shiny())];
  const mirror = { scale: [-1, 1, 1] };
  const skinned = (material) => {
    const cards = new Cards().card(material, { node: { skin: 0 }, attributes: { WEIGHTS_0: Array(16).fill(0.25) } });
    cards.json.meshes[0].primitives[0].attributes.JOINTS_0 = cards.accessor("VEC4", new Uint8Array(16));
    cards.json.nodes.push(mirror);
    return cards.set({ skins: [{ joints: [1] }] });
  };
  for (const material of materials) {
    for (const cards of [new Cards().card(material), new Cards().card(material, { node: mirror }), skinned(material)]) {
      for (const mirrored of [false, true]) {
        assert.ok(!isWhite(await middle(cards, { camera: { ...FRONT, mirrored } })));
        assert.ok(isWhite(await middle(cards, { camera: { ...BEHIND, mirrored } })));
      }
    }
    assert.ok(!isWhite(await middle(new Cards().card({ ...material, doubleSided: true }), { camera: BEHIND })));
  }
});

Deno.test("each axis of a texture repeats, clamps or mirrors", async () => {
  const rules = { 10497: "rgrgrgrg", 33071: "rrrggggg", 33648: "grrggrrg" };
  const attributes = { TEXCOORD_0: UPRIGHT.map((value) => value * 4 - 1) };
  for (const metallicFactor of [0, 1]) {
    for (const [code, expected] of Object.entries(rules)) {
      for (const axis of ["wrapS", "wrapT"]) {
        const cards = new Cards();
        const picture = axis === "wrapS" ? pngOf([RED, GREEN]) : pngOf([RED], [GREEN]);
        const baseColorTexture = cards.texture(picture, { ...NEAREST, [axis]: Number(code) });
        const image = await shot(
          cards.card({ pbrMetallicRoughness: { baseColorTexture, metallicFactor } }, { attributes }),
        );
        const at = (step) => axis === "wrapS" ? pixel(image, 18 + step * 4, 32) : pixel(image, 32, 18 + step * 4);
        assert.equal([...expected].map((_, step) => hue(at(step))[0]).join(""), expected, `${axis} ${code}`);
      }
    }
  }
});

Deno.test("large texels are blocks or ramps in linear light, by the magnifying filter", async () => {
  for (const [magFilter, minFilter] of [[9728, 9729], [9729, 9728], [undefined, undefined]]) {
    const cards = new Cards();
    const baseColorTexture = cards.texture(pngOf([BLACK, WHITE]), { magFilter, minFilter, wrapS: 33071 });
    const image = await shot(cards.card(unlit({ baseColorTexture })));
    for (const x of [26, 30, 34, 38]) {
      const share = (x + 0.5 - 24) / 16;
      assertClose(pixel(image, x, 32)[0], byteOf(magFilter === 9728 ? Math.round(share) : share), 2);
    }
  }
});

Deno.test("small texels are picked, mixed or averaged, by the minifying filter", async () => {
  // There are four stripes to a pixel. Each pixel's centre lies a quarter of a stripe from the centre of a black one.
  const stripes = pngOf(Array.from({ length: 128 }, (_, i) => i % 2 ? WHITE : BLACK));
  const attributes = { TEXCOORD_0: UPRIGHT.map((value, i) => i % 2 ? value : value + 0.75 / 128) };
  for (const [minFilter, light] of [[9728, 0], [9729, 0.25], [9984, 0.5], [9985, 0.5], [9986, 0.5], [9987, 0.5]]) {
    const cards = new Cards();
    cards.card(unlit({ baseColorTexture: cards.texture(stripes, { minFilter }) }), { attributes });
    assertClose((await middle(cards))[0], byteOf(light), 2, `filter ${minFilter}`);
  }
});

Deno.test("each map has its own set of coordinates and its own transform", async () => {
  const cards = new Cards();
  const picture = cards.texture(pngOf([RED, GREEN], [BLUE, BLACK]), NEAREST);
  // A quarter turn takes u, v to v, -u. So the card's top left shows the picture's bottom left.
  const turned = { ...picture, extensions: { KHR_texture_transform: { rotation: Math.PI / 2, offset: [0, 1] } } };
  const black = { baseColorFactor: [0, 0, 0, 1] };
  const attributes = { TEXCOORD_1: UPRIGHT.map((value) => 1 - value) };
  const emitting = (emissiveTexture) => ({ pbrMetallicRoughness: black, emissiveTexture, emissiveFactor: [1, 1, 1] });
  cards.card(emitting(turned), { node: { translation: [-1, 0, 0] }, attributes });
  cards.card(emitting({ ...picture, texCoord: 1 }), { node: { translation: [1, 0, 0] }, attributes });
  const image = await shot(cards);
  const row = (y) => [8, 24, 40, 56].map((x) => hue(pixel(image, x, y)));
  assert.deepEqual([row(24), row(40)], [["blue", "red", "grey", "blue"], ["grey", "green", "green", "red"]]);
});

Deno.test("a shadow has the holes of a mask, and of a blended texture where that is under half opaque", async () => {
  // The card lies level, 1 above the ground. The camera is between the two, and looks down.
  const camera = {
    eye: [0.4, 0.5, -0.45],
    target: [0.4, 0, -0.45],
    up: [0, 0, -1],
    projection: "perspective",
    extent: 2.6,
  };
  const shadowArea = async (settings) => {
    const cards = ramp(settings);
    Object.assign(cards.json.nodes[0], { translation: [0, 1, 0], rotation: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2] });
    cards.card(unlit({}), { node: { scale: [0.01, 0.01, 0.01] } });
    const image = await shot(cards, { camera: { ...camera, across: "height" }, shadow: true, width: 128, height: 128 });
    return region(image, ([red]) => red < 227).count;
  };
  const whole = await shadowArea({});
  assert.ok(whole > 2000);
  assertClose(await shadowArea({ alphaMode: "MASK", alphaCutoff: 0.75 }) / whole, 0.25, 0.03);
  assertClose(await shadowArea({ alphaMode: "BLEND" }) / whole, 0.5, 0.03);
});

Deno.test("ghosts, wires, highlights and antialiasing work with every alpha mode", async () => {
  for (const alphaMode of ["OPAQUE", "MASK", "BLEND"]) {
    const model = await modelOf(ramp({ alphaMode }).animate("translation", [0, 1], [-1, 0, 0, 1, 0, 0]));
    const image = await draw(model, {
      time: 1,
      ghosts: 1,
      wireframe: true,
      highlight: [0],
      antialias: true,
      shadow: true,
    });
    // The ghost has 0.18 of the opacity of the card, whose texel here is nearly solid.
    assertClose(pixel(image, 30, 32), [255, 209, 209, 255], 3, alphaMode);
    assertClose(pixel(image, 62, 32), [255, 0.7 * 0.62 * 255, 0.7 * 0.1 * 255, 255], 12, alphaMode);
  }
});

Deno.test("a plain colour from glTF is the drawing that it would be with no material model", async () => {
  const drawingOf = (model) => buildDrawing({ instant: instantAt(model, 0), camera: FRONT, width: 8, height: 8 });
  const matte = (roughnessFactor) => ({
    pbrMetallicRoughness: shiny({ metallicFactor: 0, roughnessFactor }),
    doubleSided: true,
  });
  const attributes = { TANGENT: Array(4).fill([1, 0, 0, 1]).flat(), TEXCOORD_1: UPRIGHT };
  const model = await modelOf(new Cards().card(matte(0.5), { attributes }));
  const [visual] = model.visuals;
  const mesh = { ...visual.mesh, tangents: undefined, moreUvs: undefined };
  const bare = { ...model, visuals: [{ ...visual, mesh, materials: [{ color: visual.materials[0].color }] }] };
  assert.equal(fingerprint(drawingOf(model)), fingerprint(drawingOf(bare)));

  const glossy = await Promise.all([0.2, 0.3].map((roughness) => modelOf(new Cards().card(matte(roughness)))));
  assert.equal(new Set([model, ...glossy].map((one) => fingerprint(drawingOf(one)))).size, 3);
});

Deno.test("extensions that are not drawn get one warning", async () => {
  const cards = new Cards().card({ extensions: { KHR_materials_sheen: {} } }).card(unlit({}))
    .card({ extensions: { KHR_materials_sheen: {}, KHR_materials_transmission: {} } });
  const model = await modelOf(cards);
  const warnings = [];
  for (let i = 0; i < 2; i++) await decodeTextures(model, (text) => warnings.push(text));
  assert.deepEqual(warnings, [
    'materials are drawn without the effects of "KHR_materials_sheen", "KHR_materials_transmission".',
  ]);
});
