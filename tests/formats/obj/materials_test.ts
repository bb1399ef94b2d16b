// MTL beyond a colour and a texture.
import assert from "node:assert/strict";
import { uvsFor } from "../../../lib/mesh/texture_coordinates.ts";
import { assertClose } from "../../support/assert.ts";
import { pngOf } from "../../support/cards.ts";
import { tempFolder } from "../../support/folder.ts";
import { fuzz } from "../../support/fuzz.ts";
import { exercise, open, savedForms } from "../../support/open.ts";
import { assertValid } from "../../support/peers/gltf.ts";
import { readPng } from "../../support/pictures.ts";

const CORNERS = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\n";
const FILES = {
  "a.obj": `mtllib a.mtl\n${CORNERS}usemtl m\nf 1/1 2/2 3/3\n`,
  "color.png": pngOf([[10, 20, 30, 40], [50, 60, 70, 80]]),
  "grey.png": pngOf([[100, 100, 100, 255]]),
  "tint.png": pngOf([[1, 2, 3, 255]]),
};
const RICH = "newmtl m\nKd 1 1 1\nKe 0.5 0 2\nPm 0.25\nPr 0.5\nmap_Kd -clamp on color.png\nmap_d color.png\n" +
  "map_Ke tint.png\nnorm -bm 0.5 grey.png\n";

async function read(library, files = {}) {
  using folder = tempFolder({ ...FILES, "a.mtl": library, ...files });
  const opened = await open([folder.path("a.obj")]);
  return { ...opened, ...opened.model.visuals[0].materials[0] };
}

function assertRich({ pbr, texture, warnings }) {
  assertClose([...pbr.emissive, pbr.metallic, pbr.roughness, pbr.normalScale], [0.214041, 0, 2, 0.25, 0.5, 0.5], 1e-5);
  assert.deepEqual([pbr.alphaMode, texture.wrap, warnings], ["blend", ["clamp", "clamp"], []]);
  const pictures = [texture, pbr.maps.emissive, pbr.maps.normal].map(({ bytes }) => [...bytes]);
  assert.deepEqual(pictures, ["color.png", "tint.png", "grey.png"].map((name) => [...FILES[name]]));
}

Deno.test("emission, metal, roughness, normal maps and blending are read, and written to OBJ and glTF", async () => {
  for (const [, library] of savedForms(RICH)) assertRich(await read(library));
  const { scene } = await read(RICH);
  using folder = tempFolder();
  for (const name of ["b.obj", "b.glb"]) {
    const [path] = await scene.save(folder.path(name), { onWarning: assert.fail });
    const { model, warnings } = await open([path]);
    assertRich({ ...model.visuals[0].materials[0], warnings });
  }
  await assertValid(folder.path("b.glb"));
});

Deno.test("a material with black emission and the usual highlights stays plain", async () => {
  const { pbr, warnings } = await read("newmtl m\nKe 0 0 0\nKs 1 1 1\nNs 250\nmap_Kd color.png\nmap_Ka color.png\n");
  assert.deepEqual([pbr, warnings], [undefined, []]);
});

Deno.test("a separate map_d becomes the texture's alpha", async () => {
  const cases = [
    ["map_Kd color.png\nmap_d grey.png", [10, 20, 30, 100, 50, 60, 70, 100]],
    ["map_Kd tint.png\nmap_d color.png", [1, 2, 3, 40, 1, 2, 3, 80]],
    ["map_d -imfchan b tint.png", [255, 255, 255, 3]],
  ];
  for (const [lines, expected] of cases) {
    const { texture, pbr } = await read(`newmtl m\n${lines}\n`);
    assert.deepEqual([[...(await readPng(texture.bytes)).data], pbr.alphaMode], [expected, "blend"]);
  }
});

Deno.test("map_Pr and map_Pm become the green and the blue of one map", async () => {
  const { pbr } = await read("newmtl m\nmap_Pr grey.png\nmap_Pm -imfchan r tint.png\n");
  const { data } = await readPng(pbr.maps.metallicRoughness.bytes);
  assert.deepEqual([data[1], data[2], pbr.roughness, pbr.metallic], [100, 1, 1, 1]);
});

Deno.test("-s and -o scale and move a texture, also through an OBJ with two such materials", async () => {
  const library = "newmtl m\nmap_Kd -s 2 3 1 -o 0.5 0.25 0 color.png\nnewmtl n\nmap_Kd color.png\n";
  const { scene, mesh, texture } = await read(library, { "a.obj": `${FILES["a.obj"]}usemtl n\nf 1/1 2/2 3/3\n` });
  // From the bottom left, the corners are at 0.5 0.25, 2.5 0.25 and 0.5 3.25.
  const moved = [0.5, 0.75, 2.5, 0.75, 0.5, -2.25];
  assertClose(uvsFor(mesh, texture).values, moved);
  using folder = tempFolder();
  const { values, indices } = (await open([(await scene.save(folder.path("b.obj")))[0]])).mesh.uvs;
  assertClose([...indices].flatMap((i) => [values[i * 2], values[i * 2 + 1]]), [...moved, 0, 1, 1, 1, 0, 0]);
});

Deno.test("the maps and options that are not used get one warning", async () => {
  const { warnings } = await read("newmtl m\nmap_Kd -mm 0.1 2 color.png\nmap_Ks grey.png\nbump grey.png\n");
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /ignored: "-mm, map_ks, bump"/);
});

Deno.test("a damaged library is read or refused", async () => {
  using folder = tempFolder(FILES);
  // After 20 faulty lines, one more is refused.
  await fuzz(`${"d x\n".repeat(20)}${RICH}map_d -s 1 1 grey.png\nmap_Pr tint.png\n`, (content) => {
    folder.write("a.mtl", content);
    return exercise([folder.path("a.obj")]);
  });
});

Deno.test("Phong settings that change the look are named by the writers that lose them", async () => {
  const cases = [
    ["Ka 1 1 1\nKs 0 0 0\nNs 250\nNi 1.45\nTf 1 1 1\nillum 2", []],
    ["Ka 0.2 0.3 0.4\nKs 1 1 1\nillum 1", []],
    ["Ks 0,0 0,0 0,0\nTf 1 # clear", []],
    ["Ks 0.5 0.5 0.5 # shiny\nNs 250", ["Ks", "Ns"]],
    ["Ka 1 0 0\nNi 1.5\nTf 0.5 1 1\nillum 7", ["Ka", "Ni", "Tf", "illum"]],
  ];
  using folder = tempFolder();
  for (const [lines, expected] of cases) {
    const { scene, warnings } = await read(`newmtl m\nKd 0.2 0.3 0.4\n${lines}\n`);
    assert.deepEqual(warnings, []);
    for (const name of ["b.obj", "b.glb"]) {
      const given = [];
      await scene.save(folder.path(name), { onWarning: (message) => given.push(message) });
      assert.deepEqual(given.join().match(/(?<=MTL's )\w+/g) ?? [], expected);
    }
  }
});

Deno.test("an OBJ and a glTF file of one name do not replace each other's pictures", async () => {
  const { scene } = await read(RICH);
  using folder = tempFolder();
  for (const name of ["b.gltf", "b.obj"]) await scene.save(folder.path(name));
  for (const name of ["b.gltf", "b.obj"]) {
    const { model, warnings } = await open([folder.path(name)]);
    assertRich({ ...model.visuals[0].materials[0], warnings });
  }
});
